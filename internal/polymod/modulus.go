package polymod

import "math/big"

// Modulus is arithmetic modulo a polynomial.
type Modulus struct {
	r *Ring
	f Poly
}

// NewModulus prepares arithmetic modulo f.
func (r *Ring) NewModulus(f Poly) *Modulus { return &Modulus{r, f} }

// Rem returns a mod f.
func (m *Modulus) Rem(a Poly) Poly { return m.r.Rem(a, m.f) }

// DivRem returns the quotient and remainder of a by f.
func (m *Modulus) DivRem(a Poly) (q, rem Poly) { return m.r.DivRem(a, m.f) }

// Mul returns a·b mod f.
func (m *Modulus) Mul(a, b Poly) Poly { return m.Rem(m.r.Mul(a, b)) }

// Pow returns a^e mod f.
func (m *Modulus) Pow(a Poly, e *big.Int) Poly {
	z := m.Rem(m.r.One())
	for i := e.BitLen() - 1; i >= 0; i-- {
		if z = m.Mul(z, z); e.Bit(i) == 1 {
			z = m.Mul(z, a)
		}
	}
	return z
}
