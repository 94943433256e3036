package zx

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
)

// screenPrime is the modulus of quick tests whose failure proves something. It
// is the largest prime that gets the narrowest vector kernels.
const screenPrime = 32749

// Screen tells cheaply, for nearly all polynomials, that they do not divide a
// given one.
type Screen struct {
	ring *polymod.Ring
	f    polymod.Poly
}

// NewScreen returns the screen for divisors of f.
func NewScreen(t *par.Team, f Poly) Screen {
	ring := polymod.NewWordRing(t, screenPrime)
	return Screen{ring, ring.FromBig(f)}
}

// Passes reports whether g may be a divisor. A false answer is proved.
func (s Screen) Passes(g Poly) bool {
	b := s.ring.FromBig(g)
	return len(b) == 0 || len(s.ring.Rem(s.f, b)) == 0
}

// Divide returns f/g and true if g ≠ 0 divides f in Z[x].
func Divide(t *par.Team, f, g Poly) (Poly, bool) {
	const schoolbookTerms = 16
	switch {
	case len(f) == 0:
		return nil, true
	case len(f) < len(g):
		return nil, false
	case min(g.Terms(), len(f)-len(g)+1) <= schoolbookTerms:
		return divideByRows(t, f, g)
	case !NewScreen(t, f).Passes(g):
		return nil, false
	}
	// If g divides f then g(2^k) divides f(2^k). Conversely, let q have the
	// digits of that quotient. If the coefficients of both q·g and f are below
	// 2^(k-1), these are equal, since their values at 2^k are. That is bound to
	// happen once k exceeds Mignotte's bound.
	spread := g.Bits() + bits.Len(uint(len(g))) + 1
	enough := f.FactorBits(len(f)-len(g)) + spread
	for k := max(f.Bits()+32, spread); ; k += k / 2 {
		words := (k + bits.UintSize) / bits.UintSize
		quotient, remainder := bigint.QuoRem(t, pack(f, words), pack(g, words))
		if remainder.Sign() != 0 {
			return nil, false
		}
		if q := unpack(quotient, words); q.Bits()+spread <= words*bits.UintSize {
			return q, true
		}
		if k >= enough {
			return nil, false
		}
	}
}

// divideByRows is long division. It gives up at a coefficient that no factor of
// f can have, so a failure is not slower than a success.
func divideByRows(t *par.Team, f, g Poly) (Poly, bool) {
	var terms []int
	for j, c := range g[:g.Degree()] {
		if c.Sign() != 0 {
			terms = append(terms, j)
		}
	}
	rest, q := f.Clone(), make(Poly, len(f)-g.Degree())
	limit := f.FactorBits(q.Degree())
	var term big.Int
	for i := q.Degree(); i >= 0; i-- {
		t.Check()
		var r *big.Int
		if q[i], r = bigint.QuoRem(t, rest[i+g.Degree()], g.Lead()); r.Sign() != 0 || q[i].BitLen() > limit {
			return nil, false
		}
		if q[i].Sign() != 0 {
			for _, j := range terms {
				rest[i+j].Sub(rest[i+j], bigint.Mul(t, &term, q[i], g[j]))
			}
		}
	}
	if len(Trim(rest[:g.Degree()])) > 0 {
		return nil, false
	}
	return q, true
}

// pack returns the value of f at the base whose digits have the given number of
// words. Each coefficient must fit in a digit.
func pack(f Poly, words int) *big.Int {
	plus, minus := make([]big.Word, len(f)*words), make([]big.Word, len(f)*words)
	for i, c := range f {
		if c.Sign() < 0 {
			copy(minus[i*words:], c.Bits())
		} else {
			copy(plus[i*words:], c.Bits())
		}
	}
	z := new(big.Int).SetBits(plus)
	return z.Sub(z, new(big.Int).SetBits(minus))
}

// unpack inverts pack, choosing digits of at most half the base in size.
func unpack(z *big.Int, words int) Poly {
	limbs := z.Bits()
	base := new(big.Int).Lsh(one, uint(words*bits.UintSize))
	f := New(len(limbs)/words + 2)
	var digit big.Int
	for i, c := range f[:len(f)-1] {
		lo, hi := i*words, min(len(limbs), (i+1)*words)
		if c.Add(c, digit.SetBits(limbs[lo:hi:hi])); c.BitLen() >= words*bits.UintSize {
			c.Sub(c, base)
			f[i+1].SetInt64(1)
		}
		if z.Sign() < 0 {
			c.Neg(c)
		}
	}
	if z.Sign() < 0 {
		f.Lead().Neg(f.Lead())
	}
	return Trim(f)
}
