package quadratic

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// In a real ring, a minimum of an ideal I is an element μ such that no nonzero x
// in I has both |x| < |μ| and |x̄| < |μ̄|. Up to sign the minima form one chain,
// along which |μ| rises and |μ̄| falls. Every generator is on it, and so is every
// shortest vector. The quotients I/μ, the reduced ideals, repeat in a cycle and fit
// in words. So the search needs no long number until it has found a generator.

// walk follows the chain in the direction in which |μ| rises.
type walk struct {
	// The minimum reached is μ, and the next is ν = μ·(p + √Δ)/2q. They are a
	// basis, |N(μ)| = q·N(I), |N(ν)| = next·N(I), and p² + 4·q·next = Δ.
	p, q, next int64

	first   Element // μ at the start
	strides []stride
	growth  float64 // log₂ of the factor by which |μ| has risen
}

// stride is a run of steps from the μ and ν with the given p and q to x·μ + y·ν.
// As Δ < 2^49, p and q are below 2^25.
type stride struct {
	p, q int32
	x, y int64
}

// strideLimit ends a stride before a partial quotient, which is below 2^25, can
// make x or y overflow.
const strideLimit = 1 << 37

// growthMargin bounds what growth leaves out when it compares two generators: the
// ratio |μ/μ̄| < 2√Δ < 2^26 of the shortest vector, and rounding errors far below 1.
const growthMargin = 32

// searchCycle returns a shortest generator of the primitive ideal with the given
// norm and reduced basis, whose shortest vector is not one, or errNotPrincipal.
//
// Generators all have one norm, so their length rises with |log|γ/γ̄||. None is
// shorter than the shortest vector, so the best is the first met on one side of it
// or on the other. One side of the ideal is the other side of its conjugate.
func (r arithmetic) searchCycle(short, long Element, norm *big.Int, ambiguous bool) (g Element, err error) {
	up, down := r.startWalk(short, long, norm), r.startWalk(r.conj(short), r.conj(long), norm)
	delta := r.discriminant()
	floor, root := floorSqrt(delta), math.Sqrt(float64(delta))
	for {
		r.team.Check()
		w, other := up, down
		if up.q == 1 || down.q != 1 && down.growth < up.growth {
			w, other = down, up
		}
		if w.q == 1 || other.q == 1 && w.growth > other.growth+growthMargin {
			break
		}
		if met := w.stride(other, floor, root); w.p*w.p+4*w.q*w.next != delta {
			return Element{}, ErrInternal
		} else if met {
			return Element{}, errNotPrincipal
		}
	}
	// The generators of an ambiguous ideal come in conjugate pairs.
	if up.q == 1 {
		if g = r.reached(up); down.q != 1 || ambiguous {
			return g, nil
		}
	}
	if h := r.conj(r.reached(down)); up.q != 1 || r.dot(h, h).Cmp(r.dot(g, g)) < 0 {
		return h, nil
	}
	return g, nil
}

// startWalk starts at the minimum mu of the ideal with the basis mu, nu.
func (r arithmetic) startWalk(mu, nu Element, norm *big.Int) *walk {
	perNorm := func(x *big.Int) int64 {
		z, _ := bigint.QuoRem(r.team, x, norm)
		return z.Int64()
	}
	// ν/μ = ν·μ̄/N(μ) = (p ± √Δ)/2q. A reduced basis keeps |p| and |q| below 2√Δ.
	p, q := perNorm(r.polar(mu, nu)), perNorm(r.norm(mu))
	p, q = p*int64(r.determinant(mu, nu).Sign()), max(q, -q) // for ν or for −ν
	// The next minimum has √Δ − 2q < p < √Δ.
	delta := r.discriminant()
	floor := floorSqrt(delta)
	reduced := floor - ((floor-p)%(2*q)+2*q)%(2*q)
	return &walk{p: reduced, q: q, next: (delta - reduced*reduced) / (4 * q), first: mu}
}

// stride takes at least one step, and stops at a generator. It reports whether it
// came, with none found, to the ideal at which the opposite walk stands: the two
// have then seen all of the cycle. root is √Δ, and floor its floor.
func (w *walk) stride(opposite *walk, floor int64, root float64) (met bool) {
	p, q, next := w.p, w.q, w.next
	var x, y, nextX, nextY int64 = 1, 0, 0, 1
	for {
		k := int64(uint32(floor+p) / uint32(2*next))
		after := 2*next*k - p
		p, q, next = after, next, q+k*((p-after)/2)
		x, y, nextX, nextY = nextX, nextY, k*nextX+x, k*nextY+y
		met = q == opposite.q && q != 1 && (p+opposite.p)%(2*q) == 0
		if met || q == 1 || nextY >= strideLimit {
			break
		}
	}
	w.strides = append(w.strides, stride{int32(w.p), int32(w.q), x, y})
	w.growth += math.Log2(float64(x) + float64(y)*(float64(w.p)+root)/float64(2*w.q))
	w.p, w.q, w.next = p, q, next
	return met
}

// reached returns the minimum at which w stands.
func (r arithmetic) reached(w *walk) Element {
	g, _ := r.shrink(r.mul(w.first, r.ratio(w.strides)), big.NewInt(int64(w.strides[0].q)))
	return g
}

// runStrides is the most strides that are multiplied one by one (BenchmarkCycle).
const runStrides = 24

// ratio returns q·μ′/μ for strides that lead from μ to μ′, where q belongs to μ.
// That lies in the ring. A tree of products makes the time quasi-linear.
func (r arithmetic) ratio(strides []stride) Element {
	if len(strides) <= runStrides {
		return r.runRatio(strides)
	}
	r.team.Check()
	half := len(strides) / 2
	var left, right Element
	r.team.Both(func() { left = r.ratio(strides[:half]) }, func() { right = r.ratio(strides[half:]) })
	z, _ := r.shrink(r.mul(left, right), big.NewInt(int64(strides[half].q)))
	return z
}

// runRatio is ratio for a few strides, without an allocation for each.
func (r *Ring) runRatio(strides []stride) Element {
	z, n := element(int64(strides[0].q), 0), big.NewInt(r.n)
	var a, b, q, bb, term, sumA, sumB big.Int
	for _, s := range strides {
		// The stride's own ratio is x·q + y·(p + √Δ)/2 = a + b·w.
		a.SetInt64(s.x*int64(s.q) + s.y*((int64(s.p)-r.t)/2))
		bb.Mul(z.B, b.SetInt64(s.y))
		sumA.Add(sumA.Mul(z.A, &a), term.Mul(&bb, n))
		if sumB.Add(sumB.Mul(z.A, &b), term.Mul(z.B, &a)); r.t == 1 {
			sumB.Add(&sumB, &bb)
		}
		z.A.QuoRem(&sumA, q.SetInt64(int64(s.q)), &term)
		z.B.QuoRem(&sumB, &q, &term)
	}
	return z
}
