package certify

import (
	"math"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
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
