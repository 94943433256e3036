package ntt

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

const (
	// maxPrimes keeps the sums in gather below 2^64.
	maxPrimes = 84

	// maxOrder is log₂ of the longest transform.
	maxOrder = 30
)

// prime is a modulus q ≡ 1 mod 2^maxOrder with its roots of unity.
type prime struct {
	modulus
	unity, inverseUnity [maxOrder + 1]float64 // of order 2^i
	digits              []float64             // 2^(32i)
	roots               atomic.Pointer[roots]
}

// roots holds the twiddle factors. At any depth, block j of a transform is a
// residue modulo x^n − forward[j]², and splits into blocks 2j and 2j+1, the
// residues modulo x^(n/2) ∓ forward[j]. backward holds the inverses.
type roots struct{ forward, backward []float64 }

// known holds the largest primes of the right form, as far as they are needed.
var known atomic.Pointer[[]*prime]

// firstPrimes returns the first k ≤ maxPrimes primes. Their product exceeds
// 0.6·2^(49k), and the first exceeds 0.999·2^49.
func firstPrimes(k int) []*prime {
	for {
		old := known.Load()
		var list []*prime
		q := uint64(1<<primeBits + 1)
		if old != nil {
			if list = *old; len(list) >= k {
				return list[:k]
			}
			q = uint64(list[len(list)-1].q)
		}
		longer := slices.Clone(list)
		for len(longer) < k {
			q -= 1 << maxOrder
			if p := newPrime(q); p != nil {
				longer = append(longer, p)
			}
		}
		known.CompareAndSwap(old, &longer)
	}
}

// newPrime returns nil unless 3^((q−1)/2) ≡ −1, which by Proth's theorem proves
// q prime. That passes over about half of the primes.
func newPrime(q uint64) *prime {
	m := newModulus(q)
	if q%3 != 2 || q%5 == 0 || q%7 == 0 || m.pow(3, q/2) != -1 {
		return nil
	}
	p := &prime{modulus: m, digits: make([]float64, 2*maxChunk)}
	w := m.pow(3, q>>maxOrder)
	v := m.inverse(w)
	for i := maxOrder; i >= 0; i-- {
		p.unity[i], p.inverseUnity[i] = w, v
		w, v = m.tight(w, w), m.tight(v, v)
	}
	shift := 1.0
	for i := range p.digits {
		p.digits[i], shift = shift, m.tight(shift, 1<<32)
	}
	return p
}

// rootsFor returns the twiddle factors for transforms of up to n points.
func (p *prime) rootsFor(n int) *roots {
	old := p.roots.Load()
	if old != nil && 2*len(old.forward) >= n {
		return old
	}
	r := &roots{p.powers(&p.unity, n/2), p.powers(&p.inverseUnity, n/2)}
	p.roots.CompareAndSwap(old, r)
	return r
}

// powers returns n powers of a root of order 2n, in bit-reversed order.
func (p *prime) powers(unity *[maxOrder + 1]float64, n int) []float64 {
	w := make([]float64, n)
	w[0] = 1
	for h := 1; h < n; h *= 2 {
		k, next := best, w[h:2*h]
		if h < minPoints {
			k = &portable
		}
		k.combine(next, w, w, unity[bits.Len(uint(h))+1], 0, &p.modulus)
		k.add(next, next, next, 0, &p.modulus)
	}
	return w
}
