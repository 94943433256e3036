package certify

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

const (
	// safety widens every error bound; see the package comment.
	safety = 1.001
	// maxEpsilon is the largest ε for which the bound is proved.
	maxEpsilon = 1.0 / 8
)

// scaled is the positive number mantissa·2^exponent.
type scaled struct {
	mantissa float64
	exponent int
}

// evidence holds the quantities of the package comment, in float64 within a
// relative 2^−50.
type evidence struct {
	scales  []int
	epsilon []float64
	x       []scaled // the diagonal of X
	// For j < i, mu[i][j] is W_ij·X_jj·2^(scales[i] − scales[j]), but for rounding
	// errors of at most slack[j]·2^reach[i] + 2^−299.
	mu    fmat.Matrix
	slack []scaled
	reach []int
}

// ladder yields evidence of rising precision.
type ladder struct {
	team      *par.Team
	form      gso.Form
	scales    []int // set by the first rung
	start     int   // the first precision in fixed point
	precision int   // of the last evidence; 0 before any and 53 for float64
	scratch   fmat.Scratch
}

const floatPrecision = 53

func newLadder(t *par.Team, f gso.Form, start int) *ladder {
	return &ladder{team: t, form: f, start: start}
}

// next returns better evidence, or nil if the factorisation failed. It ends the
// life of the earlier evidence.
func (l *ladder) next() *evidence {
	l.scratch.Release()
	switch l.precision {
	case 0:
		l.precision = floatPrecision
		return l.inFloats()
	case floatPrecision:
		l.precision = l.start
	default:
		l.precision *= 2
	}
	return l.inFixedPoint()
}

// newEvidence also returns room for κ.
func (l *ladder) newEvidence() (*evidence, []scaled) {
	n := l.form.Len()
	numbers := make([]scaled, 3*n)
	return &evidence{epsilon: l.scratch.Values(n), x: numbers[:n], slack: numbers[n : 2*n], mu: l.scratch.Matrix(n, n)}, numbers[2*n:]
}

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
	e.scales, e.reach = l.scales, l.scales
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
	l.form.M.ToFloats(g, dyadic.Exponents{Row: l.scales, Col: l.scales, Negate: true})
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
	b, c, transposed := l.scratch.Matrix(n, m), l.scratch.Matrix(n, max(n, m)), l.scratch.Matrix(m, n)
	l.scales = l.form.NormalizedRows(b)
	c.ColRange(m, c.Cols).Clear()
	c.ColRange(0, m).Set(b)
	fmat.LQ(l.team, c, n, 0)
	fmat.InvertLower(l.team, x, c.ColRange(0, n))
	c = c.ColRange(0, m)
	fmat.Mul(l.team, c, x, b, fmat.LowerA)
	transposed.SetTranspose(c)
	fmat.Mul(l.team, h, c, transposed, fmat.Set)
	fmat.Mul(l.team, w, b, transposed, fmat.Set)
	return float64(n+2*m+6) * 0x1p-53, true
}

func (l *ladder) inFixedPoint() *evidence {
	n, bits := l.form.Len(), l.precision
	// Both the quotients A and the shortened G are within τ = 2^−bits of the truth.
	fine := l.form.Normalized(l.team, l.scales, n, bits+1+slices.Max(l.scales)-slices.Min(l.scales))
	g := fine.Truncate(dyadic.Exponents{All: -bits - 1})
	const margin = 16
	factor, ok := gso.Cholesky(l.team, g, slices.Repeat([]int{bits - margin}, n), margin)
	if !ok {
		return nil
	}
	x := factor.X.Truncate(dyadic.Exponents{All: -bits / 2})
	a, y := gso.Quotients(fine, l.scales), gso.Weights(x, l.scales)
	w := gso.Coordinates(l.team, a, y, bits+1)
	// The lower half of H needs only the lower half of X·G.
	h := dyadic.MulLower(l.team, dyadic.MulLower(l.team, x, g).Lower(), x.Transpose())
	e, kappa := l.newEvidence()
	e.scales, e.reach = l.scales, make([]int, n)
	for i := range n {
		if x.Sign(i, i) <= 0 {
			return nil
		}
		top, weight := x.Top(i, i), rowSum(y, i)
		e.x[i], kappa[i], e.reach[i] = scaled{x.Float(i, i, -top), top}, rowSum(x, i), max(a.RowTop(i), 0)
		// This is at least Σ|Y_it| + n, over 2^max(exponent, 0).
		weight.mantissa = atLeast(weight.mantissa, min(weight.exponent, 0)) + float64(n)
		e.slack[i] = scaled{weight.mantissa * e.x[i].mantissa, max(weight.exponent, 0) + top - bits}
		for j := range i {
			e.mu.Row(i)[j] = w.Float(i, j, e.x[j].exponent) * e.x[j].mantissa
		}
	}
	residue := l.scratch.Matrix(n, n)
	dyadic.Sub(l.team, h, dyadic.Identity(n)).ToFloats(residue, dyadic.Exponents{})
	e.measure(residue, scaled{1, -bits}, kappa, false)
	return e
}

// rowSum returns the sum of the magnitudes in a nonzero row of a lower triangular m.
func rowSum(m dyadic.Matrix, i int) scaled {
	sum := scaled{0, m.RowTop(i)}
	for j := range i + 1 {
		sum.mantissa += math.Abs(m.Float(i, j, -sum.exponent))
	}
	return sum
}

// atLeast returns x·2^exponent for x ≥ 2^−500, or more where that might underflow.
func atLeast(x float64, exponent int) float64 { return x * fmat.Pow2(max(exponent, -400)) }

// measure sets ε from the lower half of the computed H − I; the true H is
// symmetric, so that half serves for both.
func (e *evidence) measure(residue fmat.Matrix, tau scaled, kappa []scaled, viaC bool) {
	squares, rounding := 0.0, 0.0
	for j := range e.epsilon {
		row := residue.Row(j)
		squares += 2*fmat.Dot(row[:j], row) + row[j]*row[j]
		// The errors τ·κ_i·κ_j have the Frobenius norm τ·Σκ_j²; for those via C see
		// the package comment.
		rounding += atLeast(tau.mantissa*kappa[j].mantissa*kappa[j].mantissa, tau.exponent+2*kappa[j].exponent)
		total := rounding
		if viaC {
			deviation := math.Sqrt(tau.mantissa * rounding)
			total = deviation*(2.2+deviation) + tau.mantissa*float64(j+1)
		}
		e.epsilon[j] = safety * (math.Sqrt(squares) + total + float64(j+1)*dyadic.FloatFloor)
	}
}

// holds reports whether the bound applies up to vector j.
func (e *evidence) holds(j int) bool { return e.epsilon[j] <= maxEpsilon }

// fall returns the mantissa and exponent of X_jj/X_{j−1,j−1} at the true scales,
// which is about ‖b*_{j−1}‖/‖b*_j‖.
func (e *evidence) fall(j int) (float64, int) {
	return e.x[j].mantissa / e.x[j-1].mantissa, e.x[j].exponent - e.scales[j] - e.x[j-1].exponent + e.scales[j-1]
}
