package segment

import (
	"cmp"
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Segment is the rows [Lo, Hi).
type Segment struct{ Lo, Hi int }

// block returns the segment's block on the diagonal of m.
func (s Segment) block(m fmat.Matrix) fmat.Matrix { return m.View(s.Lo, s.Hi, s.Lo, s.Hi) }

// Round reduces the projections of disjoint, rising segments in parallel. It only
// combines rows within a segment, so each segment may have a scale of its own.
func Round(t *par.Team, l, u fmat.Matrix, segments []Segment, delta, limit float64) Outcome {
	r := round{team: t, l: l, delta: delta, limit: limit}
	defer r.release()
	r.cut(segments)
	busy := r.busyParts()
	t.For(len(busy), func(k int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		p := busy[k]
		if p.reserve(&scratch); !r.propose(p, false) {
			return
		}
		if !Apply(t, p.v, u.RowRange(p.Lo, p.Hi), fmat.Set) {
			p.Outcome = Outcome{End: Overflowed}
			return
		}
		r.place(p)
	})
	out := r.outcome()
	if out.Changed {
		r.reflect()
	}
	return out
}

// round is the work on l of one round. Each segment is proposed from its diagonal block
// alone, and then placed in its rows. Last, the rows below it are reflected.
type round struct {
	team         *par.Team
	l            fmat.Matrix
	delta, limit float64
	parts        []part
}

// part is what happens to one segment. Its matrices count only if it has changed.
type part struct {
	Segment
	Outcome
	work        float64          // expected
	v, diagonal fmat.Matrix      // the transform, and the new triangular block
	reflections fmat.Reflections // made that triangular, if there are rows below
	scratch     fmat.Scratch     // lasts as long as the part
}

// reserve gives v and diagonal their room, unless they have it.
func (p *part) reserve(scratch *fmat.Scratch) {
	if n := p.Hi - p.Lo; p.v.Rows == 0 {
		p.v, p.diagonal = scratch.Matrix(n, n), scratch.Matrix(n, n)
	}
}

// cut begins a round. Parts keep their room if the segments are the same as before. If it
// went back to the pools, a thread's next temporaries would lie in another's cache.
func (r *round) cut(segments []Segment) {
	same := len(segments) == len(r.parts)
	for i := range r.parts {
		r.parts[i].Outcome = Outcome{}
		same = same && r.parts[i].Segment == segments[i]
	}
	if same {
		return
	}
	r.release()
	r.parts = make([]part, len(segments))
	for i, s := range segments {
		r.parts[i].Segment = s
	}
}

func (r *round) release() {
	for i := range r.parts {
		r.parts[i].scratch.Release()
	}
	r.parts = nil
}

// busyParts lists the parts in which a pair fails. Those with the most expected work go
// first, so that the threads finish together.
func (r *round) busyParts() []*part {
	busy := make([]*part, 0, len(r.parts))
	for i := range r.parts {
		if p := &r.parts[i]; anyFails(p.block(r.l), r.delta) {
			busy, p.work = append(busy, p), excess(p.block(r.l), Slope(r.delta))
		}
	}
	slices.SortFunc(busy, func(a, b *part) int { return cmp.Compare(b.work, a.work) })
	return busy
}

// outcome joins those of the parts.
func (r *round) outcome() (all Outcome) {
	for i := range r.parts {
		all = Outcome{all.Changed || r.parts[i].Changed, max(all.End, r.parts[i].End)}
	}
	return all
}

// propose reduces a copy of the segment's diagonal block, which may be known to be
// Seysen-reduced. It reports whether that changed.
func (r *round) propose(p *part, tidy bool) bool {
	t, block, v := r.team, p.diagonal, p.v
	block.Set(p.block(r.l))
	if tidy {
		v.SetIdentity()
	} else if !Seysen(t, block, v) {
		p.End = Overflowed
		return false
	}
	if p.Outcome = ReduceWithin(t, block, v, r.delta, r.limit); !p.Changed {
		return false
	}
	if !Tidy(t, block, v) {
		p.Outcome = Outcome{End: Overflowed}
		return false
	}
	block.Set(p.block(r.l))
	if applyAccurately(t, v, block, fmat.Set); p.Hi < r.l.Rows {
		p.reflections.Factor(t, &p.scratch, block)
	} else {
		fmat.LQ(t, block, 0)
	}
	return true
}

// proposeKept is propose into room that lasts as long as the part.
func (r *round) proposeKept(p *part, tidy bool) {
	p.reserve(&p.scratch)
	r.propose(p, tidy)
}

// place transforms the rows of a changed segment.
func (r *round) place(p *part) {
	if p.Lo > 0 {
		applyAccurately(r.team, p.v, r.l.View(p.Lo, p.Hi, 0, p.Lo), fmat.Set)
	}
	p.block(r.l).Set(p.diagonal)
}

// reflect applies to each row the reflections of the segments above it.
func (r *round) reflect() {
	const size = 2 * byRows
	t, n := r.team, r.l.Rows
	if n < sharedRank {
		t = nil
	}
	t.Parts((n+size-1)/size, func(k int) {
		hi := n - k*size
		for i := range r.parts {
			if p := &r.parts[i]; p.Changed && p.Hi < hi {
				p.reflections.Apply(r.l.View(max(hi-size, p.Hi), hi, p.Lo, p.Hi))
			}
		}
	})
}
