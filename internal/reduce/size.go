package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/segment"
)

// sizeState says how far a basis is size-reduced. It always is weakly.
type sizeState struct {
	full bool
	// short, unless it is 0, counts the first vectors, against which the others still
	// are reduced only weakly.
	short int
}

// sizeReduce finishes the size reduction, as far as the rows are near enough in length
// for float64 to see all of it. Only the diagonal of l is of use afterwards.
func (b *basis) sizeReduce() sizeState {
	const (
		maxSpread = 30
		// From this gap, the errors of long rows can show in their quotients by short ones
		// (NTRU at rank 400). Where those are few, that is cheap to forestall.
		leastGap, few = 20, 8
	)
	n, k := b.l.Rows, firstGap(b.scales, leastGap)
	if k > n/few && spread(b.scales) <= maxSpread {
		k = 0
	}
	for _, side := range []segment.Segment{{Lo: 0, Hi: k}, {Lo: k, Hi: n}} {
		if scales := b.scales[side.Lo:side.Hi]; len(scales) > 0 {
			if spread(scales) > maxSpread {
				return sizeState{}
			}
			b.rescale(side.Lo, side.Hi, slices.Max(scales))
		}
	}
	var levels []int
	if k > 0 {
		levels = slices.Clone(b.scales)
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	z := scratch.Matrix(n, n)
	segment.SizeReduce(b.team, b.l, z)
	if !segment.Fits(z) {
		return sizeState{}
	}
	b.transform.push(z, levels)
	return sizeState{true, k}
}

// completeSize ends the size reduction that lifting began, if that takes no factor of the
// whole basis, and reports whether it did. A planted short vector is the common case.
func (r *reducer) completeSize() bool {
	k := r.size.short
	if !r.size.full || k == 0 {
		return r.size.full
	}
	return k < r.form.Len() && r.reduceAcross(k, r.scales(), startDepth(k))
}
