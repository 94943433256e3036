package polymod

import "slices"

// Echelon is a basis, with distinct degrees, of a space of polynomials over a
// prime field.
type Echelon struct {
	r    *Ring
	rows []Poly // by degree, each with leading coefficient −1
}

// NewEchelon returns the empty basis for polynomials of degree less than n.
func (r *Ring) NewEchelon(n int) *Echelon {
	return &Echelon{r, make([]Poly, n)}
}

// Insert subtracts members of the space from a until it is zero or has a new
// degree, adds the result to the basis, and returns it.
func (e *Echelon) Insert(a Poly) Poly {
	r := e.r
	a = slices.Clone(a)
	c := r.zeros(1)
	for len(a) > 0 {
		r.team.Check()
		row := e.rows[r.Deg(a)]
		if row == nil {
			e.rows[r.Deg(a)] = r.Neg(r.Monic(a))
			break
		}
		copy(c, r.lead(a))
		r.addMul(a, row, c)
		a = r.Trim(a)
	}
	return a
}
