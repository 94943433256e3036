package zx

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// Primitive returns c and g with f = c·g, where the coefficients of g are
// coprime and the leading one is positive. For zero both are zero.
func Primitive(t *par.Team, f Poly) (c *big.Int, g Poly) {
	c = new(big.Int)
	if len(f) == 0 {
		return c, nil
	}
	// Starting from the shortest coefficient keeps every gcd short.
	shortest := f.Lead()
	for _, x := range f {
		if x.Sign() != 0 && x.BitLen() < shortest.BitLen() {
			shortest = x
		}
	}
	c.Abs(shortest)
	for i := 0; i < len(f) && c.Cmp(one) != 0; i++ {
		t.Check()
		gcd(t, c, f[i])
	}
	if f.Lead().Sign() < 0 {
		c.Neg(c)
	}
	if c.Cmp(one) == 0 {
		return c, f
	}
	return c, f.mapped(func(z, x *big.Int, _ int) {
		t.Check()
		q, _ := bigint.QuoRem(t, x, c)
		z.Set(q)
	})
}

// gcd sets z > 0 to its greatest common divisor with x.
func gcd(t *par.Team, z, x *big.Int) {
	if !z.IsInt64() || !x.IsInt64() {
		z.Set(bigint.GCD(t, z, x))
		return
	}
	a, b := z.Int64(), x.Int64()
	for b != 0 {
		a, b = b, a%b
	}
	z.SetInt64(max(a, -a))
}
