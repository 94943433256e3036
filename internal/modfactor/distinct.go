package modfactor

import (
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
)

// Part is a product of distinct irreducible polynomials of one degree.
type Part struct {
	Poly   polymod.Poly
	Degree int
}

// DistinctDegree is a distinct-degree factorisation in progress.
type DistinctDegree struct {
	r       *polymod.Ring
	parts   []Part
	rest, h polymod.Poly
	done    int
}

// NewDistinctDegree starts on a monic squarefree f.
func NewDistinctDegree(r *polymod.Ring, f polymod.Poly) *DistinctDegree {
	return &DistinctDegree{r: r, rest: f, h: r.X()}
}

// Step searches some more degrees, and reports whether any remain.
func (d *DistinctDegree) Step() bool {
	r := d.r
	if n := r.Deg(d.rest); n < 2*d.done+2 {
		if n > 0 {
			d.parts, d.rest = append(d.parts, Part{d.rest, n}), r.One()
		}
		return false
	}
	d.done++
	d.h = r.NewModulus(d.rest).Pow(d.h, r.Modulus())
	if g := r.GCD(d.rest, r.Sub(d.h, r.X())); r.Deg(g) > 0 {
		d.parts, d.rest = append(d.parts, Part{g, d.done}), r.Div(d.rest, g)
	}
	return true
}

// Parts returns the parts found so far, by increasing degree.
func (d *DistinctDegree) Parts() []Part { return d.parts }

// Rest returns the product of the factors not yet found.
func (d *DistinctDegree) Rest() polymod.Poly { return d.rest }

// Count returns the number of irreducible factors, or a lower bound on it
// while steps remain.
func (d *DistinctDegree) Count() int {
	n := min(1, d.r.Deg(d.rest))
	for _, part := range d.parts {
		n += d.r.Deg(part.Poly) / part.Degree
	}
	return n
}

func (d *DistinctDegree) finish() {
	for more := true; more; {
		more = d.Step()
	}
}

// Degrees takes the remaining steps and returns the degree of each irreducible
// factor, in increasing order.
func (d *DistinctDegree) Degrees() []int {
	d.finish()
	degrees := make([]int, 0, d.Count())
	for _, part := range d.parts {
		for range d.r.Deg(part.Poly) / part.Degree {
			degrees = append(degrees, part.Degree)
		}
	}
	return degrees
}

// Factors takes the remaining steps and returns the irreducible factors.
func (d *DistinctDegree) Factors() (factors []polymod.Poly) {
	d.finish()
	for _, part := range d.parts {
		factors = append(factors, equalDegree(d.r, part, nil)...)
	}
	slices.SortFunc(factors, d.r.Compare)
	return factors
}
