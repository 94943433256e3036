package segment

import (
	"math"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// The ranks at which u lags a round behind l. Below them a round is too short to
// share (knap-100x1000). Above them pauses waste too many rounds, and the copies
// too much room (qary-512).
const (
	lagFrom = 96
	lagTo   = 320
)

// rounds runs the rounds of one reduction.
//
// The work on l has serial stretches and uneven segments, and u plays no part in it.
// So u may lag: a round's transforms are applied during the next, by threads that
// would wait. If u then turns out too large, l goes back to a copy.
type rounds struct {
	team  *par.Team
	l, u  fmat.Matrix
	limit float64

	lags    bool
	scratch fmat.Scratch
	// The transform is latest, or pending times that. Each of the two matrices is u or
	// its double.
	latest, spare fmat.Matrix
	steps         [2]step
	pending, next *step // pending may have no factors
	changed       bool  // before the pending step
}

// step is what a round did to l.
type step struct {
	scratch fmat.Scratch
	// These two last from round to round, so that their rows stay with their threads.
	before  fmat.Matrix // l, in its lower half
	z       fmat.Matrix // the transform that tidied
	factors []block     // in the order of their application
}

// block is a transform of some rows.
type block struct {
	Segment
	v    fmat.Matrix
	mode fmat.Mode
	// weight bounds the sum of the magnitudes in a row of v.
	weight float64
}

func newBlock(rows Segment, v fmat.Matrix, mode fmat.Mode) block {
	return block{rows, v, mode, v.Bound() * float64(v.Cols)}
}

func (r *rounds) release() {
	r.steps[0].scratch.Release()
	r.steps[1].scratch.Release()
	r.scratch.Release()
}

// run reduces the segments and tidies. It reports whether any changed, and whether
// the reduction must stop, for the reason in the outcome.
func (r *rounds) run(segments []Segment, delta float64) (out Outcome, stop bool) {
	if r.lags {
		return r.runAhead(segments, delta)
	}
	if out = Round(r.team, r.l, r.u, segments, delta, exactLimit); !out.Changed {
		return out, false
	}
	if r.changed = true; !Tidy(r.team, r.l, r.u) {
		return Outcome{true, Overflowed}, true
	}
	return Outcome{true, Paused}, r.u.Bound() > r.limit
}

func (r *rounds) runAhead(segments []Segment, delta float64) (out Outcome, stop bool) {
	if r.pending == nil {
		r.pending, r.next = &r.steps[0], &r.steps[1]
		for i := range r.steps {
			r.steps[i].before, r.steps[i].z = r.scratch.Matrix(r.l.Rows, r.l.Rows), r.scratch.Matrix(r.l.Rows, r.l.Rows)
		}
		r.latest, r.spare = r.u, r.scratch.Matrix(r.u.Rows, r.u.Cols)
	}
	var exact bool
	end := r.catchUp(func() { out, exact = r.next.take(r.team, r.l, segments, delta) })
	if end == Finished && exact {
		r.pending, r.next = r.next, r.pending
		return out, false
	}
	if end != Overflowed {
		setLower(r.team, r.l, r.next.before)
	}
	// Without the lag, a round that overflows still does what it can.
	if r.stopLagging(); end == Paused {
		return Outcome{true, Paused}, true
	}
	return r.run(segments, delta)
}

// settle makes u and l agree, for good. If that took a round back or passed the
// limit, it says so.
func (r *rounds) settle() End {
	end := Finished
	if r.lags && r.pending != nil {
		end = r.catchUp(func() {})
		r.stopLagging()
	}
	r.lags = false
	return end
}

func (r *rounds) stopLagging() {
	if r.lags = false; &r.latest.Data[0] != &r.u.Data[0] {
		fmat.Copy(r.team, r.u, r.latest)
	}
}

// catchUp applies the pending step while meanwhile runs. If the result would not be
// exact, it returns l to where that step began.
func (r *rounds) catchUp(meanwhile func()) End {
	s := r.pending
	if len(s.factors) == 0 {
		meanwhile()
		return Finished
	}
	var inexact, large atomic.Bool
	from, to, limit := r.latest, r.spare, r.limit
	r.team.Beside(meanwhile, (from.Cols+byColumns-1)/byColumns, func(k int) {
		lo, hi := k*byColumns, min((k+1)*byColumns, from.Cols)
		if bound := s.apply(to.ColRange(lo, hi), from.ColRange(lo, hi)); !(bound < exactLimit) {
			inexact.Store(true)
		} else if bound > limit {
			large.Store(true)
		}
	})
	if s.factors = nil; inexact.Load() {
		setLower(r.team, r.l, s.before)
		return Overflowed
	}
	if r.latest, r.spare, r.changed = to, from, true; large.Load() {
		return Paused
	}
	return Finished
}

// take runs a round on l alone, and keeps its transforms. It reports false, leaving l
// in disorder, if they would not be exact.
func (s *step) take(t *par.Team, l fmat.Matrix, segments []Segment, delta float64) (Outcome, bool) {
	s.scratch.Release()
	n := l.Rows
	s.factors = nil
	transforms := make([]fmat.Matrix, len(segments))
	for i, segment := range segments {
		transforms[i] = s.scratch.Matrix(segment.Hi-segment.Lo, segment.Hi-segment.Lo)
	}
	r := round{
		team: t, l: l, segments: segments, delta: delta, limit: exactLimit,
		accept: func(i int, v fmat.Matrix) bool {
			transforms[i].Set(v)
			return true
		},
		before: s.before, quotients: newQuotients(&s.scratch, l),
	}
	out := r.run()
	if !out.Changed {
		return out, true
	}
	tidy := tidying(l, s.z)
	if !tidy.finish(t, r.quotients.areSmall()) {
		return out, false
	}
	tidy.complete(t)
	for i, p := range r.parts {
		if p.Changed {
			s.factors = append(s.factors, newBlock(segments[i], transforms[i], fmat.Set))
		}
	}
	s.factors = append(s.factors, newBlock(Segment{0, n}, s.z, fmat.LowerA))
	return out, true
}

// apply sets to to the step's factors times from, and returns a bound on its entries.
// That is infinite if they are not exact.
func (s *step) apply(to, from fmat.Matrix) float64 {
	var scratch fmat.Scratch
	defer scratch.Release()
	old, product := scratch.Clone(from), scratch.Matrix(from.Rows, from.Cols)
	for k := range s.factors {
		f := &s.factors[k]
		c, b := product.RowRange(f.Lo, f.Hi), old.RowRange(f.Lo, f.Hi)
		if f.weight*b.Bound() < exactLimit {
			fmat.Mul(nil, c, f.v, b, f.mode)
		} else if !MulExact(nil, c, f.v, b, f.mode) {
			return math.Inf(1)
		}
		b.Set(c)
	}
	to.Set(old)
	return old.Bound()
}

// setLower copies the lower half of from.
func setLower(t *par.Team, to, from fmat.Matrix) {
	t.Ranges(to.Rows, sharedRank/2, func(lo, hi int) { copyLower(to, from, Segment{lo, hi}) })
}

// copyLower copies some rows, up to the diagonal.
func copyLower(to, from fmat.Matrix, rows Segment) {
	for i := rows.Lo; i < rows.Hi; i++ {
		copy(to.Row(i)[:i+1], from.Row(i))
	}
}
