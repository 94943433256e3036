//go:build !purego

package polymod

import (
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/rooster-math/rooster/internal/isa"
)

// addMulVectors does the whole vectors of [Word.addMul], if there is a kernel
// for the modulus, and returns how many values that was.
func (w *Word) addMulVectors(level isa.Level, z, x, y []uint64, a, b uint64) int {
	n := len(z) &^ 3
	if level == isa.AVX512 {
		n &^= 7
	}
	if level == isa.Portable || w.m >= mediumLimit || n == 0 {
		return 0
	}
	_, _ = x[n-1], y[n-1]
	if w.m < tinyLimit {
		// Rounding the reciprocal up errs by less than 1/m on a sum below 2^31.
		shift := uint64(31 + bits.Len64(w.m-1))
		recip := w.recip>>(64-shift) + 1
		if level == isa.AVX512 {
			addMulTinyAVX512(&z[0], &x[0], &y[0], n, a, b, w.m, recip, shift)
		} else {
			addMulTinyAVX2(&z[0], &x[0], &y[0], n, a, b, w.m, recip, shift)
		}
		return n
	}
	m := float64(int64(w.m))
	if level == isa.AVX512 {
		addMulMediumAVX512(&z[0], &x[0], &y[0], n, float64(int64(a)), float64(int64(b)), m, 1/m)
	} else {
		addMulMediumAVX2(&z[0], &x[0], &y[0], n, float64(int64(a)), float64(int64(b)), m, 1/m)
	}
	return n
}

// hasLimbKernels reports whether addMulLimbs has kernels at the given level.
func hasLimbKernels(level isa.Level) bool { return level != isa.Portable && cpu.X86.HasADX }

// addMulLimbs is addMulLimbsPortable at the given level.
func addMulLimbs(level isa.Level, z, x, y []uint64, rows, n, terms, stride int) {
	if !hasLimbKernels(level) {
		addMulLimbsPortable(z, x, y, rows, n, terms, stride)
		return
	}
	last := (terms - 1) * stride
	_, _, _ = z[rows+n], x[last+rows-1], y[last+n-1]
	switch rows {
	case 1:
		addMulLimbs1(&z[0], &x[0], &y[last], n, terms, stride)
	case 2:
		addMulLimbs2(&z[0], &x[0], &y[last], n, terms, stride)
	case 3:
		addMulLimbs3(&z[0], &x[0], &y[last], n, terms, stride)
	default:
		addMulLimbs4(&z[0], &x[0], &y[last], n, terms, stride)
	}
}
