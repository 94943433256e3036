package polymod

import (
	"math/big"
	"slices"
)

// powX returns x^e mod f.
func (m *Modulus) powX(e *big.Int) Poly {
	i, start := e.BitLen()-1, 0
	for ; i >= 0 && 2*start+int(e.Bit(i)) < m.n; i-- {
		start = 2*start + int(e.Bit(i))
	}
	x, z, spare := m.r.X(), m.r.monomial(start), Poly(nil)
	for ; i >= 0; i-- {
		if !m.plan.fast {
			z, spare = m.schoolbook(spare, z, z, int(e.Bit(i))), z
		} else if z, spare = m.mul(spare, z, z), z; e.Bit(i) == 1 {
			z, spare = m.mul(spare, z, x), z
		}
	}
	return z
}

// Pow returns a^e mod f for e ≥ 0.
func (m *Modulus) Pow(a Poly, e *big.Int) Poly {
	if e.Sign() == 0 {
		return m.Rem(m.r.One())
	}
	if m.r.Len(a) == 2 && isZero(m.r.at(a, 0)) && isOne(m.r.lead(a)) {
		return m.powX(e)
	}
	window := 1
	if m.r.Len(a) > 2 {
		for e.BitLen() > 3<<window*(window+1) && window < 5 {
			window++
		}
	}
	odd := make([]Poly, 1<<(window-1)) // a, a³, a⁵, …
	odd[0] = a
	if window > 1 {
		square := m.Mul(a, a)
		for i := 1; i < len(odd); i++ {
			odd[i] = m.Mul(odd[i-1], square)
		}
	}
	prepared := make([]Multiplier, len(odd))
	var z, spare Poly
	for top := e.BitLen(); top > 0; {
		// Take one zero bit, or up to a window of bits that ends in a one.
		low, digit := top-1, uint(0)
		if e.Bit(low) == 1 {
			for low = max(0, top-window); e.Bit(low) == 0; {
				low++
			}
		}
		first := top == e.BitLen()
		for ; top > low; top-- {
			if digit = 2*digit + e.Bit(top-1); !first {
				z, spare = m.mul(spare, z, z), z
			}
		}
		switch i := digit / 2; {
		case digit == 0:
		case first:
			z = slices.Clone(odd[i])
		case m.isShort(2 * m.r.Deg(odd[i])):
			z, spare = m.mul(spare, z, odd[i]), z
		default:
			if prepared[i].value == nil {
				prepared[i] = m.Prepare(odd[i])
			}
			z, spare = m.mulBy(spare, z, prepared[i]), z
		}
	}
	for _, b := range prepared {
		b.Free()
	}
	return z
}
