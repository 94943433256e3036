package gso

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
)

// SizeReduction returns the unit lower triangular integer matrix that
// size-reduces the vectors whose normalized Gram matrix has the factor f.
//
// It is Babai's nearest plane method on all rows at once, halving the columns
// recursively. So a quotient of any size costs no more than a product by it.
func (f Factor) SizeReduction(t *par.Team, scales []int) dyadic.Matrix {
	n := f.L.Rows()
	b := babai{t, f.L.Scale(dyadic.Exponents{Row: scales}), f.X.Scale(dyadic.Exponents{Col: scales, Negate: true}), scales}
	return b.triangle(0, n)
}

type babai struct {
	team   *par.Team
	l, x   dyadic.Matrix // at the vectors' true scales
	scales []int
}

// guardBits is how far below a Gram–Schmidt length its column is kept.
const guardBits = 64

// triangle returns the transform that size-reduces the projections of the rows
// [lo, hi).
func (b babai) triangle(lo, hi int) dyadic.Matrix {
	if hi-lo == 1 {
		return dyadic.Identity(1)
	}
	mid := (lo + hi) / 2
	var upper, corner, lower dyadic.Matrix
	b.team.For(2, func(job int) {
		if job == 0 {
			lower = b.triangle(mid, hi)
			corner = b.nearest(dyadic.MulGraded(b.team, lower, b.l.Block(mid, hi, lo, mid), b.scales[mid:hi]), lo, mid)
		} else {
			upper = b.triangle(lo, mid)
		}
	})
	h := mid - lo
	return dyadic.Assemble(hi-lo, hi-lo, dyadic.Part{Matrix: upper}, dyadic.Part{Row: h, Matrix: corner}, dyadic.Part{Row: h, Col: h, Matrix: lower})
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
