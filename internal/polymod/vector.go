package polymod

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// The operations in this file work in place on runs of coefficients, which
// may end in zeros. They are all that depends on the width of the modulus,
// transforms aside.

const errNotUnit = "polymod: a leading coefficient is not a unit"

// addTo adds x to the start of z.
func (r *Ring) addTo(z, x []uint64) {
	z = z[:len(x)]
	if r.w == 1 {
		word := r.word
		for i, c := range x {
			z[i] = word.Add(z[i], c)
		}
		return
	}
	for i := 0; i < len(x); i += r.w {
		c := z[i : i+r.w]
		if addLimbs(c, x[i:]) != 0 || compareLimbs(c, r.wide.limbs) >= 0 {
			subLimbs(c, r.wide.limbs)
		}
	}
}

// subFrom subtracts x from the start of z.
func (r *Ring) subFrom(z, x []uint64) {
	z = z[:len(x)]
	if r.w == 1 {
		word := r.word
		for i, c := range x {
			z[i] = word.Sub(z[i], c)
		}
		return
	}
	for i := 0; i < len(x); i += r.w {
		if c := z[i : i+r.w]; subLimbs(c, x[i:]) != 0 {
			addLimbs(c, r.wide.limbs)
		}
	}
}

// addMul adds c·x to the start of z.
func (r *Ring) addMul(z, x, c []uint64) {
	if r.w == 1 {
		r.word.addMul(z[:len(x)], x, x, c[0], 0)
		return
	}
	r.team.Ranges(r.Len(x), grain(r.w), func(lo, hi int) {
		s := newScratch()
		defer s.free()
		bigint.View(&s.b, c)
		for i := lo; i < hi; i++ {
			bigint.Mul(r.team, &s.x, &s.b, r.view(&s.a, x, i))
			r.set(s, r.at(z, i), s.x.Add(&s.x, r.view(&s.a, z, i)))
		}
	})
}

// addProduct adds coefficients lo, lo+1, … of a·b to all those of z, by the
// schoolbook method.
func (r *Ring) addProduct(z, a, b []uint64, lo int) {
	if r.w == 1 {
		r.word.addProduct(z, a, b, lo)
		return
	}
	na, nb := r.Len(a), r.Len(b)
	r.team.Ranges(r.Len(z), 1+grain(r.w)/(1+min(na, nb)), func(from, to int) {
		s := newScratch()
		defer s.free()
		for j := from; j < to; j++ {
			k := lo + j
			s.x.Set(r.view(&s.a, z, j))
			for i := max(0, k-nb+1); i <= min(k, na-1); i++ {
				s.x.Add(&s.x, bigint.Mul(r.team, &s.y, bigint.View(&s.a, r.at(a, i)), bigint.View(&s.b, r.at(b, k-i))))
			}
			r.set(s, r.at(z, j), &s.x)
		}
	})
}

// inverse returns 1/c for a unit c.
func (r *Ring) inverse(c []uint64) []uint64 {
	if isOne(c) {
		return c
	}
	if r.w == 1 {
		return []uint64{r.word.Inverse(c[0])}
	}
	inv := new(big.Int).ModInverse(bigint.View(new(big.Int), c), r.wide.m)
	if inv == nil {
		panic(errNotUnit)
	}
	z := r.zeros(1)
	bigint.Fill(z, inv)
	return z
}

// negatedQuotient sets q to minus the quotient of a by b, which has as many
// coefficients, by the schoolbook method.
func (r *Ring) negatedQuotient(q, a, b []uint64) {
	if r.w == 1 {
		r.word.negatedQuotient(q, a, b, r.word.m-r.word.Inverse(b[len(b)-1]))
		return
	}
	s := newScratch()
	defer s.free()
	c := bigint.View(new(big.Int), r.inverse(r.lead(b)))
	n, last := r.Deg(b), r.Deg(q)
	for i := last; i >= 0; i-- {
		r.team.Check()
		s.x.Set(r.view(&s.a, a, n+i))
		for j := 1; j <= min(n, last-i); j++ {
			s.x.Add(&s.x, bigint.Mul(r.team, &s.y, r.view(&s.a, q, i+j), r.view(&s.b, b, n-j)))
		}
		r.set(s, r.at(q, i), s.y.Neg(bigint.Mul(r.team, &s.y, &s.x, c)))
	}
}

// schoolbookCost estimates the processor cycles for sums of products that have
// the given number of terms in all (BenchmarkMul).
func (r *Ring) schoolbookCost(terms float64, sums int) float64 {
	if r.w == 1 {
		return terms*r.word.termCost() + 20*float64(sums)
	}
	term := 20 + bigint.MulCost(r.w, r.w)
	return (terms + 2.5*float64(sums)) * term
}

// mulPower multiplies the coefficient z by c^e.
func (r *Ring) mulPower(z, c []uint64, e int) {
	if r.w == 1 {
		z[0] = r.word.Mul(z[0], r.word.Pow(c[0], uint64(e)))
		return
	}
	s := newScratch()
	defer s.free()
	s.x.Exp(bigint.View(&s.a, c), s.y.SetInt64(int64(e)), r.wide.m)
	r.set(s, z, s.y.Mul(&s.x, bigint.View(&s.a, z)))
}
