package main

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

// family draws a basis.
type family func(*gen.Source) *intmat.Matrix

func knapsack(n, bits int) family {
	return func(s *gen.Source) *intmat.Matrix { return s.Knapsack(n, bits) }
}

func qary(n int, q int64) family {
	return func(s *gen.Source) *intmat.Matrix { return s.QAry(n, n/2, big.NewInt(q)) }
}

func qaryOfBits(n, bits int) family {
	return func(s *gen.Source) *intmat.Matrix { return s.QAry(n, n/2, s.Modulus(bits)) }
}

func coppersmith(bits, rootBits, m int) family {
	return func(s *gen.Source) *intmat.Matrix { return s.Coppersmith(bits, rootBits, m) }
}

func hiddenNumber(samples, knownBits, bits int) family {
	return func(s *gen.Source) *intmat.Matrix {
		basis, _ := s.HiddenNumber(samples, knownBits, s.Prime(bits))
		return basis
	}
}

// triangular is lower triangular. Its diagonal falls evenly from the given
// length, and each other entry is uniform modulo the diagonal of its column.
func triangular(n, bits int) family {
	return func(s *gen.Source) *intmat.Matrix {
		m := intmat.New(n, n)
		for j := range n {
			m.At(j, j).Set(s.Modulus(bits * (n - j) / n))
			for i := j + 1; i < n; i++ {
				m.At(i, j).Set(s.Below(m.At(j, j)))
			}
		}
		return m
	}
}

// gradedRows is dense, and its rows' entries shorten evenly from the given length.
func gradedRows(n, bits int) family {
	return dense(n, func(row int) int { return bits * (n - row) / n })
}

func signedSquare(n, bits int) family {
	return dense(n, func(int) int { return bits })
}

func dense(n int, bits func(row int) int) family {
	return func(s *gen.Source) *intmat.Matrix {
		m := intmat.New(n, n)
		for i := range n {
			for _, x := range m.Row(i) {
				x.Set(signed(s, bits(i)))
			}
		}
		return m
	}
}

// signed returns a uniform integer in [−2^bits, 2^bits).
func signed(s *gen.Source, bits int) *big.Int {
	x := s.Bits(bits)
	if s.Bits(1).Sign() != 0 {
		x.Not(x)
	}
	return x
}
