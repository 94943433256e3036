package dyadic

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Whiten truncates the finite, lower triangular x to multiples of 2^low, and sets c
// to x times the rows of b over 2^scales. The product is exact until it is
// converted, with the errors of [Matrix.ToFloats], however much it cancels.
func Whiten(t *par.Team, c, x fmat.Matrix, low int, b Matrix, scales []int) {
	up, down, step := fmat.Pow2(-low), fmat.Pow2(low), BlockRows(c.Cols)
	for lo := 0; lo < x.Rows; lo += step {
		hi := min(lo+step, x.Rows)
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
		mulGraded(t, left, b.RowRange(0, hi), scales[:hi]).ToFloats(t, c.RowRange(lo, hi), Exponents{})
	}
}
