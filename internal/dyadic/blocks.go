package dyadic

import (
	"iter"
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Blocks yields the ranges of rows in which to compute a product of that size, where
// its room matters. Each block cuts the right operand anew, so more would cost much
// time (qary-1024).
func Blocks(rows, cols int) iter.Seq2[int, int] {
	step := max(120, packedFrom/(cols+1))
	count := min(rows, max(1, (rows+step/2)/step))
	return func(yield func(lo, hi int) bool) {
		for k := 0; k < count && yield(rows*k/count, rows*(k+1)/count); k++ {
		}
	}
}

// MulToFloats sets c to [MulGraded] of a and b, with the errors of [Matrix.ToFloats].
func MulToFloats(t *par.Team, c fmat.Matrix, a, b Matrix, grades []int) {
	mulGraded(t, a, b, grades).ToFloats(t, c, Exponents{})
}

// Whiten truncates the finite, lower triangular x to multiples of 2^low, and sets c
// to x times the rows of b over 2^scales. The product is exact until it is
// converted, with the errors of [Matrix.ToFloats], however much it cancels.
func Whiten(t *par.Team, c, x fmat.Matrix, low int, b Matrix, scales []int) {
	up, down := fmat.Pow2(-low), fmat.Pow2(low)
	for lo, hi := range Blocks(c.Rows, c.Cols) {
		block := x.View(lo, hi, 0, hi)
		t.Ranges(block.Rows, 1+sharedSteps/hi, func(from, to int) {
			for i := from; i < to; i++ {
				row := block.Row(i)
				for j, v := range row {
					row[j] = math.Trunc(v*up) * down
				}
			}
		})
		left := FromFloats(t, block, Exponents{Col: scales, Negate: true})
		MulToFloats(t, c.RowRange(lo, hi), left, b.RowRange(0, hi), scales[:hi])
	}
}
