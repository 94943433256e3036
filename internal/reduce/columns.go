package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
)

// shortenFewColumns saves steps on lattices like knapsacks, whose length sits in a
// few columns. A few rows are reduced first, which spreads that length over them,
// and the others are rounded against those. That is repeated with more rows. The steps
// of full rank, which cost the most, then have a fraction of the bits to go.
func (r *reducer) shortenFewColumns() {
	ranks := r.stageRanks()
	if ranks == nil {
		return
	}
	rest, last := r.split(0), rounder{}
	for _, k := range ranks {
		more := rest
		rest = more.split(min(k-r.form.Len(), more.form.Len()))
		last.round(&more)
		r.join(more)
		// A lift of low rank runs on one thread.
		var outcome state
		r.team.Both(func() {
			r.dropZeros()
			r.sortByLength()
			outcome = r.liftWhileItHelps()
		}, func() { last.round(&rest) })
		if last = (rounder{}); outcome != finished {
			break
		}
		last = r.rounderFor(rest.form.M)
	}
	last.round(&rest)
	r.join(rest)
	// Where the weights share factors, some rows are now far shorter than earlier ones.
	r.dropZeros()
	r.sortByLength()
}

// stageRanks returns the rising ranks that shortenFewColumns reduces, or nil.
func (r *reducer) stageRanks() []int {
	// From knap-60x600, knap-40x4000 and knap-128x10000, which is not sensitive to the
	// ranks within a quarter.
	const (
		leastRank, leastBits = 32, 200
		stagedBits           = 2000 // fewer repay only one stage
		perColumn, growth    = 4, 6
	)
	n, bits := r.form.Len(), r.form.M.MaxTop()
	if n < leastRank || bits < leastBits {
		return nil
	}
	k, least := 3*n/16, perColumn*len(longColumns(r.form.M))
	if k < least {
		return nil
	}
	ranks := []int{k}
	for bits >= stagedBits && k >= 3*least {
		k = max(k/growth, least)
		ranks = append(ranks, k)
	}
	slices.Reverse(ranks)
	return ranks
}

// longColumns lists the columns whose entries have over an eighth of the most bits.
func longColumns(m dyadic.Matrix) []int {
	least, long := m.MaxTop()/8, make([]bool, m.Cols())
	for i := range m.Rows() {
		for j := range long {
			long[j] = long[j] || m.Top(i, j) > least
		}
	}
	return slices.DeleteFunc(indices(len(long)), func(j int) bool { return !long[j] })
}

// rounder is [reducer.reduceAcross] for vectors that are long in only some columns.
// Projection is linear, so it solves once for each of those columns, and not for each
// vector. The zero value leaves vectors as they are.
type rounder struct {
	basis generators
	long  []int
	// Row j is minus the unit vector of a long column, projected, in terms of the basis.
	units dyadic.Matrix
}

// rounderFor returns a rounder against the reduced basis, for the rows of m.
func (r *reducer) rounderFor(m dyadic.Matrix) rounder {
	k, long := r.form.Len(), longColumns(m)
	if k == 0 || len(long) == 0 {
		return rounder{}
	}
	scales := r.scales()
	bits := max(0, m.MaxTop()-slices.Min(scales))
	solver, _, ok := r.solver(scales, len(long), bits, startDepth(k))
	if !ok {
		return rounder{}
	}
	down := dyadic.Exponents{Col: scales, Negate: true}
	units := solver.Solve(r.form.M.PickCols(long).Transpose().Scale(down), -bits-8)
	return rounder{r.generators, long, units.Scale(down).Neg()}
}

// round takes from each vector a near one of the basis's lattice.
func (o *rounder) round(vectors *generators) {
	if o.long == nil || vectors.form.Len() == 0 {
		return
	}
	// A batch fills the lanes of a product, unless that takes too much room (knap-40x400000).
	const mostRows, batchBits = 8, 1 << 20
	all, k, weights := o.basis, o.basis.form.Len(), vectors.form.M.PickCols(o.long)
	batch := min(1+batchBits/k/max(1, weights.MaxTop()), mostRows)
	all.join(*vectors)
	all.addToLater(k, batch, func(lo, hi int) dyadic.Matrix {
		return dyadic.Mul(all.team, weights.RowRange(lo-k, hi-k), o.units).Round()
	})
	*vectors = all.split(k)
}
