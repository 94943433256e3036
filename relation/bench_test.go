package relation

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// BenchmarkDense finds random polynomials, from digits that barely suffice and from far more.
func BenchmarkDense(b *testing.B) {
	for _, c := range []struct{ degree, height, bound, bits int }{
		{6, 6, 6, 166}, {20, 30, 20, 800}, {56, 30, 56, 2100}, {56, 30, 56, 4000}, {40, 100, 60, 4400},
		{100, 54, 100, 6200}, {100, 54, 100, 12000}, {100, 54, 100, 70000}, {3, 10000, 100, 332000},
	} {
		b.Run(fmt.Sprintf("degree=%d/of=%d/bits=%d", c.degree, c.bound, c.bits), func(b *testing.B) {
			f := eisenstein(rand.New(rand.NewPCG(1, 1)), c.degree, c.height)
			x := rootOf(f, c.bits, false)
			for b.Loop() {
				expectPolynomial(b, x, c.bound, f)
			}
		})
	}
}

// BenchmarkNone runs every track to its end.
func BenchmarkNone(b *testing.B) {
	for _, c := range []struct{ degree, digits int }{{6, 20}, {30, 50}, {56, 1200}, {100, 3600}} {
		b.Run(fmt.Sprintf("degree=%d/digits=%d", c.degree, c.digits), func(b *testing.B) {
			x := randomDecimal(rand.New(rand.NewPCG(1, 1)), c.digits)
			for b.Loop() {
				expectPolynomial(b, x, c.degree, nil)
			}
		})
	}
}
