package segment

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// step is a round on l alone, with the Seysen reduction before it. It keeps their
// transforms for later.
type step struct {
	round
	// These last from round to round, so that their rows stay with their threads.
	before   fmat.Matrix // l, in its lower half
	z        fmat.Matrix // the transform that tidied
	inverses fmat.Matrix // room for the recursion
	factors  []block     // in the order of their application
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

// begin Seysen-reduces l if it is untidy, and proposes the segments. It reports false,
// leaving l in disorder, if the transforms would not be exact.
func (s *step) begin(untidy bool, segments []Segment, delta float64) (Outcome, bool) {
	t, tidy := s.team, tidying(s.l, s.z)
	s.cut(segments)
	s.delta, s.factors = delta, s.factors[:0]
	setLower(t, s.before, s.l)
	if small := untidy && hasSmallQuotients(t, s.l); small && !tidy.onlyZ {
		if !s.proposeWhileTidying(tidy, segments) {
			return Outcome{}, false
		}
	} else {
		if untidy {
			if !tidy.finish(t, small) {
				return Outcome{}, false
			}
			tidy.complete(t)
		}
		busy := s.busyParts()
		t.For(len(busy), func(k int) { s.proposeKept(busy[k], untidy) })
	}
	if untidy {
		s.factors = append(s.factors, newBlock(Segment{0, s.l.Rows}, s.z, fmat.LowerA))
	}
	for i := range s.parts {
		if p := &s.parts[i]; p.Changed {
			s.factors = append(s.factors, newBlock(p.Segment, p.v, fmat.Set))
		}
	}
	return s.outcome(), true
}

// proposeWhileTidying starts each segment as soon as its own block is Seysen-reduced. The
// caller's thread does the rest of that reduction, so that most of l stays in its cache.
func (s *step) proposeWhileTidying(tidy seysen, segments []Segment) (exact bool) {
	var (
		blocks [segmentsPerRound]par.Once
		failed atomic.Bool
	)
	reduced := func(i int) bool {
		blocks[i].Do(func() {
			if !tidy.reduceBlock(segments[i], s.inverses) {
				failed.Store(true)
			}
		})
		return !failed.Load()
	}
	busy := s.busyParts()
	index := func(p *part) int { return slices.Index(segments, p.Segment) }
	s.team.For(1+len(busy), func(k int) {
		if k > 0 {
			if reduced(index(busy[k-1])) {
				s.proposeKept(busy[k-1], true)
			}
			return
		}
		// The block of the busiest segment is likely to be in other hands, so it goes last.
		last := 0
		if len(busy) > 0 {
			last = index(busy[0])
		}
		for i := range segments {
			exact = reduced((last + 1 + i) % len(segments))
		}
		exact = exact && tidy.joinBlocks(s.team, segments, s.inverses)
	})
	return exact
}

// end puts the changed segments in l.
func (s *step) end() {
	s.team.Parts(len(s.parts), func(k int) {
		if p := &s.parts[len(s.parts)-1-k]; p.Changed {
			s.place(p)
		}
	})
	s.reflect()
}

// apply sets some columns to the step's transform times others. It returns a bound on
// the result, which is infinite if that is not exact.
func (s *step) apply(to, from fmat.Matrix) float64 {
	var scratch fmat.Scratch
	defer scratch.Release()
	current, spare := scratch.Clone(from), scratch.Matrix(from.Rows, from.Cols)
	for _, f := range s.factors {
		rows, product := current.RowRange(f.Lo, f.Hi), spare.RowRange(f.Lo, f.Hi)
		if rows.Bound()*f.weight < exactLimit {
			fmat.Mul(nil, product, f.v, rows, f.mode)
		} else if !MulExact(nil, product, f.v, rows, f.mode) {
			return math.Inf(1)
		}
		rows.Set(product)
	}
	to.Set(current)
	return current.Bound()
}

// setLower copies the lower half of from.
func setLower(t *par.Team, to, from fmat.Matrix) {
	t.Ranges(to.Rows, sharedRank/2, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			copy(to.Row(i)[:i+1], from.Row(i))
		}
	})
}
