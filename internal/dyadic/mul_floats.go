package dyadic

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// MulIntegers is [MulGraded] for an a whose entries are integers below 2^53. A lift's
// steps yield such transforms, and converting one costs more than its product
// (knap-128x10000). So where it can, it cuts the floats into digits as they are.
func MulIntegers(t *par.Team, a fmat.Matrix, b Matrix, grades []int) Matrix {
	if isFlat(grades) {
		p := blankProduct(t, Matrix{rows: a.Rows, cols: a.Cols}, b, nil)
		if p.floats = a; p.measure().colWidth < longBits {
			return p.runInBlocks(NoTop)
		}
	}
	return MulGraded(t, FromIntegers(t, a), b, grades)
}

// measureFloats is measureRows for an a in floats.
func (p *product) measureFloats() {
	for i := range p.rows {
		row := p.floats.Row(i)
		first, last := 0, len(row)
		for last > 0 && row[last-1] == 0 {
			last--
		}
		if last == 0 {
			continue
		}
		for row[first] == 0 {
			first++
		}
		top := fmat.Exponent(fmat.Bound(row)) + 1
		p.rows[i], p.rowWidth = line{span{0, top}, first, last}, max(p.rowWidth, top)
	}
}

// cutFloats is cutRows for an a in floats. Each digit is a remainder of at most
// 2^(size−1), and so is the last quotient, since the digits have a bit to spare.
func (p *product) cutFloats(plan digitPlan, a fmat.Matrix, lo, hi int) {
	n, up, down := p.a.cols, fmat.Pow2(plan.aSize), fmat.Pow2(-plan.aSize)
	for i := lo; i < hi; i++ {
		digits := a.Row(i)
		copy(digits, p.floats.Row(i))
		for range plan.aCount - 1 {
			low := digits[:n]
			digits = digits[padded(n):]
			fmat.Split(digits[:n], low, low, down)
			fmat.Scale(low, low, up)
		}
	}
}
