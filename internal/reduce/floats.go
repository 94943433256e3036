package reduce

import (
	"cmp"
	"slices"

	"github.com/rooster-math/rooster/internal/segment"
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
		r.shortenFewColumns()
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

// sortByLength puts vectors first that are clearly shorter than others. Those of
// similar lengths keep their order, which may be a reduced one.
func (r *reducer) sortByLength() {
	scales := r.scales()
	// A class ends at a gap in the scales, or when it has grown too wide.
	var starts []int
	distinct := slices.Compact(slices.Sorted(slices.Values(scales)))
	for k, scale := range distinct {
		if k == 0 || scale > distinct[k-1]+1 || scale > starts[len(starts)-1]+2*levelSlack {
			starts = append(starts, scale)
		}
	}
	if len(starts) < 2 {
		return
	}
	class := func(i int) int {
		next, _ := slices.BinarySearch(starts, scales[i]+1)
		return next
	}
	order := indices(len(scales))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(class(i), class(j)) })
	r.pick(order)
}

// liftWhileItHelps starts afresh when rounding errors have spoilt the damping, for
// as long as each attempt shortens the vectors by a step's worth on average. At a high
// rank the next rung is ten times slower (qary-512), so one useless attempt is forgiven.
func (r *reducer) liftWhileItHelps() state {
	for forgiving := r.form.Len() > highRank; ; {
		before := r.totalBits()
		outcome := r.liftAll()
		helped := r.totalBits() <= before-8*r.form.Len()
		if outcome == finished || !helped && !forgiving {
			return outcome
		}
		forgiving = forgiving && helped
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
	// A δ so small that the profile would grow too steep for float64 saves no time
	// (qary-200x200 at δ = 0.3), and a larger one meets the goal too.
	const maxDrop = 16
	delta := max(r.aim(aimMargin), min(segment.DeltaFor(maxDrop/float64(r.form.Len())), 0.95))
	d := newDamped(r.team, r.scales(), delta)
	if r.Progress != nil {
		d.onStep = func() {
			fraction := float64(d.fallen) / float64(d.longest+maxStep)
			if fraction >= 1 {
				fraction = -1
			}
			r.report("reducing", fraction)
		}
	}
	// By Hadamard's inequality no condition number has more bits than this.
	limit := 2*d.l.N*(d.longest+8) + 64*maxStep
	for d.state < finished {
		if d.fallen > limit {
			return stuck
		}
		grades := d.scales
		if u := d.advance(r.form.M); !u.isIdentity() {
			r.applyChain(u, grades)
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
	r.size = d.size
	return d.state
}
