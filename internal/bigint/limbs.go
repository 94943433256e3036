// Package bigint supplies what math/big lacks for long operands: products by
// number-theoretic transforms, division by Newton's method, subquadratic
// decimal conversion, and products of integer polynomials.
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
		return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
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
		return z.SetBits(unsafe.Slice((*big.Word)(unsafe.Pointer(unsafe.SliceData(limbs))), len(limbs)))
	}
	words := make([]big.Word, 2*len(limbs))
	for i := range words {
		words[i] = big.Word(limbs[i/2] >> (i % 2 * 32))
	}
	return z.SetBits(words)
}

// Fill sets limbs to |x| mod 2^(64·len(limbs)).
func Fill(limbs []uint64, x *big.Int) {
	clear(limbs[copy(limbs, Limbs(x)):])
}
