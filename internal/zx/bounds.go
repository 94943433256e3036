package zx

import (
	"math/big"
	"math/bits"
)

// Bits returns the bit length of the largest coefficient.
func (f Poly) Bits() int {
	b := 0
	for _, c := range f {
		b = max(b, c.BitLen())
	}
	return b
}

// NormSquared returns |f|², the sum of the squares of the coefficients.
func (f Poly) NormSquared() *big.Int {
	sum, square := new(big.Int), new(big.Int)
	for _, c := range f {
		sum.Add(sum, square.Mul(c, c))
	}
	return sum
}

// NormBits returns b with |f| < 2^b, at most two more than the least such.
func (f Poly) NormBits() int {
	// Σ 4^(length of c) in units of 4^unit, each term rounded up.
	unit := f.Bits() - 12
	sum := uint64(0)
	for _, c := range f {
		if c.Sign() != 0 {
			sum += 1 << (2 * max(0, c.BitLen()-unit))
		}
	}
	return max(0, unit+(bits.Len64(sum)+1)/2)
}

// FactorBits returns b such that, whenever f = g·h with deg g ≤ m, the
// coefficients of lc(h)·g are below 2^b in size, and so is their sum.
//
// That sum is at most 2^m·|lc h|·M(g) ≤ 2^m·M(f) ≤ 2^m·|f|, where M is Mahler's
// measure (Mignotte).
func (f Poly) FactorBits(m int) int { return m + f.NormBits() }

// RootBits returns b such that every complex root of f ≠ 0 is below 2^b in
// size. It rests on Fujiwara's bound, 2·max |f[n-i]/f[n]|^(1/i).
func (f Poly) RootBits() int {
	n, b := f.Degree(), 0
	for i := 1; i <= n; i++ {
		if c := f[n-i]; c.Sign() != 0 {
			excess := c.BitLen() - f[n].BitLen() + 1
			b = max(b, (excess+i-1)/i)
		}
	}
	return b + 1
}
