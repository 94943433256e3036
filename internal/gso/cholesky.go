package gso

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
)

// Factor is a lower triangular L with L·Lᵀ near a normalized Gram matrix, and
// X near its inverse. Both have positive diagonals.
type Factor struct {
	L, X dyadic.Matrix
}

// Cholesky factors a normalized Gram matrix plus 2^−ridge times the identity,
// in fixed point with precision bits after the point. It reports false if a
// pivot is not positive: then g is indefinite, or the precision is too low for
// its condition number and too close to ridge.
//
// It costs a few matrix products, since it eliminates half the rows at a time
// by an explicit inverse. That can lose a small multiple of the bits of the
// condition number.
func Cholesky(t *par.Team, g dyadic.Matrix, ridge, precision int) (Factor, bool) {
	c := cholesky{t, precision}
	return c.factor(dyadic.Add(t, c.cut(g), dyadic.Powers(slices.Repeat([]int{-ridge}, g.Rows()))))
}

type cholesky struct {
	team      *par.Team
	precision int
}

func (c cholesky) cut(m dyadic.Matrix) dyadic.Matrix {
	return m.Truncate(dyadic.Exponents{All: -c.precision})
}

func (c cholesky) mul(a, b dyadic.Matrix) dyadic.Matrix { return c.cut(dyadic.Mul(c.team, a, b)) }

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
	corner := c.mul(g.Block(h, n, 0, h), upper.X.Transpose())
	var lower Factor
	var solved dyadic.Matrix
	c.team.For(2, func(job int) {
		if job == 0 {
			explained := c.cut(dyadic.MulLower(c.team, corner, corner.Transpose()))
			lower, ok = c.factor(dyadic.Sub(c.team, g.Block(h, n, h, n), explained))
		} else {
			solved = c.mul(corner, upper.X).Neg()
		}
	})
	if !ok {
		return Factor{}, false
	}
	join := func(a, b, d dyadic.Matrix) dyadic.Matrix {
		return dyadic.Assemble(n, n, dyadic.Part{Matrix: a}, dyadic.Part{Row: h, Matrix: b}, dyadic.Part{Row: h, Col: h, Matrix: d})
	}
	return Factor{join(upper.L, corner, lower.L), join(upper.X, c.mul(lower.X, solved), lower.X)}, true
}

func (c cholesky) pivot(g dyadic.Matrix) (Factor, bool) {
	if g.Sign(0, 0) <= 0 || g.Top(0, 0) > 2 {
		return Factor{}, false
	}
	// The root has 3/2 times the precision, so its inverse is good to the last
	// place even when it is as large as it can be.
	p := c.precision + c.precision/2
	scaled := g.Scale(dyadic.Exponents{All: 2 * p})
	root := new(big.Int).Sqrt(scaled.Int(0, 0))
	inverse := new(big.Int).Lsh(big.NewInt(1), uint(p+c.precision))
	return Factor{c.cut(scalar(root, -p)), scalar(inverse.Quo(inverse, root), -c.precision)}, true
}

// scalar returns the 1×1 matrix x·2^exponent.
func scalar(x *big.Int, exponent int) dyadic.Matrix {
	return dyadic.FromInts(1, 1, func(int, int) *big.Int { return x }).Scale(dyadic.Exponents{All: exponent})
}
