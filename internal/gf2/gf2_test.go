package gf2

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
)

func random(rng *rand.Rand, words int) Poly {
	a := make(Poly, words)
	for i := range a {
		a[i] = rng.Uint64()
	}
	return a
}

// product multiplies one bit at a time, into a word more than it needs.
func product(x, y Poly) Poly {
	z := make(Poly, len(x)+len(y)+1)
	for i, c := range x.Unpack() {
		if c == 1 {
			z.addShifted(y, i)
		}
	}
	return z
}

func TestMulBlock(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, level := range isa.Available() {
		for n := 2; n <= blockWords; n += 2 {
			x, y, got := random(rng, n), random(rng, n), append(random(rng, 2*n), 0)
			if mulBlock(level, got, x, y); !slices.Equal(got, product(x, y)) {
				t.Errorf("%v: wrong product of %d words", level, n)
			}
		}
	}
}

func TestModulus(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 63, 64, 128, 129, 1024, 1025, 2500, 9000} {
		f := random(rng, n/64+1)
		f[n/64] = (f[n/64] | 1<<63) >> (63 - n%64)
		m := newModulus(f)
		a, b := random(rng, m.words), random(rng, m.words)
		want := product(product(a, b), product(a, b))
		m.mul(a, b)
		if m.square(a); !slices.Equal(a.divide(f, nil), want.divide(f, nil)) {
			t.Errorf("wrong product modulo degree %d", n)
		}
	}
}
