// Package quadratic finds greatest common divisors in the ring of integers of a
// quadratic field Q(√D), real or imaginary.
//
// The ring is Z[w], where w is (1+√D)/2 if D ≡ 1 mod 4, and √D otherwise. The gcd
// of two elements is a generator of the ideal that they span. Where the ring lacks
// unique factorisation there may be none, and the answer is the ideal itself.
// Every answer is proved.
package quadratic

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"sync"
)

// The range of D. A real ring has the narrower limit because a gcd of small
// elements can have more than √D digits.
const (
	minD = -1e18
	maxD = 1e14
)

var (
	// ErrRing reports a D that is 0, 1 or not squarefree, or a missing [Ring].
	ErrRing = errors.New("no such ring")
	// ErrTooLarge reports a D below −10^18 or above 10^14.
	ErrTooLarge = errors.New("too large")
)

// Ring is the ring of integers of Q(√D). It is safe for concurrent use.
type Ring struct {
	d    int64
	t, n int64 // w² = t·w + n
	// table is nil unless the k-ary method applies.
	table func() *karyTable
}

// NewRing returns the ring of integers of Q(√d). The number d must be squarefree,
// other than 1, and between −10^18 and 10^14.
func NewRing(d *big.Int) (*Ring, error) {
	switch {
	case d == nil || d.Sign() == 0:
		return nil, fmt.Errorf("%w: D must not be 0", ErrRing)
	case !d.IsInt64() || d.Int64() < minD || d.Int64() > maxD:
		return nil, fmt.Errorf("D is %w: the limits are -10^18 and 10^14", ErrTooLarge)
	}
	r := &Ring{d: d.Int64(), n: d.Int64()}
	switch root := squarePart(max(r.d, -r.d)); {
	case r.d == root*root:
		return nil, fmt.Errorf("%w: D = %d is the square of %d, so its root is rational", ErrRing, r.d, root)
	case root > 1:
		return nil, fmt.Errorf("%w: D = %d is not squarefree: %d = %d^2 divides it, and D = %d gives the same field",
			ErrRing, r.d, root*root, root, r.d/(root*root))
	}
	if r.d&3 == 1 {
		r.t, r.n = 1, (r.d-1)/4
	}
	if p := karyPrime(r.d); p != 0 {
		r.table = sync.OnceValue(func() *karyTable { return newKaryTable(r, p) })
	}
	return r, nil
}

// D returns the number that [NewRing] was given, or 0 if r did not come from there.
func (r *Ring) D() *big.Int {
	if r == nil {
		return new(big.Int)
	}
	return big.NewInt(r.d)
}

// discriminant returns Δ = (w − w̄)², which is D or 4D.
func (r *Ring) discriminant() int64 { return r.t + 4*r.n }

// squarePart returns the largest s whose square divides m ≥ 1.
func squarePart(m int64) int64 {
	s := int64(1)
	for p := int64(2); p*p*p <= m; p += 1 + p&1 {
		for odd := false; m%p == 0; odd = !odd {
			if m /= p; odd {
				s *= p
			}
		}
	}
	// What is left has at most two prime factors.
	if root := floorSqrt(m); root*root == m {
		s *= root
	}
	return s
}

// floorSqrt returns ⌊√m⌋ for 0 ≤ m < 2^62.
func floorSqrt(m int64) int64 {
	s := int64(math.Sqrt(float64(m))) + 1
	for s*s > m {
		s--
	}
	return s
}
