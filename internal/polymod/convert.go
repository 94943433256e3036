package polymod

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
)

// grain returns how many products of coefficients of w limbs take some
// microseconds.
func grain(w int) int { return 1 + 32768/(w*w+32) }

// tabulate returns the polynomial whose coefficient i < n is f(s, i) mod m,
// where f may use s and returns numbers of about w limbs.
func (r *Ring) tabulate(n, w int, f func(s *scratch, i int) *big.Int) Poly {
	z := r.zeros(n)
	r.team.Ranges(n, grain(max(w, r.w)), func(lo, hi int) {
		s := newScratch()
		defer s.free()
		for i := lo; i < hi; i++ {
			r.set(s, r.at(z, i), f(s, i))
		}
	})
	return r.Trim(z)
}

// set reduces x into the coefficient z.
func (r *Ring) set(s *scratch, z []uint64, x *big.Int) {
	if r.w == 1 {
		z[0] = r.word.ReduceBig(x)
		return
	}
	r.wide.reduce(r.team, s, z, x)
}

// FromBig reduces a list of coefficients, constant term first.
func (r *Ring) FromBig(a []*big.Int) Poly {
	if len(a) == 0 {
		return nil
	}
	w := max(len(a[0].Bits()), len(a[len(a)/2].Bits()))
	if r.w > 1 || w*len(a) > 1<<14 {
		return r.tabulate(len(a), w, func(_ *scratch, i int) *big.Int { return a[i] })
	}
	z := r.zeros(len(a))
	for i, c := range a {
		z[i] = r.word.ReduceBig(c)
	}
	return r.Trim(z)
}

// FromInt64 reduces a list of coefficients, constant term first.
func (r *Ring) FromInt64(a []int64) Poly {
	if r.w > 1 {
		return r.tabulate(len(a), 1, func(s *scratch, i int) *big.Int { return s.x.SetInt64(a[i]) })
	}
	z := r.zeros(len(a))
	for i, c := range a {
		if c < 0 {
			z[i] = r.word.Sub(0, r.word.Reduce(0, -uint64(c)))
		} else {
			z[i] = r.word.Reduce(0, uint64(c))
		}
	}
	return r.Trim(z)
}

// Random returns a polynomial of degree less than n, close to uniform.
func (r *Ring) Random(rng *rand.Rand, n int) Poly {
	if r.w == 1 {
		z := r.zeros(n)
		for i := range z {
			z[i] = rng.Uint64N(r.word.m)
		}
		return r.Trim(z)
	}
	w := r.w + 1
	raw := make([]uint64, n*w)
	for i := range raw {
		raw[i] = rng.Uint64()
	}
	return r.tabulate(n, w, func(s *scratch, i int) *big.Int { return bigint.View(&s.a, raw[i*w:][:w]) })
}

// Big returns the coefficients of a, in [0, m).
func (r *Ring) Big(a Poly) []*big.Int {
	a = slices.Clone(a)
	ints := make([]big.Int, r.Len(a))
	z := make([]*big.Int, len(ints))
	for i := range z {
		z[i] = bigint.View(&ints[i], r.at(a, i))
	}
	return z
}

// Centered returns the coefficients of a, in (−m/2, m/2].
func (r *Ring) Centered(a Poly) []*big.Int {
	m := r.Modulus()
	half := new(big.Int).Rsh(m, 1)
	z := r.Big(a)
	for _, c := range z {
		if c.Cmp(half) > 0 {
			c.Sub(c, m)
		}
	}
	return z
}

// Coeff returns the coefficient of x^i in a, in [0, m).
func (r *Ring) Coeff(a Poly, i int) *big.Int {
	if i >= r.Len(a) {
		return new(big.Int)
	}
	return bigint.View(new(big.Int), slices.Clone(r.at(a, i)))
}

// view returns coefficient i of a, or zero past its end, for reading only.
func (r *Ring) view(z *big.Int, a Poly, i int) *big.Int {
	if i >= r.Len(a) {
		return z.SetBits(nil)
	}
	return bigint.View(z, r.at(a, i))
}

// Convert reads the coefficients of a, from another ring, as integers and
// reduces them.
func (r *Ring) Convert(from *Ring, a Poly) Poly {
	if r.w == 1 && from.w == 1 && r.word.m >= from.word.m {
		return a
	}
	return r.tabulate(from.Len(a), from.w, func(s *scratch, i int) *big.Int {
		return from.view(&s.a, a, i)
	})
}

// High divides the coefficients of a, from another ring, by the modulus of
// low, rounds them down and reduces them.
func (r *Ring) High(from *Ring, a Poly, low *Ring) Poly {
	m := low.Modulus()
	return r.tabulate(from.Len(a), from.w, func(s *scratch, i int) *big.Int {
		x := from.view(&s.a, a, i)
		if low.w > 1 && low.wide.fits(x) {
			q, _ := low.wide.divide(s, x)
			return s.x.Set(bigint.View(&s.b, q))
		}
		if low.w >= longLimbs {
			q, _ := low.wide.long.DivMod(r.team, x)
			return q
		}
		s.x.QuoRem(x, m, &s.y)
		return &s.x
	})
}

// Join returns a + k·b, where a is from low, b from high, and k is the modulus
// of low.
func (r *Ring) Join(low *Ring, a Poly, high *Ring, b Poly) Poly {
	m := low.Modulus()
	return r.tabulate(max(low.Len(a), high.Len(b)), r.w, func(s *scratch, i int) *big.Int {
		bigint.Mul(r.team, &s.x, m, high.view(&s.b, b, i))
		return s.x.Add(&s.x, low.view(&s.a, a, i))
	})
}
