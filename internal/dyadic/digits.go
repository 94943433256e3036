package dyadic

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/rooster-math/rooster/internal/fft"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/isa"
)

// Entries become float64 digits, and coefficients become entries again, eight at
// a time. A cell holds one digit, limb or word of each of the eight lanes.
const lanes = fft.Lanes

const (
	// limbBits is a whole number of bytes that one load can return.
	limbBits = 56
	// coefficientBits bounds the coefficients of a product by 2^51, the most that
	// vector code converts to an integer in one step.
	coefficientBits = 51
)

// digitCount returns how many digits of that size hold a signed number of the
// given width.
func digitCount(width, size int) int { return width/size + 1 }

// ceilLog2 returns ⌈log₂ n⌉ for n ≥ 1.
func ceilLog2(n int) int { return bits.Len(uint(n - 1)) }

// cellsFrom returns n cells with arbitrary contents.
func cellsFrom(scratch *fmat.Scratch, n int) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(&scratch.Values(n * lanes)[0])), n*lanes)
}

// cutter turns entries into digits of one size, at most coefficientBits.
//
// Each digit is its own bits read as a signed number, plus the bit below them.
// The corrections cancel in pairs, no carry runs along, and no magnitude exceeds
// 2^(size−1).
type cutter struct {
	size  int
	limbs []uint64 // of twice the magnitudes
	signs [lanes]uint64
}

func newCutter(scratch *fmat.Scratch, size, count int) cutter {
	return cutter{size: size, limbs: cellsFrom(scratch, count*size/limbBits+2)}
}

// reset makes every lane zero.
func (c *cutter) reset() { clear(c.limbs) }

// load puts e over 2^base, an integer that fits the digits, in a lane that is zero.
func (c *cutter) load(lane int, a arena, e entry, base int) {
	if e.isZero() {
		return
	}
	c.signs[lane] = e.place << 63
	offset, left := uint(int(e.low)-base+1), uint(e.top-e.low)
	k, skip, addr := offset/limbBits*lanes+uint(lane), offset%limbBits, e.addr()
	taken := min(left, limbBits-skip)
	c.limbs[k] = a.load(addr) & (1<<(taken&63) - 1) << (skip & 63)
	if left -= taken; left == 0 {
		return
	}
	addr += uint64(taken)
	from, shift := addr>>3, addr&7
	for ; left > limbBits; left, from = left-limbBits, from+limbBits/8 {
		k += lanes
		c.limbs[k] = binary.LittleEndian.Uint64(a[from:]) >> shift & (1<<limbBits - 1)
	}
	c.limbs[k+lanes] = binary.LittleEndian.Uint64(a[from:]) >> shift & (1<<(left&63) - 1)
}

// write stores the cells of the digits [first, first+count) at every stride-th
// place of to, in rising order; a stride below 8 keeps only that many lanes.
func (c *cutter) write(to []float64, stride, first, count int) {
	if count > 0 {
		bit := first * c.size
		cut(isa.Best(), to[:(count-1)*stride+lanes], stride, count, c.limbs[bit/limbBits*lanes:], bit%limbBits, c.size, &c.signs)
	}
}

// coefficients describes numbers Σ round(scale·c_k)·2^(k·size). The first lower
// cells c_k lie at every stride-th place of a slice, and the next upper ones
// eight places after those.
type coefficients struct {
	stride, lower, upper int
	size                 int
	scale                float64
}

// put stores 2^base times a two's complement number at a byte offset of the
// arena, and returns its entry. The number is every stride-th of the words.
func (a arena) put(offset int, words []uint64, stride, base int) entry {
	negative := words[len(words)-1] >> 63
	first, last := 0, (len(words)-1)/stride*stride
	for words[first] == 0 {
		if first += stride; first > last {
			return entry{}
		}
	}
	// Negation leaves the low zeros, negates the next word and inverts the rest.
	flip, to := -negative, a[offset:]
	for last > first && words[last] == flip {
		last -= stride
	}
	word := (words[first] ^ flip) + negative
	low, written := bits.TrailingZeros64(word), 0
	for k := first + stride; k <= last; k += stride {
		binary.LittleEndian.PutUint64(to[written:], word)
		word, written = words[k]^flip, written+8
	}
	binary.LittleEndian.PutUint64(to[written:], word)
	base += first / stride * 64
	return entry{uint64(offset)<<4 + uint64(low)<<1 | negative, int32(base + low), int32(base + 8*written + bits.Len64(word))}
}
