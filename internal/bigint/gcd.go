package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

const (
	// halfGCDBits is the length from which halving beats math/big's quadratic
	// method (BenchmarkGCD).
	halfGCDBits = 150_000

	// lehmerBits is the most progress made a word at a time (BenchmarkGCD).
	lehmerBits = 1000
)

// GCD returns the greatest common divisor of x and y, which is not negative.
//
// The steps are chosen from leading bits, so the last few of each batch may not
// be Euclid's. That only costs time: all are unimodular, and keep the divisor.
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

// reduce takes steps until the smaller number has at most goal ≥ 64 bits.
func (p *pair) reduce(t *par.Team, goal int) {
	most := (p[0][0].BitLen() - goal + 1) / 2
	var s [4]big.Int
	for p[1][0].BitLen() > goal {
		t.Check()
		n := p[0][0].BitLen()
		// Leading bits determine steps that remove nearly half as many.
		gain := min(most, n-goal, n/3)
		switch gap := n - p[1][0].BitLen(); {
		case 2*most > lehmerBits && gain > 64+gap:
			cut := uint(n - 2*gain - 16)
			top := pair{
				{new(big.Int).Rsh(p[0][0], cut), big.NewInt(1), big.NewInt(0)},
				{new(big.Int).Rsh(p[1][0], cut), big.NewInt(0), big.NewInt(1)},
			}
			top.reduce(t, gain+32)
			p.transform(t, &s, [4]*big.Int{top[0][1], top[0][2], top[1][1], top[1][2]})
		case gap < 24:
			p.transform(t, &s, wordSteps(s[0].Rsh(p[0][0], uint(n-62)).Int64(), s[0].Rsh(p[1][0], uint(n-62)).Int64(), 62-min(30, n-goal)))
		}
		if p[0][0].BitLen() >= n {
			p.divide(t)
		}
	}
}

// wordSteps returns the matrix of Euclid's steps on a ≥ b until b < 2^goal.
func wordSteps(a, b int64, goal int) [4]*big.Int {
	m := [4]int64{1, 0, 0, 1}
	for b>>goal > 0 {
		q := a / b
		a, b, m = b, a-q*b, [4]int64{m[2], m[3], m[0] - q*m[2], m[1] - q*m[3]}
	}
	return [4]*big.Int{big.NewInt(m[0]), big.NewInt(m[1]), big.NewInt(m[2]), big.NewInt(m[3])}
}

// transform multiplies the rows by a 2×2 matrix, using s for the products.
func (p *pair) transform(t *par.Team, s *[4]big.Int, m [4]*big.Int) {
	for j := range p[0] {
		x, y := p[0][j], p[1][j]
		if column := [2]*big.Int{x, y}; m[3].BitLen() < transformBits {
			for i := range s {
				Mul(t, &s[i], m[i], column[i%2])
			}
		} else {
			t.For(4, func(i int) { Mul(t, &s[i], m[i], column[i%2]) })
		}
		x.Add(&s[0], &s[1])
		y.Add(&s[2], &s[3])
	}
	p.normalise()
}

// divide takes one of Euclid's steps, unless the smaller number is zero.
func (p *pair) divide(t *par.Team) {
	if p[1][0].Sign() == 0 {
		return
	}
	var q *big.Int
	q, p[0][0] = QuoRem(t, p[0][0], p[1][0])
	for j := 1; j < len(p[0]); j++ {
		p[0][j].Sub(p[0][j], Mul(t, new(big.Int), q, p[1][j]))
	}
	p[0], p[1] = p[1], p[0]
}
