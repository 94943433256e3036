// Package segment reduces a lattice that is given by a lower triangular float64
// basis, and whose profile fits that precision.
//
// Its decisions are heuristic, but its transforms are exact: they are integers
// held in float64, and every step that might round one is refused.
package segment

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Outcome says how a reduction ended.
type Outcome struct {
	Changed  bool // some vectors were exchanged
	Finished bool // no pair fails; otherwise the transform grew too large
}

// Reduce makes the rows of l meet Lovász's condition for delta < 1, keeping l
// lower triangular, and mirrors each row operation in the square integer matrix
// u. The rows should start out size-reduced or Seysen-reduced, and end so only
// roughly.
//
// Small or nearly reduced bases are swept directly. Others are cut in segments,
// at alternating offsets, which are reduced recursively and in parallel.
func Reduce(t *par.Team, l, u fmat.Matrix, delta float64) Outcome {
	return ReduceWithin(t, l, u, delta, exactLimit)
}

// ReduceWithin is [Reduce], but stops unfinished soon after an entry of u passes
// the limit. The rounding errors in l grow with u.
func ReduceWithin(t *par.Team, l, u fmat.Matrix, delta, limit float64) Outcome {
	n, out := l.Rows, Outcome{}
	size := max(minBlock, ((n+parts-1)/parts+7)&^7)
	for round, idle := 0, 0; anyFails(l, delta); round++ {
		work := 0.0
		if n > leafRank {
			work = excess(l, Slope(delta))
		}
		if n <= sweepRank && work <= sweepWork*float64(n*n) {
			last := sweep(t, l, u, delta)
			return Outcome{out.Changed || last.Changed, last.Finished}
		}
		goal := delta
		if idle < 2 {
			goal = min(delta, DeltaFor(rough*(Slope(delta)+12*work/float64(n*n*n))))
		}
		var segments []Segment
		for lo, hi := 0, size-round%2*(size/2&^7); lo < n; lo, hi = hi, hi+size {
			segments = append(segments, Segment{lo, min(hi, n)})
		}
		step := Round(t, l, u, segments, goal)
		Stats.Rounds.Add(1)
		if !step.Changed {
			if idle++; idle == 4 {
				return Outcome{out.Changed, step.Finished}
			}
			continue
		}
		out.Changed, idle = true, min(idle, 2)&^1
		if !Tidy(t, l, u, fmat.Matrix{}) || u.Bound() > limit {
			return out
		}
	}
	out.Finished = true
	return out
}

// Segment is the rows [Lo, Hi).
type Segment struct{ Lo, Hi int }

// Round reduces the projections of disjoint segments in parallel. It only
// combines rows within a segment, so each segment may have a scale of its own.
func Round(t *par.Team, l, u fmat.Matrix, segments []Segment, delta float64) Outcome {
	outcomes := make([]Outcome, len(segments))
	t.For(len(segments), func(i int) { outcomes[i] = segments[i].reduce(t, l, u, delta) })
	t.For(len(segments), func(i int) {
		if s := segments[i]; outcomes[i].Changed {
			fmat.LQ(t, l.View(s.Lo, l.Rows, s.Lo, s.Hi), s.Hi-s.Lo, 0)
		}
	})
	all := Outcome{Finished: true}
	for _, o := range outcomes {
		all = Outcome{all.Changed || o.Changed, all.Finished && o.Finished}
	}
	return all
}

// reduce transforms the segment's rows, leaving its diagonal block dense.
func (s Segment) reduce(t *par.Team, l, u fmat.Matrix, delta float64) Outcome {
	block := l.View(s.Lo, s.Hi, s.Lo, s.Hi)
	if !anyFails(block, delta) {
		return Outcome{Finished: true}
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	block, v := scratch.Clone(block), scratch.Matrix(block.Rows, block.Rows)
	if !Seysen(t, block, v, scratch.Matrix(v.Rows, v.Rows)) {
		return Outcome{}
	}
	out := Reduce(t, block, v, delta)
	uRows, lRows := u.RowRange(s.Lo, s.Hi), l.View(s.Lo, s.Hi, 0, s.Hi)
	if !out.Changed || !Tidy(t, block, v, fmat.Matrix{}) || !Apply(t, v, uRows, fmat.Set) {
		return Outcome{Finished: out.Finished && !out.Changed}
	}
	applyAccurately(t, v, lRows, fmat.Set)
	return out
}

// Tidy Seysen-reduces l and mirrors that in u. Unless x is empty, it is set to
// the inverse of the new l. If u would not stay exact, Tidy reports false and
// changes neither l nor u.
func Tidy(t *par.Team, l, u, x fmat.Matrix) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	reduced, z := scratch.Clone(l), scratch.Matrix(l.Rows, l.Rows)
	if x.Rows == 0 {
		x = scratch.Matrix(l.Rows, l.Rows)
	}
	if !Seysen(t, reduced, z, x) || !Apply(t, z, u, fmat.LowerA) {
		return false
	}
	if l.Rows > accRank {
		applyAccurately(t, z, l, fmat.LowerA|fmat.LowerB)
	} else {
		l.Set(reduced)
	}
	return true
}
