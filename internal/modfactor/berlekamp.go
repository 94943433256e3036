package modfactor

import (
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
)

// Berlekamp returns the irreducible factors of a monic squarefree f by linear
// algebra, in cubic time and quadratic space.
//
// The polynomials t with t^p ≡ t mod f are those that are constant modulo each
// factor, so the dimension of their space is the number of factors, and random
// members separate them.
func Berlekamp(r *polymod.Ring, f polymod.Poly) []polymod.Poly {
	if r.Deg(f) < 1 {
		return nil
	}
	basis := fixedSpace(r, f)
	rng := rand.New(rand.NewPCG(1, 2))
	factors := []polymod.Poly{f}
	for len(factors) < len(basis) {
		var t polymod.Poly
		for _, b := range basis {
			t = r.Add(t, r.Mul(b, r.Random(rng, 1)))
		}
		t = character(r, r.NewModulus(f), t)
		for i, g := range factors {
			r.Team().Check()
			if h := r.GCD(g, t); r.Deg(h) > 0 && r.Deg(h) < r.Deg(g) {
				factors[i] = h
				factors = append(factors, r.Div(g, h))
			}
		}
	}
	slices.SortFunc(factors, r.Compare)
	return factors
}

// fixedSpace returns a basis of the t with t^p ≡ t mod f.
//
// Row i holds x^(pi) − x^i mod f, times x^n, plus x^i to record the
// combination. A row that elimination brings below degree n is such a t.
func fixedSpace(r *polymod.Ring, f polymod.Poly) (basis []polymod.Poly) {
	n := r.Deg(f)
	m := r.NewModulus(f)
	frobenius := powerOfX(r, m)
	echelon := r.NewEchelon(2 * n)
	power := r.One()
	for i := range n {
		unit := r.Shift(r.One(), i)
		row := echelon.Insert(r.Add(r.Shift(r.Sub(power, unit), n), unit))
		if r.Deg(row) < n {
			basis = append(basis, row)
		}
		power = m.Mul(power, frobenius)
	}
	return basis
}
