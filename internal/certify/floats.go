package certify

import (
	"math"
	"math/bits"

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
	e, kappa := l.newEvidence()
	w := e.mu
	if l.lengthsOnly {
		w = scratch.Matrix(n, n)
	}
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
	n := l.form.Len()
	b, x := scratch.Matrix(n, l.form.M.Cols()), l.factors.Matrix(n, n)
	l.scales = l.form.NormalizedRows(l.team, b)
	e, kappa := l.newEvidence()
	tau := l.orthonormalize(e, x, b, b)
	for i := range n {
		e.x[i] = scaled{x.At(i, i), 0}
	}
	if e.finish(l.team, x, tau, kappa, true); x.Bound() < maxWhitening {
		l.first = x
	}
	return e
}

// ofWhitenedBasis is ofBasis with X = second·first. The product of first and B is
// exact before it is rounded, and so well-conditioned that second is small.
func (l *ladder) ofWhitenedBasis() *evidence {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, m := l.form.Len(), l.form.M.Cols()
	whitened, x := scratch.Matrix(n, m), l.factors.Matrix(n, n)
	dyadic.Whiten(l.team, whitened, l.first, -12, l.leadingBits(fmat.Exponent(l.first.Bound())+1), l.scales)
	for i := range n {
		row, multipliers := whitened.Row(i), l.first.Row(i)
		shrink := fmat.Pow2(-max(0, (fmat.Exponent(fmat.Dot(row, row)*(1+0x1p-10))+2)>>1))
		fmat.Scale(row, row, shrink)
		fmat.Scale(multipliers, multipliers, shrink)
		if !(multipliers[i] > 0) {
			return nil
		}
	}
	e, kappa := l.newEvidence()
	var b fmat.Matrix
	if !l.lengthsOnly {
		b = scratch.Matrix(n, m)
		l.form.NormalizedRows(l.team, b)
	}
	tau := l.orthonormalize(e, x, whitened, b)
	for i := range n {
		e.x[i] = scaled{x.At(i, i) * l.first.At(i, i), 0}
	}
	if e.finish(l.team, x, tau, kappa, true); x.Bound() < maxWhitening {
		l.second = x
	}
	return e
}

// leadingBits cuts the vectors short, which moves no row of X·B by more than 2^−56 if
// the entries of X are below 2^top.
func (l *ladder) leadingBits(top int) dyadic.Matrix {
	n, m := l.form.Len(), l.form.M.Cols()
	cut := -56 - max(top, 0) - bits.Len(uint(n)) - (bits.Len(uint(m))+1)/2
	return l.form.M.Truncate(dyadic.Exponents{Row: l.scales, All: cut})
}

// orthonormalize sets the lower triangular x so that C = x·a has nearly orthonormal
// rows, notes the residue of H = C·Cᵀ, and sets e.mu, if there is one, to b·Cᵀ. It
// returns τ.
func (l *ladder) orthonormalize(e *evidence, x, a, b fmat.Matrix) float64 {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, m := a.Rows, a.Cols
	work := scratch.Matrix(n, max(n, m))
	c := work.ColRange(0, m)
	l.whiten(x, a, work)
	fmat.Mul(l.team, c, x, a, fmat.LowerA)
	transposed := scratch.Matrix(m, n)
	transposed.SetTranspose(c)
	const blockRows = 48 // only lower halves are needed
	blocks := (n + blockRows - 1) / blockRows
	l.team.For(blocks, func(k int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		lo := (blocks - 1 - k) * blockRows
		hi := min(lo+blockRows, n)
		h, right := scratch.Matrix(hi-lo, hi), transposed.ColRange(0, hi)
		fmat.Mul(nil, h, c.RowRange(lo, hi), right, fmat.Set)
		for i := range h.Rows {
			h.Row(i)[lo+i]--
		}
		if e.residue(lo, h); e.mu.Rows > 0 {
			fmat.Mul(nil, e.mu.View(lo, hi, 0, hi), b.RowRange(lo, hi), right, fmat.Set)
		}
	})
	return float64(n+2*m+7) * 0x1p-53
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

// whiten sets x to a lower triangular matrix that makes the rows of a nearly
// orthonormal. The work matrix has room for a and for x.
func (l *ladder) whiten(x, a, work fmat.Matrix) {
	work.ColRange(a.Cols, work.Cols).Clear()
	fmat.Copy(l.team, work.ColRange(0, a.Cols), a)
	fmat.LQ(l.team, work, 0)
	fmat.InvertLower(l.team, x, work.ColRange(0, a.Rows))
}
