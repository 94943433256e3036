package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/segment"
)

// This file decides how much one step of a lift attempts. It affects only speed.

const (
	// maxStep bounds the bits of one step.
	maxStep = 48
	// maxStalls ends a reduction that only rounding errors keep alive.
	maxStalls = 8
	// A step takes stepBudget bits, less stepPenalty for each bit of the condition
	// number. Longer ones let errors show on knap-100x1000 and qary-200x200.
	stepBudget  = 44
	stepPenalty = 1.3
	// Above the condition number whitenFrom, in bits, a step takes the dearer way of
	// [damped.factor], and then feels only whitened bits of it (qary-512).
	whitenFrom = 26
	whitened   = 20
	// Above highRank, a steep basis has joined rounds, and a step seldom ends its work.
	highRank = segment.JoinedAbove
	// Above highestRank, what a finished pass leaves undone is rounding (qary-1024).
	highestRank = 512
	// Joined rounds let a transform grow to joinedLimit, beyond which it is dear to keep exact
	// (qary-512). The rows around a window do feel its transform (ntru-512x60).
	joinedLimit       = 0x1p38
	joinedWindowLimit = segment.LeastJoinedLimit
)

// strain returns the bits that a high rank takes from a step beyond its condition
// number. Its first steps already make a condition number that they do not see (qary-1024).
func (d *damped) strain() float64 { return min(float64(max(0, d.l.N-400))/70, 9) }

// whitens reports whether the next step takes the dearer way of [damped.factor].
func (d *damped) whitens() bool { return d.condition+d.strain() > whitenFrom }

// feltCondition returns the bits that a step loses to the condition number.
func (d *damped) feltCondition() float64 {
	if d.whitens() {
		return whitened
	}
	return d.condition
}

// transformLimit returns how large a transform may grow before the errors that it
// magnifies call for a fresh factor (qary-256).
func (d *damped) transformLimit() float64 {
	if d.condition > whitenFrom-4 {
		return fmat.Pow2(int(min(max(62-d.condition, 12), 20)))
	}
	return fmat.Pow2(int(52 - d.condition))
}

// stepBits returns how far the damping may fall next.
func (d *damped) stepBits() int {
	if d.l.N > highRank && d.whitens() {
		return max(4, d.steepBits()-int(d.caution))
	}
	if d.unfinished && d.whitens() && d.fallen > d.longest {
		// The damping is the last step's factor, and little of it is left but its errors.
		// Unless it falls below those, the step reduces them and not the lattice.
		return min(max(4, 68-int(d.condition)), 20)
	}
	if d.unfinished {
		return 4
	}
	felt := max(d.feltCondition(), min(6*d.strain(), whitened))
	return max(6, int(stepBudget-stepPenalty*felt-d.strain()-d.caution))
}

// steepBits is stepBits for a whitened step of high rank. The figures are from qary-1024,
// qary-640x50 and qary-768x60.
func (d *damped) steepBits() int {
	const usual, mostExtra, floatBits, steepest = 22, 24, 48, 30
	if d.fallen > 0 && d.ruled < float64(d.l.N)/16 {
		// Little is left of the damping but the last factor's errors, which grow with the
		// condition number. Unless it falls below those, the step reduces them too.
		return usual + min(max(0, int(d.condition)-floatBits), mostExtra)
	}
	// The step adds its bits to a fall that a segment's transform must then hold.
	return min(usual, steepest-d.segmentFall())
}

// segmentFall returns the most bits that the profile falls within a quarter of its length.
func (d *damped) segmentFall() int {
	profile, most := make([]int, d.l.N), 0
	for i := range profile {
		profile[i] = d.scales[i] + fmat.Exponent(d.l.Row(i)[i])
		most = max(most, slices.Max(profile[max(0, i-d.l.N/4):i+1])-profile[i])
	}
	return most
}

// roughDelta returns the δ for steps whose result later steps will overturn. A
// small δ gains more by each exchange, but leaves a steeper profile, which takes
// precision from the next step.
func (d *damped) roughDelta() float64 {
	const least, drop = 0.75, 10 // bits over the whole profile; from knap-100x1000
	return min(d.delta, max(least, segment.DeltaFor(drop/float64(d.l.N))))
}
