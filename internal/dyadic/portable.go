package dyadic

import "math"

// These functions define the kernels, which agree with them bit for bit.

// cutPortable reads each digit from size+1 bits of the limbs, the first of which
// start at the given shift.
func cutPortable(to []float64, stride, count int, limbs []uint64, shift, size int, signs *[lanes]uint64) {
	window, top := uint64(2)<<size-1, uint64(1)<<size
	for k := range count {
		cell, pair := (*[lanes]float64)(to[k*stride:]), (*[2 * lanes]uint64)(limbs)
		for lane := range cell {
			x := (pair[lane]>>(shift&63) | pair[lanes+lane]<<((limbBits-shift)&63)) & window
			cell[lane] = math.Float64frombits(math.Float64bits(float64(int64((x+1)>>1-x&top))) ^ signs[lane])
		}
		if shift += size; shift >= limbBits {
			shift, limbs = shift-limbBits, limbs[lanes:]
		}
	}
}

// joinPortable fills the cells of words with the low words of the numbers, in
// two's complement.
func joinPortable(words []uint64, from []float64, c coefficients) {
	const magic = 0x1.8p52
	var carry [lanes]int64
	var digit, partial [lanes]uint64
	for k, have := 0, 0; len(words) > 0; k++ {
		if at := k * c.stride; k < c.lower+c.upper {
			if k >= c.lower {
				at += lanes - c.lower*c.stride
			}
			for lane, x := range (*[lanes]float64)(from[at:]) {
				carry[lane] += int64(math.Float64bits(x*c.scale+magic) - math.Float64bits(magic))
			}
		}
		for lane := range lanes {
			digit[lane] = uint64(carry[lane]) & (1<<(c.size&63) - 1)
			carry[lane] >>= c.size & 63
			partial[lane] |= digit[lane] << (have & 63)
		}
		if have += c.size; have >= 64 {
			have -= 64
			words = words[copy(words, partial[:]):]
			for lane := range lanes {
				partial[lane] = digit[lane] >> ((c.size - have) & 63)
			}
		}
	}
}
