package polymod

// Mul returns a·b.
func (r *Ring) Mul(a, b Poly) Poly { return r.mulSlice(a, b, 0, r.Len(a)+r.Len(b)) }

// MulLow returns a·b mod x^n.
func (r *Ring) MulLow(a, b Poly, n int) Poly { return r.mulSlice(a, b, 0, n) }

// mulSlice returns coefficients lo to hi−1 of a·b.
func (r *Ring) mulSlice(a, b Poly, lo, hi int) Poly {
	hi = min(hi, r.Len(a)+r.Len(b)-1)
	if len(a) == 0 || len(b) == 0 || lo >= hi {
		return nil
	}
	z := r.zeros(hi - lo)
	r.addProduct(z, a, b, lo)
	return r.Trim(z)
}

// Plan forms sums of products whose operands are transformed once.
type Plan struct{ r *Ring }

// Operand is a polynomial prepared by [Plan.Forward].
type Operand struct{ poly Poly }

// NewPlan prepares for sums of up to terms products of up to n coefficients.
func (r *Ring) NewPlan(_, _ int) *Plan { return &Plan{r} }

// Forward prepares a.
func (p *Plan) Forward(a Poly) Operand { return Operand{a} }

// Free offers the memory of o for reuse.
func (o Operand) Free() {}

// Dot returns coefficients lo to hi−1 of ops[0]·ops[1] + ops[2]·ops[3] + ….
func (p *Plan) Dot(lo, hi int, ops ...Operand) (z Poly) {
	for i := 0; i < len(ops); i += 2 {
		z = p.r.Add(z, p.r.mulSlice(ops[i].poly, ops[i+1].poly, lo, hi))
	}
	return z
}
