package reduce

import (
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
	// Above highRank, even a reduced basis has a condition number near whitenFrom.
	highRank = 320
)

// strain returns the bits that a high rank takes from a step beyond its condition
// number. Without them, a round's errors can outgrow the basis (qary-1024).
func (d *damped) strain() float64 { return min(float64(max(0, d.l.n-400))/70, 9) }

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
// magnifies call for a fresh factor (qary-512, qary-1024).
func (d *damped) transformLimit() float64 {
	if d.condition+d.strain() > whitenFrom-4 {
		return fmat.Pow2(int(min(max(62-d.condition, 12), 20)))
	}
	// A large transform of a high rank has a large inverse, and errors grow with both. At
	// 2^26 some seeds of qary-512 come out with longer rows than they had.
	if d.l.n > highRank {
		return fmat.Pow2(min(24, int(52-3.5*d.strain())))
	}
	return fmat.Pow2(int(52 - d.condition))
}

// stepBits returns how far the damping may fall next.
func (d *damped) stepBits() int {
	if d.unfinished && d.whitens() && d.fallen > d.longest {
		// The damping is the last step's factor, and little of it is left but its errors.
		// Unless it falls below those, the step reduces them and not the lattice (qary-1024).
		return min(max(4, 68-int(d.condition)), 20-int(d.strain()))
	}
	if d.unfinished {
		return 4
	}
	// The first steps of a high rank already make a condition number that they do not see.
	felt := max(d.feltCondition(), min(6*d.strain(), whitened))
	return max(6, int(stepBudget-stepPenalty*felt-d.strain()-d.caution))
}

// roughDelta returns the δ for steps whose result later steps will overturn. A
// small δ gains more by each exchange, but leaves a steeper profile, which takes
// precision from the next step.
func (d *damped) roughDelta() float64 {
	const least, drop = 0.75, 10 // bits over the whole profile; from knap-100x1000
	return min(d.delta, max(least, segment.DeltaFor(drop/float64(d.l.n))))
}
