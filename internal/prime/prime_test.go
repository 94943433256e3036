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

// Each half of the test is fooled by its known pseudoprimes and no others.
func TestPseudoprimes(t *testing.T) {
	var fermat, lucas []int64
	for n := int64(7); n < 30_000; n += 2 {
		c := newCandidate(nil, big.NewInt(n))
		if c.passesFermat() != Is(uint64(n)) {
			fermat = append(fermat, n)
		}
		if c.passesLucas() != Is(uint64(n)) {
			lucas = append(lucas, n)
		}
	}
	if want := []int64{2047, 3277, 4033, 4681, 8321, 15841, 29341}; !slices.Equal(fermat, want) {
		t.Errorf("strong pseudoprimes to base 2: %v, want %v", fermat, want)
	}
	if want := []int64{989, 3239, 5777, 10877, 27971, 29681}; !slices.Equal(lucas, want) {
		t.Errorf("extra strong Lucas pseudoprimes: %v, want %v", lucas, want)
	}
}

func TestIsProbable(t *testing.T) {
	near := func(exponent uint, offset int64) *big.Int {
		n := new(big.Int).Lsh(big.NewInt(1), exponent)
		return n.Add(n, big.NewInt(offset))
	}
	for name, c := range map[string]struct {
		n    *big.Int
		want bool
	}{
		"a Mersenne prime":            {near(2203, -1), true},
		"the next prime after 2^2048": {near(2048, 981), true},
		"its negative":                {new(big.Int).Neg(near(2048, 981)), false},
		"an even number":              {near(3000, 0), false},
		"a product of two primes":     {new(big.Int).Mul(near(1279, -1), near(2203, -1)), false},
		// These are strong pseudoprimes to base 2.
		"a composite Fermat number":   {near(2048, 1), false},
		"a composite Mersenne number": {near(2207, -1), false},
	} {
		if got := IsProbable(nil, c.n); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
