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
		r.word.addMul(z, x, c[0])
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

func (w *Word) addMul(z, x []uint64, c uint64) {
	for i, a := range x {
		z[i] = w.Add(z[i], w.Mul(a, c))
	}
}

func (w *Word) addProduct(z, a, b []uint64, lo int) {
	for j := range z {
		k := lo + j
		if i, end := max(0, k-len(b)+1), min(k+1, len(a)); i < end {
			z[j] = w.Add(z[j], w.dotReversed(a[i:end], b[k+1-end:]))
		}
	}
}
