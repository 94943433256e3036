package polymod

import (
	"github.com/rooster-math/rooster/internal/ntt"
)

// Modulus is arithmetic modulo a polynomial f of degree n whose leading
// coefficient is a unit. It is safe for concurrent use. Arguments must have
// degree less than n, except those of Rem and DivRem.
//
// A remainder has n coefficients, so once the quotient is known it is computed
// modulo x^period − 1, by transforms of half the length.
type Modulus struct {
	r    *Ring
	f    Poly
	n    int
	plan Plan // for 2n−1 coefficients

	tail Poly // x^n mod f in n coefficients

	// Only if the plan is fast:
	half       ntt.Size
	period     int
	reciprocal *ntt.Spectrum // of ⌊x^(2n−1)/f⌋
	negated    *ntt.Spectrum // of −f, at half size
}

// modulusPlan returns the plan for a Modulus of degree n. Its sums have room
// for one product and one multiple of f.
func (r *Ring) modulusPlan(n int) Plan {
	terms := 1.7 * float64(n) * float64(n)
	schoolbook := r.schoolbookCost(terms, 2*n)
	if r.w == 1 {
		schoolbook = max(schoolbook, 2*terms+60*float64(n)) // Word.mulMod is scalar
	}
	return r.plan(2*n-1, 2*n, schoolbook)
}

// MulModCost estimates the processor cycles of [Modulus.MulBy] at degree n.
// [Modulus.Prepare] costs about as much, and [Modulus.Mul] both.
func (r *Ring) MulModCost(n int) float64 { return r.modulusPlan(n).cost }

// NewModulus prepares arithmetic modulo f.
func (r *Ring) NewModulus(f Poly) *Modulus {
	m := &Modulus{r: r, f: f, n: r.Deg(f), plan: Plan{r: r}}
	if m.n > 1 {
		m.plan = r.modulusPlan(m.n)
	}
	m.tail = r.zeros(m.n)
	if r.subFrom(m.tail, r.Monic(f)[:len(m.tail)]); !m.plan.fast {
		return m
	}
	l := m.plan.layout
	m.half, m.period = l.Cyclic(m.n)
	m.reciprocal = m.forward(r.reciprocal(f, m.n))
	m.negated = r.forward(l, m.half, r.Neg(r.fold(f, m.period)))
	return m
}

// Degree returns the degree of f.
func (m *Modulus) Degree() int { return m.n }

func (m *Modulus) forward(a Poly) *ntt.Spectrum { return m.r.forward(m.plan.layout, m.plan.size, a) }

// high returns the spectrum of the coefficients of Σ x[i]·y[i] from lo on.
func (m *Modulus) high(size ntt.Size, lo int, x, y []*ntt.Spectrum) *ntt.Spectrum {
	s := newScratch()
	defer s.free()
	l := m.plan.layout
	return m.r.forward(l, size, m.r.dotInto(s.room((2*m.n-1-lo)*m.r.w), l, m.plan.size, lo, x, y))
}

// low returns the first n coefficients of Σ x[i]·y[i] − q·f mod x^period − 1,
// in z if that has room, and frees q.
func (m *Modulus) low(z Poly, q *ntt.Spectrum, x, y []*ntt.Spectrum) Poly {
	defer q.Free()
	return m.r.dotInto(sized(z, m.n*m.r.w), m.plan.layout, m.half, 0, append(x, q), append(y, m.negated))
}

// sized returns n limbs of arbitrary contents, in z if that has room.
func sized(z Poly, n int) Poly {
	if cap(z) < n {
		return make(Poly, n)
	}
	return z[:n]
}

// isShort reports whether a quotient of n coefficients is too short to repay
// the transforms.
func (m *Modulus) isShort(n int) bool {
	return !m.plan.fast || m.r.schoolbookCost(float64(n)*float64(m.n), m.n) < m.plan.cost
}

// Rem returns a mod f.
func (m *Modulus) Rem(a Poly) Poly {
	if m.isShort(m.r.Len(a) - m.n) {
		return m.r.Rem(a, m.f)
	}
	_, rem := m.DivRem(a)
	return rem
}

// DivRem returns the quotient and remainder of a by f.
func (m *Modulus) DivRem(a Poly) (q, rem Poly) {
	r, n := m.r, m.n
	switch k := r.Len(a) - n; {
	case k <= 0:
		return nil, a
	case m.isShort(k):
		q = r.schoolbookQuotient(a, m.f)
		return q, r.Sub(r.Slice(a, 0, n), r.MulLow(q, m.f, n))
	case k > n:
		cut := max(1, k/n/2) * n
		high, rem := m.DivRem(a[cut*r.w:])
		low, rem := m.DivRem(r.Add(r.Shift(rem, cut), r.Slice(a, 0, cut)))
		return r.Add(r.Shift(high, cut), low), rem
	}
	top := m.forward(a[n*r.w:])
	defer top.Free()
	q = r.dot(m.plan.layout, m.plan.size, n-1, r.Len(a)-1, []*ntt.Spectrum{top}, []*ntt.Spectrum{m.reciprocal})
	return q, r.Add(r.Slice(r.fold(a, m.period), 0, n), m.low(nil, r.forward(m.plan.layout, m.half, q), nil, nil))
}

// Multiplier is a polynomial b prepared for many products. With the ratio
// ⌊b·x^(n−1)/f⌋ at hand, the quotient of a·b by f is the top of a·ratio, which
// halves the work (Shoup, "A new polynomial factorization algorithm and its
// implementation").
type Multiplier struct {
	poly         Poly // only if the plan is not fast
	value, ratio *ntt.Spectrum
}

// Free offers the memory of b for reuse. Calling it is optional.
func (b Multiplier) Free() {
	b.value.Free()
	b.ratio.Free()
}

// MultiplierBytes estimates the memory of a Multiplier at degree n.
func (r *Ring) MultiplierBytes(n int) int {
	if p := r.modulusPlan(n); p.fast {
		return 2 * p.layout.Bytes(p.size)
	}
	return 8 * n * r.w
}

// Prepare returns the multiplier for b.
func (m *Modulus) Prepare(b Poly) Multiplier {
	if !m.plan.fast {
		return Multiplier{poly: b}
	}
	value := m.forward(b)
	ratio := m.high(m.plan.size, m.n, []*ntt.Spectrum{value}, []*ntt.Spectrum{m.reciprocal})
	return Multiplier{value: value, ratio: ratio}
}

// MulBy returns a·b mod f.
func (m *Modulus) MulBy(a Poly, b Multiplier) Poly { return m.mulBy(nil, a, b) }

// mulBy is MulBy into z, if that has room. z overlaps neither factor.
func (m *Modulus) mulBy(z, a Poly, b Multiplier) Poly {
	if !m.plan.fast {
		return m.schoolbook(z, a, b.poly, 0)
	}
	x := m.forward(a)
	defer x.Free()
	return m.finish(z, x, b)
}

// MulByDifferences returns a·∏(b−c[i]) mod f.
func (m *Modulus) MulByDifferences(a Poly, b Multiplier, c []Multiplier) Poly {
	var turns [2]Poly
	for i := range c {
		var d Multiplier
		if m.plan.fast {
			d = Multiplier{value: ntt.Sub(m.half, b.value, c[i].value), ratio: ntt.Sub(m.plan.size, b.ratio, c[i].ratio)}
		} else {
			d.poly = m.r.Sub(b.poly, c[i].poly)
		}
		a = m.mulBy(turns[i%2], a, d)
		turns[i%2] = a
		d.Free()
	}
	return a
}

// finish is mulBy, given the spectrum of a.
func (m *Modulus) finish(z Poly, a *ntt.Spectrum, b Multiplier) Poly {
	x, y := [2]*ntt.Spectrum{a}, [2]*ntt.Spectrum{b.value}
	return m.low(z, m.high(m.half, m.n-1, x[:1], []*ntt.Spectrum{b.ratio}), x[:1], y[:1])
}

// maxTerms returns the number of products that sum can take.
func (m *Modulus) maxTerms() int {
	if !m.plan.fast {
		return 1 << 16
	}
	return 2*m.plan.layout.Headroom() - 1
}

// sum returns Σ a[i]·b[i] mod f, with one reduction.
func (m *Modulus) sum(a []Poly, b []Multiplier) Poly {
	r := m.r
	if !m.plan.fast {
		z := r.zeros(2 * m.n)
		for i := range a {
			r.addProduct(z, a[i], b[i].poly, 0)
		}
		return r.Rem(r.Trim(z), m.f)
	}
	k := len(a)
	x, values, ratios := make([]*ntt.Spectrum, k, k+1), make([]*ntt.Spectrum, k, k+1), make([]*ntt.Spectrum, k)
	r.fork(m.plan.cost/3, k, func(i int) { x[i], values[i], ratios[i] = m.forward(a[i]), b[i].value, b[i].ratio })
	z := m.low(nil, m.high(m.half, m.n-1, x, ratios), x, values)
	for _, s := range x {
		s.Free()
	}
	return z
}

// schoolbook returns a·b·x^shift mod f, in z as mulBy does.
func (m *Modulus) schoolbook(z, a, b Poly, shift int) Poly {
	r := m.r
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	r.team.Check()
	z = sized(z, 2*len(m.tail))[:len(a)+len(b)+(shift-1)*r.w]
	if r.w == 1 {
		r.word.mulMod(z, a, b, shift, m.tail)
	} else {
		r.wide.mulMod(r.team, z, a, b, shift, m.tail)
	}
	return r.Trim(z[:min(len(z), len(m.tail))])
}

// Mul returns a·b mod f.
func (m *Modulus) Mul(a, b Poly) Poly { return m.mul(nil, a, b) }

// mul is Mul, perhaps in z as mulBy does.
func (m *Modulus) mul(z, a, b Poly) Poly {
	r := m.r
	switch {
	case len(a) == 0 || len(b) == 0:
		return nil
	case !m.plan.fast || r.w > 1 && len(b) <= 2*r.w:
		return m.schoolbook(z, a, b, 0)
	case m.isShort(2 * (r.Len(a) + r.Deg(b) - m.n)):
		if z = r.Mul(a, b); len(z) < len(m.f) {
			return z
		}
		return r.remInPlace(z, m.f)
	}
	prepared := m.Prepare(b)
	defer prepared.Free()
	if len(a) == len(b) && &a[0] == &b[0] {
		return m.finish(z, prepared.value, prepared)
	}
	return m.mulBy(z, a, prepared)
}
