package algebraic

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/linear"
)

// polynomials is division with remainder over a field. A polynomial lists its
// coefficients from the constant term up, and the last is not zero.
//
// It keeps the first error. After one, results are meaningless but calls still end.
type polynomials struct {
	*exact
	err error
}

func (k *polynomials) keep(x element, err error) element {
	k.err = cmp.Or(k.err, err)
	return x
}

func trimElements(f []element) []element {
	for len(f) > 0 && f[len(f)-1].isZero() {
		f = f[:len(f)-1]
	}
	return f
}

// monic divides f ≠ 0 by its leading coefficient.
func (k *polynomials) monic(f []element) []element {
	inverse := k.keep(k.inverse(f[len(f)-1]))
	g := slices.Clone(f)
	for i := 0; i < len(g) && k.err == nil; i++ {
		g[i] = k.keep(k.mul(g[i], inverse))
	}
	return g
}

// divRem divides f by the monic g.
func (k *polynomials) divRem(f, g []element) (q, r []element) {
	d := len(g) - 1
	if len(f) <= d {
		return nil, f
	}
	r = slices.Clone(f)
	for i := len(r) - 1; i >= d && k.err == nil; i-- {
		c := k.neg(r[i])
		for j := 0; j < d && !c.isZero(); j++ {
			r[i-d+j] = k.keep(k.add(r[i-d+j], k.keep(k.mul(c, g[j]))))
		}
	}
	return r[d:], trimElements(r[:d])
}

// gcd returns the monic greatest common divisor of the monic f and g.
func (k *polynomials) gcd(f, g []element) []element {
	for len(g) > 0 && k.err == nil {
		g = k.monic(g)
		_, r := k.divRem(f, g)
		f, g = g, r
	}
	return f
}

func (k *polynomials) derivative(f []element) (g []element) {
	for i, c := range f[1:] {
		g = append(g, k.keep(k.mul(c, k.integer(big.NewInt(int64(i+1))))))
	}
	return g
}

// commonDenominator returns the least one of the coefficients of f.
func (a *exact) commonDenominator(f []element) *big.Int {
	den := one
	for _, c := range f {
		den = linear.LCM(a.team, den, c.den)
	}
	return den
}
