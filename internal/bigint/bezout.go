package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// bezoutBits is the length from which halving beats math/big once cofactors are
// kept (normalform's BenchmarkHermite, huge).
const bezoutBits = 50_000

// Bezout returns g = gcd(x, y) and a solution of u·x + v·y = g with |u| ≤ y/g and
// |v| ≤ x/g, for x, y > 0.
func Bezout(t *par.Team, x, y *big.Int) (g, u, v *big.Int) {
	u, v = new(big.Int), new(big.Int)
	if min(x.BitLen(), y.BitLen()) < bezoutBits {
		return new(big.Int).GCD(u, v, x, y), u, v
	}
	p := pair{{new(big.Int).Set(x), big.NewInt(1)}, {new(big.Int).Set(y), new(big.Int)}}
	p.normalise()
	p.reduce(t, bezoutBits/4)
	p.divide(t)
	g = new(big.Int).GCD(u, v, p[0][0], p[1][0])
	u.Add(Mul(t, u, u, p[0][1]), Mul(t, v, v, p[1][1]))
	period, _ := QuoRem(t, y, g)
	_, u = QuoRem(t, u, period)
	v, _ = QuoRem(t, v.Sub(g, Mul(t, v, u, x)), y)
	return g, u, v
}

// Fraction returns a shortest (a, b) ≠ 0 with a ≡ b·x mod m and b ≥ 0, for m > 0.
func Fraction(t *par.Team, x, m *big.Int) (a, b *big.Int) {
	p := pair{{new(big.Int).Set(m), new(big.Int)}, {new(big.Int).Set(x), big.NewInt(1)}}
	p.normalise()
	p.reduce(t, max(64, m.BitLen()/2))
	// Gauss's reduction finishes in a few steps.
	dot := func(u, v []*big.Int) *big.Int {
		z := Mul(t, new(big.Int), u[0], v[0])
		return z.Add(z, Mul(t, new(big.Int), u[1], v[1]))
	}
	long, short := p[0], p[1]
	for norm := dot(short, short); ; long, short = short, long {
		t.Check()
		q, r := QuoRem(t, dot(long, short), norm)
		if r.Lsh(r, 1).CmpAbs(norm) > 0 {
			q.Add(q, big.NewInt(int64(r.Sign())))
		}
		for j, z := range long {
			z.Sub(z, Mul(t, r, q, short[j]))
		}
		next := dot(long, long)
		if next.Cmp(norm) >= 0 {
			break
		}
		norm = next
	}
	if a, b = short[0], short[1]; b.Sign() < 0 {
		return a.Neg(a), b.Neg(b)
	}
	return a, b
}
