package reduce

import (
	"math/bits"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/segment"
)

// byPrecision reduces with a Cholesky factor in fixed point. That factor is a
// triangular basis of the same geometry, so it stands in for a Gram matrix,
// resolves size reduction between vectors of very different lengths, and lets
// segments be reduced where the whole profile is too steep for float64.
//
// It reports whether the vectors are now reduced, or fewer than two.
func (r *reducer) byPrecision(bySegments bool) bool {
	const maxRejections = 4
	n := r.form.Len()
	depth, rejections := startDepth(n), 0
	maxDepth := 4*n*(r.form.M.MaxTop()+8) + 16*depth
	for round := 0; round < 64+n && depth <= maxDepth && rejections < maxRejections; round++ {
		r.dropZeros()
		if n = r.form.Len(); n < 2 {
			return true
		}
		r.report("refining", -1)
		scales := r.form.Scales()
		factor, ok := r.cholesky(r.form.Normalized(r.team, scales, n, depth+16), slices.Repeat([]int{depth}, n))
		if !ok {
			return false
		}
		// If the ridge shows in the factor, it acts as a damping.
		damped := 2*factor.X.MaxTop()+64 > depth
		if damped {
			depth *= 2
		}
		l := factor.L.Scale(dyadic.Exponents{Row: scales})
		if !damped && !anyFails(l, r.aim(aimMargin/2)) {
			if r.Unproved || r.sizeReduce(factor, scales, depth) && r.accepted() {
				return true
			}
			depth, rejections = 2*depth, rejections+1
			continue
		}
		if !bySegments {
			u, outcome := r.liftFactor(l)
			r.apply(u, scales)
			bySegments = outcome == stuck
			continue
		}
		z := gso.SizeReduction(r.team, l, factor.X, scales)
		u := r.reduceSegments(dyadic.MulGraded(r.team, z, l, scales), round)
		r.apply(dyadic.Mul(r.team, u, z), scales)
	}
	return false
}

// startDepth returns the ridge, in bits, that a reduced basis of rank n does not
// feel: it loses about n/8 bits to its condition number, and its Gram matrix twice that.
func startDepth(n int) int { return 128 + n/4 }

// cholesky raises the margin of [gso.Cholesky] until only an indefinite matrix
// can fail.
func (r *reducer) cholesky(g dyadic.Matrix, ridges []int) (gso.Factor, bool) {
	n := len(ridges)
	for margin := 32 + n/8; margin < 4*ridges[0]*(1+bits.Len(uint(n))); margin = max(2*margin, ridges[0]) {
		if factor, ok := gso.Cholesky(r.team, g, ridges, margin); ok {
			return factor, true
		}
	}
	return gso.Factor{}, false
}

// anyFails reports whether some pair of rows of the lower triangular l would fail
// Lovász's condition once size-reduced.
func anyFails(l dyadic.Matrix, delta float64) bool {
	for k := 1; k < l.Rows(); k++ {
		shift := -l.Top(k-1, k-1)
		pivot := l.Float(k-1, k-1, shift)
		if segment.Fails(l.Float(k, k-1, shift)/pivot, l.Float(k, k, shift)/pivot, delta) {
			return true
		}
	}
	return false
}

// part returns a reducer for a triangular factor, which keeps the transform and
// needs no proof.
func (r *reducer) part(l dyadic.Matrix) *reducer {
	// As integers, with enough bits below the shortest Gram–Schmidt length.
	shortest := l.Top(0, 0)
	for i := range l.Rows() {
		shortest = min(shortest, l.Top(i, i))
	}
	l = l.Scale(dyadic.Exponents{All: 48 + l.Rows()/8 - shortest}).Truncate(dyadic.Exponents{})
	o := Options{Goal: r.Goal, Transform: true, Unproved: true}
	return &reducer{Options: o, generators: newGenerators(r.team, gso.Form{M: l}, true)}
}

// liftFactor returns the transform that the first rung finds for l.
func (r *reducer) liftFactor(l dyadic.Matrix) (dyadic.Matrix, state) {
	part := r.part(l)
	part.Progress = r.Progress
	outcome := part.byLifting()
	return part.transform, outcome
}

// reduceSegments returns a transform that reduces the two halves of l in even
// rounds, and its middle half and the ends in odd ones.
func (r *reducer) reduceSegments(l dyadic.Matrix, round int) dyadic.Matrix {
	n := l.Rows()
	cuts := []int{0, n / 2, n}
	if round%2 == 1 {
		cuts = slices.Compact([]int{0, n / 4, n - max(1, n/4), n})
	}
	parts := make([]dyadic.Part, len(cuts)-1)
	r.team.For(len(parts), func(i int) {
		lo, hi := cuts[i], cuts[i+1]
		part := r.part(l.Block(lo, hi, lo, hi))
		if part.byLifting() == stuck && hi-lo > 2 {
			part.byPrecision(true)
		}
		parts[i] = dyadic.Part{Row: lo, Col: lo, Matrix: part.transform}
	})
	return dyadic.Assemble(n, n, parts...)
}
