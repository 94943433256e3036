//go:build !amd64 || purego

package polymod

import "github.com/rooster-math/rooster/internal/isa"

func (w *Word) addMulVectors(_ isa.Level, _, _, _ []uint64, _, _ uint64) int { return 0 }

func hasLimbKernels(isa.Level) bool { return false }

func addMulLimbs(_ isa.Level, z, x, y []uint64, rows, n, terms, stride int) {
	addMulLimbsPortable(z, x, y, rows, n, terms, stride)
}
