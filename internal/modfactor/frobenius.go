package modfactor

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/polymod"
)

// frobenius raises to the power p modulo a polynomial: by repeated squaring, or
// by composing with x^p, which gives the same result over the prime field.
type frobenius struct {
	r        *polymod.Ring
	m        *polymod.Modulus
	composer *polymod.Composer // nil for squaring
}

// powerCost estimates the processor cycles of a p-th power at degree n.
func powerCost(r *polymod.Ring, n int) float64 {
	squarings, products := float64(r.Bits()-1), float64(r.Bits())/4
	if p := r.Word(); p != 0 && p < 1<<16 {
		squarings, products = float64(bits.Len64(p)-1), float64(bits.OnesCount64(p)-1)
	}
	return r.MulModCost(n) * (1.67*squarings + products + min(products, 1))
}

// frobeniusCost estimates the processor cycles of that many p-th powers at
// degree n, and reports whether composition is the way to take them.
func frobeniusCost(r *polymod.Ring, n, uses int) (cost float64, compose bool) {
	setup, each := r.ComposeCost(n, uses)
	composing, squaring := setup+float64(uses)*each, float64(uses)*powerCost(r, n)
	return min(composing, squaring), composing < squaring
}

// newFrobenius prepares for about that many uses, where xp is x^p reduced by m.
func newFrobenius(r *polymod.Ring, m *polymod.Modulus, xp polymod.Poly, uses int) *frobenius {
	fr := &frobenius{r: r, m: m}
	if _, compose := frobeniusCost(r, m.Degree(), uses); compose {
		fr.composer = m.NewComposer(xp, uses)
	}
	return fr
}

func (fr *frobenius) apply(a polymod.Poly) polymod.Poly {
	if fr.composer != nil {
		return fr.composer.Compose(a)
	}
	return fr.m.Pow(a, fr.r.Modulus())
}

// powerOfX returns x^p reduced by m.
func powerOfX(r *polymod.Ring, m *polymod.Modulus) polymod.Poly {
	return m.Pow(m.Rem(r.X()), r.Modulus())
}

// trace returns a + a^p + … + a^(p^(d−1)) reduced by m, where xp is x^p. Modulo
// an irreducible factor of degree d that is a constant.
func trace(r *polymod.Ring, m *polymod.Modulus, xp, a polymod.Poly, d int) polymod.Poly {
	linear, _ := frobeniusCost(r, m.Degree(), d-1)
	setup, each := r.ComposeCost(m.Degree(), 2)
	if linear <= (setup+3*each)*float64(bits.Len(uint(d))) {
		fr := newFrobenius(r, m, xp, d-1)
		t := a
		for range d - 1 {
			t = r.Add(fr.apply(t), a)
		}
		return t
	}

	// t is the sum of the first k terms and h is x^(p^k), as k runs through the
	// leading bits of d (von zur Gathen and Shoup, 1992).
	fr := newFrobenius(r, m, xp, 2*bits.OnesCount(uint(d))-2)
	t, h := a, xp
	for i := bits.Len(uint(d)) - 2; i >= 0; i-- {
		c := m.NewComposer(h, min(2, i+1))
		if t = r.Add(t, c.Compose(t)); i > 0 {
			h = c.Compose(h)
		}
		if c.Free(); d>>i&1 == 1 {
			if t = r.Add(fr.apply(t), a); i > 0 {
				h = fr.apply(h)
			}
		}
	}
	return t
}
