package polymod

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// benchmark times the function that setup returns, on one thread, for primes of
// several sizes and monic polynomials of several degrees.
func benchmark(b *testing.B, degrees []int, setup func(r *Ring, f, x, y Poly) func()) {
	for _, size := range []int{5, 31, 60, 256, 1024} {
		r := NewRing(nil, primeBelow(size))
		for _, n := range degrees {
			b.Run(fmt.Sprintf("bits=%d/n=%d", size, n), func(b *testing.B) {
				rng := rand.New(rand.NewPCG(1, 2))
				run := setup(r, r.Add(r.Random(rng, n), r.monomial(n)), r.Random(rng, n), r.Random(rng, n))
				for b.Loop() {
					run()
				}
				b.ReportMetric(r.MulModCost(n), "model-cycles")
			})
		}
	}
}

func BenchmarkMul(b *testing.B) {
	benchmark(b, []int{4, 8, 16, 32, 64, 128, 500, 2000}, func(r *Ring, _, x, y Poly) func() {
		return func() { r.Mul(x, y) }
	})
}

func BenchmarkMulBy(b *testing.B) {
	benchmark(b, []int{4, 8, 16, 32, 64, 128, 500, 2000}, func(r *Ring, f, x, y Poly) func() {
		m := r.NewModulus(f)
		prepared := m.Prepare(y)
		return func() { m.MulBy(x, prepared) }
	})
}

func BenchmarkDivRem(b *testing.B) {
	benchmark(b, []int{16, 32, 64, 128, 256, 512}, func(r *Ring, f, x, y Poly) func() {
		a := r.Mul(x, y)
		return func() { r.DivRem(a, f) }
	})
}

func BenchmarkGCD(b *testing.B) {
	benchmark(b, []int{8, 100, 500, 2000, 4000}, func(r *Ring, f, x, _ Poly) func() {
		return func() { r.GCD(f, x) }
	})
}

func BenchmarkCompose(b *testing.B) {
	benchmark(b, []int{100, 500, 2000}, func(r *Ring, f, x, y Poly) func() {
		c := r.NewModulus(f).NewComposer(y, 30)
		return func() { c.Compose(x) }
	})
}
