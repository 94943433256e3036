// Command fft generates the kernels of internal/fft, where their portable
// twins state what each one computes.
package main

//go:generate go run . -pkg fft -out ../../internal/fft/kernels_amd64.s -stubs ../../internal/fft/kernels_amd64.go

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// A cell is eight real parts followed by eight imaginary parts.
const (
	halfCell  = 64
	cellBytes = 2 * halfCell
)

func main() {
	var kernels []func(simd.Set)
	for layers := 1; layers <= 2; layers++ {
		kernels = append(kernels, pass("forward", layers, forward), pass("inverse", layers, inverse))
	}
	simd.Generate(kernels...)
}

// complexReg is a vector of complex numbers in two registers.
type complexReg struct{ re, im reg.Register }

// butterfly combines x and y under the root w, overwriting tmp.
type butterfly func(x, y, tmp, w complexReg)

// forward sets x, y = x + w·y, x − w·y.
func forward(x, y, tmp, w complexReg) {
	build.VMULPD(w.re, y.re, tmp.re)
	build.VMULPD(w.re, y.im, tmp.im)
	build.VFNMADD231PD(w.im, y.im, tmp.re)
	build.VFMADD231PD(w.im, y.re, tmp.im)
	build.VSUBPD(tmp.re, x.re, y.re)
	build.VSUBPD(tmp.im, x.im, y.im)
	build.VADDPD(tmp.re, x.re, x.re)
	build.VADDPD(tmp.im, x.im, x.im)
}

// inverse sets x, y = x + y, conj(w)·(x − y).
func inverse(x, y, tmp, w complexReg) {
	build.VSUBPD(y.re, x.re, tmp.re)
	build.VSUBPD(y.im, x.im, tmp.im)
	build.VADDPD(y.re, x.re, x.re)
	build.VADDPD(y.im, x.im, x.im)
	build.VMULPD(w.re, tmp.re, y.re)
	build.VMULPD(w.re, tmp.im, y.im)
	build.VFMADD231PD(w.im, tmp.im, y.re)
	build.VFNMADD231PD(w.im, tmp.re, y.im)
}

// pass emits one or two layers of butterflies over consecutive blocks, each of
// 2^layers parts of span cells. The first block is the given node of the tree
// of roots.
func pass(direction string, layers int, op butterfly) func(simd.Set) {
	return func(s simd.Set) {
		s.Kernel(fmt.Sprint(direction, layers), "func(cells *float64, blocks, span int, roots *complex128, node int)")
		pair := func(i int) complexReg { return complexReg{s.Reg(2 * i), s.Reg(2*i + 1)} }
		p, roots, node, gap := simd.Word("cells"), simd.Word("roots"), simd.Word("node"), simd.Word("span")
		build.SHLQ(operand.Imm(4), node)
		build.IMUL3Q(operand.U32(cellBytes), gap, gap)
		gap3 := build.GP64()
		build.LEAQ(operand.Mem{Base: gap, Index: gap, Scale: 2}, gap3)
		parts := []operand.Mem{{Base: p}, {Base: p, Index: gap, Scale: 1}, {Base: p, Index: gap, Scale: 2}, {Base: p, Index: gap3, Scale: 1}}[:1<<layers]
		rootAt := []operand.Mem{{Base: roots, Index: node, Scale: 1}, {Base: roots, Index: node, Scale: 2}, {Base: roots, Index: node, Scale: 2, Disp: 16}}[:len(parts)-1]
		// Each step names two parts and a root.
		steps := [][3]int{{0, 1, 0}}
		if layers == 2 {
			steps = [][3]int{{0, 2, 0}, {1, 3, 0}, {0, 1, 1}, {2, 3, 2}}
			if direction == "inverse" {
				steps = append(steps[2:], steps[:2]...)
			}
		}
		simd.While("blocks", simd.Word("blocks"), 1, func() {
			for i, at := range rootAt {
				build.VBROADCASTSD(at, pair(5+i).re)
				build.VBROADCASTSD(at.Offset(8), pair(5+i).im)
			}
			simd.While("cells", simd.Word("span"), 1, func() {
				for lane := 0; lane < halfCell; lane += s.Bytes() {
					for i, at := range parts {
						build.VMOVUPD(at.Offset(lane), pair(i).re)
						build.VMOVUPD(at.Offset(lane+halfCell), pair(i).im)
					}
					for _, step := range steps {
						op(pair(step[0]), pair(step[1]), pair(4), pair(5+step[2]))
					}
					for i, at := range parts {
						build.VMOVUPD(pair(i).re, at.Offset(lane))
						build.VMOVUPD(pair(i).im, at.Offset(lane+halfCell))
					}
				}
				simd.Advance(cellBytes, p)
			})
			build.LEAQ(parts[len(parts)-1], p)
			simd.Advance(16, node)
		})
		simd.Return()
	}
}
