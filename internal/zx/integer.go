package zx

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// PowInt returns x^k for k ≥ 0, as a new number.
func PowInt(t *par.Team, x *big.Int, k int) *big.Int {
	z := big.NewInt(1)
	for i := bits.Len(uint(k)) - 1; i >= 0; i-- {
		t.Check()
		if bigint.Mul(t, z, z, z); k>>i&1 == 1 {
			bigint.Mul(t, z, z, x)
		}
	}
	return z
}

// ExactSqrt returns the square root of x, or nil if x is not a square.
func ExactSqrt(t *par.Team, x *big.Int) *big.Int {
	if x.Sign() < 0 {
		return nil
	}
	root := sqrt(t, x)
	if bigint.Mul(t, new(big.Int), root, root).Cmp(x) != 0 {
		return nil
	}
	return root
}

// sqrt returns ⌊√x⌋, or one more if x is not a square.
//
// The root of the upper half of x, shifted, is within 2^(k+1) of √x ≥ 2^(2k+3).
// A Newton step from there lands above √x by less than 1/2 before rounding down.
func sqrt(t *par.Team, x *big.Int) *big.Int {
	const directBits = 2048
	if x.BitLen() <= directBits {
		return new(big.Int).Sqrt(x)
	}
	t.Check()
	k := uint(x.BitLen()/4 - 2)
	root := sqrt(t, new(big.Int).Rsh(x, 2*k))
	q, _ := bigint.QuoRem(t, x, root.Lsh(root, k))
	return root.Rsh(root.Add(root, q), 1)
}
