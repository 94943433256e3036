package dyadic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
)

func TestCutMatchesTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for size := 1; size <= coefficientBits; size++ {
		count, stride, shift := 1+rng.IntN(20), 1+rng.IntN(16), rng.IntN(limbBits)
		limbs := make([]uint64, (count+2)*lanes)
		var signs [lanes]uint64
		for k := range limbs {
			limbs[k], signs[k%lanes] = rng.Uint64()>>(64-limbBits), rng.Uint64()<<63
		}
		want := make([]float64, (count+2)*16)
		cutPortable(want, stride, count, limbs, shift, size, &signs)
		for _, level := range isa.Available() {
			got := make([]float64, len(want))
			if cut(level, got, stride, count, limbs, shift, size, &signs); !slices.Equal(got, want) {
				t.Fatalf("%v, size %d: digits %v, want %v", level, size, got, want)
			}
		}
	}
}

func TestJoinMatchesTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for trial := range 10 * coefficientBits {
		c := coefficients{stride: 1 + rng.IntN(16), lower: 1 + rng.IntN(20), size: 1 + trial/10, scale: 0.25}
		c.upper = rng.IntN(c.lower + 1)
		from := make([]float64, (c.lower+1)*16)
		for k := range from {
			from[k] = math.Ldexp(max(-1, min(1, rng.NormFloat64())), coefficientBits+2-rng.IntN(2)*rng.IntN(50))
		}
		length := lanes * (1 + rng.IntN(30))
		want := make([]uint64, length+lanes)
		joinPortable(want[:length], from, c)
		for _, level := range isa.Available() {
			got := make([]uint64, len(want))
			if join(level, got[:length], from, c); !slices.Equal(got, want) {
				t.Fatalf("%v, %+v: words %x, want %x", level, c, got, want)
			}
		}
	}
}
