package dyadic

import (
	"math"
	"math/bits"
)

// maxDigitBits keeps a digit and the bit below it within one load.
const maxDigitBits = 54

// digitCount returns how many digits of that size hold a signed number of the
// given width.
func digitCount(width, size int) int { return width/size + 1 }

// split writes e over 2^base as count digits of the given size, lowest first,
// to every stride-th place of to. Each digit is its own bits read as a signed
// number, plus the bit below them: the corrections cancel in pairs, no carry
// runs along, and no magnitude exceeds 2^(size−1).
func (a arena) split(to []float64, stride int, e entry, base, size, count int) {
	sign := float64(1 - 2*int64(e.place&1))
	up := uint(63-size) & 63
	digit := func(window uint64) float64 {
		return sign * float64((int64(window<<up)>>up+1)>>1)
	}
	k, from, end := 0, base-1, count*stride
	for ; k < end && from < int(e.low); k, from = k+stride, from+size {
		to[k] = digit(a.field(e, from, from+size+1))
	}
	addr := e.addr() + uint64(from-int(e.low))
	for last := int(e.top) - size; k < end && from < last; k, from, addr = k+stride, from+size, addr+uint64(size) {
		to[k] = digit(a.load(addr))
	}
	for ; k < end; k, from = k+stride, from+size {
		to[k] = digit(a.field(e, from, from+size+1))
	}
}

// joiner turns the coefficients of a product into entries.
type joiner struct {
	size  int     // coefficient k has weight 2^(k·size)
	scale float64 // makes a coefficient an integer, to within less than 1/2
	words []uint64

	filled      int // words
	carry       int64
	partial     uint64
	partialBits uint
}

// begin starts a number of count coefficients.
func (j *joiner) begin(count int) {
	if need := count*j.size/64 + 2; cap(j.words) < need {
		j.words = make([]uint64, need)
	}
	j.filled, j.carry, j.partial, j.partialBits = 0, 0, 0, 0
}

// feed takes count more coefficients from every stride-th place.
func (j *joiner) feed(from []float64, stride, count int) {
	size, words, scale := uint(j.size)&63, j.words[:cap(j.words)], j.scale
	mask := uint64(1)<<size - 1
	filled, carry, partial, have := j.filled, j.carry, j.partial, j.partialBits
	for k := 0; k < count*stride; k += stride {
		x := from[k]
		if scale != 1 {
			x = math.RoundToEven(x * scale)
		}
		carry += int64(x)
		digit := uint64(carry) & mask
		carry >>= size
		partial |= digit << (have & 63)
		if have += size; have >= 64 {
			words[filled] = partial
			filled++
			have -= 64
			partial = digit >> ((size - have) & 63)
		}
	}
	j.filled, j.carry, j.partial, j.partialBits = filled, carry, partial, have
}

// finish stores the number, times 2^base, in a slot of the given length that
// is known to hold it.
func (j *joiner) finish(a arena, offset, words, base int) entry {
	all := j.words[:j.filled+2]
	all[j.filled] = j.partial | uint64(j.carry)<<(j.partialBits&63)
	all[j.filled+1] = uint64(j.carry >> 1 >> (^j.partialBits & 63))
	return a.put(offset, all[:min(words, len(all))], base)
}

// ceilLog2 returns ⌈log₂ n⌉ for n ≥ 1.
func ceilLog2(n int) int { return bits.Len(uint(n - 1)) }
