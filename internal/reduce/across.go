package reduce

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/segment"
)

// reduceAcross rounds away the projections of the vectors from k on onto the earlier
// ones. If those are of like lengths, that is a full size reduction against them. Unlike
// a factor of the whole basis, it takes no precision from the gap between the two sets.
func (r *reducer) reduceAcross(k int, scales []int, depth int) bool {
	const fractionBits = 30
	n, precision := len(scales), depth+spread(scales)+16
	solver, l, ok := r.solver(scales[:k], n-k, spread(scales), depth)
	if !ok {
		return false
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	var plane fmat.Matrix
	if spread(scales[:k]) <= flatSpread {
		plane = scratch.Matrix(k, k)
		l.ToFloats(r.team, plane, dyadic.Exponents{Row: scales[:k], All: -scales[0]})
	}
	// Batches of rows keep the long intermediate numbers few. A batch of under 16 rows
	// spends its time on cutting G.
	const leastBatch, batchBits = 16, 1 << 22
	batch := max(leastBatch, min(k, batchBits/(k*precision)))
	r.addToLater(k, batch, func(lo, hi int) dyadic.Matrix {
		vectors := r.form.Pick(append(indices(k), indices(hi)[lo:]...))
		products := vectors.Normalized(r.team, slices.Concat(scales[:k], scales[lo:hi]), k, precision)
		y := solver.Solve(products.RowRange(k, k+hi-lo).Scale(dyadic.Exponents{Row: scales[lo:hi]}), slices.Min(scales[:k])-fractionBits)
		return r.nearest(y.Scale(dyadic.Exponents{Col: scales[:k], Negate: true}), plane).Neg()
	})
	return true
}

// nearest returns the integer rows that Babai's nearest plane method finds for those of y,
// as coefficients of the triangular basis l. If l is empty, it only rounds.
func (r *reducer) nearest(y dyadic.Matrix, l fmat.Matrix) dyadic.Matrix {
	whole := y.Round()
	if l.Rows == 0 {
		return whole
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	q, points := scratch.Matrix(y.Rows(), l.Rows), scratch.Matrix(y.Rows(), l.Rows)
	dyadic.Sub(r.team, y, whole).ToFloats(r.team, q, dyadic.Exponents{})
	fmat.Mul(r.team, points, q, l, fmat.LowerB)
	for i := range q.Rows {
		point, multiples := points.Row(i), q.Row(i)
		for j := l.Rows - 1; j >= 0; j-- {
			multiples[j] = math.RoundToEven(point[j] / l.At(j, j))
			fmat.AddScaled(point[:j], l.Row(j), -multiples[j])
		}
	}
	if !segment.Fits(q) {
		return whole
	}
	return dyadic.Add(r.team, whole, dyadic.FromIntegers(r.team, q))
}

// solver returns a solver with the normalized Gram matrix of the first vectors, which
// have these scales, for that many rows of that many bits; and that matrix's factor.
func (r *reducer) solver(scales []int, rows, bits, depth int) (_ gso.Solver, l dyadic.Matrix, ok bool) {
	// A longer step makes the inverse dearer, and the refinement of each row cheaper.
	k := len(scales)
	step := min(256, bits+depth/2+32) + min(bits*rows/(16*k), bits/8)
	g := r.form.Prefix(k).Normalized(r.team, scales, k, depth+bits+16)
	factor, ok := r.cholesky(g, slices.Repeat([]int{step + 2*depth}, k))
	if !ok {
		return gso.Solver{}, l, false
	}
	inverse := dyadic.Mul(r.team, factor.X.Transpose(), factor.X).Truncate(dyadic.Exponents{All: -step - depth})
	return gso.Solver{Team: r.team, G: g, Inverse: inverse, Step: step, Guard: depth / 2}, factor.L, true
}
