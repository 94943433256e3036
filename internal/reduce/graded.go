package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
)

// flatSpread is the range of lengths, in bits, that a factor's spare precision covers.
const flatSpread = 32

// sizeReduce completes the size reduction of a weakly reduced basis, given its
// factor at that depth. It reports false if a finer factor could not be found.
func (r *reducer) sizeReduce(factor gso.Factor, scales []int, depth int) bool {
	l := factor.L.Scale(dyadic.Exponents{Row: scales})
	if spread(scales) > flatSpread {
		if k := dominantGap(scales); k > 0 && !r.reduceAcross(k, scales, depth) {
			return false
		}
		scales = r.form.Scales()
		g := r.form.Normalized(r.team, scales, len(scales), depth+spread(scales)+16)
		a := gso.Quotients(g, scales, 0)
		// Column j needs as many bits as the transform has. Quotients compound from
		// level to level, but never beyond the ratio of the longest vector to this one.
		needed := max(a.MaxTop(), 0) * levels(scales)
		ridges, shortest, longest := make([]int, len(scales)), slices.Max(scales), slices.Max(scales)
		for j, scale := range slices.Backward(scales) {
			shortest = min(shortest, scale)
			ridges[j] = depth + min(needed, longest-shortest)
		}
		var ok bool
		if factor, ok = r.cholesky(g, ridges); !ok {
			return false
		}
		if l = factor.L.Scale(dyadic.Exponents{Row: scales}); needed < longest-shortest {
			l = gso.Coordinates(r.team, a, gso.Weights(factor.X, scales, 0), ridges[0]).Scale(dyadic.Exponents{Col: scales})
		}
	}
	r.apply(gso.SizeReduction(r.team, l, factor.X, scales), scales)
	return true
}

func spread(scales []int) int { return slices.Max(scales) - slices.Min(scales) }

// levels returns how many clearly different lengths there are.
func levels(scales []int) int {
	alike := func(x, y int) bool { return x/levelSlack == y/levelSlack }
	return len(slices.CompactFunc(slices.Sorted(slices.Values(scales)), alike))
}

// dominantGap returns the k such that most of the spread lies between the vectors
// before k and the others, or 0. A short gap does not repay [reducer.reduceAcross].
func dominantGap(scales []int) int {
	const shortGap = 400
	for k := 1; k < len(scales); k++ {
		if gap := slices.Min(scales[k:]) - slices.Max(scales[:k]); gap > max(shortGap, spread(scales)/2) {
			return k
		}
	}
	return 0
}

// reduceAcross rounds away the projections of the vectors from k on onto the
// earlier ones. Unlike a factor of the whole basis, that takes no precision from
// the gap between them.
func (r *reducer) reduceAcross(k int, scales []int, depth int) bool {
	// A longer step makes the inverse dearer, and the refinement of each row cheaper.
	n, precision := len(scales), depth+spread(scales)+16
	step := 256 + min(spread(scales)*(n-k)/(16*k), spread(scales)/8)
	g := r.form.Prefix(k).Normalized(r.team, scales[:k], k, precision)
	factor, ok := r.cholesky(g, slices.Repeat([]int{step + 2*depth}, k))
	if !ok {
		return false
	}
	inverse := dyadic.Mul(r.team, factor.X.Transpose(), factor.X).Truncate(dyadic.Exponents{All: -step - depth})
	solver := gso.Solver{Team: r.team, G: g, Inverse: inverse, Step: step, Guard: depth / 2}
	// Batches of rows keep the long intermediate numbers few. A batch of under 16 rows
	// spends its time on cutting G (knap-128x10000).
	const leastBatch, batchBits = 16, 1 << 22
	batch := max(leastBatch, min(k, batchBits/(k*precision)))
	r.addToLater(k, batch, func(lo, hi int) dyadic.Matrix {
		vectors := r.form.Pick(append(indices(k), indices(hi)[lo:]...))
		products := vectors.Normalized(r.team, slices.Concat(scales[:k], scales[lo:hi]), k, precision)
		y := solver.Solve(products.RowRange(k, k+hi-lo).Scale(dyadic.Exponents{Row: scales[lo:hi]}), slices.Min(scales[:k])-8)
		return y.Scale(dyadic.Exponents{Col: scales[:k], Negate: true}).Round().Neg()
	})
	return true
}
