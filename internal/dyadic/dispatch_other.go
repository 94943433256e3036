//go:build !amd64 || purego

package dyadic

import "github.com/rooster-math/rooster/internal/isa"

func cut(_ isa.Level, to []float64, stride, count int, limbs []uint64, shift, size int, signs *[lanes]uint64) {
	cutPortable(to, stride, count, limbs, shift, size, signs)
}

func join(_ isa.Level, words []uint64, from []float64, c coefficients) { joinPortable(words, from, c) }
