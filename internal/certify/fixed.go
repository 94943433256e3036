package certify

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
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
	e, kappa := l.newEvidence()
	e.scales, e.reach = l.scales, make([]int, n)
	residue := l.scratch.Matrix(n, n)
	l.team.Both(func() {
		g := fine.Truncate(dyadic.Exponents{All: -bits - 1})
		// The lower half of H needs only the lower half of X·G.
		h := dyadic.MulLower(l.team, dyadic.MulLower(l.team, x, g).Lower(), x.Transpose())
		dyadic.Sub(l.team, h, dyadic.Identity(n)).ToFloats(l.team, residue, dyadic.Exponents{})
	}, func() {
		a, y := gso.Quotients(fine, l.scales), gso.Weights(x, l.scales)
		w := gso.Coordinates(l.team, a, y, bits+1)
		for i := range n {
			top, weight := x.Top(i, i), rowSum(y, i)
			e.x[i], kappa[i], e.reach[i] = scaled{x.Float(i, i, -top), top}, rowSum(x, i), max(a.RowTop(i), 0)
			// This is at least Σ|Y_it| + n, over 2^max(exponent, 0).
			weight.mantissa = atLeast(weight.mantissa, min(weight.exponent, 0)) + float64(n)
			e.slack[i] = scaled{weight.mantissa * e.x[i].mantissa, max(weight.exponent, 0) + top - bits}
			for j := range i {
				e.mu.Row(i)[j] = w.Float(i, j, e.x[j].exponent) * e.x[j].mantissa
			}
		}
	})
	e.measure(residue, scaled{1, -bits}, kappa, false)
	return e
}

// byCholesky finds X in fixed point.
func (l *ladder) byCholesky(g dyadic.Matrix) (dyadic.Matrix, bool) {
	const margin = 16
	factor, ok := gso.Cholesky(l.team, g, slices.Repeat([]int{l.precision - margin}, g.Rows()), margin)
	return factor.X.Truncate(dyadic.Exponents{All: -l.precision / 2}), ok
}

// rowSum returns the sum of the magnitudes in a nonzero row of a lower triangular m.
func rowSum(m dyadic.Matrix, i int) scaled {
	sum := scaled{0, m.RowTop(i)}
	for j := range i + 1 {
		sum.mantissa += math.Abs(m.Float(i, j, -sum.exponent))
	}
	return sum
}
