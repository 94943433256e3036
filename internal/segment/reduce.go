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

// Thresholds from the benchmarks qary-100x100, qary-200x200 and qary-256, none of
// which is sensitive to them within a factor of two unless that is noted.
const (
	leafRank         = 64  // always swept
	sweepRank        = 160 // never swept above: size reduction would cost too many bits
	sweepWork        = 0.1 // between those, swept if the excess is below this times rank²
	leftWork         = 0.2 // times rank², for [Approach]; at 0.4 qary-200x200 takes twice the steps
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
	Nearly                // little work is left, and [Approach] was asked for
	Paused                // the transform passed its limit
	Overflowed            // the transform would not have stayed exact
)

// Reduce makes the rows of l meet Lovász's condition for delta < 1, keeping l
// lower triangular, and mirrors each row operation in the square integer matrix
// u. The rows should start out size-reduced or Seysen-reduced. They need not end so, and
// a caller that goes on with them must see to that.
//
// Small or nearly reduced bases are swept directly. Others are cut in segments,
// at alternating offsets, which are reduced recursively and in parallel.
func Reduce(t *par.Team, l, u fmat.Matrix, delta float64) Outcome {
	return ReduceWithin(t, l, u, delta, exactLimit)
}

// ReduceWithin is [Reduce], but pauses soon after an entry of u passes the limit.
// The rounding errors in l grow with u.
func ReduceWithin(t *par.Team, l, u fmat.Matrix, delta, limit float64) Outcome {
	return reduce(t, l, u, delta, limit, false)
}

// Approach is [ReduceWithin] for a result that later work will overturn. It may leave
// out the last exchanges, which take a serial sweep or many rounds that do little.
func Approach(t *par.Team, l, u fmat.Matrix, delta, limit float64) Outcome {
	return reduce(t, l, u, delta, limit, true)
}

func reduce(t *par.Team, l, u fmat.Matrix, delta, limit float64, mayLeave bool) Outcome {
	n, rough := l.Rows, true
	if n <= leafRank {
		if !anyFails(l, delta) {
			return Outcome{}
		}
		return sweep(t, l, u, delta)
	}
	r := rounds{team: t, l: l, u: u, limit: limit, joins: limit >= LeastJoinedLimit && Joins(l)}
	r.lags = lagFrom <= n && n <= lagTo && !r.joins
	defer r.release()
	var before End // of the last round, which had other cuts
	for round, idle := firstRound(l, delta), 0; ; round++ {
		work, fails := 0.0, anyFails(l, delta)
		if fails {
			work = excess(l, Slope(delta))
		}
		sweeps := n <= sweepRank && work <= sweepWork*float64(n*n)
		leaves := mayLeave && r.changed && work <= leftWork*float64(n*n)
		switch {
		case r.lags && (sweeps || leaves || !fails):
			if r.settle() == Paused {
				return Outcome{true, Paused}
			}
			continue // l may have gone back a round
		case !fails:
			return Outcome{r.changed, Finished}
		case leaves:
			return Outcome{true, Nearly}
		case sweeps && !r.tidy():
			return Outcome{true, Overflowed}
		case sweeps:
			last := sweep(t, l, u, delta)
			return Outcome{r.changed || last.Changed, last.End}
		}
		// While the whole is steep, segments need only be flatter than that.
		goal := delta
		if rough {
			goal = min(delta, DeltaFor(roughShare*(Slope(delta)+12*work/float64(n*n*n))))
		}
		out, stop := r.run(segmentsOf(n, round), goal)
		switch idle++; {
		case stop:
			return out
		case out.Changed:
			idle = 0
		case idle == 2 && rough:
			idle, rough = 0, false
		case idle == 2:
			r.settle() // nothing is pending after two idle rounds
			return Outcome{r.changed, max(before, out.End)}
		}
		before = out.End
	}
}

// firstRound returns the parity whose segments hold more work. A reduction that pauses
// after one round thus goes on with the other cuts.
func firstRound(l fmat.Matrix, delta float64) int {
	if l.Rows <= sweepRank {
		return 0
	}
	var work [2]float64
	for round := range work {
		for _, s := range segmentsOf(l.Rows, round) {
			work[round] += excess(l.View(s.Lo, s.Hi, s.Lo, s.Hi), Slope(delta))
		}
	}
	if work[1] > work[0] {
		return 1
	}
	return 0
}

// segmentsOf cuts n rows for a round. Odd and even rounds move the cuts apart by
// half a segment. Each has one long segment and one short, which together take about
// as long as the other two.
func segmentsOf(n, round int) []Segment {
	size, lo := max(leastSegment, n/segmentsPerRound), 0
	segments := make([]Segment, 0, segmentsPerRound)
	for k := 1; k < segmentsPerRound; k++ {
		if hi := (size*(4*k+1-round%2*2)/4 + 4) &^ 7; hi+8 <= n {
			segments, lo = append(segments, Segment{lo, hi}), hi
		}
	}
	return append(segments, Segment{lo, n})
}
