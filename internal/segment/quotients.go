package segment

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// quotients finds about the largest |μ| of a basis. Threads may work on different rows.
type quotients struct {
	l                fmat.Matrix
	inverse, largest []float64 // of each diagonal entry, and in each row
}

func newQuotients(scratch *fmat.Scratch, l fmat.Matrix) *quotients {
	return &quotients{l, scratch.Values(l.Rows), scratch.Values(l.Rows)}
}

// noteDiagonal must see a row before measure sees a later one.
func (q *quotients) noteDiagonal(rows Segment) {
	for i := rows.Lo; i < rows.Hi; i++ {
		q.inverse[i] = 1 / q.l.At(i, i)
	}
}

func (q *quotients) measure(rows Segment) {
	var scratch fmat.Scratch
	defer scratch.Release()
	mu := scratch.Values(rows.Hi)
	for i := rows.Lo; i < rows.Hi; i++ {
		fmat.Times(mu[:i], q.l.Row(i), q.inverse)
		q.largest[i] = fmat.Bound(mu[:i])
	}
}

// areSmall reports, once all rows are measured, whether Seysen's recursion can take them.
func (q *quotients) areSmall() bool { return fmat.Bound(q.largest) < fmat.Pow2(6+q.l.Rows/16) }

func hasSmallQuotients(t *par.Team, l fmat.Matrix) bool {
	if l.Rows <= group {
		return true // the recursion is then Babai's method
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	q := newQuotients(&scratch, l)
	q.noteDiagonal(Segment{0, l.Rows})
	t.Ranges(l.Rows, sharedRank/2, func(lo, hi int) { q.measure(Segment{lo, hi}) })
	return q.areSmall()
}
