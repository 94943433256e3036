// Package segment reduces a lattice that is given by a lower triangular float64
// basis, and whose profile fits that precision.
//
// Its decisions are heuristic, but its transforms are exact: they are integers
// held in float64, and every step that might round one is refused.
package segment

import (
	"cmp"
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Thresholds from the benchmarks qary-100x100, qary-200x200 and qary-256, none of
// which is sensitive to them within a factor of two.
const (
	leafRank         = 64  // always swept
	sweepRank        = 160 // never swept above: size reduction would cost too many bits
	sweepWork        = 0.1 // between those, swept if the excess is below this times rank²
	segmentsPerRound = 4
	leastSegment     = 32
	roughShare       = 0.3 // of the whole's slope, for its segments
)

// Outcome says how a reduction went.
type Outcome struct {
	Changed bool // some vectors were exchanged
	End     End
}

// End is the reason why a reduction stopped, from the best to the worst.
type End int

// The reasons.
const (
	Finished   End = iota // no pair fails
	Paused                // the transform passed its limit
	Overflowed            // the transform would not have stayed exact
)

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

// ReduceWithin is [Reduce], but pauses soon after an entry of u passes the limit.
// The rounding errors in l grow with u.
func ReduceWithin(t *par.Team, l, u fmat.Matrix, delta, limit float64) Outcome {
	n, changed, rough := l.Rows, false, true
	for round, idle := 0, 0; anyFails(l, delta); round++ {
		work := 0.0
		if n > leafRank {
			work = excess(l, Slope(delta))
		}
		if n <= sweepRank && work <= sweepWork*float64(n*n) {
			last := sweep(t, l, u, delta)
			return Outcome{changed || last.Changed, last.End}
		}
		// While the whole is steep, segments need only be flatter than that.
		goal := delta
		if rough {
			goal = min(delta, DeltaFor(roughShare*(Slope(delta)+12*work/float64(n*n*n))))
		}
		step := Round(t, l, u, segmentsOf(n, round), goal, exactLimit)
		if !step.Changed {
			if idle++; idle == 2 && !rough {
				return Outcome{changed, step.End}
			} else if idle == 2 {
				idle, rough = 0, false
			}
			continue
		}
		changed, idle = true, 0
		if !Tidy(t, l, u) {
			return Outcome{true, Overflowed}
		}
		if bound(t, u) > limit {
			return Outcome{true, Paused}
		}
	}
	return Outcome{changed, Finished}
}

// segmentsOf cuts n rows for a round. Odd and even rounds move the cuts apart by
// half a segment. Each has one long segment and one short, which together take about
// as long as the other two.
func segmentsOf(n, round int) []Segment {
	count := min(segmentsPerRound, (n+leastSegment-1)/leastSegment)
	segments := make([]Segment, count)
	for k := 1; k < count; k++ {
		cut := (n*(4*k+1-round%2*2)/(4*count) + 4) &^ 7
		segments[k-1].Hi, segments[k].Lo = cut, cut
	}
	segments[count-1].Hi = n
	return segments
}

// Segment is the rows [Lo, Hi).
type Segment struct{ Lo, Hi int }

// Round reduces the projections of disjoint segments in parallel. It only
// combines rows within a segment, so each segment may have a scale of its own.
func Round(t *par.Team, l, u fmat.Matrix, segments []Segment, delta, limit float64) Outcome {
	outcomes := make([]Outcome, len(segments))
	order := longestFirst(l, segments, delta)
	t.For(len(segments), func(k int) { outcomes[order[k]] = segments[order[k]].reduce(t, l, u, delta, limit) })
	t.For(len(segments), func(i int) {
		if s := segments[i]; outcomes[i].Changed {
			fmat.LQ(t, l.View(s.Lo, l.Rows, s.Lo, s.Hi), s.Hi-s.Lo, 0)
		}
	})
	var all Outcome
	for _, o := range outcomes {
		all = Outcome{all.Changed || o.Changed, max(all.End, o.End)}
	}
	return all
}

// longestFirst orders the segments by their expected work, so that the threads
// finish together.
func longestFirst(l fmat.Matrix, segments []Segment, delta float64) []int {
	order, work := make([]int, len(segments)), make([]float64, len(segments))
	for i, s := range segments {
		order[i], work[i] = i, excess(l.View(s.Lo, s.Hi, s.Lo, s.Hi), Slope(delta))+float64(s.Hi)
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(work[j], work[i]) })
	return order
}

// reduce transforms the segment's rows, leaving its diagonal block dense.
func (s Segment) reduce(t *par.Team, l, u fmat.Matrix, delta, limit float64) Outcome {
	block := l.View(s.Lo, s.Hi, s.Lo, s.Hi)
	if !anyFails(block, delta) {
		return Outcome{}
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	block, v := scratch.Clone(block), scratch.Matrix(block.Rows, block.Rows)
	if !Seysen(t, block, v) {
		return Outcome{End: Overflowed}
	}
	out := ReduceWithin(t, block, v, delta, limit)
	if !out.Changed {
		return out
	}
	if !Tidy(t, block, v) || !Apply(t, v, u.RowRange(s.Lo, s.Hi), fmat.Set) {
		return Outcome{End: Overflowed}
	}
	applyAccurately(t, v, l.View(s.Lo, s.Hi, 0, s.Hi), fmat.Set)
	return out
}

// Tidy Seysen-reduces l and mirrors that in u. If u would not stay exact, it
// reports false and changes neither.
func Tidy(t *par.Team, l, u fmat.Matrix) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	n := l.Rows
	if n < sharedRank {
		t = nil
	}
	s := seysen{l: l, z: scratch.Matrix(n, n), onlyZ: n > roughRank || n > sweepRank && isSteep(l)}
	var before fmat.Matrix
	if !s.onlyZ {
		before = scratch.Matrix(n, n)
	}
	if !s.run(t, largestQuotient(t, l, before)) || !Apply(t, s.z, u, fmat.LowerA) {
		for i := range before.Rows {
			copy(l.Row(i)[:i+1], before.Row(i))
		}
		return false
	}
	if s.onlyZ {
		applyAccurately(t, s.z, l, fmat.LowerA|fmat.LowerB)
	}
	return true
}

// roughRank is the highest rank at which [Tidy] may keep the basis as Seysen's
// recursion rounded it (qary-1024).
const roughRank = 512
