package certify

import (
	"math"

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
	l := newLadder(t, f, 128)
	defer l.scratch.Release()
	for l.precision < maxPrecision {
		e := l.next()
		// |log₂(1 ± ε)| < 1.6ε for ε ≤ 1/8.
		if e == nil || !e.holds(n-1) || 1.6*e.epsilon[n-1] > tolerance {
			continue
		}
		p, largest := Profile{Log2Norms: make([]float64, n)}, 64.0
		for j, x := range e.x {
			p.Log2Norms[j] = float64(e.scales[j]-x.exponent) - math.Log2(x.mantissa)
			largest = max(largest, math.Abs(p.Log2Norms[j]))
		}
		p.Error = 1.6*e.epsilon[n-1] + 0x1p-49*largest
		return p, true
	}
	return Profile{}, false
}
