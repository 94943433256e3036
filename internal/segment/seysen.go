package segment

import (
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Seysen reduces l so that its inverse stays small too, which size reduction
// does not ensure. It sets z to the unit lower triangular transform. If z would
// not be exact it reports false, and leaves both in disorder.
func Seysen(t *par.Team, l, z fmat.Matrix) bool {
	s := seysen{l: l, z: z, onlyZ: Joins(l)}
	exact := s.run(t)
	if exact {
		s.complete(t)
	}
	return exact
}

// seysen is the work of [Seysen] on a diagonal block.
type seysen struct {
	l, z  fmat.Matrix
	x     fmat.Matrix // gets the inverse of the new l, unless it is empty
	onlyZ bool        // l stays as it is, which saves time and room; x is empty
}

func (s seysen) run(t *par.Team) bool { return s.finish(t, hasSmallQuotients(t, s.l)) }

// finish is run for a caller that has measured the quotients.
func (s seysen) finish(t *par.Team, small bool) bool {
	if small {
		return s.recurse(t)
	}
	// The recursion magnifies the errors of its first half by the quotients of its
	// second, so large quotients are taken out by Babai's method, which does not.
	var scratch fmat.Scratch
	defer scratch.Release()
	n := s.l.Rows
	z, first := s.z, scratch.Matrix(n, n)
	if s.z = scratch.Matrix(n, n); s.onlyZ {
		s.l = scratch.Clone(s.l)
	}
	SizeReduce(t, s.l, first)
	return s.recurse(t) && MulExact(t, z, s.z, first, fmat.LowerA|fmat.LowerB)
}

// hasSmallQuotients reports whether no |μ| is too large for the recursion.
func hasSmallQuotients(t *par.Team, l fmat.Matrix) bool {
	if l.Rows <= group {
		return true // the recursion is then Babai's method
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	inverse, largest := scratch.Values(l.Rows), scratch.Values(l.Rows)
	for i := range inverse {
		inverse[i] = 1 / l.At(i, i)
	}
	t.Ranges(l.Rows, sharedRank, func(lo, hi int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		mu := scratch.Values(hi)
		for i := lo; i < hi; i++ {
			fmat.Times(mu[:i], l.Row(i), inverse)
			largest[i] = fmat.Bound(mu[:i])
		}
	})
	return fmat.Bound(largest) < fmat.Pow2(6+l.Rows/16)
}

// sharedRank is the rank from which Seysen's halves repay a thread each (qary-128).
const sharedRank = 64

func (s *seysen) recurse(t *par.Team) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, l := s.l.Rows, s.l
	if n <= group {
		if s.onlyZ {
			l = scratch.Clone(l)
		}
		if SizeReduce(nil, l, s.z); s.x.Rows > 0 {
			fmat.InvertLower(nil, s.x, l)
		}
		return Fits(s.z)
	}
	if n < sharedRank {
		t = nil
	}
	c := s.cut(fmat.Half(n))
	if s.onlyZ {
		c.first.l = scratch.Clone(c.first.l)
	}
	if s.x.Rows == 0 {
		c.first.x = scratch.Matrix(c.l.Cols, c.l.Cols)
	}
	return c.reduceHalves(t) && s.join(t, &c)
}

// reduceBlock is a leaf of a recursion that cuts between segments: it reduces the diagonal
// block of one. The inverses get the block's own.
func (s *seysen) reduceBlock(rows Segment, inverses fmat.Matrix) bool {
	leaf := seysen{l: rows.block(s.l), z: rows.block(s.z)}
	if rows.Hi < s.l.Rows {
		leaf.x = rows.block(inverses)
	}
	return leaf.recurse(nil)
}

// joinBlocks ends the recursion, once each segment's block is reduced.
// It does not write to the diagonal blocks.
func (s *seysen) joinBlocks(t *par.Team, segments []Segment, inverses fmat.Matrix) bool {
	k, n := len(segments)/2, s.l.Rows
	if k == 0 {
		return true
	}
	h := segments[k].Lo - segments[0].Lo
	c := s.cut(h)
	c.first.x = inverses.View(0, h, 0, h)
	return c.first.joinBlocks(t, segments[:k], c.first.x) &&
		c.second.joinBlocks(t, segments[k:], inverses.View(h, n, h, n)) && s.join(t, &c)
}

// cut returns the corner under the first h rows.
func (s *seysen) cut(h int) corner {
	n := s.l.Rows
	c := corner{
		first:  seysen{l: s.l.View(0, h, 0, h), z: s.z.View(0, h, 0, h)},
		second: seysen{l: s.l.View(h, n, h, n), z: s.z.View(h, n, h, n), onlyZ: s.onlyZ},
		l:      s.l.View(h, n, 0, h), z: s.z.View(h, n, 0, h),
	}
	if s.x.Rows > 0 {
		c.first.x, c.second.x = s.x.View(0, h, 0, h), s.x.View(h, n, h, n)
	}
	return c
}

// join reduces the corner between two reduced halves.
func (s *seysen) join(t *par.Team, c *corner) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, h := s.l.Rows, c.l.Cols
	if c.transform = newFactor(&scratch, c.first.z); !s.onlyZ {
		c.reduced = scratch.Matrix(n-h, h)
	}
	if s.x.Rows > 0 {
		c.rest = scratch.Matrix(n-h, h)
	}
	if !c.reduce(t) {
		return false
	}
	if s.z.View(0, h, h, n).Clear(); !s.onlyZ {
		fmat.Copy(t, c.l, c.reduced)
	}
	if s.x.Rows > 0 {
		fmat.Mul(t, s.x.View(h, n, 0, h), c.second.x, c.rest, fmat.LowerA)
		s.x.View(0, h, h, n).Clear()
	}
	return true
}

// corner is the block of l and z under the first half and beside the second.
type corner struct {
	first, second seysen
	l, z          fmat.Matrix
	transform     factor // first.z
	// The new l, and what rounding leaves of the quotients. Each is empty if it is
	// not wanted.
	reduced, rest fmat.Matrix
}

func (c *corner) reduceHalves(t *par.Team) bool {
	if t == nil {
		return c.first.recurse(nil) && c.second.recurse(nil)
	}
	var ok [2]bool
	halves := [2]seysen{c.second, c.first}
	t.Parts(2, func(i int) { ok[i] = halves[i].recurse(t) })
	return ok[0] && ok[1]
}

// reduce sets z, reduced and rest, once the halves are reduced. It reports whether
// z is exact.
func (c *corner) reduce(t *par.Team) bool {
	if t == nil && c.l.Rows <= blockRows {
		return c.reduceRows(0, c.l.Rows)
	}
	var failed atomic.Bool
	shared := *c
	inBlocks(t, c.l.Rows, byRows, 2*c.l.Cols*c.l.Cols, func(lo, hi int) {
		if !shared.reduceRows(lo, hi) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

func (c *corner) reduceRows(lo, hi int) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	rowsOf := func(m *fmat.Matrix) fmat.Matrix {
		if m.Rows == 0 {
			return scratch.Matrix(hi-lo, c.l.Cols)
		}
		return m.RowRange(lo, hi)
	}
	w, y, q := rowsOf(&c.reduced), rowsOf(&c.rest), scratch.Matrix(hi-lo, c.l.Cols)
	fmat.Mul(nil, w, c.second.z.View(lo, hi, 0, hi), c.l.RowRange(0, hi), fmat.LowerA)
	fmat.Mul(nil, y, w, c.first.x, fmat.LowerB)
	for i := range y.Rows {
		fmat.Split(q.Row(i), y.Row(i), y.Row(i), -1)
	}
	if c.reduced.Rows > 0 {
		fmat.Mul(nil, w, q, c.first.l, fmat.Add|fmat.LowerB)
	}
	return c.transform.mulBlock(c.z.RowRange(lo, hi), q, fmat.LowerB)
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
	s := tidying(l, scratch.Matrix(n, n))
	var before fmat.Matrix
	if !s.onlyZ {
		before = scratch.Matrix(n, n)
		setLower(t, before, l)
	}
	if !s.run(t) || !Apply(t, s.z, u, fmat.LowerA) {
		if !s.onlyZ {
			setLower(t, l, before)
		}
		return false
	}
	s.complete(t)
	return true
}

// tidying returns the Seysen reduction for a basis that further rounds will use. Where
// the recursion would round l too roughly, it leaves l to [seysen.complete].
func tidying(l, z fmat.Matrix) seysen {
	return seysen{l: l, z: z, onlyZ: l.Rows > alwaysJoined || l.Rows > sweepRank && isSteep(l)}
}

// complete multiplies l by z, if the recursion has not.
func (s seysen) complete(t *par.Team) {
	if s.onlyZ {
		applyAccurately(t, s.z, s.l, fmat.LowerA|fmat.LowerB)
	}
}
