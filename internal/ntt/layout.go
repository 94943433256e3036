// Package ntt multiplies polynomials with integer coefficients of any size,
// exactly, by number-theoretic transforms modulo 49-bit primes held in float64.
//
// A coefficient is cut into chunks of whole limbs, and each chunk fills one
// slot of a longer polynomial, which is transformed modulo as many primes as a
// product of chunks needs. With one chunk this is the multi-prime method; with
// many it is Kronecker substitution, and a single coefficient is an integer.
package ntt

import (
	"math"
	"math/bits"
)

// maxChunk bounds the limbs in a chunk.
const maxChunk = maxPrimes * primeBits / 64

// Vector is a list of integers, each of Width limbs, lowest first.
type Vector struct {
	Limbs    []uint64
	Width    int
	Negative []bool // nil if none is
}

// Len returns the number of integers.
func (v Vector) Len() int { return len(v.Limbs) / v.Width }

// Layout is a way to spread coefficients over slots and primes.
type Layout struct {
	primes int
	chunk  int // limbs in a chunk
	span   int // slots that a coefficient of a product covers
	stride int // slots from one coefficient to the next: a power of two
	spare  int // bits to spare in a slot
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func ceilPow2(n int) int { return 1 << bits.Len(uint(n-1)) }

// primesFor returns the number of primes that determine an integer below
// 2^size in magnitude. It is then less than 0.42 times their product, and less
// than 0.26 times if that is one prime.
func primesFor(size int) int { return ceilDiv(size+2, primeBits) }

// NewLayout returns the cheapest layout for a result of n coefficients, each a
// sum of up to terms products of integers of up to bitsA and bitsB bits.
func NewLayout(bitsA, bitsB, terms, n int) Layout {
	var cheapest Layout
	least := math.Inf(1)
	limbs := ceilDiv(max(bitsA, bitsB, 1), 64)
	for chunk := min(limbs, maxChunk); chunk > 0; chunk-- {
		if chunk < limbs {
			chunk = min(chunk, 12) // longer chunks save no points
		}
		a, b := ceilDiv(max(bitsA, 1), 64*chunk), ceilDiv(max(bitsB, 1), 64*chunk)
		size := min(bitsA, 64*chunk) + min(bitsB, 64*chunk) + bits.Len64(uint64(terms)*uint64(min(a, b))-1)
		k := primesFor(size)
		l := Layout{k, chunk, a + b - 1, ceilPow2(a + b - 1), k*primeBits - 2 - size}
		if l.primes > maxPrimes {
			continue
		}
		if l.span == 1 && limbs <= 8 {
			return l
		}
		if cost := l.Cost(n); cost < least {
			cheapest, least = l, cost
		}
	}
	return cheapest
}

// Cost estimates the time of a product of n coefficients in processor cycles
// (BenchmarkProduct).
func (l Layout) Cost(n int) float64 {
	size := l.Linear(n)
	k, u := float64(l.primes), float64(l.chunk)
	point := k*(0.9*float64(bits.Len(uint(size.total)))+3) + 0.6*k*u + 4*u
	if l.primes > 1 {
		point += 0.3*k*k + 3*k
	}
	if l.span > 1 {
		point += 10 * u
	}
	cost := point*float64(size.used) + 500*k
	if best.lanes == 1 {
		cost *= 8
	}
	return cost
}

// Headroom returns a factor, at most 2^16, by which the number of terms may
// exceed that given to [NewLayout].
func (l Layout) Headroom() int { return 1 << min(16, l.spare) }

// Bytes returns the memory that a spectrum takes.
func (l Layout) Bytes(size Size) int { return 8 * l.primes * size.total }

// Whole reports whether each coefficient lies in one slot.
func (l Layout) Whole() bool { return l.span == 1 }

// Size is a set of points at which to evaluate: the first used of the roots of
// unity of order total. A spectrum serves for every size that uses no more.
type Size struct{ total, used int }

// Linear returns the size for results of up to n coefficients.
func (l Layout) Linear(n int) Size {
	slots := max(minPoints, (n-1)*l.stride+l.span)
	total := ceilPow2(slots)
	step := max(minPoints, total/16)
	used := ceilDiv(slots, step) * step
	if used > total/8*7 {
		used = total // truncation would cost more than it saves
	}
	return Size{total, used}
}

// Cyclic returns the size for results modulo x^period − 1, where period is a
// power of two, at least n. Operands may have up to period coefficients.
func (l Layout) Cyclic(n int) (size Size, period int) {
	total := max(minPoints, ceilPow2(n)*l.stride)
	return Size{total, total}, total / l.stride
}

// Points returns the number of points in s.
func (s Size) Points() int { return s.used }
