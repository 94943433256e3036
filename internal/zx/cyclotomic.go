package zx

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/prime"
)

// Cyclotomic returns Φ_m, the minimal polynomial of a root of unity of order
// m ≥ 1.
func Cyclotomic(t *par.Team, m int) Poly {
	if m == 1 {
		return FromInt64(-1, 1)
	}
	primes := prime.Divisors(m)
	radical, degree := 1, 1
	for _, p := range primes {
		radical, degree = radical*p, degree*(p-1)
	}
	// Φ of the radical r is the product of (1 - x^d)^μ(r/d) over d | r. It is a
	// palindrome, so half of that series is enough.
	f := New(degree + 1)
	half := f[:degree/2+1]
	half[0].SetInt64(1)
	for subset := range 1 << len(primes) {
		t.Check()
		d := radical
		for i, p := range primes {
			if subset>>i&1 == 1 {
				d /= p
			}
		}
		if bits.OnesCount(uint(subset))%2 == 0 {
			for i := len(half) - 1; i >= d; i-- {
				half[i].Sub(half[i], half[i-d])
			}
		} else {
			for i := d; i < len(half); i++ {
				half[i].Add(half[i], half[i-d])
			}
		}
	}
	for i, c := range half {
		f[degree-i] = c
	}
	return f.Inflate(m / radical)
}
