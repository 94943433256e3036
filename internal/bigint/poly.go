package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/ntt"
	"github.com/rooster-math/rooster/internal/par"
)

// MulPoly returns the len(a)+len(b)−1 coefficients of the product of two
// polynomials, constant term first, or none if either has none.
func MulPoly(t *par.Team, a, b []*big.Int) []*big.Int {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	full := len(a) + len(b) - 1
	ints := make([]big.Int, full)
	z := make([]*big.Int, len(ints))
	for i := range z {
		z[i] = &ints[i]
	}
	sa, sb := measure(a), measure(b)
	if sa.terms == 0 || sb.terms == 0 {
		return z
	}
	schoolbook := float64(sa.terms) * float64(sb.terms) * (30 + MulCost(sa.limbs/sa.terms, sb.limbs/sb.terms))
	if schoolbook > 2000 { // less than any layout costs
		if l := ntt.NewLayout(sa.bits, sb.bits, min(sa.terms, sb.terms), full); l.Cost(full) < schoolbook {
			convolveTransform(t, l, z, a, b, sa.bits, sb.bits)
			return z
		}
	}
	convolveSchoolbook(t, z, a, b, schoolbook)
	return z
}

// shape sums up the nonzero coefficients of a polynomial.
type shape struct {
	terms, limbs int // in all
	bits         int // of the longest
}

func measure(a []*big.Int) (s shape) {
	for _, c := range a {
		if n := c.BitLen(); n > 0 {
			s = shape{s.terms + 1, s.limbs + (n+63)/64, max(s.bits, n)}
		}
	}
	return s
}

// convolveSchoolbook adds a·b to z, at about the given cost.
func convolveSchoolbook(t *par.Team, z, a, b []*big.Int, cost float64) {
	var support []int
	for j, c := range b {
		if c.Sign() != 0 {
			support = append(support, j)
		}
	}
	t.Ranges(len(z), 1+int(float64(len(z))*min(1, 1e5/cost)), func(lo, hi int) {
		var term big.Int
		for i, c := range a[:min(hi, len(a))] {
			if c.Sign() == 0 {
				continue
			}
			t.Check()
			for _, j := range support {
				if k := i + j; lo <= k && k < hi {
					z[k].Add(z[k], Mul(t, &term, c, b[j]))
				}
			}
		}
	})
}

// convolveTransform sets z to a·b.
func convolveTransform(t *par.Team, l ntt.Layout, z, a, b []*big.Int, bitsA, bitsB int) {
	size := l.Linear(len(a) + len(b) - 1)
	x := l.Forward(t, flatten(a, bitsA), size)
	defer x.Free()
	y := x
	if len(a) != len(b) || &a[0] != &b[0] {
		y = l.Forward(t, flatten(b, bitsB), size)
		defer y.Free()
	}
	w := l.Width()
	limbs := make([]uint64, len(z)*w)
	l.Dot(t, size, []*ntt.Spectrum{x}, []*ntt.Spectrum{y}).Inverse(t).Exact(t, limbs, 0)
	for i := range z {
		ViewSigned(z[i], limbs[i*w:][:w])
	}
}

func flatten(a []*big.Int, size int) ntt.Vector {
	w := (size + 63) / 64
	v := ntt.Vector{Limbs: make([]uint64, len(a)*w), Width: w, Negative: make([]bool, len(a))}
	for i, c := range a {
		copy(v.Limbs[i*w:], Limbs(c))
		v.Negative[i] = c.Sign() < 0
	}
	return v
}
