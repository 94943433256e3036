package certify

import (
	"math"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
)

func (l *ladder) inFloats() *evidence {
	n := l.form.Len()
	x, h := l.scratch.Matrix(n, n), l.scratch.Matrix(n, n)
	e, kappa := l.newEvidence()
	products := l.productsOfBasis
	if l.form.Gram {
		products = l.productsOfGram
	}
	tau, ok := products(x, h, e.mu)
	if !ok {
		return nil
	}
	e.scales, e.reach, l.x = l.scales, l.scales, x
	for i := range n {
		for _, v := range x.Row(i)[:i+1] {
			kappa[i].mantissa += math.Abs(v)
		}
		e.x[i], e.slack[i] = scaled{x.At(i, i), 0}, scaled{tau * kappa[i].mantissa * x.At(i, i), -l.scales[i]}
		h.Row(i)[i]--
		row := e.mu.Row(i)[:i]
		for j := range row {
			row[j] *= e.x[j].mantissa * fmat.Pow2(max(l.scales[i]-l.scales[j], -500))
		}
	}
	e.measure(h, scaled{tau, 0}, kappa, !l.form.Gram)
	return e
}

// productsOfGram computes X, H and W from a Gram matrix.
func (l *ladder) productsOfGram(x, h, w fmat.Matrix) (tau float64, ok bool) {
	n := l.form.Len()
	g := l.scratch.Matrix(n, n)
	l.scales = l.form.Scales()
	l.form.M.ToFloats(l.team, g, dyadic.Exponents{Row: l.scales, Col: l.scales, Negate: true})
	// The conversion and two products, on entries that are at most 2.
	tau = float64(2*n+2) * 0x1p-52
	h.Set(g)
	for i := range n {
		h.Row(i)[i] += tau // lets most singular matrices pass
	}
	if !(g.Bound() <= 2) || !fmat.Cholesky(l.team, h) {
		return 0, false
	}
	fmat.InvertLower(l.team, x, h)
	h.SetTranspose(x)
	fmat.Mul(l.team, w, g, h, fmat.Set)
	fmat.Mul(l.team, h, x, w, fmat.LowerA)
	return tau, true
}

// productsOfBasis computes X, H and W through C = X·B.
func (l *ladder) productsOfBasis(x, h, w fmat.Matrix) (tau float64, ok bool) {
	n, m := l.form.Len(), l.form.M.Cols()
	b, c, transposed := l.scratch.Matrix(n, m), l.scratch.Matrix(n, m), l.scratch.Matrix(m, n)
	l.scales = l.form.NormalizedRows(l.team, b)
	l.whiten(x, b)
	fmat.Mul(l.team, c, x, b, fmat.LowerA)
	transposed.SetTranspose(c)
	fmat.Mul(l.team, h, c, transposed, fmat.Set)
	fmat.Mul(l.team, w, b, transposed, fmat.Set)
	return float64(n+2*m+6) * 0x1p-53, true
}

// whiten sets x to a lower triangular matrix that makes the rows of b orthonormal.
func (l *ladder) whiten(x, b fmat.Matrix) {
	var scratch fmat.Scratch
	defer scratch.Release()
	work := scratch.Matrix(b.Rows, max(b.Rows, b.Cols))
	work.ColRange(b.Cols, work.Cols).Clear()
	work.ColRange(0, b.Cols).Set(b)
	fmat.LQ(l.team, work, b.Rows, 0)
	fmat.InvertLower(l.team, x, work.ColRange(0, b.Rows))
}

// whitenTwice returns an X that leaves an ε near 2^−42 for a basis whose condition
// number has up to about 70 bits. The first float64 factor leaves it so small that
// a second can finish. It reports false if the second was out of range.
func (l *ladder) whitenTwice() (dyadic.Matrix, bool) {
	var scratch fmat.Scratch
	defer scratch.Release()
	first := dyadic.FromFloats(l.team, l.x, dyadic.Exponents{}).Truncate(dyadic.Exponents{All: -12})
	rows := l.form.M.Scale(dyadic.Exponents{Row: l.scales, Negate: true}).Truncate(dyadic.Exponents{All: -first.MaxTop() - 56})
	c := scratch.Matrix(rows.Rows(), rows.Cols())
	dyadic.Mul(l.team, first, rows).ToFloats(l.team, c, dyadic.Exponents{})
	if l.whiten(l.x, c); !(l.x.Bound() < maxWhitening) {
		return dyadic.Matrix{}, false
	}
	second := dyadic.FromFloats(l.team, l.x, dyadic.Exponents{}).Truncate(dyadic.Exponents{All: -46})
	return dyadic.Mul(l.team, second, first).Truncate(dyadic.Exponents{All: -46}), true
}
