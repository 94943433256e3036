package relation

import (
	"math"

	"github.com/rooster-math/rooster/internal/relate"
)

// track is a search among the polynomials in x^stride. First its precision rises
// at a fixed degree. Then its degree falls at full precision, since a polynomial
// of lower degree needs fewer digits.
type track struct {
	stride         int
	degree, lowest int // in x^stride
	// graded expects the coefficients to grow as the powers of β fall, as they do
	// when the conjugates are about as small. Otherwise all are expected alike.
	graded bool
	// handicap delays a track that is unlikely to succeed. It affects only speed.
	handicap float64

	bits    int // used so far
	lattice relate.Lattice
}

// From BenchmarkDense and BenchmarkNone.
const (
	rungRatio     = 4 // of the degrees at which tracks start
	sweepHandicap = 16
	sweepShare    = 32 // a degree falls by this share of itself, or by 1
	sideHandicap  = 64 // of the tracks that only save digits
)

// reach returns the highest degree at which LLL could pick out any polynomial from
// the given number of bits: each coefficient takes one, and more as the rank rises.
func reach(bits float64) int {
	return int(20 * (math.Sqrt(1+bits/10) - 1)) // n·(1 + n/40) = bits
}

// plan returns the tracks that together cover all degrees up to the given one. The
// first has the highest degree.
func (s *search) plan(degree int) []*track {
	bits := float64(s.parts) * s.matched
	limit := reach(bits)
	var tracks []*track
	// A polynomial with the root β has a coefficient of about 1/|β| at the least.
	for stride := 1; stride <= min(degree, 4*limit) && float64(stride)*s.decay < bits; stride++ {
		top, handicap := min(min(degree, 4*limit)/stride, limit), float64(stride*stride)
		for d := top; stride == 1 && d > 0; d /= rungRatio {
			tracks = append(tracks, &track{stride: 1, degree: d, lowest: d/rungRatio + 1, handicap: min(float64(top/d), 2)})
		}
		if stride > 1 {
			tracks = append(tracks, &track{stride: stride, degree: top, lowest: 1, handicap: sideHandicap * handicap})
		}
		// Grading by less than a few bits finds the same, and too much uses up the digits.
		decay := float64(stride) * s.decay
		for top > 0 && float64(top*(top+1)/2)*decay > bits {
			top--
		}
		if lowest := max(math.Ceil(3/decay), 1); float64(top) >= lowest {
			tracks = append(tracks, &track{stride: stride, degree: top, lowest: int(lowest), graded: true, handicap: sideHandicap * handicap})
		}
	}
	return tracks
}

// cheapest returns the index of the track that will have cost least after its next step.
func cheapest(tracks []*track, full int) int {
	best, least := 0, unbounded
	for i, tr := range tracks {
		n := float64(tr.degree + 3)
		cost := tr.handicap * n * math.Sqrt(n) * float64(nextPrecision(tr.bits, full, tr.degree+1))
		if tr.bits == full {
			cost *= sweepHandicap
		}
		if cost < least {
			best, least = i, cost
		}
	}
	return best
}
