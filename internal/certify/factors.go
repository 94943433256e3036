package certify

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
)

// fromFactors returns the X of the second rung, refined to leave a ρ near 2^−48 for a
// basis whose condition number has up to about 70 bits. It spoils the factors.
func (l *ladder) fromFactors() dyadic.Matrix {
	x := l.times(l.second, dyadic.FromFloats(l.team, l.first, dyadic.Exponents{}))
	// A factor leaves a ρ of about 2^−53 times its size. A third is near I (qary-512).
	if l.second.Bound() < 16 {
		return x
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	n, m := l.form.Len(), l.form.M.Cols()
	b, c := l.leadingBits(x.MaxTop()), scratch.Matrix(n, m)
	for lo, hi := range dyadic.Blocks(n, m) {
		rows := x.Block(lo, hi, 0, hi).Scale(dyadic.Exponents{Col: l.scales, Negate: true})
		dyadic.MulToFloats(l.team, c.RowRange(lo, hi), rows, b.RowRange(0, hi), l.scales[:hi])
	}
	third := l.second
	if l.whiten(third, c, scratch.Matrix(n, max(n, m))); !(third.Bound() < maxWhitening) {
		return x
	}
	scratch.Release()
	return l.times(third, x)
}

// times returns the product of two lower triangular matrices, to within about 2^−54.
func (l *ladder) times(left fmat.Matrix, right dyadic.Matrix) dyadic.Matrix {
	var parts []dyadic.Part
	n, cut := left.Rows, dyadic.Exponents{All: -54}
	for lo, hi := range dyadic.Blocks(n, n) {
		rows := dyadic.FromFloats(l.team, left.View(lo, hi, 0, hi), dyadic.Exponents{}).Truncate(cut)
		parts = append(parts, dyadic.Part{Row: lo, Matrix: dyadic.Mul(l.team, rows, right.Block(0, hi, 0, hi)).Truncate(cut)})
	}
	return dyadic.Assemble(n, n, parts...)
}
