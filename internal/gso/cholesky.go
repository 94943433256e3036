package gso

import (
	"math"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Factor is a lower triangular L with L·Lᵀ near a normalized Gram matrix, and
// X near its inverse. Both have positive diagonals.
type Factor struct {
	L, X dyadic.Matrix
}

// Cholesky factors a normalized Gram matrix with 2^−ridges[j] added to diagonal
// entry j. It works in fixed point, with ridges[j] + margin bits after the point
// from column j on, so the ridges must not rise. It reports false if a pivot is
// not positive: then g is indefinite, or the margin too small for its condition.
//
// It costs a few matrix products, since it eliminates half the rows at a time
// by an explicit inverse. That can lose a small multiple of the bits of the
// condition number.
func Cholesky(t *par.Team, g dyadic.Matrix, ridges []int, margin int) (Factor, bool) {
	c := cholesky{t, ridges, margin}
	return c.factor(dyadic.Add(t, c.cut(g).Lower(0), dyadic.Powers(negated(ridges))))
}

// cholesky is the work on the columns that ridges belongs to.
type cholesky struct {
	team   *par.Team
	ridges []int
	margin int
}

func (c cholesky) precision() int { return c.ridges[0] + c.margin }

func (c cholesky) cut(m dyadic.Matrix) dyadic.Matrix {
	return m.Truncate(dyadic.Exponents{All: -c.precision()})
}

func (c cholesky) mul(a, b dyadic.Matrix) dyadic.Matrix {
	return dyadic.MulTruncated(c.team, a, b, -c.precision())
}

// factor reads only the lower half of g.
func (c cholesky) factor(g dyadic.Matrix) (Factor, bool) {
	n := g.Rows()
	if n == 1 {
		return c.pivot(g)
	}
	h := n / 2
	upper, ok := c.factor(g.Block(0, h, 0, h))
	if !ok {
		return Factor{}, false
	}
	corner, rest := c.mul(g.Block(h, n, 0, h), upper.X.Transpose()), cholesky{c.team, c.ridges[h:], c.margin}
	short := rest.cut(corner)
	var lower Factor
	var solved dyadic.Matrix
	c.team.Both(func() {
		explained := rest.cut(dyadic.MulLower(c.team, short, short.Transpose()))
		lower, ok = rest.factor(dyadic.Sub(c.team, rest.cut(g.Block(h, n, h, n)), explained))
	}, func() { solved = rest.mul(short, rest.cut(upper.X)).Neg() })
	if !ok {
		return Factor{}, false
	}
	return Factor{triangle(upper.L, corner, lower.L), triangle(upper.X, rest.mul(lower.X, solved), lower.X)}, true
}

// triangle returns the block lower triangular matrix of these parts.
func triangle(upper, corner, lower dyadic.Matrix) dyadic.Matrix {
	h, n := upper.Rows(), upper.Rows()+lower.Rows()
	return dyadic.Assemble(n, n, dyadic.Part{Matrix: upper}, dyadic.Part{Row: h, Matrix: corner}, dyadic.Part{Row: h, Col: h, Matrix: lower})
}

// pivot finds the inverse root of a number by Newton's method, x ← x + x·(1 − g·x²)/2,
// which nearly doubles the correct bits.
func (c cholesky) pivot(g dyadic.Matrix) (Factor, bool) {
	if g.Sign(0, 0) <= 0 || g.Top(0, 0) > 2 {
		return Factor{}, false
	}
	const floatBits = 50
	shift := -g.Top(0, 0) / 2
	start := fmat.Matrix{Rows: 1, Cols: 1, Stride: 1, Data: []float64{1 / math.Sqrt(g.Float(0, 0, 2*shift))}}
	var refine func(bits int) dyadic.Matrix
	refine = func(bits int) dyadic.Matrix {
		if bits <= floatBits {
			return dyadic.FromFloats(nil, start, dyadic.Exponents{All: shift})
		}
		x, short := refine(bits/2+4), g.Truncate(dyadic.Exponents{All: -2*shift - bits - 4})
		residue := dyadic.Sub(nil, dyadic.Identity(1), dyadic.Mul(c.team, short, dyadic.Mul(c.team, x, x)))
		step := dyadic.Mul(c.team, x, residue.Truncate(dyadic.Exponents{All: -bits - 4})).Scale(dyadic.Exponents{All: -1})
		return dyadic.Add(nil, x, step).Truncate(dyadic.Exponents{All: shift - bits - 4})
	}
	x := refine(c.precision())
	return Factor{c.mul(g, x), c.cut(x)}, true
}
