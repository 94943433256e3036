package reduce

import (
	"cmp"
	"slices"
)

// aimMargin is the fraction of the way from δ to 1 that floats aim for.
const aimMargin = 1.0 / 32

// byLifting reduces a list of coordinate vectors in float64. It returns finished
// or stuck.
func (r *reducer) byLifting() state {
	r.dropZeros()
	r.sortByLength()
	// At most cols vectors survive a reduction, so a tall matrix is fed in batches.
	batch := 2*r.form.M.Cols() + 16
	waiting := r.split(min(batch, r.form.Len()))
	for {
		outcome := r.liftWhileItHelps()
		if waiting.form.Len() == 0 {
			return outcome
		}
		if outcome == stuck || r.form.Len() > r.form.M.Cols() {
			r.join(waiting)
			return stuck
		}
		next := waiting
		waiting = next.split(min(batch-r.form.Len(), next.form.Len()))
		r.join(next)
		r.sortByLength()
	}
}

// sortByLength puts vectors that are much shorter than others first.
func (r *reducer) sortByLength() {
	scales := r.form.Scales()
	if len(scales) == 0 || spread(scales) <= 2*levelSlack {
		return
	}
	order := indices(len(scales))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(scales[i], scales[j]) })
	r.pick(order)
}

// liftWhileItHelps starts afresh when rounding errors have spoilt the damping, for
// as long as each attempt shortens the vectors by a step's worth on average.
func (r *reducer) liftWhileItHelps() state {
	for {
		before := r.totalBits()
		if outcome := r.liftAll(); outcome == finished || r.totalBits() > before-8*r.form.Len() {
			return outcome
		}
		r.dropZeros()
		r.sortByLength()
	}
}

func (r *reducer) totalBits() int {
	sum := 0
	for i := range r.form.Len() {
		sum += max(0, r.form.M.RowTop(i))
	}
	return sum
}

// liftAll lowers the damping until it is negligible or float64 gives out.
func (r *reducer) liftAll() state {
	if r.form.Len() < 2 {
		return finished
	}
	d := newDamped(r.team, r.form.Scales(), r.aim(aimMargin))
	longest := slices.Max(d.scales)
	if r.Progress != nil {
		d.onStep = func() {
			fraction := float64(d.fallen) / float64(longest+maxStep)
			if fraction >= 1 {
				fraction = -1
			}
			r.report("reducing", fraction)
		}
	}
	// By Hadamard's inequality no condition number has more bits than this.
	limit := 2*d.l.Rows*(longest+8) + 64*maxStep
	for d.state < finished {
		// A lift ends early if it may, and pays only while it can drop most bits.
		bits := 1 + r.form.M.MaxTop()/topDiv
		if d.fallen > limit {
			return stuck
		}
		grades := d.scales
		if u := d.lift(r.form.M, bits); !u.isIdentity() {
			r.apply(u.value(), grades)
		}
		zeros := 0
		for zeros < r.form.Len() && r.isZero(zeros) {
			zeros++
		}
		r.dropZerosBefore(zeros)
		if d.dropLeading(zeros); r.form.Len() < 2 {
			return finished
		}
	}
	r.sizeReduced = d.sizeReduced
	return d.state
}
