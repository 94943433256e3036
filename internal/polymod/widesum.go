package polymod

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// shortLimbs is the greatest width at which plain loops over limbs beat
// math/big (BenchmarkMul).
const shortLimbs = 8

// wideSum is a sum of products of coefficients, which is reduced only once.
type wideSum struct {
	*wideMod
	team  *par.Team
	short [2*shortLimbs + 1]uint64 // the sum, for a short modulus
	s     *scratch                 // holds it in x otherwise
}

func (w *wideMod) newSum(t *par.Team) wideSum {
	sum := wideSum{wideMod: w, team: t}
	if w.recip == nil {
		sum.s = newScratch()
	}
	return sum
}

func (sum *wideSum) free() {
	if sum.s != nil {
		sum.s.free()
	}
}

// start sets the sum to the coefficient c, or to zero if c is empty.
func (sum *wideSum) start(c []uint64) {
	if s := sum.s; s != nil {
		sum.team.Check()
		s.x.Set(bigint.View(&s.a, c))
		return
	}
	clear(sum.short[copy(sum.short[:], c):])
}

// add adds the products of the coefficients of a with those of b, which is as
// long, in reverse order.
func (sum *wideSum) add(a, b []uint64) {
	w := len(sum.limbs)
	if s := sum.s; s != nil {
		for ; len(a) > 0; a, b = a[w:], b[:len(b)-w] {
			s.x.Add(&s.x, bigint.Mul(sum.team, &s.y, bigint.View(&s.a, a[:w]), bigint.View(&s.b, b[len(b)-w:])))
		}
		return
	}
	if len(a) == 0 {
		return
	}
	// Column by column of limbs, with the running sum in three registers.
	var s0, s1, s2 uint64
	for k := range 2*w + 1 {
		var c uint64
		s0, c = bits.Add64(s0, sum.short[k], 0)
		s1, _ = bits.Add64(s1, 0, c)
		for i := max(0, k-w+1); i < min(k+1, w); i++ {
			for p, q := i, len(b)-w+k-i; uint(p) < uint(len(a)); p, q = p+w, q-w {
				hi, lo := bits.Mul64(a[p], b[q])
				s0, c = bits.Add64(s0, lo, 0)
				s1, c = bits.Add64(s1, hi, c)
				s2, _ = bits.Add64(s2, 0, c)
			}
		}
		sum.short[k], s0, s1, s2 = s0, s1, s2, 0
	}
}

// double doubles the sum.
func (sum *wideSum) double() {
	if s := sum.s; s != nil {
		s.x.Lsh(&s.x, 1)
		return
	}
	z := sum.short[:2*len(sum.limbs)+1]
	addLimbs(z, z)
}

// store reduces the sum into the coefficient z.
func (sum *wideSum) store(z []uint64) {
	if s := sum.s; s != nil {
		sum.reduce(sum.team, s, z, &s.x)
		return
	}
	sum.barrett(z, sum.short[:2*len(z)+1])
}

// columns sets z to the limbs of x·y from first on, ignoring the carries from
// those before.
func columns(z, x, y []uint64, first int) {
	var s0, s1, s2 uint64
	for k := range z {
		if lo, hi := max(0, first+k-len(y)+1), min(first+k+1, len(x)); lo < hi {
			s0, s1, s2 = sumLong(s0, s1, s2, x[lo:hi], y[first+k+1-hi:first+k+1-lo])
		}
		z[k], s0, s1, s2 = s0, s1, s2, 0
	}
}

// barrett sets z, of w limbs, to x mod m, and destroys the 2w+1 limbs of x. The
// estimated quotient is at most 3 too small.
func (w *wideMod) barrett(z, x []uint64) {
	n := len(z)
	var q [shortLimbs + 3]uint64
	var multiple [shortLimbs + 1]uint64
	columns(q[:n+3], x[n-1:], w.recip, n)
	columns(multiple[:n+1], q[2:n+3], w.limbs, 0)
	subLimbs(x[:n+1], multiple[:])
	for x[n] != 0 || compareLimbs(x[:n], w.limbs) >= 0 {
		x[n] -= subLimbs(x[:n], w.limbs)
	}
	copy(z, x)
}

// mulMod is [Word.mulMod] for a wide modulus.
func (w *wideMod) mulMod(t *par.Team, z, a, b []uint64, shift int, tail []uint64) {
	sum := w.newSum(t)
	defer sum.free()
	width := len(w.limbs)
	nz, na, nb, n := len(z)/width, len(a)/width, len(b)/width, len(tail)/width
	square := na == nb && &a[0] == &b[0]
	for k := nz - 1; k >= 0; k-- {
		d := k - shift
		lo, hi := max(0, d-nb+1), min(d+1, na)
		if square {
			hi = (d + 1) / 2
		}
		sum.start(nil)
		if sum.add(a[lo*width:hi*width], b[(d+1-hi)*width:(d+1-lo)*width]); square {
			if sum.double(); d&1 == 0 {
				sum.add(a[hi*width:][:width], a[hi*width:][:width])
			}
		}
		from, to, end := min(max(n, k+1), nz), min(nz, k+n+1), min(n, k+1)
		sum.add(z[from*width:to*width], tail[(end-(to-from))*width:end*width])
		sum.store(z[k*width:][:width])
	}
}
