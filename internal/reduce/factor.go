package reduce

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
)

// factor sets l to the triangular factor of [2^−bits·d.l | a], at the scales of d.l.
func (d *damped) factor(l fmat.Matrix, a dyadic.Matrix, bits int) {
	if d.whitens() {
		d.factorWhitened(l, a, bits)
		return
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	n := d.l.N
	work := scratch.Matrix(n, n+a.Cols())
	for i := range n {
		row := work.Row(i)
		fmat.Scale(row[:i+1], d.l.Row(i), fmat.Pow2(-bits))
		clear(row[i+1 : n])
	}
	a.ToFloats(d.team, work.ColRange(n, work.Cols), dyadic.Exponents{Row: d.scales, Negate: true})
	fmat.LQ(d.team, work, n)
	fmat.Copy(d.team, l, work.ColRange(0, n))
}

// factorWhitened is for a steep profile. Reflections err relative to the longest vectors,
// which would drown the last Gram–Schmidt lengths. So it factors [2^−bits·I | X·a] for an X
// near d.l⁻¹, whose rows are nearly orthonormal, and multiplies the result by d.l. That
// errs relative to each column.
func (d *damped) factorWhitened(l fmat.Matrix, a dyadic.Matrix, bits int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, m := d.l.N, a.Cols()
	work := scratch.Matrix(n, n+max(n, m))
	left, right := work.ColRange(0, n), work.ColRange(n, 2*n)
	d.l.Get(right, 0)
	if fmat.InvertLower(d.team, left, right); !(left.Bound() < 0x1p500) {
		l.Clear()
		return
	}
	dyadic.Whiten(d.team, work.ColRange(n, n+m), left, -30, a, d.scales)
	left.Clear()
	for i := range n {
		left.Row(i)[i] = fmat.Pow2(-bits)
	}
	fmat.LQ(d.team, work.ColRange(0, n+m), n)
	d.l.Get(right, 0)
	fmat.Mul(d.team, l, right, left, fmat.LowerA|fmat.LowerB)
}
