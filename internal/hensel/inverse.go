package hensel

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// inverse returns 1/x modulo m = p^k. For long numbers it uses Newton's method,
// since Euclid's algorithm takes quadratic time and cannot be cancelled.
func inverse(t *par.Team, x, p *big.Int, k int, m *big.Int) *big.Int {
	const euclidBits = 1000
	if k == 1 || m.BitLen() <= euclidBits || x.BitLen() <= 64 {
		return new(big.Int).ModInverse(x, m)
	}
	modulus, half := bigint.NewDivisor(t, m), (k+1)/2
	x = modulus.Mod(t, new(big.Int), x)
	y := inverse(t, x, p, half, zx.PowInt(t, p, half))
	e := modulus.Mod(t, x, bigint.Mul(t, x, x, y))
	return modulus.Mod(t, y, bigint.Mul(t, y, y, e.Sub(big.NewInt(2), e)))
}
