//go:build !purego

package dyadic

import "github.com/rooster-math/rooster/internal/isa"

func cut(level isa.Level, to []float64, stride, count int, limbs []uint64, shift, size int, signs *[lanes]uint64) {
	_ = limbs[((shift+(count-1)*size)/limbBits+2)*lanes-1]
	switch level {
	case isa.AVX2:
		cutAVX2(&to[0], stride, count, &limbs[0], shift, size, &signs[0])
	case isa.AVX512:
		cutAVX512(&to[0], stride, count, &limbs[0], shift, size, &signs[0])
	default:
		cutPortable(to, stride, count, limbs, shift, size, signs)
	}
}

func join(level isa.Level, words []uint64, from []float64, c coefficients) {
	_ = from[(c.lower-1)*c.stride+lanes*(1+min(c.upper, 1))-1]
	switch level {
	case isa.AVX2:
		joinAVX2(&words[0], len(words)/lanes, &from[0], c.stride, c.lower, c.upper, c.size, c.scale)
	case isa.AVX512:
		joinAVX512(&words[0], len(words)/lanes, &from[0], c.stride, c.lower, c.upper, c.size, c.scale)
	default:
		joinPortable(words, from, c)
	}
}
