package quadratic

// bezout returns small u and v with u·x + v·y = 1. The coprime x and y are the
// arguments of idealNorm divided by their gcd, whose norm has the given sign.
func (r arithmetic) bezout(x, y Element, norm idealNorm, sign int) (uv [2]Element, err error) {
	nx, ny := r.norm(x), r.norm(y)
	xIsUnit, yIsUnit := nx.BitLen() == 1, ny.BitLen() == 1
	switch {
	case xIsUnit && (!yIsUnit || x.bitLen() <= y.bitLen()):
		return [2]Element{r.scale(r.conj(x), nx), element(0, 0)}, nil
	case yIsUnit:
		return [2]Element{element(0, 0), r.scale(r.conj(y), ny)}, nil
	case y.isZero():
		return uv, ErrInternal
	}
	// Modulo y, the cofactors of the norm give ofNorm·x̄·x + ofPolar·ȳ·x ≡ ±1.
	bar := r.conj(y)
	u := r.scale(r.conj(x), norm.ofNorm).add(r.scale(bar, norm.ofPolar))
	if sign < 0 {
		u = u.neg()
	}
	q := r.mul(u, bar)
	r.both(q.bitLen(), func() { q.A = r.nearest(q.A, ny) }, func() { q.B = r.nearest(q.B, ny) })
	u = u.sub(r.mul(q, y))
	// An exact quotient proves the identity.
	v, exact := r.quo(element(1, 0).sub(r.mul(u, x)), y, ny)
	if !exact {
		return uv, ErrInternal
	}
	return [2]Element{u, v}, nil
}
