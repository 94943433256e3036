// Package zx is exact arithmetic in Z[x]. Package zpoly is its public face.
package zx

import (
	"cmp"
	"math/big"
	"slices"
)

// Poly lists the coefficients of a polynomial from the constant term up. The
// last is not zero, so the zero polynomial is empty.
//
// Coefficients are never changed once they are in a Poly. Results may therefore
// share them with arguments and with each other; [Poly.Clone] ends that.
type Poly []*big.Int

var zero, one = new(big.Int), big.NewInt(1)

// One returns the constant polynomial 1.
func One() Poly { return Poly{one} }

// X returns the polynomial x.
func X() Poly { return Poly{zero, one} }

// New returns n zero coefficients, for the caller to set and then [Trim].
func New(n int) Poly {
	slab := make([]big.Int, n)
	f := make(Poly, n)
	for i := range f {
		f[i] = &slab[i]
	}
	return f
}

// Zeros returns n zero coefficients, for the caller to replace but not to set.
func Zeros(n int) Poly {
	return slices.Repeat(Poly{zero}, n)
}

// FromInt64 returns the polynomial with the given coefficients.
func FromInt64(coefficients ...int64) Poly {
	f := New(len(coefficients))
	for i, c := range coefficients {
		f[i].SetInt64(c)
	}
	return Trim(f)
}

// From views a caller's coefficients as a Poly. A nil entry counts as zero.
func From(coefficients []*big.Int) Poly {
	if slices.Contains(coefficients, nil) {
		coefficients = slices.Clone(coefficients)
		for i, c := range coefficients {
			coefficients[i] = cmp.Or(c, zero)
		}
	}
	return Trim(coefficients)
}

// Trim drops leading zeros.
func Trim(f []*big.Int) Poly {
	for len(f) > 0 && f[len(f)-1].Sign() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Clone returns a copy that shares nothing, for handing to a caller.
func (f Poly) Clone() Poly {
	words := 0
	for _, c := range f {
		words += len(c.Bits())
	}
	slab := make([]big.Word, words)
	g := New(len(f))
	for i, c := range f {
		n := copy(slab, c.Bits())
		g[i].SetBits(slab[:n:n])
		slab = slab[n:]
		if c.Sign() < 0 {
			g[i].Neg(g[i])
		}
	}
	return g
}

// Degree returns the degree, which is -1 for zero.
func (f Poly) Degree() int { return len(f) - 1 }

// Lead returns the leading coefficient of f ≠ 0.
func (f Poly) Lead() *big.Int { return f[len(f)-1] }

// At returns the coefficient of x^i, for any i.
func (f Poly) At(i int) *big.Int {
	if i < 0 || i >= len(f) {
		return zero
	}
	return f[i]
}

// Compare orders by degree, then by coefficients from the constant term up.
func Compare(f, g Poly) int {
	if len(f) != len(g) {
		return cmp.Compare(len(f), len(g))
	}
	return slices.CompareFunc(f, g, (*big.Int).Cmp)
}

// Equal reports whether f = g.
func Equal(f, g Poly) bool { return Compare(f, g) == 0 }

// Terms returns the number of nonzero coefficients.
func (f Poly) Terms() int {
	n := 0
	for _, c := range f {
		if c.Sign() != 0 {
			n++
		}
	}
	return n
}

// Valuation returns the number of times that x divides f ≠ 0.
func (f Poly) Valuation() int {
	return slices.IndexFunc(f, func(c *big.Int) bool { return c.Sign() != 0 })
}

// mapped returns the polynomial whose coefficient i is set by op wherever that
// of f is not zero.
func (f Poly) mapped(op func(z, c *big.Int, i int)) Poly {
	g := Zeros(len(f))
	slab := make([]big.Int, f.Terms())
	for i, c := range f {
		if c.Sign() != 0 {
			g[i], slab = &slab[0], slab[1:]
			op(g[i], c, i)
		}
	}
	return Trim(g)
}

// Neg returns -f.
func (f Poly) Neg() Poly {
	return f.mapped(func(z, c *big.Int, _ int) { z.Neg(c) })
}

// Add returns f + g.
func Add(f, g Poly) Poly { return combine(f, g, (*big.Int).Add) }

// Sub returns f - g.
func Sub(f, g Poly) Poly { return combine(f, g, (*big.Int).Sub) }

func combine(f, g Poly, op func(z, x, y *big.Int) *big.Int) Poly {
	h := New(max(len(f), len(g)))
	for i, z := range h {
		op(z, f.At(i), g.At(i))
	}
	return Trim(h)
}

// Derivative returns f′.
func (f Poly) Derivative() Poly {
	if len(f) == 0 {
		return nil
	}
	var k big.Int
	return f[1:].mapped(func(z, c *big.Int, i int) { z.Mul(c, k.SetInt64(int64(i+1))) })
}

// Reverse returns x^(deg f)·f(1/x).
func (f Poly) Reverse() Poly {
	g := slices.Clone(f)
	slices.Reverse(g)
	return Trim(g)
}

// Reflect returns f(-x).
func (f Poly) Reflect() Poly {
	return f.mapped(func(z, c *big.Int, i int) {
		if z.Set(c); i%2 == 1 {
			z.Neg(z)
		}
	})
}

// Deflation returns the largest k with f = g(x^k), or 0 for a constant.
func (f Poly) Deflation() int {
	k := 0
	for i := 1; i < len(f) && k != 1; i++ {
		if f[i].Sign() != 0 {
			for m := i; m != 0; {
				k, m = m, k%m
			}
		}
	}
	return k
}

// Deflate returns g with f = g(x^k), which must exist.
func (f Poly) Deflate(k int) Poly {
	g := make(Poly, f.Degree()/k+1)
	for i := range g {
		g[i] = f[i*k]
	}
	return g
}

// Inflate returns f(x^k) for f ≠ 0.
func (f Poly) Inflate(k int) Poly {
	g := Zeros(f.Degree()*k + 1)
	for i, c := range f {
		g[i*k] = c
	}
	return g
}
