package segment

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
)

// slopes lists how many bits per vector the profile of a random lattice falls
// after reduction with each δ. The figures are rough, and steer only
// the choice of δ and of method.
var slopes = [...]struct{ delta, slope float64 }{
	{0.25, 1}, {0.3, 0.62}, {0.4, 0.35}, {0.5, 0.24}, {0.6, 0.17}, {0.75, 0.112}, {0.9, 0.076}, {0.99, 0.06}, {1, 0.059},
}

// Slope returns how many bits per vector a reduced profile typically falls.
func Slope(delta float64) float64 {
	for i, high := range slopes[1:] {
		if low := slopes[i]; delta <= high.delta {
			return low.slope + (high.slope-low.slope)*(delta-low.delta)/(high.delta-low.delta)
		}
	}
	return slopes[len(slopes)-1].slope
}

// DeltaFor is the inverse of [Slope], for δ in [0.3, 1].
func DeltaFor(slope float64) float64 {
	slope = min(slope, slopes[1].slope)
	for i, high := range slopes[1:] {
		if low := slopes[i]; slope >= high.slope {
			return low.delta + (high.delta-low.delta)*(slope-low.slope)/(high.slope-low.slope)
		}
	}
	return 1
}

// excess estimates the work that is left: how many bits the sum of the partial
// volumes must lose before the profile nowhere falls faster than slope. It is
// the area between the tilted partial sums and their convex minorant.
func excess(l fmat.Matrix, slope float64) float64 {
	type pool struct{ size, sum float64 }
	pools, area := make([]pool, 0, 64), 0.0
	for i := range l.Rows {
		p := pool{1, roughLog2(l.At(i, i)) + slope*float64(i)}
		for n := len(pools); n > 0 && pools[n-1].sum*p.size > p.sum*pools[n-1].size; n-- {
			before := pools[n-1]
			area += (before.sum*p.size - p.sum*before.size) / 2
			p, pools = pool{before.size + p.size, before.sum + p.sum}, pools[:n-1]
		}
		pools = append(pools, p)
	}
	return area
}

// roughLog2 is within 0.01 of log₂ x.
func roughLog2(x float64) float64 {
	e := fmat.Exponent(x)
	m := x*fmat.Pow2(-e) - 1
	return float64(e) + m + 0.344*m*(1-m)
}

// Fails reports whether two adjacent vectors fail Lovász's condition once they are
// size-reduced, given their μ and the ratio of their Gram–Schmidt lengths.
func Fails(mu, ratio, delta float64) bool {
	mu -= math.RoundToEven(mu)
	return ratio < 1 && ratio*ratio < delta-mu*mu
}

func anyFails(l fmat.Matrix, delta float64) bool {
	for k := 1; k < l.Rows; k++ {
		if unit := 1 / l.At(k-1, k-1); Fails(l.At(k, k-1)*unit, l.At(k, k)*unit, delta) {
			return true
		}
	}
	return false
}

// isSteep reports whether the Gram–Schmidt lengths differ so much that errors from
// the first columns could swamp the last (qary-512; qary-256 is not).
func isSteep(l fmat.Matrix) bool {
	least, most := l.At(0, 0), l.At(0, 0)
	for i := range l.Rows {
		least, most = min(least, l.At(i, i)), max(most, l.At(i, i))
	}
	return most > 0x1p22*least
}
