package gen

import (
	"slices"

	"github.com/rooster-math/rooster/intmat"
)

// A returns the Gram matrix of the root lattice A_n, for n ≥ 1.
func A(n int) *intmat.Matrix { return cartan(n, n-2) }

// D returns the Gram matrix of the root lattice D_n, for n ≥ 2.
func D(n int) *intmat.Matrix { return cartan(n, n-3) }

// E returns the Gram matrix of the root lattice E_n, for 6 ≤ n ≤ 8.
func E(n int) *intmat.Matrix { return cartan(n, n-4) }

// cartan returns the Cartan matrix of a path of n−1 nodes with one more joined
// to the given node, or to none if that is negative.
func cartan(n, branch int) *intmat.Matrix {
	g := intmat.New(n, n)
	for i := range n {
		g.At(i, i).SetInt64(2)
		j := i - 1
		if i == n-1 {
			j = branch
		}
		if j >= 0 {
			g.At(i, j).SetInt64(-1)
			g.At(j, i).SetInt64(-1)
		}
	}
	return g
}

// BarnesWall16 returns a Gram matrix of the Barnes–Wall lattice Λ16, with
// minimum 4 and determinant 256: construction B on the Reed–Muller code RM(1,4).
func BarnesWall16() *intmat.Matrix {
	// The affine functions x_0, …, x_3 and 1 + x_0 on the 16 points of F_2^4.
	code := make([][]int64, 5)
	for k := range code {
		code[k] = make([]int64, 16)
		for x := range code[k] {
			code[k][x] = int64((x>>(k%4) + k/4) & 1)
		}
	}
	return gram(constructionB(code, []int{0, 1, 2, 4, 8}), 2)
}

// Leech returns a Gram matrix of the Leech lattice, with minimum 4 and
// determinant 1.
//
// Scaled by √8, the lattice is spanned by twice the construction B lattice of
// the Golay code and v = (1, …, 1, −3). Modulo the other basis vectors, 2v is
// twice the last generator of the code, so v takes that generator's place.
func Leech() *intmat.Matrix {
	const golay = 0b110001110101 // a factor of x^23 − 1 over F_2
	code, pivots := make([][]int64, 12), make([]int, 12)
	for k := range code {
		code[k], pivots[k] = make([]int64, 24), k
		for j := range 23 {
			code[k][j] = int64(golay) << k >> j & 1
		}
		code[k][23] = 1 // parity
	}
	basis := constructionB(code, pivots)
	for _, row := range basis {
		for j := range row {
			row[j] *= 2
		}
	}
	basis[11] = append(slices.Repeat([]int64{1}, 23), -3)
	return gram(basis, 8)
}

// constructionB returns a basis of the vectors that reduce modulo 2 to a word
// of a doubly even code and sum to 0 modulo 4. The generators, restricted to
// the pivot columns, must have determinant ±1. They come first in the basis.
func constructionB(code [][]int64, pivots []int) [][]int64 {
	n := len(code[0])
	var free []int
	for j := range n {
		if !slices.Contains(pivots, j) {
			free = append(free, j)
		}
	}
	// The rest is 2·D on the other columns.
	basis := slices.Clone(code)
	for k, j := range free {
		row := make([]int64, n)
		if k == 0 {
			row[j], row[free[1]] = 2, 2
		} else {
			row[j], row[free[k-1]] = 2, -2
		}
		basis = append(basis, row)
	}
	return basis
}

// gram returns the inner products of the rows, over a divisor of them all.
func gram(basis [][]int64, divisor int64) *intmat.Matrix {
	g := intmat.New(len(basis), len(basis))
	for i, u := range basis {
		for j, v := range basis {
			var dot int64
			for k := range u {
				dot += u[k] * v[k]
			}
			g.At(i, j).SetInt64(dot / divisor)
		}
	}
	return g
}
