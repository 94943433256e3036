// Package modfactor factors polynomials over a prime field.
//
// Provided that the modulus is prime, every result is proved. Random choices
// come from a fixed seed and affect only the running time, since results are
// sorted as by [polymod.Ring.Compare].
package modfactor

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
)

// Power is a monic polynomial raised to a positive exponent.
type Power struct {
	Poly polymod.Poly
	Exp  int
}

// Factor returns the monic irreducible factors of f ≠ 0, given the method that
// splits monic squarefree parts.
func Factor(r *polymod.Ring, f polymod.Poly, split func(*polymod.Ring, polymod.Poly) []polymod.Poly) []Power {
	var factors []Power
	for _, part := range Squarefree(r, f) {
		for _, g := range split(r, part.Poly) {
			factors = append(factors, Power{g, part.Exp})
		}
	}
	slices.SortFunc(factors, func(a, b Power) int { return r.Compare(a.Poly, b.Poly) })
	return factors
}

// CantorZassenhaus returns the irreducible factors of a monic squarefree f,
// by distinct-degree and then equal-degree factorisation.
func CantorZassenhaus(r *polymod.Ring, f polymod.Poly) []polymod.Poly {
	return NewDistinctDegree(r, f).Factors()
}

// Roots returns the distinct roots of f ≠ 0 in increasing order.
func Roots(r *polymod.Ring, f polymod.Poly) []*big.Int {
	if r.Deg(f) < 1 {
		return nil
	}
	f = r.Monic(f)
	m := r.NewModulus(f)
	linear := r.GCD(f, r.Sub(powerOfX(r, m), r.X()))
	var roots []*big.Int
	for _, g := range equalDegree(r, Part{linear, 1}, nil) {
		roots = append(roots, r.Coeff(r.Neg(g), 0))
	}
	slices.SortFunc(roots, (*big.Int).Cmp)
	return roots
}
