package certify

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
)

// gram returns the normalized Gram matrix, so finely that it and its quotients A
// are within 2^−(bits+1) of the truth.
func (l *ladder) gram(bits int) dyadic.Matrix {
	return l.form.Normalized(l.team, l.scales, l.form.Len(), bits+1+slices.Max(l.scales)-slices.Min(l.scales))
}

// inFixedPoint returns the evidence from exact products of the lower triangular x
// and fine = l.gram(bits), with τ = 2^−bits.
func (l *ladder) inFixedPoint(fine, x dyadic.Matrix, bits int) *evidence {
	n := l.form.Len()
	for i := range n {
		if x.Sign(i, i) <= 0 {
			return nil
		}
	}
	var mu fmat.Matrix
	if !l.lengthsOnly {
		mu = l.scratch.Matrix(n, n)
	}
	e, kappa := l.newEvidence(mu)
	e.reach = make([]int, n)
	for i := range n {
		top := x.Top(i, i)
		e.x[i], kappa[i] = scaled{x.Float(i, i, -top), top}, rowSum(x, i, 0)
	}
	// Blocks of rows keep the long entries of the products from piling up.
	for lo, hi := range dyadic.Blocks(n, n) {
		l.exactResidue(e, fine, x, bits, lo, hi)
		if !l.lengthsOnly {
			l.exactColumns(e, fine, x, bits, lo, hi)
		}
	}
	e.measure(scaled{1, -bits}, kappa, false)
	return e
}

// exactResidue notes rows [lo, hi) of H − I.
func (l *ladder) exactResidue(e *evidence, fine, x dyadic.Matrix, bits, lo, hi int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	w := dyadic.Mul(l.team, x.Block(lo, hi, 0, hi), fine.Block(0, hi, 0, hi).Truncate(dyadic.Exponents{All: -bits - 1}))
	h := dyadic.Mul(l.team, w, x.Block(0, hi, 0, hi).Transpose())
	identity := dyadic.Assemble(hi-lo, hi, dyadic.Part{Col: lo, Matrix: dyadic.Identity(hi - lo)})
	residue := scratch.Matrix(hi-lo, hi)
	dyadic.Sub(l.team, h, identity).ToFloats(l.team, residue, dyadic.Exponents{})
	e.residue(lo, residue)
}

// exactColumns sets columns [lo, hi) of μ with their slack, and widens the reach.
func (l *ladder) exactColumns(e *evidence, fine, x dyadic.Matrix, bits, lo, hi int) {
	n, scales := l.form.Len(), l.scales
	a := gso.Quotients(fine.Block(lo, n, 0, hi), scales, lo)
	y := gso.Weights(x.Block(lo, hi, 0, hi), scales, lo)
	w := gso.Coordinates(l.team, a, y, bits+1)
	for j := lo; j < hi; j++ {
		// This is at least Σ|Y_jt| + n, over 2^max(exponent, 0).
		weight := rowSum(y, j-lo, lo)
		weight.mantissa = atLeast(weight.mantissa, min(weight.exponent, 0)) + float64(n)
		e.slack[j] = scaled{weight.mantissa * e.x[j].mantissa, max(weight.exponent, 0) + e.x[j].exponent - bits}
	}
	for i := lo; i < n; i++ {
		e.reach[i] = max(e.reach[i], a.RowTop(i-lo))
		for j := lo; j < min(i, hi); j++ {
			e.mu.Row(i)[j] = w.Float(i-lo, j-lo, e.x[j].exponent) * e.x[j].mantissa
		}
	}
}

// byCholesky finds X in fixed point.
func (l *ladder) byCholesky(g dyadic.Matrix) (dyadic.Matrix, bool) {
	const margin = 16
	factor, ok := gso.Cholesky(l.team, g, slices.Repeat([]int{l.precision - margin}, g.Rows()), margin)
	return factor.X.Truncate(dyadic.Exponents{All: -l.precision / 2}), ok
}

// rowSum returns the sum of the magnitudes in a nonzero row i of m, which is zero
// after column i+shift.
func rowSum(m dyadic.Matrix, i, shift int) scaled {
	sum := scaled{0, m.RowTop(i)}
	for j := range i + shift + 1 {
		sum.mantissa += math.Abs(m.Float(i, j, -sum.exponent))
	}
	return sum
}
