package segment

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Seysen reduces l so that its inverse stays small too, which size reduction
// does not ensure. It sets z to the unit lower triangular transform and x to the
// inverse of the new l. If z would not be exact it reports false, and leaves all
// three in disorder.
func Seysen(t *par.Team, l, z, x fmat.Matrix) bool {
	// The recursion magnifies the errors of its first half by the quotients of its
	// second, so large quotients are taken out by Babai's method, which does not.
	if l.Rows <= group || largestQuotient(l) < fmat.Pow2(6+l.Rows/16) {
		return seysen(t, l, z, x)
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	first, second := scratch.Matrix(l.Rows, l.Rows), scratch.Matrix(l.Rows, l.Rows)
	SizeReduce(t, l, first)
	return seysen(t, l, second, x) && MulExact(t, z, second, first, fmat.LowerA|fmat.LowerB)
}

// largestQuotient returns about the largest |μ|.
func largestQuotient(l fmat.Matrix) float64 {
	var scratch fmat.Scratch
	defer scratch.Release()
	inverse, mu, largest := scratch.Values(l.Rows), scratch.Values(l.Rows), 0.0
	for i := range l.Rows {
		inverse[i] = 1 / l.At(i, i)
		fmat.Times(mu[:i], l.Row(i), inverse)
		largest = max(largest, fmat.Bound(mu[:i]))
	}
	return largest
}

func seysen(t *par.Team, l, z, x fmat.Matrix) bool {
	n := l.Rows
	if n <= group {
		SizeReduce(nil, l, z)
		fmat.InvertLower(nil, x, l)
		return Fits(z)
	}
	h := fmat.Half(n)
	if t == nil || n < sharedRank {
		t = nil
		if !seysenRange(nil, l, z, x, 0, h) || !seysenRange(nil, l, z, x, h, n) {
			return false
		}
	} else if !seysenHalves(t, l, z, x, h) {
		return false
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	w, y, q := scratch.Matrix(n-h, h), scratch.Matrix(n-h, h), scratch.Matrix(n-h, h)
	fmat.Mul(t, w, z.View(h, n, h, n), l.View(h, n, 0, h), fmat.LowerA)
	fmat.Mul(t, y, w, x.View(0, h, 0, h), fmat.LowerB)
	for i := range y.Rows {
		fmat.Split(q.Row(i), y.Row(i), y.Row(i), -1)
	}
	if t != nil {
		return finishShared(t, l, z, x, w, y, q)
	}
	finishReal(nil, l, x, w, y, q)
	return finishInteger(nil, z, q)
}

// finishReal completes l and x, from the corner w before its reduction, the
// quotients q and what is left of them, y.
func finishReal(t *par.Team, l, x, w, y, q fmat.Matrix) {
	h, n := q.Cols, l.Rows
	corner := l.View(h, n, 0, h)
	corner.Set(w)
	fmat.Mul(t, corner, q, l.View(0, h, 0, h), fmat.Add|fmat.LowerB)
	fmat.Mul(t, x.View(h, n, 0, h), x.View(h, n, h, n), y, fmat.LowerA)
	x.View(0, h, h, n).Clear()
}

func finishInteger(t *par.Team, z, q fmat.Matrix) bool {
	h, n := q.Cols, z.Rows
	z.View(0, h, h, n).Clear()
	return MulExact(t, z.View(h, n, 0, h), q, z.View(0, h, 0, h), fmat.LowerB)
}

func finishShared(t *par.Team, l, z, x, w, y, q fmat.Matrix) (ok bool) {
	t.Both(func() { finishReal(t, l, x, w, y, q) }, func() { ok = finishInteger(t, z, q) })
	return ok
}

// sharedRank is the rank from which Seysen's halves repay a thread each (qary-128).
const sharedRank = 64

func seysenRange(t *par.Team, l, z, x fmat.Matrix, lo, hi int) bool {
	return seysen(t, l.View(lo, hi, lo, hi), z.View(lo, hi, lo, hi), x.View(lo, hi, lo, hi))
}

func seysenHalves(t *par.Team, l, z, x fmat.Matrix, h int) bool {
	var ok [2]bool
	cuts := [3]int{0, h, l.Rows}
	t.For(2, func(i int) { ok[i] = seysenRange(t, l, z, x, cuts[i], cuts[i+1]) })
	return ok[0] && ok[1]
}
