package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// Mul sets z to x·y and returns z, which may be x or y.
func Mul(_ *par.Team, z, x, y *big.Int) *big.Int {
	return z.Mul(x, y)
}
