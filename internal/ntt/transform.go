package ntt

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// best is the fastest set of kernels that this CPU runs.
var best = kernelsFor(isa.Best())

const (
	// minPoints is the shortest transform. Lengths are multiples of it.
	minPoints = maxWidth

	// cachePoints is the longest block done level by level, since it fits in
	// the first cache with its roots (BenchmarkTransform).
	cachePoints = 2048

	// forkPoints is the work, in points, that repays a second thread
	// (BenchmarkProduct).
	forkPoints = 1 << 15
)

// transform runs the transforms modulo one prime. Its methods take block j of
// some depth; see [roots].
type transform struct {
	*prime
	*roots
	team *par.Team
}

// forks reports whether work on that many points is worth sharing.
func forks(t *par.Team, points int) bool { return points >= forkPoints && t.Threads() > 1 }

// quarters applies f to the four blocks into which block j splits.
func (tr transform) quarters(f func(transform, []float64, int), x []float64, j int) {
	n := len(x) / 4
	if forks(tr.team, 2*n) {
		tr.team.For(4, func(i int) { f(tr, x[i*n:][:n], 4*j+i) })
		return
	}
	for i := range 4 {
		f(tr, x[i*n:][:n], 4*j+i)
	}
}

// forQuarter returns the kernels whose vectors fit in a quarter.
func forQuarter(quarter int) *kernels {
	if quarter < best.lanes {
		return best.narrow
	}
	return best
}

// expand replaces the coefficients x by their values at all points.
func (tr transform) expand(x []float64, j int) {
	n, w, m := len(x), tr.forward, &tr.modulus
	if n > cachePoints {
		best.forward4(x, n/4, w[j:], w[2*j:], m)
		tr.quarters(transform.expand, x, j)
		return
	}
	if bits.Len(uint(n))%2 == 0 {
		best.forward2(x[:n/2], x[n/2:], w[j], m)
		n, j = n/2, 2*j
	}
	for ; n > 4; n, j = n/4, 4*j {
		forQuarter(n/4).forward4(x, n/4, w[j:], w[2*j:], m)
	}
	best.forwardLeaf(x, w[j:], w[2*j:], m)
}

// contract undoes expand, but for a factor of len(x).
func (tr transform) contract(x []float64, j int) {
	n, w, m := len(x), tr.backward, &tr.modulus
	if n > cachePoints {
		tr.quarters(transform.contract, x, j)
		best.inverse4(x, n/4, w[j:], w[2*j:], m)
		return
	}
	k := j * (n / 4)
	best.inverseLeaf(x, w[k:], w[2*k:], m)
	quarter := 4
	for ; 4*quarter <= n; quarter *= 4 {
		k /= 4
		forQuarter(quarter).inverse4(x, quarter, w[k:], w[2*k:], m)
	}
	if quarter < n {
		best.inverse2(x[:n/2], x[n/2:], w[j], m)
	}
}

// evaluate replaces the coefficients x[:in] by their values at the first out
// points. The rest of x is scratch.
func (tr transform) evaluate(x []float64, j, in, out int) {
	h := len(x) / 2
	if out == len(x) && (in > h || len(x) <= 4*minPoints) {
		clear(x[in:])
		tr.expand(x, j)
		return
	}
	if in > h {
		best.forward2(x[:in-h], x[h:], tr.forward[j], &tr.modulus)
	}
	if out <= h {
		tr.evaluate(x[:h], 2*j, min(in, h), out)
		return
	}
	copy(x[max(in, h):], x[max(in-h, 0):min(in, h)])
	if !forks(tr.team, out) {
		tr.evaluate(x[:h], 2*j, min(in, h), h)
		tr.evaluate(x[h:], 2*j+1, min(in, h), out-h)
		return
	}
	tr.team.For(2, func(i int) { tr.evaluate(x[i*h:][:h], 2*j+i, min(in, h), min(h, out-i*h)) })
}

// interpolate is van der Hoeven's inverse truncated transform. Given k values
// in x[:k] and the coefficients from k on, times len(x), in x[k:], it leaves
// the first k coefficients, times len(x), in x[:k]. If zero is set, the given
// coefficients are zero and x[k:] is not read.
func (tr transform) interpolate(x []float64, j, k int, zero bool) {
	if k == len(x) {
		tr.contract(x, j)
	}
	if k == len(x) || k == 0 {
		return
	}
	h, w, m := len(x)/2, tr.forward[j], &tr.modulus
	lo, hi := x[:h], x[h:]
	if k < h {
		if zero {
			clear(x[k:])
		}
		half := (1 - m.q) / 2
		best.combine(lo[k:], lo[k:], hi[k:], half, m.tight(half, w), m)
		tr.interpolate(lo, 2*j, k, false)
		best.combine(lo[:k], lo, hi, 2, -w, m)
		return
	}
	k -= h
	tr.contract(lo, 2*j)
	if zero {
		copy(hi[k:], lo[k:])
	} else {
		best.combine(hi[k:], lo[k:], hi[k:], 1, -w, m)
	}
	best.add(lo[k:], lo[k:], hi[k:], 1, m)
	tr.interpolate(hi, 2*j+1, k, false)
	best.inverse2(lo[:k], hi, tr.backward[j], m)
}
