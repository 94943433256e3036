package dyadic

import (
	"iter"
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// blockRows is the size of a block of short entries. Each block cuts the right operand
// anew, so smaller ones would cost much time (qary-1024).
const blockRows = 120

// Blocks yields the ranges of rows in which to compute a product of that size, where
// its room matters.
func Blocks(rows, cols int) iter.Seq2[int, int] {
	return evenBlocks(rows, max(blockRows, packedFrom/(cols+1)))
}

// evenBlocks covers the rows with ranges of about that step.
func evenBlocks(rows, step int) iter.Seq2[int, int] {
	count := min(rows, max(1, (rows+step/2)/step))
	return func(yield func(lo, hi int) bool) {
		for k := 0; k < count && yield(rows*k/count, rows*(k+1)/count); k++ {
		}
	}
}

// runInBlocks is runTo with a compact result, if that is large. A transform's product cancels
// in about half its bits, and the digits of a take several times the room of a.
func (p *product) runInBlocks(low int) Matrix {
	// From qary-200x200 and copp-40. Longer entries repay the cutting of b in fewer rows.
	const blockBytes, leastRows, digitBits = 3 << 20, 32, 20
	digits := digitCount(p.rowWidth, digitBits)
	rowBytes := 1 + 8*digits*p.a.cols + entryBytes*p.b.cols
	for _, col := range p.cols {
		rowBytes += p.slotBytes(col)
	}
	step := max(blockBytes/rowBytes, min(2*blockRows/digits, blockRows), leastRows)
	if p.a.rows < step*3/2 && p.a.rows*p.b.cols < packedFrom {
		return p.runTo(low)
	}
	if max(p.rowWidth, p.colWidth) >= longBits {
		p.b, p.bySlots = p.b.listed(), false
	}
	return FromBlocks(p.team, p.a.rows, evenBlocks(p.a.rows, step), func(lo, hi int) Matrix { return p.rowRange(lo, hi).runTo(low) })
}

// runTo is run, truncated to multiples of 2^low unless that is NoTop.
func (p *product) runTo(low int) Matrix {
	if low == NoTop {
		return p.run()
	}
	return p.run().Truncate(Exponents{All: low})
}

// rowRange returns the product for the rows [lo, hi) of a.
func (p *product) rowRange(lo, hi int) *product {
	part := *p
	if p.floats.Rows > 0 {
		part.floats, part.a.rows = p.floats.RowRange(lo, hi), hi-lo
	} else {
		part.a = p.a.RowRange(lo, hi)
	}
	part.rows, part.rowWidth = p.rows[lo:hi], 0
	for _, row := range part.rows {
		part.rowWidth = max(part.rowWidth, row.width())
	}
	return &part
}

// MulOnce is [MulGraded] for a block that is used at once, so that its room does not matter.
func MulOnce(t *par.Team, a, b Matrix, grades []int) Matrix {
	return gradedProduct(t, a, b, grades).run()
}

// TruncateFloats truncates the finite f to multiples of 2^low in place, and returns it as
// [FromFloats] does.
func TruncateFloats(t *par.Team, f fmat.Matrix, low int, by Exponents) Matrix {
	up, down := fmat.Pow2(-low), fmat.Pow2(low)
	t.Ranges(f.Rows, 1+sharedSteps/f.Cols, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			row := f.Row(i)
			for j, v := range row {
				row[j] = math.Trunc(v*up) * down
			}
		}
	})
	return FromFloats(t, f, by)
}

// Whiten truncates the finite, lower triangular x to multiples of 2^low, and sets c
// to x times the rows of b over 2^scales. The product is exact until it is
// converted, with the errors of [Matrix.ToFloats], however much it cancels.
func Whiten(t *par.Team, c, x fmat.Matrix, low int, b Matrix, scales []int) {
	for lo, hi := range Blocks(c.Rows, c.Cols) {
		left := TruncateFloats(t, x.View(lo, hi, 0, hi), low, Exponents{Col: scales, Negate: true})
		MulOnce(t, left, b.RowRange(0, hi), scales[:hi]).ToFloats(t, c.RowRange(lo, hi), Exponents{})
	}
}
