package certify

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// Profile is the base-2 logarithms of the Gram–Schmidt lengths, each proved
// within Error of the truth.
type Profile struct {
	Log2Norms []float64
	Error     float64
}

// Unlimited as a precision makes [ProfileOf] go on until it succeeds, which it
// does exactly if the vectors are independent.
const Unlimited = math.MaxInt

// ProfileOf returns the profile with an error of about tolerance or less, for a
// tolerance in [2^−40, 0.1]. That proves the Gram matrix positive definite. It
// reports false if it has failed at maxPrecision bits or more.
func ProfileOf(t *par.Team, f gso.Form, tolerance float64, maxPrecision int) (Profile, bool) {
	n := f.Len()
	if n == 0 {
		return Profile{}, true
	}
	if !f.Gram && isTriangular(f.M) {
		return profileFrom(n, 0, func(j int) float64 {
			top := f.M.Top(j, j)
			return float64(top) + math.Log2(math.Abs(f.M.Float(j, j, -top)))
		}), true
	}
	l := newLadder(t, f, 128)
	l.lengthsOnly = true
	defer l.release()
	for l.precision < maxPrecision {
		e := l.next()
		// |log₂(1 ± ρ)| < 1.6ρ for ρ ≤ 1/8.
		if e == nil || !e.holds(n-1) || 1.6*slices.Max(e.rho) > tolerance {
			continue
		}
		return profileFrom(n, 1.6*slices.Max(e.rho), func(j int) float64 {
			return float64(e.scales[j]-e.x[j].exponent) - math.Log2(e.x[j].mantissa)
		}), true
	}
	return Profile{}, false
}

// profileFrom adds the rounding of the logarithms to their error.
func profileFrom(n int, err float64, log2Norm func(j int) float64) Profile {
	p, largest := Profile{Log2Norms: make([]float64, n)}, 64.0
	for j := range n {
		p.Log2Norms[j] = log2Norm(j)
		largest = max(largest, math.Abs(p.Log2Norms[j]))
	}
	p.Error = err + 0x1p-49*largest
	return p
}

// isTriangular reports whether each row ends in a nonzero diagonal entry, which is
// then its Gram–Schmidt length however ill-conditioned the basis is.
func isTriangular(b dyadic.Matrix) bool {
	for i := range b.Rows() {
		if i == b.Cols() || b.Sign(i, i) == 0 {
			return false
		}
		for j := i + 1; j < b.Cols(); j++ {
			if b.Sign(i, j) != 0 {
				return false
			}
		}
	}
	return true
}
