package segment

import (
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// The ranks at which u lags a round behind l, unless rounds are joined. Below them a round
// is too short to share (knap-100x1000). Above them the copies take too much room (qary-512).
const (
	lagFrom = 96
	lagTo   = 320
)

// untidyLimit returns the limit on a transform that awaits Seysen reduction, given that on
// a tidy one. The reduction takes about 2 bits off a short transform, and 5 off a long one
// (qary-200x200).
func untidyLimit(limit float64) float64 { return limit * min(max(limit/0x1p19, 4), 32) }

// rounds runs the rounds of one reduction.
//
// The work on l has serial stretches and uneven segments, and u plays no part in it.
// So u may lag: a round's transforms are applied during the next, by threads that
// would wait. If u then turns out too large, l goes back to a copy. Seysen reduction
// then lags too, so that most of it runs beside the next round's segments.
type rounds struct {
	team  *par.Team
	l, u  fmat.Matrix
	limit float64

	joins   bool
	lags    bool
	untidy  bool // l awaits Seysen reduction
	scratch fmat.Scratch
	// The transform is latest, or pending times that. Each of the two matrices is u or
	// its double.
	latest, spare fmat.Matrix
	steps         [2]step
	pending, next *step // pending may have no factors
	changed       bool  // before the pending step
	// The pending step is being applied, and these say how that went.
	applying       par.Filler
	inexact, large atomic.Bool
}

func (r *rounds) release() {
	r.applying.Finish()
	r.steps[0].release()
	r.steps[1].release()
	r.scratch.Release()
}

// run reduces the segments and tidies, or while u lags, tidies for the round before. It
// reports whether any changed, and whether the reduction must stop, for the reason in
// the outcome.
func (r *rounds) run(segments []Segment, delta float64) (out Outcome, stop bool) {
	if r.lags {
		return r.runAhead(segments, delta)
	}
	if r.joins {
		return r.runJoined(segments, delta)
	}
	if !r.tidy() {
		return Outcome{true, Overflowed}, true
	}
	if out = Round(r.team, r.l, r.u, segments, delta, exactLimit); !out.Changed {
		return out, false
	}
	if r.changed, r.untidy = true, true; !r.tidy() {
		return Outcome{true, Overflowed}, true
	}
	return Outcome{true, Paused}, r.u.Bound() > r.limit
}

func (r *rounds) runJoined(segments []Segment, delta float64) (out Outcome, stop bool) {
	if out = joinedRound(r.team, r.l, r.u, segments, delta); !out.Changed {
		if !r.changed || out.End != Overflowed {
			return out, false
		}
		return Outcome{true, Paused}, true // a new transform may have the room
	}
	r.changed = true
	return Outcome{true, Paused}, r.u.Bound() > r.limit
}

// tidy makes up for a Seysen reduction that lagged, once u no longer does. It reports
// false if u would not stay exact.
func (r *rounds) tidy() bool {
	if r.untidy {
		r.untidy = !Tidy(r.team, r.l, r.u)
	}
	return !r.untidy
}

func (r *rounds) runAhead(segments []Segment, delta float64) (out Outcome, stop bool) {
	if r.pending == nil {
		r.pending, r.next = &r.steps[0], &r.steps[1]
		inverses := r.scratch.Matrix(r.l.Rows, r.l.Rows)
		for i := range r.steps {
			r.steps[i] = step{
				round:  round{team: r.team, l: r.l, limit: exactLimit},
				before: r.scratch.Matrix(r.l.Rows, r.l.Rows), z: r.scratch.Matrix(r.l.Rows, r.l.Rows), inverses: inverses,
			}
		}
		r.latest, r.spare = r.u, r.scratch.Matrix(r.u.Rows, r.u.Cols)
	}
	out, exact := r.next.begin(r.untidy, segments, delta)
	end := r.catchUp()
	if end == Finished && exact {
		r.pending, r.next, r.untidy = r.next, r.pending, out.Changed
		if r.startApplying(); out.Changed {
			r.pending.end()
		}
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
		end = r.catchUp()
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

// startApplying offers the pending step's work on u to threads that would wait.
func (r *rounds) startApplying() {
	s, from, to, limit := r.pending, r.latest, r.spare, untidyLimit(r.limit)
	if len(s.factors) == 0 {
		return
	}
	r.applying = r.team.Fill((from.Cols+byColumns-1)/byColumns, func(k int) {
		lo, hi := k*byColumns, min((k+1)*byColumns, from.Cols)
		if bound := s.apply(to.ColRange(lo, hi), from.ColRange(lo, hi)); !(bound < exactLimit) {
			r.inexact.Store(true)
		} else if bound > limit {
			r.large.Store(true)
		}
	})
}

// catchUp ends that work. If its result is not exact, it returns l to where the pending
// step began. Unless it says Finished, the lag must stop.
func (r *rounds) catchUp() End {
	s := r.pending
	if len(s.factors) == 0 {
		return Finished
	}
	r.applying.Finish()
	if s.factors = s.factors[:0]; r.inexact.Load() {
		setLower(r.team, r.l, s.before)
		r.untidy = true
		return Overflowed
	}
	if r.latest, r.spare, r.changed = r.spare, r.latest, true; r.large.Load() {
		return Paused
	}
	return Finished
}
