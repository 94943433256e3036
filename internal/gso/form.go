// Package gso computes Gram–Schmidt data to any precision, by exact matrix
// products. Its results are approximations: package certify bounds their error.
package gso

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Form is a list of vectors, given by their coordinates or by their symmetric
// Gram matrix.
type Form struct {
	M    dyadic.Matrix
	Gram bool
}

// Len returns the number of vectors.
func (f Form) Len() int { return f.M.Rows() }

// Transform returns the vectors u·f.
func (f Form) Transform(t *par.Team, u dyadic.Matrix, grades []int) Form {
	m := dyadic.MulGraded(t, u, f.M, grades)
	if f.Gram {
		m = dyadic.MulGraded(t, u, m.Transpose(), grades)
	}
	return Form{m, f.Gram}
}

// Pick returns the listed vectors.
func (f Form) Pick(rows []int) Form {
	m := f.M.PickRows(rows)
	if f.Gram {
		m = m.PickCols(rows)
	}
	return Form{m, f.Gram}
}

// Products returns a function that gives exact scalar products. It computes the
// Gram matrix on its first call.
func (f Form) Products(t *par.Team) func(i, j int) *big.Int {
	return func(i, j int) *big.Int {
		if !f.Gram {
			f = Form{dyadic.Gram(t, f.M), true}
		}
		return f.M.Int(i, j)
	}
}

// Scales returns exponents e such that each nonzero vector over 2^e[i] has a
// length in [0.49, 1]. Other vectors get 0.
func (f Form) Scales() []int {
	if !f.Gram {
		var scratch fmat.Scratch
		defer scratch.Release()
		return f.NormalizedRows(nil, scratch.Matrix(f.Len(), f.M.Cols()))
	}
	scales := make([]int, f.Len())
	for i := range scales {
		if f.M.Sign(i, i) > 0 {
			scales[i] = (f.M.Top(i, i) + 1) >> 1
		}
	}
	return scales
}

// NormalizedRows returns the scales of coordinate vectors, and sets b to the
// vectors over those, with the errors of [dyadic.Matrix.ToFloats].
func (f Form) NormalizedRows(t *par.Team, b fmat.Matrix) []int {
	scales := make([]int, f.Len())
	for i := range scales {
		if top := f.M.RowTop(i); top != dyadic.NoTop {
			scales[i] = top
		}
	}
	f.M.ToFloats(t, b, dyadic.Exponents{Row: scales, Negate: true})
	for i := range scales {
		row := b.Row(i)
		if norm := fmat.Dot(row, row); norm > 0 {
			shift := (fmat.Exponent(norm*(1+0x1p-10)) + 2) >> 1
			scales[i] += shift
			fmat.Scale(row, row, fmat.Pow2(-shift))
		}
	}
	return scales
}

// Normalized returns the first k columns of the Gram matrix of the vectors over
// their scales, with each entry within 2^−precision of the truth.
func (f Form) Normalized(t *par.Team, scales []int, k, precision int) dyadic.Matrix {
	if f.Gram {
		g := f.M.Block(0, f.Len(), 0, k)
		return g.Scale(dyadic.Exponents{Row: scales, Col: scales, Negate: true}).Truncate(dyadic.Exponents{All: -precision})
	}
	// Truncation moves a vector of length at most 1 towards zero, by less than
	// √cols·2^cut ≤ 2^−(precision+1).
	cut := -precision - 1 - (bits.Len(uint(f.M.Cols()))+1)/2
	// Scaling comes last, since it would unpack b.
	b, down := f.M.Truncate(dyadic.Exponents{Row: scales, All: cut}), dyadic.Exponents{Row: scales, Col: scales, Negate: true}
	if k == f.Len() {
		return dyadic.Gram(t, b).Scale(down)
	}
	return dyadic.Mul(t, b, b.RowRange(0, k).Transpose()).Scale(down)
}

// Prefix returns the first k vectors.
func (f Form) Prefix(k int) Form {
	if f.Gram {
		return Form{f.M.Block(0, k, 0, k), true}
	}
	return Form{M: f.M.RowRange(0, k)}
}
