package gso

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
)

// SizeReduction returns the unit lower triangular integer matrix that size-reduces
// the rows of l, of which it reads the lower half. The diagonal of x is the inverse
// of l's once the rows are normalized by the scales.
//
// It is Babai's nearest plane method on all rows at once, halving the columns
// recursively. So a quotient of any size costs no more than a product by it.
func SizeReduction(t *par.Team, l, x dyadic.Matrix, scales []int) dyadic.Matrix {
	return babai{t, l, x.Scale(dyadic.Exponents{Col: scales, Negate: true}), scales}.transform(0, l.Rows())
}

type babai struct {
	team   *par.Team
	l, x   dyadic.Matrix // at the vectors' true scales
	scales []int
}

// guardBits is how far below a Gram–Schmidt length its column is kept.
const guardBits = 64

// transform returns the matrix that size-reduces the projections of the rows
// [lo, hi).
func (b babai) transform(lo, hi int) dyadic.Matrix {
	if hi-lo == 1 {
		return dyadic.Identity(1)
	}
	mid := (lo + hi) / 2
	var upper, corner, lower dyadic.Matrix
	b.team.Both(func() {
		lower = b.transform(mid, hi)
		corner = b.nearest(dyadic.MulGraded(b.team, lower, b.l.Block(mid, hi, lo, mid), b.scales[mid:hi]), lo, mid)
	}, func() { upper = b.transform(lo, mid) })
	return triangle(upper, corner, lower)
}

// nearest returns the multiples of the rows [lo, hi) whose addition brings the
// targets, given in those columns, nearest to zero.
func (b babai) nearest(targets dyadic.Matrix, lo, hi int) dyadic.Matrix {
	cuts := make([]int, hi-lo)
	for j := range cuts {
		cuts[j] = b.l.Top(lo+j, lo+j)
	}
	targets = targets.Truncate(dyadic.Exponents{Col: cuts, All: -guardBits})
	if targets.IsZero() {
		return targets
	}
	if hi-lo == 1 {
		return dyadic.Mul(b.team, targets, b.x.Block(lo, hi, lo, hi).Neg()).Round()
	}
	rows, mid := targets.Rows(), (lo+hi)/2
	right := b.nearest(targets.Block(0, rows, mid-lo, hi-lo), mid, hi)
	moved := dyadic.MulGraded(b.team, right, b.l.Block(mid, hi, lo, mid), b.scales[mid:hi])
	return dyadic.Beside(b.nearest(dyadic.Add(b.team, targets.Block(0, rows, 0, mid-lo), moved), lo, mid), right)
}
