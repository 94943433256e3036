package polymod

import "slices"

// newtonLength returns the length of the quotient or divisor, whichever is
// shorter, from which Newton's method beats the schoolbook (BenchmarkDivRem).
func (r *Ring) newtonLength() int {
	switch {
	case r.w > 1:
		return 32
	case r.word.m < dotLimit:
		return 192
	}
	return 320
}

// InvSeries returns 1/a mod x^n. The constant term of a must be a unit.
func (r *Ring) InvSeries(a Poly, n int) Poly {
	if n <= 0 {
		return nil
	}
	a = r.Slice(a, 0, n)
	if 2*min(n, r.Len(a)) < r.newtonLength() {
		k := r.Len(a)
		return r.Reverse(r.schoolbookQuotient(r.monomial(n+k-2), r.Reverse(a, k)), n)
	}
	h := (n + 1) / 2
	v := r.InvSeries(a, h)
	z := r.zeros(n)
	copy(z, v)
	r.subFrom(z[h*r.w:], r.MulLow(v, r.mulSlice(a, v, h, n), n-h))
	return r.Trim(z)
}

// reciprocal returns the quotient of a power of x by b that has n coefficients.
func (r *Ring) reciprocal(b Poly, n int) Poly {
	k := min(n, r.Len(b))
	return r.Reverse(r.InvSeries(r.Reverse(b[len(b)-k*r.w:], k), n), n)
}

func (r *Ring) schoolbookQuotient(a, b Poly) Poly {
	q := r.zeros(r.Len(a) - r.Deg(b))
	r.negatedQuotient(q, a, b)
	return r.Neg(q)
}

// isShort reports whether the schoolbook method should divide a by b.
func (r *Ring) isShort(a, b Poly) bool {
	n, limit := r.Len(a)-r.Deg(b), r.newtonLength()
	if n > 8*limit {
		limit /= 3 // one short reciprocal serves the whole quotient
	}
	return min(n, r.Len(b)) < limit
}

// Div returns the quotient of a by b.
func (r *Ring) Div(a, b Poly) Poly {
	switch n := r.Len(a) - r.Deg(b); {
	case n <= 0:
		return nil
	case r.isShort(a, b):
		return r.schoolbookQuotient(a, b)
	case n > 2*r.Len(b):
		q, _ := r.NewModulus(b).DivRem(a)
		return q
	default:
		return r.mulSlice(a[len(b)-r.w:], r.reciprocal(b, n), n-1, 2*n-1)
	}
}

// DivRem returns the quotient and remainder of a by b.
func (r *Ring) DivRem(a, b Poly) (q, rem Poly) {
	if !r.isShort(a, b) && len(a) > 3*len(b) {
		return r.NewModulus(b).DivRem(a)
	}
	q = r.Div(a, b)
	if len(q) == 0 {
		return nil, a
	}
	n, k := r.Deg(b), min(r.Len(q), r.Deg(b))
	p := r.plan(max(1, n+k), n+1, r.schoolbookCost(float64(k)*float64(n-k/2), n))
	if p.wrap(n); p.period == 0 {
		return q, r.Sub(r.Slice(a, 0, n), r.MulLow(q, b, n))
	}
	// A period that is long enough for the remainder leaves it intact.
	return q, r.Sub(r.Slice(r.fold(a, p.period), 0, n), p.product(0, n, q, b))
}

// Rem returns the remainder of a by b.
func (r *Ring) Rem(a, b Poly) Poly {
	if len(a) < len(b) {
		return a
	}
	if min(len(a)-len(b), len(b)) < 32 {
		return r.remInPlace(slices.Clone(a), b)
	}
	_, rem := r.DivRem(a, b)
	return rem
}

// remInPlace overwrites a, which is no shorter than b, with its remainder.
func (r *Ring) remInPlace(a, b Poly) Poly {
	n := len(b) - r.w
	q := a[n:] // each coefficient is read just before it is overwritten
	r.negatedQuotient(q, a, b)
	r.addProduct(a[:n], q, b, 0)
	return r.Trim(a[:n])
}
