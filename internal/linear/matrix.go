// Package linear is exact linear algebra over the rationals, on integer
// matrices: rank profiles, determinants and systems of equations.
//
// No function changes its arguments, and no result depends on the threads.
package linear

import (
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// View returns the matrix with the entries at(i, j). It shares their digits, so
// neither side may be changed afterwards.
func View(rows, cols int, at func(i, j int) *big.Int) *intmat.Matrix {
	m := intmat.New(rows, cols)
	for i := range rows {
		for j := range cols {
			*m.At(i, j) = *at(i, j)
		}
	}
	return m
}

// Pick returns a [View] of the listed rows and columns, or a itself if that is all.
func Pick(a *intmat.Matrix, rows, cols []int) *intmat.Matrix {
	if slices.Equal(rows, Indices(a.Rows())) && slices.Equal(cols, Indices(a.Cols())) {
		return a
	}
	return View(len(rows), len(cols), func(i, j int) *big.Int { return a.At(rows[i], cols[j]) })
}

// Transpose returns a [View] of the transpose.
func Transpose(a *intmat.Matrix) *intmat.Matrix {
	return View(a.Cols(), a.Rows(), func(i, j int) *big.Int { return a.At(j, i) })
}

// RowRange returns a [View] of rows [lo, hi).
func RowRange(a *intmat.Matrix, lo, hi int) *intmat.Matrix {
	return View(hi-lo, a.Cols(), func(i, j int) *big.Int { return a.At(lo+i, j) })
}

// Stack returns a [View] of the rows of upper, then those of lower.
func Stack(upper, lower *intmat.Matrix) *intmat.Matrix {
	return View(upper.Rows()+lower.Rows(), upper.Cols(), func(i, j int) *big.Int {
		if i < upper.Rows() {
			return upper.At(i, j)
		}
		return lower.At(i-upper.Rows(), j)
	})
}

// Others returns the indices in [0, n) that are not listed, in increasing order.
func Others(n int, listed []int) []int {
	skip := make([]bool, n)
	for _, i := range listed {
		skip[i] = true
	}
	others := make([]int, 0, n-len(listed))
	for i := range n {
		if !skip[i] {
			others = append(others, i)
		}
	}
	return others
}

// Indices returns 0, 1, …, n−1.
func Indices(n int) []int { return Others(n, nil) }

// Supports returns the columns of the nonzero entries of each row.
func Supports(a *intmat.Matrix) [][]int {
	supports := make([][]int, a.Rows())
	for i := range supports {
		supports[i] = Support(a, i)
	}
	return supports
}

// Support returns the columns of the nonzero entries of row i.
func Support(a *intmat.Matrix, i int) []int {
	var support []int
	for j := range a.Cols() {
		if a.At(i, j).Sign() != 0 {
			support = append(support, j)
		}
	}
	return support
}

// ToDyadic converts a matrix.
func ToDyadic(a *intmat.Matrix) dyadic.Matrix { return dyadic.FromInts(a.Rows(), a.Cols(), a.At) }

// FromDyadic converts a matrix of integers.
func FromDyadic(a dyadic.Matrix) *intmat.Matrix {
	m := intmat.New(a.Rows(), a.Cols())
	a.ToInts(nil, m.At)
	return m
}

// Mul returns a·b.
func Mul(t *par.Team, a, b *intmat.Matrix) *intmat.Matrix {
	if a.Rows() == 0 || a.Cols() == 0 || b.Cols() == 0 {
		return intmat.New(a.Rows(), b.Cols())
	}
	return FromDyadic(dyadic.Mul(t, ToDyadic(a), ToDyadic(b)))
}

// Each calls f on every entry of a, possibly at once.
func Each(t *par.Team, a *intmat.Matrix, f func(x *big.Int)) {
	t.For(a.Rows(), func(i int) {
		for j := range a.Cols() {
			t.Check()
			f(a.At(i, j))
		}
	})
}

// MaxBits returns the length of the longest entry.
func MaxBits(a *intmat.Matrix) int {
	longest := 0
	for i := range a.Rows() {
		for j := range a.Cols() {
			longest = max(longest, a.At(i, j).BitLen())
		}
	}
	return longest
}

// hadamardBits returns b with |det a| < 2^b, for a nonsingular a: the lesser of
// Hadamard's bounds by rows and by columns.
func hadamardBits(a *intmat.Matrix) int {
	n := a.Rows()
	var byRows, byCols float64
	for i := range n {
		byRows += log2Length(n, func(j int) *big.Int { return a.At(i, j) })
		byCols += log2Length(n, func(j int) *big.Int { return a.At(j, i) })
	}
	// The factor and the extra bit cover all rounding.
	return int(min(byRows, byCols)*(1+1e-9)) + 2
}

// log2Length bounds the logarithm of a nonzero vector's length from above, but
// for rounding errors.
func log2Length(n int, at func(int) *big.Int) float64 {
	shift := 0
	for j := range n {
		shift = max(shift, at(j).BitLen()-62)
	}
	var sum float64
	var top big.Int
	for j := range n {
		var x float64
		if shift == 0 {
			x = float64(at(j).Int64())
		} else {
			x = math.Abs(float64(top.Rsh(at(j), uint(shift)).Int64())) + 1
		}
		sum += x * x
	}
	return math.Log2(sum)/2 + float64(shift)
}
