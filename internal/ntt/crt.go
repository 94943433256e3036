package ntt

import (
	"math/bits"
	"sync/atomic"
)

// The Chinese remainder theorem is used in explicit form. Let Q be the product
// of the primes q_j, and y_j ≡ x·(Q/q_j)^−1 mod q_j. If |x| < Q/2, then
//
//	x = Σ y_j·(Q/q_j) − t·Q,  with t the integer nearest to Σ y_j/q_j.
//
// That is a sum of small multiples of constants, so reducing the constants
// modulo m gives x mod m at no further cost.

// basis holds what depends only on the number of primes.
type basis struct {
	inverses []float64 // (Q/q_j)^−1 mod q_j
	exact    table     // modulo a power of 2^64 that exceeds Q
}

// table lists the constants for gather: Q/q_j and 2^25 times that for each j,
// and then −Q.
type table struct {
	values       []uint64
	terms, limbs int
}

var bases [maxPrimes + 1]atomic.Pointer[basis]

func basisFor(primes []*prime) *basis {
	k := len(primes)
	if b := bases[k].Load(); b != nil {
		return b
	}
	b := &basis{inverses: make([]float64, k)}
	for j, p := range primes {
		c := 1.0
		for i, other := range primes {
			if i != j {
				c = p.mul(c, other.q)
			}
		}
		b.inverses[j] = p.inverse(c)
	}
	zero := make([]uint64, ceilDiv(k*primeBits, 64))
	b.exact = newTable(primes, zero, func(z []uint64, c uint64) { mulLimb(z, c) })
	bases[k].Store(b)
	return b
}

// newTable builds the table modulo m, which is zero for a power of 2^64.
// scale multiplies by a limb below 2^49 modulo m.
func newTable(primes []*prime, m []uint64, scale func(z []uint64, c uint64)) table {
	t := table{terms: 2*len(primes) + 1, limbs: len(m)}
	t.values = make([]uint64, t.terms*t.limbs)
	put := func(j int, c []uint64) {
		for l, limb := range c {
			t.values[l*t.terms+j] = limb
		}
	}
	// c is the product of the primes outside [lo, hi).
	var fill func(c []uint64, lo, hi int)
	fill = func(c []uint64, lo, hi int) {
		other := append([]uint64(nil), c...)
		if hi-lo > 1 {
			mid := (lo + hi) / 2
			for _, p := range primes[mid:hi] {
				scale(c, uint64(p.q))
			}
			for _, p := range primes[lo:mid] {
				scale(other, uint64(p.q))
			}
			fill(c, lo, mid)
			fill(other, mid, hi)
			return
		}
		put(2*lo, c)
		scale(c, 1<<25)
		put(2*lo+1, c)
		if lo == 0 {
			scale(other, uint64(primes[0].q))
			copy(c, m)
			subMul(c, other, 1)
			put(t.terms-1, c)
		}
	}
	one := make([]uint64, len(m))
	one[0] = 1
	fill(one, 0, len(primes))
	return t
}

// mulLimb multiplies z by c and returns the carry.
func mulLimb(z []uint64, c uint64) (carry uint64) {
	for i, x := range z {
		hi, lo := bits.Mul64(x, c)
		lo, over := bits.Add64(lo, carry, 0)
		z[i], carry = lo, hi+over
	}
	return carry
}

// subMul subtracts c·x from z and returns the borrow.
func subMul(z, x []uint64, c uint64) (borrow uint64) {
	x = x[:len(z)]
	for i := range z {
		hi, lo := bits.Mul64(x[i], c)
		d, under := bits.Sub64(z[i], lo, 0)
		hi, _ = bits.Add64(hi, 0, under)
		z[i], under = bits.Sub64(d, borrow, 0)
		borrow, _ = bits.Add64(hi, 0, under)
	}
	return borrow
}

// Target is a modulus m ≥ 2 by which results are reduced. It is safe for
// concurrent use.
type Target struct {
	m      []uint64
	inv    float64 // slightly less than 2^(64·len(m))/m
	small  modulus // m, if it is below 2^49
	tables [4]atomic.Pointer[table]
}

// NewTarget prepares reduction by the number with the limbs m, the last of
// which is not zero. It keeps m.
func NewTarget(m []uint64) *Target {
	g := &Target{m: m, inv: (1 - 0x1p-49) / fraction(m)}
	if len(m) == 1 && m[0] < 1<<primeBits {
		g.small = newModulus(m[0])
	}
	return g
}

// fraction returns about z/2^(64·len(z)), from the last two limbs.
func fraction(z []uint64) float64 {
	// Unsigned conversions would branch on the top bit.
	last := z[len(z)-1]
	f := float64(int64(last>>1))*0x1p-63 + float64(int64(last&1))*0x1p-64
	if len(z) > 1 {
		f += float64(int64(z[len(z)-2]>>1)) * 0x1p-127
	}
	return f
}

// reduce sets z to the number with the limbs z and top, modulo m. That number
// must be less than 2^49·m. The estimated quotient is never too large, since
// inv allows for sixteen roundings.
func (g *Target) reduce(z []uint64, top uint64) {
	q := uint64(int64((float64(int64(top)) + fraction(z)) * g.inv))
	top -= subMul(z, g.m, q)
	for top != 0 || !less(z, g.m) {
		top -= subMul(z, g.m, 1)
	}
}

func less(x, y []uint64) bool {
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return x[i] < y[i]
		}
	}
	return false
}

// tableFor returns the constants modulo m. One modulus meets only a few
// consecutive numbers of primes.
func (g *Target) tableFor(primes []*prime) *table {
	slot := &g.tables[len(primes)%len(g.tables)]
	if t := slot.Load(); t != nil && t.terms == 2*len(primes)+1 {
		return t
	}
	t := newTable(primes, g.m, func(z []uint64, c uint64) { g.reduce(z, mulLimb(z, c)) })
	slot.Store(&t)
	return &t
}
