package segment

import (
	"cmp"
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Segment is the rows [Lo, Hi).
type Segment struct{ Lo, Hi int }

// Round reduces the projections of disjoint, rising segments in parallel. It only
// combines rows within a segment, so each segment may have a scale of its own.
func Round(t *par.Team, l, u fmat.Matrix, segments []Segment, delta, limit float64) Outcome {
	r := round{team: t, l: l, segments: segments, delta: delta, limit: limit}
	r.accept = func(i int, v fmat.Matrix) bool {
		return Apply(t, v, u.RowRange(segments[i].Lo, segments[i].Hi), fmat.Set)
	}
	return r.run()
}

// round is the work of [Round] on l.
//
// Moving a row to another core can cost as much as a step of the work on it. So each
// step is cut by rows, and the caller's thread always starts on the lower half.
type round struct {
	team         *par.Team
	l            fmat.Matrix
	segments     []Segment
	delta, limit float64
	// accept is offered the transform of segment i, which is dropped if it refuses.
	accept func(i int, v fmat.Matrix) bool
	// These two are optional, and need segments that cover l.
	before    fmat.Matrix // gets the old l, in its lower half
	quotients *quotients  // gets those of the new l, if that has changed

	parts []part
}

// part is what happened to one segment.
type part struct {
	Outcome
	reflections fmat.Reflections // made it triangular again, if it changed and has rows below
	scratch     fmat.Scratch     // holds those
}

func (r *round) run() (all Outcome) {
	r.parts = make([]part, len(r.segments))
	defer func() {
		for i := range r.parts {
			r.parts[i].scratch.Release()
		}
	}()
	n, upper := r.l.Rows, 0
	for _, s := range r.segments {
		if s.Lo+s.Hi < n {
			upper++
		}
	}
	r.team.Both(func() { r.reduceAll(upper, len(r.segments)) }, func() { r.reduceAll(0, upper) })
	for _, p := range r.parts {
		all = Outcome{all.Changed || p.Changed, max(all.End, p.End)}
	}
	if h := fmat.Half(n); all.Changed && n < sharedRank {
		r.reflect(nil, 0, n)
	} else if all.Changed {
		r.team.Both(func() { r.reflect(r.team, h, n) }, func() { r.reflect(r.team, 0, h) })
	}
	return all
}

// reduceAll reduces the segments [from, to), those with the most expected work first, so
// that the threads finish together.
func (r *round) reduceAll(from, to int) {
	type job struct {
		segment int
		work    float64
	}
	jobs := make([]job, to-from)
	for k, s := range r.segments[from:to] {
		jobs[k] = job{from + k, excess(r.l.View(s.Lo, s.Hi, s.Lo, s.Hi), Slope(r.delta)) + float64(s.Hi)}
	}
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(b.work, a.work) })
	r.team.For(len(jobs), func(k int) { r.reduce(jobs[k].segment) })
}

// reduce transforms the rows of segment i, and makes them triangular again.
func (r *round) reduce(i int) {
	s, p := r.segments[i], &r.parts[i]
	if r.before.Rows > 0 {
		copyLower(r.before, r.l, s)
	}
	p.Outcome = r.transform(i)
	if diagonal := r.l.View(s.Lo, s.Hi, s.Lo, s.Hi); p.Changed && s.Hi < r.l.Rows {
		p.reflections = fmat.NewReflections(&p.scratch, diagonal.Rows)
		p.reflections.Factor(r.team, diagonal)
	} else if p.Changed {
		fmat.LQ(r.team, diagonal, 0)
	}
	if r.quotients != nil {
		r.quotients.noteDiagonal(s)
	}
}

// transform reduces segment i, leaving its diagonal block dense.
func (r *round) transform(i int) Outcome {
	t, s := r.team, r.segments[i]
	diagonal := r.l.View(s.Lo, s.Hi, s.Lo, s.Hi)
	if !anyFails(diagonal, r.delta) {
		return Outcome{}
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	block, v := scratch.Clone(diagonal), scratch.Matrix(diagonal.Rows, diagonal.Rows)
	if !Seysen(t, block, v) {
		return Outcome{End: Overflowed}
	}
	out := ReduceWithin(t, block, v, r.delta, r.limit)
	if !out.Changed {
		return out
	}
	if !Tidy(t, block, v) || !r.accept(i, v) {
		return Outcome{End: Overflowed}
	}
	applyAccurately(t, v, r.l.View(s.Lo, s.Hi, 0, s.Hi), fmat.Set)
	return out
}

// reflect applies to the rows [from, to) the reflections of the segments above them.
func (r *round) reflect(t *par.Team, from, to int) {
	const size = 2 * byRows
	t.Parts((to-from+size-1)/size, func(k int) {
		lo, hi := max(from, to-(k+1)*size), to-k*size
		for i, s := range r.segments {
			if p := &r.parts[i]; p.Changed && s.Hi < hi {
				p.reflections.Apply(r.l.View(max(lo, s.Hi), hi, s.Lo, s.Hi))
			}
		}
		if r.quotients != nil {
			r.quotients.measure(Segment{lo, hi})
		}
	})
}
