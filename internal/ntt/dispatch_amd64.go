//go:build !purego

package ntt

import "github.com/rooster-math/rooster/internal/isa"

var avx2 = kernels{
	lanes: 4, width: 16,
	forward2: forward2AVX2, inverse2: inverse2AVX2, forward4: forward4AVX2, inverse4: inverse4AVX2,
	forwardLeaf: forwardLeafAVX2, inverseLeaf: inverseLeafAVX2,
	mul: mulAVX2, mulAdd: mulAddAVX2, add: addAVX2, combine: combineAVX2,
	loadWords: loadWordsAVX2, storeWords: storeWordsAVX2, dot: dotAVX2, split: splitAVX2, gather: gatherAVX2,
	reduceWords: reduceWordsAVX2,
}

var avx512 = kernels{
	lanes: 8, width: 32,
	forward2: forward2AVX512, inverse2: inverse2AVX512, forward4: forward4AVX512, inverse4: inverse4AVX512,
	forwardLeaf: forwardLeafAVX2, inverseLeaf: inverseLeafAVX2, narrow: &avx2,
	mul: mulAVX512, mulAdd: mulAddAVX512, add: addAVX512, combine: combineAVX512,
	loadWords: loadWordsAVX512, storeWords: storeWordsAVX512, dot: dotAVX512, split: splitAVX512, gather: gatherAVX512,
	reduceWords: reduceWordsAVX512,
}

func kernelsFor(level isa.Level) *kernels {
	return [...]*kernels{isa.Portable: &portable, isa.AVX2: &avx2, isa.AVX512: &avx512}[level]
}

func forward2AVX2(x, y []float64, w float64, m *modulus)
func inverse2AVX2(x, y []float64, w float64, m *modulus)
func forward4AVX2(x []float64, quarter int, outer, inner []float64, m *modulus)
func inverse4AVX2(x []float64, quarter int, outer, inner []float64, m *modulus)
func forwardLeafAVX2(x, outer, inner []float64, m *modulus)
func inverseLeafAVX2(x, outer, inner []float64, m *modulus)
func mulAVX2(z, x, y []float64, m *modulus)
func mulAddAVX2(z, x, y []float64, m *modulus)
func addAVX2(z, x, y []float64, sign float64, m *modulus)
func combineAVX2(z, x, y []float64, a, b float64, m *modulus)
func loadWordsAVX2(z []float64, x []uint64, m *modulus)
func storeWordsAVX2(z []uint64, x []float64, scale float64, p, m *modulus)
func dotAVX2(z, planes, c []float64, m *modulus)
func splitAVX2(planes []uint64, x []float64, pitch int, scales []scaled)
func reduceWordsAVX2(z, top []uint64, m uint64, inv float64)
func gatherAVX2(z, planes, table []uint64, terms, limbs int)

func forward2AVX512(x, y []float64, w float64, m *modulus)
func inverse2AVX512(x, y []float64, w float64, m *modulus)
func forward4AVX512(x []float64, quarter int, outer, inner []float64, m *modulus)
func inverse4AVX512(x []float64, quarter int, outer, inner []float64, m *modulus)
func mulAVX512(z, x, y []float64, m *modulus)
func mulAddAVX512(z, x, y []float64, m *modulus)
func addAVX512(z, x, y []float64, sign float64, m *modulus)
func combineAVX512(z, x, y []float64, a, b float64, m *modulus)
func loadWordsAVX512(z []float64, x []uint64, m *modulus)
func storeWordsAVX512(z []uint64, x []float64, scale float64, p, m *modulus)
func dotAVX512(z, planes, c []float64, m *modulus)
func splitAVX512(planes []uint64, x []float64, pitch int, scales []scaled)
func reduceWordsAVX512(z, top []uint64, m uint64, inv float64)
func gatherAVX512(z, planes, table []uint64, terms, limbs int)
