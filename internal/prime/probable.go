package prime

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
)

// IsProbable reports whether n passes the Baillie–PSW test. A false answer is
// proved, and so is a true one below 2^64.
func IsProbable(t *par.Team, n *big.Int) bool {
	// math/big's test cannot be cancelled, but up to here it takes milliseconds.
	const directBits, trialLimit = 2048, 1 << 10
	if n.Sign() < 0 || n.BitLen() <= directBits {
		return n.ProbablyPrime(0)
	}
	for p := uint64(2); p < trialLimit; p = Next(p) {
		t.Check()
		if w := polymod.NewWord(p); w.ReduceBig(n) == 0 {
			return false
		}
	}
	c := newCandidate(t, n)
	return c.passesFermat() && c.passesLucas()
}

// candidate is an odd n ≥ 7 under test.
type candidate struct {
	team    *par.Team
	n       *big.Int
	divisor *bigint.Divisor
}

func newCandidate(t *par.Team, n *big.Int) candidate {
	return candidate{t, n, bigint.NewDivisor(t, n)}
}

// mulSub sets z to x·y - subtrahend modulo n.
func (c candidate) mulSub(z, x, y *big.Int, subtrahend int64) *big.Int {
	c.team.Check()
	return c.divisor.Mod(c.team, z, z.Sub(bigint.Mul(c.team, z, x, y), big.NewInt(subtrahend)))
}

// passesFermat is the strong test to base 2. With n-1 = d·2^s and d odd, a prime
// has 2^d ≡ 1, or 2^(d·2^r) ≡ -1 for some r < s.
func (c candidate) passesFermat() bool {
	x, last := big.NewInt(1), new(big.Int).Sub(c.n, big.NewInt(1))
	s := int(last.TrailingZeroBits())
	for i := last.BitLen() - 1; i > 0; i-- {
		if c.mulSub(x, x, x, 0); last.Bit(i) == 1 && x.Lsh(x, 1).Cmp(c.n) >= 0 {
			x.Sub(x, c.n)
		}
		if i == s && x.BitLen() == 1 || i <= s && x.Cmp(last) == 0 {
			return true
		}
	}
	return false
}

// passesLucas is the extra strong Lucas test. It takes the least P ≥ 3 for which
// P²-4 has the Jacobi symbol -1, and V_k = α^k + α^-k for a root α of x² - P·x + 1.
// With n+1 = d·2^s and d odd, a prime has α^d ≡ ±1, or V ≡ 0 at d·2^r for some
// r < s-1.
func (c candidate) passesLucas() bool {
	const squareCheck = 40 // a square has no such P
	p := int64(3)
	for ; ; p++ {
		symbol := big.Jacobi(big.NewInt(p*p-4), c.n)
		if symbol == -1 {
			break
		}
		if symbol == 0 { // n shares a factor with p+2
			return c.n.Cmp(big.NewInt(p+2)) == 0
		}
		if c.team.Check(); p == squareCheck {
			if root := new(big.Int).Sqrt(c.n); root.Mul(root, root).Cmp(c.n) == 0 {
				return false
			}
		}
	}
	order := new(big.Int).Add(c.n, big.NewInt(1))
	s := int(order.TrailingZeroBits())
	v := [2]*big.Int{big.NewInt(2), big.NewInt(p)} // V_k and V_(k+1), for the leading bits k of d
	for i := order.BitLen() - 1; i >= s; i-- {
		bit := order.Bit(i)
		c.mulSub(v[1-bit], v[0], v[1], p)
		c.mulSub(v[bit], v[bit], v[bit], 2)
	}
	for _, sign := range [...]int64{1, -1} {
		unit := big.NewInt(1)
		if c.mulSub(new(big.Int), v[0], unit, 2*sign).Sign() == 0 && c.mulSub(new(big.Int), v[1], unit, p*sign).Sign() == 0 {
			return true
		}
	}
	for range s - 1 {
		if v[0].Sign() == 0 {
			return true
		}
		c.mulSub(v[0], v[0], v[0], 2)
	}
	return false
}
