// Package prime finds primes that fit in a machine word, with proof, and tests
// longer numbers for being probable primes.
package prime

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/polymod"
)

// The strong test to these bases is right for every n below 3·10^23 (Sorenson
// and Webster), and to the first four for n below 3215031751.
var bases = [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}

// Is reports whether n is prime.
func Is(n uint64) bool {
	for _, p := range bases {
		if p*p > n {
			return n > 1
		}
		if n%p == 0 {
			return false
		}
	}
	needed := bases[:]
	if n < 3215031751 {
		needed = bases[:4]
	}
	w := polymod.NewWord(n)
	twos := bits.TrailingZeros64(n - 1)
	for _, a := range needed {
		x := w.Pow(a, (n-1)>>twos)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != n-1; i++ {
			x = w.Mul(x, x)
		}
		if x != n-1 {
			return false
		}
	}
	return true
}

// Next returns the least prime above n, which must be below 2^63.
func Next(n uint64) uint64 { return NextOneMod(n, 1) }

// NextOneMod returns the least prime above n that is 1 modulo m ≥ 1. There must
// be one below 2^64.
func NextOneMod(n, m uint64) uint64 {
	p := (n+m-1)/m*m + 1
	for !Is(p) {
		p += m
	}
	return p
}

// Divisors returns the distinct primes that divide n ≥ 1, in increasing order.
// It divides by trial, so n should be small.
func Divisors(n int) []int {
	var primes []int
	for p := 2; p*p <= n; p++ {
		if n%p == 0 {
			primes = append(primes, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	if n > 1 {
		primes = append(primes, n)
	}
	return primes
}
