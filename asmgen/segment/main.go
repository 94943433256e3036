// Command segment generates the kernel of internal/segment, where its portable
// twin states what it computes.
package main

//go:generate go run . -pkg segment -out ../../internal/segment/kernels_amd64.s -stubs ../../internal/segment/kernels_amd64.go

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// chunk is the number of values to which rows are padded.
const chunk = 8

func main() { simd.Generate(exchange) }

func exchange(s simd.Set) {
	s.Kernel("exchange", "func(data *float64, start *int, n, k, width int, q, mu, muNew, shrink float64)")
	data, start, k := simd.Word("data"), simd.Word("start"), simd.Word("k")
	build.LEAQ(operand.Mem{Base: start, Index: k, Scale: 8}, start)
	upper, lower := simd.Copy(simd.At(start, -8)), simd.Copy(simd.At(start, 0))
	build.MOVQ(lower, simd.At(start, -8))
	build.MOVQ(upper, simd.At(start, 0))
	build.LEAQ(operand.Mem{Base: data, Index: upper, Scale: 8}, upper)
	build.LEAQ(operand.Mem{Base: data, Index: lower, Scale: 8}, lower)

	build.Comment("Subtract q times the upper row from the lower, last entries first.")
	width, i := simd.Word("width"), build.GP64()
	build.LEAQ(operand.Mem{Base: width, Index: k, Scale: 1, Disp: -1}, i)
	build.ANDQ(operand.I8(-chunk), i)
	build.VBROADCASTSD(simd.Slot("q"), s.Reg(0))
	build.Label("subtract")
	for v := range chunk / s.Lanes {
		at := func(row reg.Register) operand.Mem { return simd.At(row, v*s.Bytes()).Idx(i, 8) }
		build.VMOVUPD(at(lower), s.Reg(1+v))
		build.VFNMADD231PD(at(upper), s.Reg(0), s.Reg(1+v))
		build.VMOVUPD(s.Reg(1+v), at(lower))
	}
	build.SUBQ(operand.Imm(chunk), i)
	build.JGE(operand.LabelRef("subtract"))

	build.Comment("Rewrite columns k−1 and k: in the two rows, then in those below.")
	const byX, byY, one = 0, 1, 2
	unit := build.GP64()
	build.MOVQ(operand.U64(0x3ff<<52), unit)
	build.VMOVQ(unit, simd.X(one))
	build.VMOVDDUP(simd.Slot("muNew"), simd.X(byX))
	build.VUNPCKLPD(simd.X(one), simd.X(byX), simd.X(byX))
	simd.Zero(3)
	build.VSUBSD(simd.Slot("mu"), simd.X(3), simd.X(3))
	build.VMOVDDUP(simd.Slot("shrink"), simd.X(byY))
	build.VUNPCKLPD(simd.X(3), simd.X(byY), simd.X(byY))
	build.LEAQ(operand.Mem{Base: width, Index: k, Scale: 1, Disp: -1}, width)
	build.VMOVUPD(simd.X(one), simd.At(lower, 0).Idx(width, 8))
	build.VMOVUPD(simd.X(byX), simd.At(upper, 0).Idx(width, 8))
	build.LEAQ(operand.Mem{Base: data, Index: width, Scale: 8}, data)
	below := simd.Word("n")
	build.SUBQ(k, below)
	build.DECQ(below)
	for _, rows := range []int{4, 1} {
		simd.While(fmt.Sprint("by", rows), below, rows, func() {
			for r := range rows {
				at := simd.At(data, 0).Idx(simd.Copy(simd.At(start, 8+8*r)), 8)
				build.VMOVDDUP(at, simd.X(3))
				build.VMOVDDUP(at.Offset(8), simd.X(4))
				build.VMULPD(simd.X(byX), simd.X(3), simd.X(3))
				build.VFMADD231PD(simd.X(byY), simd.X(4), simd.X(3))
				build.VMOVUPD(simd.X(3), at)
			}
			simd.Advance(8*rows, start)
		})
	}
	simd.Return()
}
