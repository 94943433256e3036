// Package gf2 factors squarefree polynomials over the field of two elements,
// with 64 coefficients packed in each word. Its results are proved.
package gf2

import (
	"math/bits"
	"slices"
)

// Poly has the coefficient of x^i in bit i%64 of word i/64.
type Poly []uint64

// Pack returns the polynomial with the given coefficients, each 0 or 1.
func Pack(coefficients []uint64) Poly {
	a := make(Poly, (len(coefficients)+63)/64)
	for i, c := range coefficients {
		a[i/64] |= c << (i % 64)
	}
	return a
}

// Unpack returns the coefficients of a, up to the last 1.
func (a Poly) Unpack() []uint64 {
	coefficients := make([]uint64, a.degree()+1)
	for i := range coefficients {
		coefficients[i] = a[i/64] >> (i % 64) & 1
	}
	return coefficients
}

func (a Poly) degree() int {
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != 0 {
			return 64*i + bits.Len64(a[i]) - 1
		}
	}
	return -1
}

// add adds b to the start of a.
func (a Poly) add(b Poly) {
	a = a[:len(b)]
	for i, w := range b {
		a[i] ^= w
	}
}

// addShifted adds b·x^n to a, which has room for the result.
func (a Poly) addShifted(b Poly, n int) {
	a = a[n/64:]
	s := uint(n) % 64
	var carry uint64
	for i, w := range b[:min(len(a), len(b))] {
		a[i] ^= w<<s | carry
		carry = w >> 1 >> (s ^ 63)
	}
	if carry != 0 {
		a[len(b)] ^= carry
	}
}

// divide overwrites a with its remainder by b ≠ 0, and returns that without
// leading zero words. It adds the quotient to q unless that is nil.
func (a Poly) divide(b, q Poly) Poly {
	n := b.degree()
	b = b[:n/64+1]
	for {
		d := a.degree()
		if a = a[:(d+64)/64]; d < n {
			return a
		}
		if a.addShifted(b, d-n); q != nil {
			q[(d-n)/64] ^= 1 << ((d - n) % 64)
		}
	}
}

func quotient(a, b Poly) Poly {
	q := make(Poly, (a.degree()-b.degree())/64+1)
	slices.Clone(a).divide(b, q)
	return q
}

// gcd returns the greatest common divisor of a and b ≠ 0.
func gcd(a, b Poly) Poly {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		a, b = b, a.divide(b, nil)
	}
	return a
}
