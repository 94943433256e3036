package prime

import (
	"math/big"
	"slices"
	"testing"
)

func TestIs(t *testing.T) {
	// The third and fourth ranges hold the least strong pseudoprimes to the first
	// four and the first nine prime bases.
	for _, start := range []uint64{0, 1 << 32, 3215031751 - 9, 3825123056546413051 - 9, 1<<64 - 3000} {
		for i := range uint64(3000) {
			// Below 2^64 this test of math/big is exact.
			if n := start + i; Is(n) != new(big.Int).SetUint64(n).ProbablyPrime(0) {
				t.Errorf("Is(%d) = %v", n, Is(n))
			}
		}
	}
}

func TestNext(t *testing.T) {
	got := []uint64{Next(0), Next(1), Next(2), Next(113), NextOneMod(1, 2), NextOneMod(7, 3), NextOneMod(6, 3)}
	if want := []uint64{2, 2, 3, 127, 3, 13, 7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDivisors(t *testing.T) {
	if got := Divisors(2 * 2 * 9 * 101); !slices.Equal(got, []int{2, 3, 101}) || Divisors(1) != nil {
		t.Errorf("got %v", got)
	}
}
