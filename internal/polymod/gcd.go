package polymod

import (
	"math/big"
	"slices"
)

// matrix is a product of steps of Euclid's algorithm. It takes (a, b) to
// (m[0]·a + m[1]·b, m[2]·a + m[3]·b).
type matrix [4]Poly

func (r *Ring) identity() *matrix { return &matrix{r.One(), nil, nil, r.One()} }

// euclid runs Euclid's algorithm over a prime field.
type euclid struct {
	*Ring
	// divided, if not nil, hears the leading coefficient of each divisor and the
	// degree of its quotient, in order.
	divided func(lead []uint64, degree int)
}

// halfLengths returns the degrees that a matrix must span, and that a
// polynomial must have, for recursion to beat division (BenchmarkGCD).
func (r *Ring) halfLengths() (span, degree int) {
	switch {
	case r.w > 1:
		return 12, 48
	case r.word.m < tinyLimit:
		return 160, 1600
	case r.word.m < mediumLimit:
		return 128, 1000
	}
	return 80, 600
}

// divide runs on a and b, where deg a ≥ deg b, while deg b ≥ floor ≥ 0. It
// multiplies the steps into m unless that is nil.
func (e euclid) divide(a, b Poly, floor int, m *matrix) (Poly, Poly) {
	r := e.Ring
	if r.Deg(b) < floor {
		return a, b
	}
	both := slices.Concat(a, b)
	a, b = both[:len(a)], both[len(a):]
	if m != nil {
		room := len(a) - floor*r.w + max(len(m[0]), len(m[1]), len(m[2]), len(m[3]))
		store := make(Poly, 4*room)
		for i := range m {
			m[i] = append(store[i*room:][:0:room], m[i]...)
		}
	}
	for r.Deg(b) >= floor {
		r.team.Check()
		if e.divided != nil {
			e.divided(r.lead(b), r.Len(a)-r.Len(b))
		}
		var q Poly // negated
		long := r.Len(a)-r.Len(b) >= 32 && r.Len(b) >= 32
		if long {
			quotient, rem := r.DivRem(a, b)
			q, a = r.Neg(quotient), a[:copy(a, rem)]
		} else {
			q, a = a[len(b)-r.w:], r.remInPlace(a, b)
		}
		a, b = b, a
		if m == nil {
			continue
		}
		for i := range 2 {
			z, x := m[i], m[i+2]
			if len(x) > 0 {
				z = z[:max(len(z), len(q)+len(x)-r.w)]
				if long {
					r.addTo(z, r.Mul(q, x))
				} else {
					r.addProduct(z, q, x, 0)
				}
			}
			m[i], m[i+2] = x, r.Trim(z)
		}
	}
	return a, b
}

// half returns the steps on a and b, where deg a ≥ deg b, as long as the degrees
// of their quotients sum to at most k ≤ deg a. Those depend only on the leading
// 2k+1 coefficients of a (von zur Gathen and Gerhard, "Modern Computer
// Algebra", chapter 11).
func (e euclid) half(a, b Poly, k int) *matrix {
	r := e.Ring
	if r.Deg(b) < r.Deg(a)-k {
		return r.identity()
	}
	if cut := (r.Deg(a) - 2*k) * r.w; cut > 0 {
		a, b = a[cut:], b[cut:]
	}
	floor := r.Deg(a) - k
	if span, _ := r.halfLengths(); k < span {
		m := r.identity()
		e.divide(a, b, floor, m)
		return m
	}
	m := e.half(a, b, k/2)
	a, b = r.apply(m, a, b)
	if r.Deg(a)-floor > 3*k/4 {
		a, b = e.divide(a, b, max(floor, r.Deg(b)), m) // a long quotient is next
	}
	if r.Deg(b) < floor {
		return m
	}
	return r.compose(e.half(a, b, r.Deg(a)-floor), m)
}

// apply returns the remainders to which m takes a and b.
func (r *Ring) apply(m *matrix, a, b Poly) (Poly, Poly) {
	if len(m[1]) == 0 {
		return a, b
	}
	k := r.Len(m[3])
	n := r.Len(a) - (k - 1)
	p := r.plan(r.Len(a)+k-1, 2*k, 2*r.schoolbookCost(float64(k)*float64(n), n/2))
	p.wrap(n) // the higher coefficients cancel
	ops := p.forwardAll(a, b, m[0], m[1], m[2], m[3])
	defer freeAll(ops)
	var z [2]Poly
	r.fork(p.cost/2, 2, func(i int) { z[i] = p.Dot(0, n, ops[2+2*i], ops[0], ops[3+2*i], ops[1]) })
	return z[0], z[1]
}

// compose returns the steps m followed by n.
func (r *Ring) compose(n, m *matrix) *matrix {
	a, b := max(r.Len(n[2]), r.Len(n[3])), max(r.Len(m[2]), r.Len(m[3]))
	p := r.plan(a+b-1, 2*min(a, b), 2*r.schoolbookCost(float64(a)*float64(b), (a+b)/2))
	ops := p.forwardAll(slices.Concat(n[:], m[:])...)
	defer freeAll(ops)
	z := new(matrix)
	r.fork(p.cost/2, 4, func(i int) { z[i] = p.Dot(0, a+b-1, ops[i&2], ops[4+i&1], ops[i|1], ops[6+i&1]) })
	return z
}

// run returns the last nonzero remainder of a and b, where deg a ≥ deg b.
func (e euclid) run(a, b Poly) Poly {
	for _, degree := e.halfLengths(); e.Deg(b) >= degree; {
		if 4*e.Deg(b) > 3*e.Deg(a) {
			a, b = e.apply(e.half(a, b, e.Deg(a)/2), a, b)
		} else {
			a, b = e.divide(a, b, e.Deg(b), nil)
		}
	}
	a, _ = e.divide(a, b, 0, nil)
	return a
}

// GCD returns the monic greatest common divisor of a and b, or zero.
func (r *Ring) GCD(a, b Poly) Poly {
	if len(a) < len(b) {
		a, b = b, a
	}
	if r.w == 1 && len(a) <= shortGCD {
		var x, y [shortGCD]uint64
		g := r.word.gcd(append(x[:0], a...), append(y[:0], b...))
		if len(g) == 1 {
			return r.One()
		}
		return r.Monic(slices.Clone(g))
	}
	g := euclid{Ring: r}.run(a, b)
	if len(g) == r.w {
		return r.One()
	}
	return r.Monic(g)
}

// XGCD returns g = GCD(a, b) and the s and t of least degree with s·a + t·b = g.
func (r *Ring) XGCD(a, b Poly) (g, s, t Poly) {
	if len(a) < len(b) {
		g, t, s = r.XGCD(b, a)
		return g, s, t
	}
	if len(a) == 0 {
		return nil, nil, nil
	}
	m := euclid{Ring: r}.half(a, b, r.Deg(a))
	n := r.Len(b) + 1 - max(1, r.Len(m[2])) // the last row is the cofactors of g
	if len(b) == 0 {
		n = r.Len(a)
	}
	g = r.Add(r.MulLow(m[0], a, n), r.MulLow(m[1], b, n))
	inv := r.inverse(r.lead(g))
	return r.scale(g, inv), r.scale(m[0], inv), r.scale(m[1], inv)
}

// IsSquarefree reports whether a is nonzero and has no repeated factor.
func (r *Ring) IsSquarefree(a Poly) bool { return r.Deg(r.GCD(a, r.Derivative(a))) == 0 }

// Resultant returns the resultant of a and b, in [0, m). It is 0 if either is.
func (r *Ring) Resultant(a, b Poly) *big.Int {
	if len(a) == 0 || len(b) == 0 {
		return new(big.Int)
	}
	// With remainders of degrees d₀, d₁, …, each step multiplies the resultant
	// by (−1)^(dᵢ₋₁·dᵢ)·leadᵢ^(dᵢ₋₁ − dᵢ₊₁), where the degree after 0 counts as 0.
	sign := 0
	if len(a) < len(b) {
		a, b, sign = b, a, r.Deg(a)&r.Deg(b)
	}
	z, previous, d := r.One(), r.One(), r.Deg(a)
	last := euclid{r, func(lead []uint64, drop int) {
		sign ^= d & (d - drop)
		d -= drop
		r.mulPower(z, previous, drop)
		r.mulPower(z, lead, drop)
		copy(previous, lead)
	}}.run(a, b)
	if r.Deg(last) > 0 {
		return new(big.Int)
	}
	if sign&1 == 1 {
		z = r.Neg(z)
	}
	return r.Coeff(z, 0)
}

// Discriminant returns the discriminant of a, in [0, m). It is 0 for a constant.
//
// That is (−1)^(n(n−1)/2)·Res(a, a′)/lc a, with a′ taken to have degree n−1. Each
// degree that a′ lacks adds a factor lc a to the resultant.
func (r *Ring) Discriminant(a Poly) *big.Int {
	n, derivative := r.Deg(a), r.Derivative(a)
	if len(derivative) == 0 {
		return new(big.Int)
	}
	z := r.zeros(1)
	copy(z, r.FromBig([]*big.Int{r.Resultant(a, derivative)}))
	r.mulPower(z, r.lead(a), n-1-r.Deg(derivative))
	r.mulPower(z, r.inverse(r.lead(a)), 1)
	if n%4 >= 2 {
		z = r.Neg(z)
	}
	return r.Coeff(z, 0)
}
