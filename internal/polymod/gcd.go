package polymod

import "math/big"

// GCD returns the monic greatest common divisor of a and b, or zero.
func (r *Ring) GCD(a, b Poly) Poly {
	for len(b) > 0 {
		a, b = b, r.Rem(a, b)
	}
	return r.Monic(a)
}

// XGCD returns g = GCD(a, b) and the s and t of least degree with s·a + t·b = g.
func (r *Ring) XGCD(a, b Poly) (g, s, t Poly) {
	s, s1, t1 := r.One(), Poly(nil), r.One()
	for len(b) > 0 {
		q, rem := r.DivRem(a, b)
		a, b = b, rem
		s, s1 = s1, r.Sub(s, r.Mul(q, s1))
		t, t1 = t1, r.Sub(t, r.Mul(q, t1))
	}
	if len(a) == 0 {
		return nil, nil, nil
	}
	inv := r.inverse(r.lead(a))
	return r.scale(a, inv), r.scale(s, inv), r.scale(t, inv)
}

// IsSquarefree reports whether a is nonzero and has no repeated factor.
func (r *Ring) IsSquarefree(a Poly) bool { return r.Deg(r.GCD(a, r.Derivative(a))) == 0 }

// Resultant returns the resultant of a and b, in [0, m).
func (r *Ring) Resultant(a, b Poly) *big.Int {
	z, m := big.NewInt(1), r.Modulus()
	for len(a) > 0 && len(b) > 0 {
		c := r.Coeff(b, r.Deg(b))
		if r.Deg(b) == 0 {
			return z.Mul(z, c.Exp(c, big.NewInt(int64(r.Deg(a))), m)).Mod(z, m)
		}
		rem := r.Rem(a, b)
		z.Mul(z, c.Exp(c, big.NewInt(int64(r.Deg(a)-r.Deg(rem))), m)).Mod(z, m)
		if r.Deg(a)&r.Deg(b)&1 == 1 {
			z.Neg(z)
		}
		a, b = b, rem
	}
	return new(big.Int)
}
