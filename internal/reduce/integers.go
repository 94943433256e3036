package reduce

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/exact"
)

// gram returns the exact Gram matrix.
func (r *reducer) gram() exact.Matrix {
	product, g := r.form.Products(r.team), make(exact.Matrix, r.form.Len())
	for i := range g {
		g[i] = make([]*big.Int, len(g))
		for j := range g {
			g[i][j] = product(i, j)
		}
	}
	return g
}

func (r *reducer) applyIntegers(u exact.Matrix) {
	r.apply(dyadic.FromInts(len(u), len(u), func(i, j int) *big.Int { return u[i][j] }), nil)
	r.dropZeros()
}

// byIntegers runs the all-integer algorithm, whose result needs no certificate.
func (r *reducer) byIntegers() error {
	r.report("reducing exactly", -1)
	u, _, err := exact.LLL(r.team, r.gram(), r.Goal.Delta)
	if err == nil {
		r.applyIntegers(u)
	}
	return err
}

// byGauss finishes at most two vectors, exactly: |μ| ≤ 1/2 and the first is no
// longer than the second, which meets every goal. Lifting has left it few steps.
func (r *reducer) byGauss() error {
	g := r.gram()
	if len(g) < 2 || g[0][0].Sign() <= 0 || g[1][1].Sign() <= 0 {
		return r.byIntegers()
	}
	a, b, c := g[0][0], g[0][1], g[1][1]
	mul := func(x, y *big.Int) *big.Int { return bigint.Mul(r.team, new(big.Int), x, y) }
	if mul(a, c).Cmp(mul(b, b)) < 0 {
		return &exact.IndefiniteError{Row: 1}
	}
	u := exact.Matrix{{big.NewInt(1), new(big.Int)}, {new(big.Int), big.NewInt(1)}}
	for a.Sign() > 0 {
		r.team.Check()
		q, rest := bigint.QuoRem(r.team, b, a)
		if new(big.Int).Lsh(rest, 1).CmpAbs(a) > 0 {
			sign := big.NewInt(int64(rest.Sign()))
			q.Add(q, sign)
			rest.Sub(rest, sign.Mul(sign, a))
		}
		c.Sub(c, mul(q, b.Add(b, rest)))
		b = rest
		for j, x := range u[1] {
			x.Sub(x, mul(q, u[0][j]))
		}
		if c.Cmp(a) >= 0 {
			break
		}
		a, c, u[0], u[1] = c, a, u[1], u[0]
	}
	r.applyIntegers(u)
	return nil
}
