package polymod

import "slices"

// InvSeries returns 1/a mod x^n. The constant term of a must be a unit.
func (r *Ring) InvSeries(a Poly, n int) Poly {
	if n <= 1 {
		return r.Slice(r.inverse(r.at(a, 0)), 0, n)
	}
	h := (n + 1) / 2
	v := r.InvSeries(a, h)
	return r.Sub(v, r.Shift(r.MulLow(v, r.mulSlice(a, v, h, n), n-h), h))
}

// DivRem returns the quotient and remainder of a by b.
func (r *Ring) DivRem(a, b Poly) (q, rem Poly) {
	if len(a) < len(b) {
		return nil, a
	}
	rem, q = slices.Clone(a), r.zeros(r.Len(a)-r.Deg(b))
	inv := r.inverse(r.lead(b))
	neg := r.Neg(b)
	for i := r.Deg(q); i >= 0; i-- {
		r.addMul(r.at(q, i), r.at(rem, i+r.Deg(b)), inv)
		r.addMul(rem[i*r.w:], neg, r.at(q, i))
	}
	return q, r.Trim(rem)
}

// Div returns the quotient of a by b.
func (r *Ring) Div(a, b Poly) Poly {
	q, _ := r.DivRem(a, b)
	return q
}

// Rem returns the remainder of a by b.
func (r *Ring) Rem(a, b Poly) Poly {
	_, rem := r.DivRem(a, b)
	return rem
}
