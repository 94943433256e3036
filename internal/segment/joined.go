package segment

import (
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Above the rank JoinedAbove, rounds on a steep basis are joined, and above alwaysJoined all
// are. Elsewhere lagging rounds are faster on two threads (qary-200x200, qary-256).
const (
	JoinedAbove  = 224
	alwaysJoined = 320
)

// LeastJoinedLimit is the least limit on a transform that repays joined rounds (S10).
const LeastJoinedLimit = 0x1p30

// Joins reports whether, under such a limit, the rounds on l are joined with their Seysen
// reduction, so that a transform's size costs no precision.
func Joins(l fmat.Matrix) bool { return l.Rows > alwaysJoined || l.Rows > JoinedAbove && isSteep(l) }

// joined is a round and the Seysen reduction after it, as one transform.
//
// At a high rank a segment's transform and its inverse have 15 bits or more each. The basis
// between a round and its Seysen reduction is worse conditioned by both, and rounding it
// would cost that many bits. So that basis is never formed: each segment's new rows come
// from the old, tidy ones, by one accurate product.
type joined struct {
	round
	old       fmat.Triangle
	transform fmat.Matrix // block lower triangular, with the parts' own on its diagonal; the rest is arbitrary
	// The inverse of the rows that are done has its diagonal blocks in the parts' own, which
	// are free by then. These are the blocks left of those, negated.
	corners [segmentsPerRound]fmat.Matrix
}

// joinedRound reduces segments that cover the tidy l, and leaves it tidy.
func joinedRound(t *par.Team, l, u fmat.Matrix, segments []Segment, delta float64) Outcome {
	var scratch fmat.Scratch
	defer scratch.Release()
	j := joined{round: round{team: t, l: l, delta: delta, limit: exactLimit}}
	defer j.release()
	j.cut(segments)
	n, busy := l.Rows, j.busyParts()
	j.transform = scratch.Matrix(n, n)
	for k := range j.parts {
		p := &j.parts[k]
		p.v, p.diagonal = p.block(j.transform), p.scratch.Matrix(p.Hi-p.Lo, p.Hi-p.Lo)
	}
	t.For(len(busy), func(k int) { j.propose(busy[k], false) })
	out := j.outcome()
	if !out.Changed {
		return out
	}
	j.old = scratch.Triangle(n)
	j.old.Set(l)
	exact := true
	for k := 0; k < len(j.parts) && exact; k++ {
		exact = j.finish(k)
	}
	if !exact || !j.apply(u) {
		j.old.Get(l, 0)
		return Outcome{End: Overflowed}
	}
	return out
}

// finish makes the rows of part k new, once those before are. It reports whether the
// transform is exact.
func (j *joined) finish(k int) bool {
	p := &j.parts[k]
	if !p.Changed {
		j.tidyBlock(p)
	}
	if k > 0 {
		if !j.findCorner(k) {
			return false
		}
		j.multiplyCorner(p)
		inBlocks(j.team, p.v.Rows, byRows, p.Lo*p.v.Rows, func(lo, hi int) { j.turn(j.l.RowRange(p.Lo+lo, p.Lo+hi), k) })
	}
	if p.block(j.l).Set(p.diagonal); p.Hi < j.l.Rows {
		j.extendInverse(k)
	}
	return true
}

// tidyBlock proposes a Seysen reduction for a segment that needs no exchange.
func (j *joined) tidyBlock(p *part) {
	p.diagonal.Set(p.block(j.l))
	if !Seysen(j.team, p.diagonal, p.v) {
		p.v.SetIdentity()
	}
	p.diagonal.Set(p.block(j.l))
	applyAccurately(j.team, p.v, p.diagonal, fmat.LowerA|fmat.LowerB)
}

// findCorner sets the transform left of part k's block. The quotients are in terms of the
// new rows, and long, but in terms of the old ones they mostly cancel.
func (j *joined) findCorner(k int) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	p, before := &j.parts[k], j.parts[:k]
	columns := make([]factor, k)
	for i := range before {
		columns[i] = newFactor(&scratch, j.transform.View(before[i].Lo, p.Lo, before[i].Lo, before[i].Hi))
	}
	var failed atomic.Bool
	inBlocks(j.team, p.v.Rows, byRows, p.Lo*p.Lo, func(lo, hi int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		w, q := scratch.Matrix(hi-lo, p.Lo), scratch.Matrix(hi-lo, p.Lo)
		fmat.Mul(nil, w, p.v.RowRange(lo, hi), j.l.View(p.Lo, p.Hi, 0, p.Lo), fmat.Set)
		j.turn(w, k)
		j.divide(nil, q, w, k)
		for i := range q.Rows {
			fmat.Split(q.Row(i), w.Row(i), q.Row(i), -1)
		}
		for i := range before {
			s := before[i].Segment
			if !columns[i].mulBlock(j.transform.View(p.Lo+lo, p.Lo+hi, s.Lo, s.Hi), q.ColRange(s.Lo, p.Lo), fmat.Set) {
				failed.Store(true)
			}
		}
	})
	return !failed.Load()
}

// turn applies the reflections of the first k parts to some rows.
func (j *joined) turn(rows fmat.Matrix, k int) {
	for i := range k {
		if p := &j.parts[i]; p.Changed {
			p.reflections.Apply(rows.ColRange(p.Lo, p.Hi))
		}
	}
}

// multiplyCorner sets the basis left of a part's block to the transform times the old one.
func (j *joined) multiplyCorner(p *part) {
	rows := j.transform.View(p.Lo, p.Hi, 0, p.Hi)
	length := rows.Longest()
	inBlocks(j.team, p.Lo, byColumns, rows.Rows*rows.Cols, func(lo, hi int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		old := scratch.Matrix(p.Hi-lo, hi-lo)
		j.old.Get(old, lo)
		mulAccurately(j.l.View(p.Lo, p.Hi, lo, hi), rows.ColRange(lo, p.Hi), old, length, fmat.Set)
	})
}

// extendInverse adds the rows of part k to the inverse.
func (j *joined) extendInverse(k int) {
	t, p := j.team, &j.parts[k]
	if fmat.InvertLower(t, p.diagonal, p.block(j.l)); k == 0 {
		return
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	quotients := scratch.Matrix(p.v.Rows, p.Lo)
	j.divide(t, quotients, j.l.View(p.Lo, p.Hi, 0, p.Lo), k)
	j.corners[k] = p.scratch.Matrix(p.v.Rows, p.Lo)
	fmat.Mul(t, j.corners[k], p.diagonal, quotients, fmat.LowerA)
}

// divide sets q to some rows times the inverse of the first k parts.
func (j *joined) divide(t *par.Team, q, rows fmat.Matrix, k int) {
	for i := range k {
		p := &j.parts[i]
		columns := rows.ColRange(p.Lo, p.Hi)
		if fmat.Mul(t, q.ColRange(p.Lo, p.Hi), columns, p.diagonal, fmat.LowerB); i > 0 {
			fmat.Mul(t, q.ColRange(0, p.Lo), columns, j.corners[i], fmat.Sub)
		}
	}
}

// apply multiplies u by the transform, unless that would not be exact. It spoils the
// transform, whose rows make room for those of the product.
func (j *joined) apply(u fmat.Matrix) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	var failed atomic.Bool
	right := newFactor(&scratch, u)
	for i := range j.parts {
		s := j.parts[i].Segment
		inBlocks(j.team, s.Hi-s.Lo, byRows, s.Hi*u.Cols, func(lo, hi int) {
			var scratch fmat.Scratch
			defer scratch.Release()
			rows := j.transform.RowRange(s.Lo+lo, s.Lo+hi)
			if !right.mulBlock(rows, scratch.Clone(rows.ColRange(0, s.Hi)), fmat.Set) {
				failed.Store(true)
			}
		})
	}
	if !failed.Load() {
		fmat.Copy(j.team, u, j.transform)
	}
	return !failed.Load()
}
