package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// halfGCDBits is the length from which halving beats math/big's quadratic
// method (BenchmarkGCD).
const halfGCDBits = 24_000

// GCD returns the greatest common divisor of x and y, which is not negative.
func GCD(t *par.Team, x, y *big.Int) *big.Int {
	if min(x.BitLen(), y.BitLen()) < halfGCDBits {
		return new(big.Int).GCD(nil, nil, x, y)
	}
	p := pair{{new(big.Int).Abs(x)}, {new(big.Int).Abs(y)}}
	p.normalise()
	p.reduce(t, halfGCDBits/2)
	p.divide(t)
	return new(big.Int).GCD(nil, nil, p[0][0], p[1][0])
}

// pair is two rows, each a number followed by its cofactors, if any are kept.
// The first number is the larger, and neither is negative.
type pair [2][]*big.Int

func (p *pair) normalise() {
	for _, row := range p {
		if row[0].Sign() < 0 {
			for _, c := range row {
				c.Neg(c)
			}
		}
	}
	if p[0][0].Cmp(p[1][0]) < 0 {
		p[0], p[1] = p[1], p[0]
	}
}

// reduce takes Euclid's steps until the smaller number has at most goal bits.
func (p *pair) reduce(t *par.Team, goal int) {
	h := halver{team: t}
	for p[1][0].BitLen() > goal {
		h.advance(p, goal)
		p.divide(t)
	}
}

// divide takes one of Euclid's steps, unless the smaller number is zero.
func (p *pair) divide(t *par.Team) {
	if p[1][0].Sign() != 0 {
		q, r := QuoRem(t, p[0][0], p[1][0])
		p.step(t, q, r)
	}
}

// step takes the step with quotient q and remainder r, which it keeps.
func (p *pair) step(t *par.Team, q, r *big.Int) {
	p[0][0] = r
	var product big.Int
	for j := 1; j < len(p[0]); j++ {
		p[0][j].Sub(p[0][j], Mul(t, &product, q, p[1][j]))
	}
	p[0], p[1] = p[1], p[0]
}
