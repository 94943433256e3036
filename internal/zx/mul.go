package zx

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// Mul returns f·g.
func Mul(t *par.Team, f, g Poly) Poly { return bigint.MulPoly(t, f, g) }

// Scale returns c·f.
func Scale(t *par.Team, f Poly, c *big.Int) Poly {
	if c.Cmp(one) == 0 {
		return f
	}
	return f.mapped(func(z, x *big.Int, _ int) { bigint.Mul(t, z, x, c) })
}

// Product multiplies the factors in a tree that is balanced by degree.
func Product(t *par.Team, factors []Poly) Poly {
	switch len(factors) {
	case 0:
		return One()
	case 1:
		return factors[0]
	}
	total := 0
	for _, f := range factors {
		total += len(f)
	}
	cut := 1
	for left := len(factors[0]); cut < len(factors)-1 && 2*left+len(factors[cut]) <= total; cut++ {
		left += len(factors[cut])
	}
	if total < 64 {
		t = nil
	}
	halves := [2][]Poly{factors[:cut], factors[cut:]}
	var products [2]Poly
	t.For(2, func(i int) { products[i] = Product(t, halves[i]) })
	return Mul(t, products[0], products[1])
}

// Pow returns f^k for k ≥ 0.
func Pow(t *par.Team, f Poly, k int) Poly {
	switch {
	case k == 0:
		return One()
	case k%2 == 1:
		return Mul(t, Pow(t, f, k-1), f)
	}
	half := Pow(t, f, k/2)
	return Mul(t, half, half)
}

// Shift returns f(x + c).
func Shift(t *par.Team, f Poly, c *big.Int) Poly {
	const hornerTerms = 32 // set by H1
	if c.Sign() == 0 {
		return f
	}
	// powers[i] is (x + c) to the power hornerTerms·2^i.
	var powers []Poly
	if len(f) > hornerTerms {
		powers = append(powers, Pow(t, Poly{c, one}, hornerTerms))
	}
	for hornerTerms<<len(powers) < len(f) {
		powers = append(powers, Pow(t, powers[len(powers)-1], 2))
	}
	var shift func(f Poly, level int) Poly
	shift = func(f Poly, level int) Poly {
		if level == 0 {
			return shiftByHorner(t, f, c)
		}
		cut := min(len(f), hornerTerms<<(level-1))
		halves := [2]Poly{Trim(f[:cut]), f[cut:]}
		t.For(2, func(i int) { halves[i] = shift(halves[i], level-1) })
		return Add(halves[0], Mul(t, halves[1], powers[level-1]))
	}
	return shift(f, len(powers))
}

func shiftByHorner(t *par.Team, f Poly, c *big.Int) Poly {
	g := f.Clone()
	var term big.Int
	for i := range g.Degree() {
		t.Check()
		for j := g.Degree() - 1; j >= i; j-- {
			g[j].Add(g[j], bigint.Mul(t, &term, g[j+1], c))
		}
	}
	return g
}

// Dilate returns den^(deg f)·f(x·num/den), for num and den other than zero.
func Dilate(t *par.Team, f Poly, num, den *big.Int) Poly {
	g := f.Clone()
	up, down := big.NewInt(1), big.NewInt(1)
	for i := range g {
		t.Check()
		j := g.Degree() - i
		bigint.Mul(t, g[i], g[i], up)
		bigint.Mul(t, g[j], g[j], down)
		bigint.Mul(t, up, up, num)
		bigint.Mul(t, down, down, den)
	}
	return g
}
