package certify

import (
	"math"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// ofGram returns the evidence from float64 products of a Gram matrix.
func (l *ladder) ofGram() *evidence {
	var scratch fmat.Scratch
	defer scratch.Release()
	n := l.form.Len()
	g, x, h := scratch.Matrix(n, n), scratch.Matrix(n, n), scratch.Matrix(n, n)
	l.scales = l.form.Scales()
	l.form.M.ToFloats(l.team, g, dyadic.Exponents{Row: l.scales, Col: l.scales, Negate: true})
	// The conversion and two products, on entries that are at most 2.
	tau := float64(2*n+2) * 0x1p-52
	h.Set(g)
	for i := range n {
		h.Row(i)[i] += tau // lets most singular matrices pass
	}
	if !(g.Bound() <= 2) || !fmat.Cholesky(l.team, h) {
		return nil
	}
	w := l.scratch.Matrix(n, n)
	e, kappa := l.newEvidence(w)
	fmat.InvertLower(l.team, x, h)
	h.SetTranspose(x)
	fmat.Mul(l.team, w, g, h, fmat.Set)
	fmat.Mul(l.team, h, x, w, fmat.LowerA)
	for i := range n {
		h.Row(i)[i]--
		e.x[i] = scaled{x.At(i, i), 0}
	}
	e.residue(0, h)
	e.finish(l.team, x, tau, kappa, false)
	return e
}

// ofBasis returns the evidence from float64 products through C = X·B.
func (l *ladder) ofBasis() *evidence {
	var scratch fmat.Scratch
	defer scratch.Release()
	b, mu := l.room()
	x := l.x.newFactor()
	l.scales = l.form.NormalizedRows(l.team, b)
	l.x.scales = l.scales
	e, kappa := l.newEvidence(mu)
	tau := l.multiply(e, b, l.orthonormalize(&scratch, x, b))
	for i := range e.x {
		e.x[i] = scaled{x.At(i, i), 0}
	}
	e.finish(l.team, x, tau, kappa, true)
	return e
}

// ofWhitenedBasis is ofBasis with a second factor. The product of the first and B is
// exact before it is rounded, and so well-conditioned that the second is small.
func (l *ladder) ofWhitenedBasis() *evidence {
	var scratch fmat.Scratch
	defer scratch.Release()
	l.x.absorb(roughBits)
	whitened, mu := l.room()
	l.x.whitened(whitened)
	x := l.x.newFactor()
	transposed, b := l.orthonormalize(&scratch, x, whitened), whitened
	diagonal, positive := l.x.diagonal()
	if !positive {
		return nil
	}
	if !l.lengthsOnly {
		l.form.NormalizedRows(l.team, b)
	}
	e, kappa := l.newEvidence(mu)
	tau := l.multiply(e, b, transposed)
	for i, d := range diagonal {
		e.x[i] = scaled{d.mantissa * fmat.Pow2(d.exponent), 0}
	}
	e.finish(l.team, x, tau, kappa, true)
	return e
}

// room returns a matrix for the vectors, and one in the same place for the evidence's μ.
func (l *ladder) room() (vectors, mu fmat.Matrix) {
	n, m := l.form.Len(), l.form.M.Cols()
	both := l.scratch.Matrix(n, max(n, m))
	return both.ColRange(0, m), both.ColRange(0, n)
}

// productRows is the size of the blocks that spare the upper halves of products.
const productRows = 48

// inBlocks covers n rows with blocks, the last first.
func (l *ladder) inBlocks(n int, body func(lo, hi int)) {
	blocks := (n + productRows - 1) / productRows
	l.team.For(blocks, func(k int) {
		lo := (blocks - 1 - k) * productRows
		body(lo, min(lo+productRows, n))
	})
}

// orthonormalize sets the lower triangular x so that C = x·a has nearly orthonormal
// rows, and returns Cᵀ.
func (l *ladder) orthonormalize(scratch *fmat.Scratch, x, a fmat.Matrix) fmat.Matrix {
	n, m := a.Rows, a.Cols
	work := fmat.Matrix{Rows: n, Cols: max(n, m), Stride: fmat.StrideFor(max(n, m))}
	transposed := fmat.Matrix{Rows: m, Cols: n, Stride: fmat.StrideFor(n)}
	work.Data = scratch.Values(max(n*work.Stride, m*transposed.Stride))
	transposed.Data = work.Data
	if whiten(l.team, x, a, work); n <= productRows {
		transposeProduct(transposed, x, a, 0, n) // with no closure (small-uniform)
	} else {
		l.inBlocks(n, func(lo, hi int) { transposeProduct(transposed, x, a, lo, hi) })
	}
	return transposed
}

// transposeProduct sets the columns [lo, hi) of Cᵀ.
func transposeProduct(transposed, x, a fmat.Matrix, lo, hi int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	c := scratch.Matrix(hi-lo, a.Cols)
	fmat.Mul(nil, c, x.View(lo, hi, 0, hi), a.RowRange(0, hi), fmat.LowerA)
	transposed.ColRange(lo, hi).SetTranspose(c)
}

// multiply notes the residue of H = C·Cᵀ, and sets e.mu, if there is one, to b·Cᵀ. The
// rows of b may lie where those of e.mu do. It returns τ.
func (l *ladder) multiply(e *evidence, b, transposed fmat.Matrix) float64 {
	n, m := b.Rows, b.Cols
	if n <= productRows {
		e.multiplyRows(b, transposed, 0, n)
	} else {
		l.inBlocks(n, func(lo, hi int) { e.multiplyRows(b, transposed, lo, hi) })
	}
	return float64(n+2*m+7) * 0x1p-53
}

func (e *evidence) multiplyRows(b, transposed fmat.Matrix, lo, hi int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	rows, h, right := scratch.Matrix(hi-lo, b.Cols), scratch.Matrix(hi-lo, hi), transposed.ColRange(0, hi)
	rows.SetTranspose(transposed.ColRange(lo, hi))
	fmat.Mul(nil, h, rows, right, fmat.Set)
	for i := range h.Rows {
		h.Row(i)[lo+i]--
	}
	if e.residue(lo, h); e.mu.Rows > 0 {
		rows.Set(b.RowRange(lo, hi))
		fmat.Mul(nil, e.mu.View(lo, hi, 0, hi), rows, right, fmat.Set)
	}
}

// finish completes evidence that has its residue, its x, and W in place of μ. The
// rounding errors are those of products with the given matrix.
func (e *evidence) finish(t *par.Team, x fmat.Matrix, tau float64, kappa []scaled, viaC bool) {
	e.reach = e.scales
	if x.Rows < 2*sharedRows {
		e.scaleRows(x, tau, kappa, 0, x.Rows)
	} else {
		t.Ranges(x.Rows, sharedRows, func(lo, hi int) { e.scaleRows(x, tau, kappa, lo, hi) })
	}
	e.measure(scaled{tau, 0}, kappa, viaC)
}

// sharedRows is the number of rows whose scaling repays a thread (qary-256).
const sharedRows = 32

// scaleRows sets κ, the slack and μ for the rows [lo, hi).
func (e *evidence) scaleRows(x fmat.Matrix, tau float64, kappa []scaled, lo, hi int) {
	for i := lo; i < hi; i++ {
		for _, v := range x.Row(i)[:i+1] {
			kappa[i].mantissa += math.Abs(v)
		}
		if e.mu.Rows > 0 {
			e.slack[i] = scaled{tau * kappa[i].mantissa * e.x[i].mantissa, -e.scales[i]}
			row := e.mu.Row(i)[:i]
			for j := range row {
				row[j] *= e.x[j].mantissa * fmat.Pow2(max(e.scales[i]-e.scales[j], -500))
			}
		}
	}
}
