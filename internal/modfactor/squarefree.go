package modfactor

import (
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
)

// Squarefree writes f ≠ 0, made monic, as a product of powers of coprime
// squarefree polynomials of positive degree, in order of increasing exponent.
func Squarefree(r *polymod.Ring, f polymod.Poly) []Power {
	if r.Deg(f) < 1 {
		return nil
	}
	f = r.Monic(f)
	derivative := r.Derivative(f)
	c := r.GCD(f, derivative)
	if r.Deg(c) == 0 {
		return []Power{{f, 1}}
	}
	parts, degree := yun(r, r.Div(f, c), r.Div(derivative, c))
	if degree == r.Deg(f) {
		return parts
	}

	// Each exponent is known modulo p. What remains of f is a p-th power, so p
	// is at most its degree.
	p := int(r.Word())
	known := r.One()
	for _, part := range parts {
		known = r.Mul(known, power(r, part.Poly, part.Exp-1))
	}
	c = r.Div(c, known)
	root := make(polymod.Poly, r.Deg(c)/p+1)
	for i := range root {
		root[i] = c[i*p]
	}
	var merged []Power
	for _, high := range Squarefree(r, root) {
		for i, low := range parts {
			if g := r.GCD(high.Poly, low.Poly); r.Deg(g) > 0 {
				merged = append(merged, Power{g, high.Exp*p + low.Exp})
				high.Poly, parts[i].Poly = r.Div(high.Poly, g), r.Div(low.Poly, g)
			}
		}
		merged = append(merged, Power{high.Poly, high.Exp * p})
	}
	merged = slices.DeleteFunc(append(merged, parts...), func(a Power) bool { return r.Deg(a.Poly) == 0 })
	slices.SortFunc(merged, func(a, b Power) int { return a.Exp - b.Exp })
	return merged
}

// yun groups the factors of the squarefree v by their exponents modulo p in an
// f with f′/f = w/v. It also returns the degree of the product of the powers.
func yun(r *polymod.Ring, v, w polymod.Poly) (parts []Power, degree int) {
	for e := 1; r.Deg(v) > 0; e++ {
		r.Team().Check()
		w = r.Sub(w, r.Derivative(v))
		if g := r.GCD(v, w); r.Deg(g) > 0 {
			parts = append(parts, Power{g, e})
			degree += e * r.Deg(g)
			v, w = r.Div(v, g), r.Div(w, g)
		}
	}
	return parts, degree
}

func power(r *polymod.Ring, a polymod.Poly, e int) polymod.Poly {
	if e == 0 {
		return r.One()
	}
	z := power(r, a, e/2)
	if z = r.Mul(z, z); e%2 == 1 {
		z = r.Mul(z, a)
	}
	return z
}
