package polymod

import (
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/ntt"
)

// Costs are in processor cycles.
const (
	// transformCost is less than any product by transforms takes.
	transformCost = 1500

	// forkCost is the work that repays a second thread (BenchmarkGCD).
	forkCost = 60_000
)

// Plan forms sums of products whose operands are transformed only once, or by
// the schoolbook method if that is faster. It is safe for concurrent use.
type Plan struct {
	r       *Ring
	fast    bool // whether it uses transforms
	layout  ntt.Layout
	size    ntt.Size
	period  int     // if not 0, results are modulo x^period − 1
	unwraps bool    // whether Dot undoes that
	cost    float64 // of one product
}

// Operand is a polynomial prepared by [Plan.Forward].
type Operand struct {
	poly     Poly
	spectrum *ntt.Spectrum
}

// Free offers the memory of o for reuse. Calling it is optional.
func (o Operand) Free() { o.spectrum.Free() }

// NewPlan prepares for sums of up to terms products. Operands may have up to n
// coefficients. [Plan.Dot] gives any range of coefficients below n, provided
// that no product reaches more than n past the start of that range.
func (r *Ring) NewPlan(n, terms int) *Plan {
	half := float64(n+1) / 2
	p := r.plan(n, terms*n, 1.3*r.schoolbookCost(half*half, n))
	if p.fast {
		// Dot makes up for a period that is a little short.
		p.size, p.period = p.layout.Cyclic(n - n/9)
		p.unwraps = true
	}
	return &p
}

// plan returns the plan for results of n coefficients, each a sum of up to
// terms products, given the cost of a schoolbook product.
func (r *Ring) plan(n, terms int, schoolbook float64) Plan {
	if schoolbook > transformCost {
		l := ntt.NewLayout(r.bits, r.bits, terms, n)
		if cost := r.layoutCost(l, n); cost < schoolbook {
			return Plan{r: r, fast: true, layout: l, size: l.Linear(n), cost: cost}
		}
	}
	return Plan{r: r, cost: schoolbook}
}

func (r *Ring) layoutCost(l ntt.Layout, n int) float64 {
	if l.Whole() {
		return l.Cost(n)
	}
	return l.Cost(n) + r.schoolbookCost(0, n)
}

// wrap lets p work modulo x^period − 1, with a period of at least n, if that
// takes fewer points.
func (p *Plan) wrap(n int) {
	if !p.fast {
		return
	}
	if size, period := p.layout.Cyclic(n); size.Points() < p.size.Points() {
		p.size, p.period = size, period
	}
}

// fork calls f(0), …, f(n−1), in parallel if each call costs enough.
func (r *Ring) fork(cost float64, n int, f func(int)) {
	if cost < forkCost {
		for i := range n {
			f(i)
		}
		return
	}
	r.team.For(n, f)
}

// fold returns a mod x^n − 1, or a if n is 0.
func (r *Ring) fold(a Poly, n int) Poly {
	if n *= r.w; n == 0 || len(a) <= n {
		return a
	}
	z := make(Poly, n)
	for a = a[copy(z, a):]; len(a) > 0; a = a[min(n, len(a)):] {
		r.addTo(z, a[:min(n, len(a))])
	}
	return r.Trim(z)
}

// Forward prepares a.
func (p *Plan) Forward(a Poly) Operand {
	if !p.fast || len(a) == 0 {
		return Operand{poly: a}
	}
	return Operand{a, p.r.forward(p.layout, p.size, p.r.fold(a, p.period))}
}

func (r *Ring) forward(l ntt.Layout, size ntt.Size, a Poly) *ntt.Spectrum {
	return l.Forward(r.team, ntt.Vector{Limbs: a, Width: r.w}, size)
}

// Dot returns coefficients lo to hi−1 of ops[0]·ops[1] + ops[2]·ops[3] + ….
func (p *Plan) Dot(lo, hi int, ops ...Operand) Poly {
	r := p.r
	n := 0
	for i := 0; i < len(ops); i += 2 {
		if a, b := ops[i].poly, ops[i+1].poly; len(a) > 0 && len(b) > 0 {
			n = max(n, r.Len(a)+r.Len(b)-1)
		}
	}
	if hi = min(hi, n); lo >= hi {
		return nil
	}
	if !p.fast {
		z := r.zeros(hi - lo)
		for i := 0; i < len(ops); i += 2 {
			r.addProduct(z, ops[i].poly, ops[i+1].poly, lo)
		}
		return r.Trim(z)
	}
	x, y := make([]*ntt.Spectrum, 0, 4), make([]*ntt.Spectrum, 0, 4)
	for i := 0; i < len(ops); i += 2 {
		if ops[i].spectrum != nil && ops[i+1].spectrum != nil {
			x, y = append(x, ops[i].spectrum), append(y, ops[i+1].spectrum)
		}
	}
	if !p.unwraps || hi <= p.period && n-lo <= p.period {
		return r.dot(p.layout, p.size, lo, hi, x, y)
	}
	return p.unwrap(lo, hi, n, ops, r.dot(p.layout, p.size, 0, p.period, x, y))
}

// unwrap returns coefficients lo to hi−1 of a sum of products of n coefficients,
// given its residue modulo x^period − 1. The residue determines one period of
// them once the few before and after are known, and those depend only on the
// ends of the operands.
func (p *Plan) unwrap(lo, hi, n int, ops []Operand, residue Poly) Poly {
	r := p.r
	start := min(lo, max(0, hi-p.period))
	z := r.zeros(max(n, start+p.period))
	for i := 0; i < len(ops); i += 2 {
		a, b := ops[i].poly, ops[i+1].poly
		r.addTo(z, r.mulSlice(a, b, 0, start))
		r.addTo(z[(start+p.period)*r.w:], r.mulSlice(a, b, start+p.period, hi))
		if from := lo + p.period; from < n {
			from = max(from, hi)
			r.addTo(z[from*r.w:], r.mulSlice(a, b, from, n))
		}
	}
	residue = r.Sub(residue, r.fold(r.Trim(z), p.period))
	for i := lo; i < min(hi, start+p.period); i++ {
		if j := i % p.period; j < r.Len(residue) {
			copy(r.at(z, i), r.at(residue, j))
		}
	}
	return r.Slice(z, lo, hi)
}

// dot returns coefficients lo to hi−1 of Σ x[i]·y[i].
func (r *Ring) dot(l ntt.Layout, size ntt.Size, lo, hi int, x, y []*ntt.Spectrum) Poly {
	return r.dotInto(r.zeros(hi-lo), l, size, lo, x, y)
}

// dotInto is dot for as many coefficients as fit in z.
func (r *Ring) dotInto(z Poly, l ntt.Layout, size ntt.Size, lo int, x, y []*ntt.Spectrum) Poly {
	result := l.Dot(r.team, size, x, y).Inverse(r.team)
	if l.Whole() {
		result.Reduce(r.team, z, lo, r.target())
		return r.Trim(z)
	}
	w := l.Width()
	limbs := make([]uint64, r.Len(z)*w)
	result.Exact(r.team, limbs, lo)
	r.team.Ranges(r.Len(z), grain(r.w), func(from, to int) {
		s := newScratch()
		defer s.free()
		for i := from; i < to; i++ {
			r.team.Check()
			r.set(s, r.at(z, i), bigint.ViewSigned(&s.a, limbs[i*w:][:w]))
		}
	})
	return r.Trim(z)
}

func (r *Ring) target() *ntt.Target {
	if r.crt.Load() == nil {
		r.crt.CompareAndSwap(nil, ntt.NewTarget(bigint.Limbs(r.Modulus())))
	}
	return r.crt.Load()
}
