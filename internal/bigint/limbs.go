// Package bigint supplies what math/big lacks for long operands: products by
// number-theoretic transforms, division by Newton's method, subquadratic
// gcds, continued fractions and decimal conversion, and products of integer
// polynomials.
//
// Every function takes the team that it may spread its work over, which may
// be nil.
package bigint

import (
	"math/big"
	"math/bits"
	"unsafe"
)

// Limbs returns |x| in base 2^64, lowest limb first. The result may share
// memory with x and must not be modified.
func Limbs(x *big.Int) []uint64 {
	words := x.Bits()
	if bits.UintSize == 64 {
		return asLimbs(words[:len(words):len(words)])
	}
	limbs := make([]uint64, (len(words)+1)/2)
	for i, w := range words {
		limbs[i/2] |= uint64(w) << (i % 2 * 32)
	}
	return limbs
}

// View sets z to the number with the given limbs and returns z, which may
// share their memory but never reaches past their length.
func View(z *big.Int, limbs []uint64) *big.Int {
	if bits.UintSize == 64 {
		return z.SetBits(asWords(limbs))
	}
	words := make([]big.Word, 2*len(limbs))
	for i := range words {
		words[i] = big.Word(limbs[i/2] >> (i % 2 * 32))
	}
	return z.SetBits(words)
}

// asLimbs views 64-bit words as limbs, with the same capacity.
func asLimbs(words []big.Word) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(words))), cap(words))[:len(words)]
}

// asWords views limbs as 64-bit words, with no spare capacity.
func asWords(limbs []uint64) []big.Word {
	return unsafe.Slice((*big.Word)(unsafe.Pointer(unsafe.SliceData(limbs))), len(limbs))
}

// Fill sets limbs to |x| mod 2^(64·len(limbs)).
func Fill(limbs []uint64, x *big.Int) {
	clear(limbs[copy(limbs, Limbs(x)):])
}

// addInto adds x to z, which has room for the sum.
func addInto(z, x []uint64) {
	var carry uint64
	for i, limb := range x {
		z[i], carry = bits.Add64(z[i], limb, carry)
	}
	for i := len(x); carry != 0; i++ {
		z[i], carry = bits.Add64(z[i], 0, carry)
	}
}

// ViewSigned is [View] for limbs in two's complement, which it overwrites.
func ViewSigned(z *big.Int, limbs []uint64) *big.Int {
	if int64(limbs[len(limbs)-1]) >= 0 {
		return View(z, limbs)
	}
	var borrow uint64
	for i, limb := range limbs {
		limbs[i], borrow = bits.Sub64(0, limb, borrow)
	}
	return z.Neg(View(z, limbs))
}
