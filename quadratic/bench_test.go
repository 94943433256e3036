package quadratic

import (
	"context"
	"fmt"
	"math/rand"
	"testing"
)

// BenchmarkGCD times whole calls, on elements whose gcd has a tenth of their length.
func BenchmarkGCD(b *testing.B) {
	for _, bits := range []int{20, 1000, 10_000, 100_000, 1_000_000} {
		r, rng := ringOf(b, -163), rand.New(rand.NewSource(1))
		common := randomElement(rng, bits/10)
		x, y := r.mul(common, randomElement(rng, bits*9/10)), r.mul(common, randomElement(rng, bits*9/10))
		for _, opts := range []Options{{Method: Lattice}, {Method: Lattice, Bezout: true}, {Method: KAry}} {
			if opts.Method == KAry && bits > 100_000 {
				continue
			}
			b.Run(fmt.Sprintf("%d/%v/bezout=%t", bits, opts.Method, opts.Bezout), func(b *testing.B) {
				for b.Loop() {
					if _, err := r.GCD(context.Background(), x, y, &opts); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkCycle finds the prime over 2 in real rings with long cycles. It lies
// halfway round, as far away as a generator can.
func BenchmarkCycle(b *testing.B) {
	for _, d := range []int64{999991591, 999999994471, 99999999997759} {
		r := ringOf(b, d)
		b.Run(fmt.Sprint(d), func(b *testing.B) {
			for b.Loop() {
				got, err := r.GCD(context.Background(), element(2, 0), element(1, 1), nil)
				if err != nil || !got.Principal {
					b.Fatal(got, err)
				}
				b.ReportMetric(float64(got.GCD.bitLen()), "bits")
			}
		})
	}
}
