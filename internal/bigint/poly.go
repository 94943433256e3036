package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// MulPoly returns the len(a)+len(b)−1 coefficients of the product of two
// polynomials, constant term first, or none if either has none.
func MulPoly(t *par.Team, a, b []*big.Int) []*big.Int {
	return MulPolyLow(t, a, b, len(a)+len(b))
}

// MulPolyLow returns at most the first n coefficients of [MulPoly].
func MulPolyLow(t *par.Team, a, b []*big.Int, n int) []*big.Int {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	z := make([]*big.Int, min(n, len(a)+len(b)-1))
	var term big.Int
	for k := range z {
		z[k] = new(big.Int)
		for i := max(0, k-len(b)+1); i <= min(k, len(a)-1); i++ {
			z[k].Add(z[k], Mul(t, &term, a[i], b[k-i]))
		}
	}
	return z
}
