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
	rho     []float64
	leak    []float64 // ρ, unless W has been corrected to the second order
	x       []scaled  // the diagonal of X
	// For j < i, mu[i][j] is W_ij·X_jj·2^(scales[i] − scales[j]), but for rounding
	// errors of at most slack[j]·2^reach[i] + floor.
	mu    fmat.Matrix
	slack []scaled
	reach []int
	floor float64
}

// atLeast returns x·2^exponent for x ≥ 2^−500, or more where that might underflow.
func atLeast(x float64, exponent int) float64 { return x * fmat.Pow2(max(exponent, -400)) }

// residue notes rows of the computed H − I, from row lo on. Only their entries up to
// the diagonal count: the true H is symmetric, so that half serves for both.
func (e *evidence) residue(lo int, rows fmat.Matrix) {
	for i := range rows.Rows {
		row := rows.Row(i)[:lo+i+1]
		e.rho[lo+i] = math.Sqrt(fmat.Dot(row, row))
	}
}

// measure sets ε, ρ and the leak, after residue has seen every row.
func (e *evidence) measure(tau scaled, kappa []scaled, viaC bool) {
	squares, sum := 0.0, 0.0
	for j, length := range e.rho {
		squares += 2 * length * length
		// The errors τ·κ_i·κ_j have the Frobenius norm τ·Σκ_j²; for those via C see
		// the package comment.
		term := atLeast(tau.mantissa*kappa[j].mantissa*kappa[j].mantissa, tau.exponent+2*kappa[j].exponent)
		sum += term
		inBlock, inRow, rows := sum, math.Sqrt(term)*math.Sqrt(sum), float64(j+1)
		if viaC {
			d := math.Sqrt(tau.mantissa * sum)
			inBlock, inRow = d*(2.2+d)+tau.mantissa*rows, d*(2.2+d)+tau.mantissa*math.Sqrt(rows)
		}
		e.epsilon[j] = safety * (math.Sqrt(squares) + inBlock + rows*dyadic.FloatFloor)
		e.rho[j] = min(e.epsilon[j], safety*8/7*(length+inRow+rows*dyadic.FloatFloor))
	}
	copy(e.leak, e.rho)
}

// holds reports whether the bound applies up to vector j.
func (e *evidence) holds(j int) bool { return e.epsilon[j] <= maxEpsilon }

// fall returns the mantissa and exponent of X_jj/X_{j−1,j−1} at the true scales,
// which is about ‖b*_{j−1}‖/‖b*_j‖.
func (e *evidence) fall(j int) (float64, int) {
	return e.x[j].mantissa / e.x[j-1].mantissa, e.x[j].exponent - e.scales[j] - e.x[j-1].exponent + e.scales[j-1]
}
