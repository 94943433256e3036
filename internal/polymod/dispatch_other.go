//go:build !amd64 || purego

package polymod

import "github.com/rooster-math/rooster/internal/isa"

func (w *Word) addMulVectors(_ isa.Level, _, _, _ []uint64, _, _ uint64) int { return 0 }
