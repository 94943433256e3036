package modfactor

import (
	"slices"

	"github.com/rooster-math/rooster/internal/gf2"
	"github.com/rooster-math/rooster/internal/polymod"
)

// packs reports whether f is best factored as packed bits. From this degree on
// giant steps are faster (BenchmarkFactor).
func packs(r *polymod.Ring, f polymod.Poly) bool { return r.Word() == 2 && r.Deg(f) < 50_000 }

// Part is a product of distinct irreducible polynomials of one degree.
type Part struct {
	Poly   polymod.Poly
	Degree int
}

// DistinctDegree is a distinct-degree factorisation in progress, by Kaltofen
// and Shoup's method ("Subquadratic-time factoring of polynomials over finite
// fields", algorithm D).
//
// Write h_i for x^(p^i). An irreducible polynomial divides h_i − h_j exactly if
// its degree divides i−j. The baby steps are h_0 to h_l, and they search the
// degrees up to l. Each giant step h_kl then searches l more.
type DistinctDegree struct {
	r     *polymod.Ring
	parts []Part
	rest  polymod.Poly
	done  int          // every factor of rest has a higher degree
	xp    polymod.Poly // x^p modulo the whole polynomial

	packed *gf2.Search // if not nil, it takes the place of all below

	m         *polymod.Modulus // a multiple of rest, by which all below are reduced
	stride    int              // l
	babies    []polymod.Poly
	frobenius *frobenius           // made on demand
	prepared  []polymod.Multiplier // the babies before the last, made on demand
	leap      *polymod.Composer    // with h_l, made on demand
	giant     polymod.Poly         // h_done, once that passes l
}

// NewDistinctDegree starts on a monic squarefree f.
func NewDistinctDegree(r *polymod.Ring, f polymod.Poly) *DistinctDegree {
	d := &DistinctDegree{r: r, rest: f}
	if packs(r, f) {
		d.packed = gf2.NewSearch(r.Team(), gf2.Pack(f))
	}
	return d
}

// limit returns the highest degree that needs to be searched.
func (d *DistinctDegree) limit() int { return d.r.Deg(d.rest) / 2 }

// Step searches some more degrees, and reports whether any remain. How many it
// searches does not depend on the number of threads.
func (d *DistinctDegree) Step() bool {
	if d.done < d.limit() {
		d.search()
	}
	if d.done < d.limit() {
		return true
	}
	if n := d.r.Deg(d.rest); n > 0 {
		d.parts, d.rest = append(d.parts, Part{d.rest, n}), d.r.One()
	}
	d.release()
	d.m, d.giant, d.babies = nil, nil, nil
	return false
}

func (d *DistinctDegree) search() {
	if d.packed != nil {
		d.packed.Step(func(g gf2.Poly, degree int) { d.record(g.Unpack(), degree) })
		d.rest, d.done = d.packed.Rest.Unpack(), d.packed.Done
		return
	}
	if d.adjust(); d.done < d.stride {
		d.babySteps()
	} else {
		d.giantSteps()
	}
}

// Parts returns the parts found so far, by increasing degree.
func (d *DistinctDegree) Parts() []Part { return d.parts }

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
func (d *DistinctDegree) Factors() []polymod.Poly {
	d.finish()
	work := 0
	for _, part := range d.parts {
		work += d.r.Deg(part.Poly) - part.Degree
	}
	lists := make([][]polymod.Poly, len(d.parts))
	each(d.r, work, 4*d.r.Bits(), len(lists), func(i int) { lists[i] = equalDegree(d.r, d.parts[i], d.xp) })
	factors := slices.Concat(lists...)
	slices.SortFunc(factors, d.r.Compare)
	return factors
}
