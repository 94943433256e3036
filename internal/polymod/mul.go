package polymod

// Mul returns a·b.
func (r *Ring) Mul(a, b Poly) Poly { return r.mulSlice(a, b, 0, r.Len(a)+r.Len(b)) }

// MulLow returns a·b mod x^n.
func (r *Ring) MulLow(a, b Poly, n int) Poly { return r.mulSlice(a, b, 0, n) }

// mulSlice returns coefficients lo to hi−1 of a·b.
func (r *Ring) mulSlice(a, b Poly, lo, hi int) Poly {
	a, b = r.Slice(a, 0, hi), r.Slice(b, 0, hi)
	na, nb := r.Len(a), r.Len(b)
	n := na + nb - 1
	if hi = min(hi, n); na == 0 || nb == 0 || lo >= hi {
		return nil
	}
	if lo >= min(na, nb) { // the low coefficients of an operand may not matter
		i, j := max(0, lo-nb+1), max(0, lo-na+1)
		a, b, na, nb = a[i*r.w:], b[j*r.w:], na-i, nb-j
		n, lo, hi = n-i-j, lo-i-j, hi-i-j
	}
	terms := float64(na) * float64(nb) * float64(hi-lo) / float64(n)
	p := r.plan(n, min(na, nb), r.schoolbookCost(terms, hi-lo))
	if !p.fast {
		z := r.zeros(hi - lo)
		r.addProduct(z, a, b, lo)
		return r.Trim(z)
	}
	p.wrap(max(hi, n-lo)) // only coefficients below lo are spoilt
	return p.product(lo, hi, a, b)
}

// product returns coefficients lo to hi−1 of a·b.
func (p Plan) product(lo, hi int, a, b Poly) Poly {
	if len(a) == len(b) && &a[0] == &b[0] {
		x := p.Forward(a)
		defer x.Free()
		return p.Dot(lo, hi, x, x)
	}
	ops := p.forwardAll(a, b)
	defer freeAll(ops)
	return p.Dot(lo, hi, ops...)
}

func (p *Plan) forwardAll(polys ...Poly) []Operand {
	ops := make([]Operand, len(polys))
	p.r.fork(p.cost/3, len(ops), func(i int) { ops[i] = p.Forward(polys[i]) })
	return ops
}

func freeAll(ops []Operand) {
	for _, op := range ops {
		op.Free()
	}
}
