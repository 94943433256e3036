package reduce

import (
	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/segment"
)

// proveLifted reports whether the result of a lift is proved reduced, after any size
// reduction that takes no factor in fixed point.
//
// Float64 cannot see all of a long vector's quotients by short Gram–Schmidt vectors. The
// certificate's exact products can, about 50 bits of them in each pass.
func (r *reducer) proveLifted() bool {
	const (
		// From this spread, one factor in fixed point is faster than the passes (graded rows
		// at ranks 80 to 400), though it takes more room.
		mostSpread = 200
		passBits   = 32 // the least that a pass should gain
		// Quotients below this are known well enough for their pass to be the last.
		lastQuotient = 0x1p24
	)
	hopeful := r.completeSize()
	for pass := 0; ; pass++ {
		if hopeful {
			if v := r.violation(); v == nil || v.Kind != certify.Size {
				return v == nil
			}
		}
		scales := r.scales()
		if spread(scales) > mostSpread || pass > 1+spread(scales)/passBits {
			return false
		}
		z, largest, ok := r.roundQuotients()
		if !ok {
			return false
		}
		r.apply(z, scales)
		hopeful = largest < lastQuotient
	}
}

// roundQuotients returns the transform that Babai's method finds from the leading bits of
// the quotients, and the largest of those.
func (r *reducer) roundQuotients() (_ dyadic.Matrix, largest float64, ok bool) {
	var scratch fmat.Scratch
	defer scratch.Release()
	n := r.form.Len()
	mu, ok := certify.Quotients(r.team, &scratch, r.form)
	if !ok {
		return dyadic.Matrix{}, 0, false
	}
	largest = mu.Bound()
	z := scratch.Matrix(n, n)
	if segment.SizeReduce(r.team, mu, z); !(z.Bound() < 0x1p1000) {
		return dyadic.Matrix{}, 0, false
	}
	return dyadic.FromBlocks(r.team, n, dyadic.Blocks(n, n), func(lo, hi int) dyadic.Matrix {
		return dyadic.FromFloats(r.team, z.RowRange(lo, hi), dyadic.Exponents{})
	}), largest, true
}
