package linear

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// longBits is the length up to which math/big's division, which can be neither
// shared nor cancelled, takes a millisecond or so.
const longBits = 1 << 16

// IsOne reports whether x is 1.
func IsOne(x *big.Int) bool { return x.BitLen() == 1 && x.Sign() > 0 }

// Times returns x·y.
func Times(t *par.Team, x, y *big.Int) *big.Int { return bigint.Mul(t, new(big.Int), x, y) }

// Quo sets z to x/y, rounded towards zero, and returns z.
func Quo(t *par.Team, z, x, y *big.Int) *big.Int {
	if y.BitLen() < longBits {
		return z.Quo(x, y)
	}
	q, _ := bigint.QuoRem(t, x, y)
	return z.Set(q)
}

// DivMod sets q to ⌊x/m⌋ and replaces x by x mod m, for m > 0.
func DivMod(t *par.Team, q, x, m *big.Int) {
	if m.BitLen() < longBits {
		q.QuoRem(x, m, x)
	} else {
		quotient, rest := bigint.QuoRem(t, x, m)
		q.Set(quotient)
		x.Set(rest)
	}
	if x.Sign() < 0 {
		x.Add(x, m)
		q.Sub(q, big.NewInt(1))
	}
}

// Mod replaces x by x mod m, for m > 0, and returns x.
func Mod(t *par.Team, x, m *big.Int) *big.Int {
	if x.Sign() < 0 || x.Cmp(m) >= 0 {
		DivMod(t, new(big.Int), x, m)
	}
	return x
}

// LCM returns the least common multiple of x, y > 0.
func LCM(t *par.Team, x, y *big.Int) *big.Int {
	return Times(t, x, Quo(t, new(big.Int), y, bigint.GCD(t, x, y)))
}
