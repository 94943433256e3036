//go:build !purego

package fft

import "github.com/rooster-math/rooster/internal/isa"

type kernel func(cells *float64, blocks, span int, roots *complex128, node int)

// By level, then by the number of layers.
var (
	forwardKernels = [...][3]kernel{isa.AVX2: {1: forward1AVX2, 2: forward2AVX2}, isa.AVX512: {1: forward1AVX512, 2: forward2AVX512}}
	inverseKernels = [...][3]kernel{isa.AVX2: {1: inverse1AVX2, 2: inverse2AVX2}, isa.AVX512: {1: inverse1AVX512, 2: inverse2AVX512}}
)

func (p Plan) pass(inverse bool, layers int, cells []float64, span, node int) {
	if p.level == isa.Portable {
		p.passPortable(inverse, layers, cells, span, node)
		return
	}
	run := forwardKernels[p.level][layers]
	if inverse {
		run = inverseKernels[p.level][layers]
	}
	run(&cells[0], len(cells)/(Cell*span)>>layers, span, &p.roots[0], node)
}
