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
	tau     scaled
	viaC    bool // H was computed as C·Cᵀ
	epsilon []float64
	x       []scaled    // the diagonal of X
	weight  []scaled    // κ_j·X_jj
	mu      fmat.Matrix // W_ij·X_jj·2^(scale_i − scale_j) for j < i, or within 2^−299
}

// ladder yields evidence of rising precision.
type ladder struct {
	team      *par.Team
	form      gso.Form
	scales    []int
	precision int // of the last evidence; 0 before any and 53 for float64
	scratch   fmat.Scratch
}

const floatPrecision = 53

func newLadder(t *par.Team, f gso.Form) *ladder {
	return &ladder{team: t, form: f, scales: f.Scales()}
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
		// Enough for a typical reduced basis: its condition number has about 0.12
		// bits per vector and its profile falls by 0.06 (qary-256, qary-512).
		l.precision = 80 + l.form.Len()*3/8
	default:
		l.precision *= 2
	}
	return l.inFixedPoint()
}

func (l *ladder) newEvidence(tau scaled) *evidence {
	n := l.form.Len()
	numbers := make([]scaled, 2*n)
	return &evidence{scales: l.scales, tau: tau, epsilon: l.scratch.Values(n), x: numbers[:n], weight: numbers[n:], mu: l.scratch.Matrix(n, n)}
}

func (l *ladder) inFloats() *evidence {
	n := l.form.Len()
	x, h := l.scratch.Matrix(n, n), l.scratch.Matrix(n, n)
	e := l.newEvidence(scaled{})
	if !l.form.Gram {
		l.productsOfBasis(e, x, h)
	} else if !l.productsOfGram(e, x, h) {
		return nil
	}
	diagonal := l.scratch.Values(n)
	for i := range n {
		kappa := 0.0
		for _, v := range x.Row(i)[:i+1] {
			kappa += math.Abs(v)
		}
		diagonal[i] = x.At(i, i)
		e.x[i], e.weight[i] = scaled{diagonal[i], 0}, scaled{kappa * diagonal[i], 0}
		h.Row(i)[i]--
		row := e.mu.Row(i)[:i]
		for j := range row {
			row[j] *= diagonal[j] * fmat.Pow2(max(l.scales[i]-l.scales[j], -500))
		}
	}
	e.measure(h)
	return e
}

// productsOfGram computes X, H, W (in e.mu) and τ from a Gram matrix.
func (l *ladder) productsOfGram(e *evidence, x, h fmat.Matrix) bool {
	n := l.form.Len()
	g := l.scratch.Matrix(n, n)
	l.form.M.ToFloats(g, dyadic.Exponents{Row: l.scales, Col: l.scales, Negate: true})
	// The conversion and two products, on entries that are at most 2.
	e.tau.mantissa = float64(2*n+2) * 0x1p-52
	h.Set(g)
	for i := range n {
		h.Row(i)[i] += e.tau.mantissa // lets most singular matrices pass
	}
	if !(g.Bound() <= 2) || !fmat.Cholesky(l.team, h) {
		return false
	}
	fmat.InvertLower(l.team, x, h)
	h.SetTranspose(x)
	fmat.Mul(l.team, e.mu, g, h, fmat.Set)
	fmat.Mul(l.team, h, x, e.mu, fmat.LowerA)
	return true
}

// productsOfBasis computes X, H, W (in e.mu) and τ through C = X·B.
func (l *ladder) productsOfBasis(e *evidence, x, h fmat.Matrix) {
	n, m := l.form.Len(), l.form.M.Cols()
	b, c, transposed := l.scratch.Matrix(n, m), l.scratch.Matrix(n, max(n, m)), l.scratch.Matrix(m, n)
	l.form.M.ToFloats(b, dyadic.Exponents{Row: l.scales, Negate: true})
	c.ColRange(m, c.Cols).Clear()
	c.ColRange(0, m).Set(b)
	fmat.LQ(l.team, c, n, 0)
	fmat.InvertLower(l.team, x, c.ColRange(0, n))
	c = c.ColRange(0, m)
	fmat.Mul(l.team, c, x, b, fmat.LowerA)
	transposed.SetTranspose(c)
	fmat.Mul(l.team, h, c, transposed, fmat.Set)
	fmat.Mul(l.team, e.mu, b, transposed, fmat.Set)
	e.tau.mantissa, e.viaC = float64(n+2*m+6)*0x1p-53, true
}

func (l *ladder) inFixedPoint() *evidence {
	n := l.form.Len()
	// A long vector must be known well enough to compare it with a short one.
	bits := l.precision + slices.Max(l.scales) - slices.Min(l.scales)
	g := l.form.Normalized(l.team, l.scales, bits+1).Truncate(dyadic.Exponents{All: -bits - 1})
	factor, ok := gso.Cholesky(l.team, g, l.precision-16, l.precision)
	if !ok {
		return nil
	}
	x := factor.X.Truncate(dyadic.Exponents{All: -l.precision / 2})
	w := dyadic.Mul(l.team, g, x.Transpose())
	residue := dyadic.Sub(l.team, dyadic.MulLower(l.team, x, w), dyadic.Identity(n))
	e := l.newEvidence(scaled{1, -bits})
	for i := range n {
		top, rowTop, kappa := x.Top(i, i), x.RowTop(i), 0.0
		if x.Sign(i, i) <= 0 {
			return nil
		}
		for j := range i + 1 {
			kappa += math.Abs(x.Float(i, j, -rowTop))
		}
		e.x[i] = scaled{x.Float(i, i, -top), top}
		e.weight[i] = scaled{kappa * e.x[i].mantissa, rowTop + top}
		for j := range i {
			e.mu.Row(i)[j] = w.Float(i, j, e.x[j].exponent+l.scales[i]-l.scales[j]) * e.x[j].mantissa
		}
	}
	floats := l.scratch.Matrix(n, n)
	residue.ToFloats(floats, dyadic.Exponents{})
	e.measure(floats)
	return e
}

// atLeast returns x·2^exponent for x ≥ 2^−500, or more where that might underflow.
func atLeast(x float64, exponent int) float64 { return x * fmat.Pow2(max(exponent, -400)) }

// measure sets ε from the lower half of the computed H − I; the true H is
// symmetric, so that half serves for both.
func (e *evidence) measure(residue fmat.Matrix) {
	squares, rounding := 0.0, 0.0
	for j := range e.epsilon {
		row := residue.Row(j)
		squares += 2*fmat.Dot(row[:j], row) + row[j]*row[j]
		// The errors τ·κ_i·κ_j have the Frobenius norm τ·Σκ_j²; for those via C see
		// the package comment.
		kappa := e.weight[j].mantissa / e.x[j].mantissa
		rounding += atLeast(e.tau.mantissa*kappa*kappa, e.tau.exponent+2*(e.weight[j].exponent-e.x[j].exponent))
		total := rounding
		if e.viaC {
			deviation := math.Sqrt(e.tau.mantissa * rounding)
			total = deviation*(2.2+deviation) + e.tau.mantissa*float64(j+1)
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
