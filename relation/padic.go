package relation

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// noValuation is the valuation of zero. It exceeds every precision, and twice it
// still fits an int.
const noValuation = 1 << 29

// valuation returns v and u with x = p^v·u and p ∤ u.
func valuation(t *par.Team, x, p *big.Int) (v int, unit *big.Int) {
	if x.Sign() == 0 {
		return noValuation, x
	}
	t.Check()
	x1, r := bigint.QuoRem(t, x, p)
	if r.Sign() != 0 {
		return 0, x
	}
	v, unit = valuation(t, x1, bigint.Mul(t, new(big.Int), p, p))
	if q, r := bigint.QuoRem(t, unit, p); r.Sign() == 0 {
		return 2*v + 2, q
	}
	return 2*v + 1, unit
}

// pAdic is the rational number p^valuation·num/den, in which p divides neither part.
type pAdic struct {
	valuation int
	num, den  *big.Int
}

func pAdicOf(t *par.Team, x Number, p *big.Int) pAdic {
	v, num := valuation(t, x.Re, p)
	w, den := valuation(t, x.Denominator, p)
	if v == noValuation {
		return pAdic{v, num, one}
	}
	return pAdic{v - w, num, den}
}

// over returns x/y, for y ≠ 0.
func (x pAdic) over(t *par.Team, y pAdic) pAdic {
	return pAdic{x.valuation - y.valuation, bigint.Mul(t, new(big.Int), x.num, y.den), bigint.Mul(t, new(big.Int), x.den, y.num)}
}

// residue returns x modulo p^k, for k ≥ 1 and a valuation that is not negative.
func (x pAdic) residue(t *par.Team, p *big.Int, k int) *big.Int {
	if x.valuation >= k {
		return new(big.Int)
	}
	modulus := zx.PowInt(t, p, k-x.valuation)
	ring := bigint.NewDivisor(t, modulus)
	_, inverse, _ := bigint.Bezout(t, ring.Mod(t, new(big.Int), x.den), modulus)
	unit := ring.Mod(t, inverse, bigint.Mul(t, inverse, inverse, x.num))
	return bigint.Mul(t, unit, unit, zx.PowInt(t, p, x.valuation))
}
