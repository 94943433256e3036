package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// unroll independent chains hide the latency of a fused multiply-add.
const unroll = 4

// operandReg returns the register in which a body of stream finds the vector
// from pointer i.
func operandReg(s simd.Set, i int) reg.Register { return s.Reg(unroll + i) }

// stream loads the vectors at the pointers in turn and calls body with the
// number of a chain. The first writes vectors are then stored back.
// A last partial vector is padded with zeros.
func stream(s simd.Set, writes int, body func(chain int), pointers ...reg.Register) {
	n := simd.Word("n")
	for _, chains := range []int{unroll, 1} {
		simd.While(fmt.Sprint("by", chains), n, chains*s.Lanes, func() {
			for c := range chains {
				for i, p := range pointers {
					build.VMOVUPD(simd.At(p, c*s.Bytes()), operandReg(s, i))
				}
				body(c)
				for i, p := range pointers[:writes] {
					build.VMOVUPD(operandReg(s, i), simd.At(p, c*s.Bytes()))
				}
			}
			simd.Advance(chains*s.Bytes(), pointers...)
		})
	}
	build.JEQ(operand.LabelRef("done"))
	s.Mask(n)
	for i, p := range pointers {
		s.LoadMasked(simd.At(p, 0), operandReg(s, i))
	}
	body(1)
	for i, p := range pointers[:writes] {
		s.StoreMasked(operandReg(s, i), simd.At(p, 0))
	}
	build.Label("done")
}

// reduce returns the chains combined by op, which has 0 as its identity.
func reduce(s simd.Set, op func(...operand.Op), body func(chain int), pointers ...reg.Register) {
	for c := range unroll {
		simd.Zero(c)
	}
	stream(s, 0, body, pointers...)
	op(s.Reg(1), s.Reg(0), s.Reg(0))
	op(s.Reg(3), s.Reg(2), s.Reg(2))
	op(s.Reg(2), s.Reg(0), s.Reg(0))
	s.Fold(op, 0, 1)
	build.VZEROUPPER()
	build.Store(simd.X(0), build.ReturnIndex(0))
	build.RET()
}

func dot(s simd.Set) {
	s.Kernel("dot", "func(x, y *float64, n int) float64")
	reduce(s, build.VADDPD, func(c int) {
		build.VFMADD231PD(operandReg(s, 0), operandReg(s, 1), s.Reg(c))
	}, simd.Word("x"), simd.Word("y"))
}

// maxAbs compares the halves of the bit patterns as integers, which puts NaN
// above infinity. Only the upper half of its result has a meaning.
func maxAbs(s simd.Set) {
	s.Kernel("maxAbs", "func(x *float64, n int) float64")
	magnitude := build.GP64()
	build.MOVQ(operand.U64(1<<63-1), magnitude)
	build.VMOVQ(magnitude, simd.X(8))
	build.VBROADCASTSD(simd.X(8), s.Reg(8))
	reduce(s, build.VPMAXSD, func(c int) {
		build.VANDPD(s.Reg(8), operandReg(s, 0), operandReg(s, 0))
		build.VPMAXSD(operandReg(s, 0), s.Reg(c), s.Reg(c))
	}, simd.Word("x"))
}

func addScaled(s simd.Set) {
	s.Kernel("addScaled", "func(z, x *float64, n int, f float64)")
	build.VBROADCASTSD(simd.Slot("f"), s.Reg(0))
	stream(s, 1, func(int) {
		build.VFMADD231PD(s.Reg(0), operandReg(s, 1), operandReg(s, 0))
	}, simd.Word("z"), simd.Word("x"))
	simd.Return()
}

func scaleBy(s simd.Set) {
	s.Kernel("scale", "func(z, x *float64, n int, f float64)")
	build.VBROADCASTSD(simd.Slot("f"), s.Reg(0))
	stream(s, 1, func(int) {
		build.VMULPD(s.Reg(0), operandReg(s, 1), operandReg(s, 0))
	}, simd.Word("z"), simd.Word("x"))
	simd.Return()
}

func times(s simd.Set) {
	s.Kernel("times", "func(z, x, y *float64, n int)")
	stream(s, 1, func(int) {
		build.VMULPD(operandReg(s, 2), operandReg(s, 1), operandReg(s, 0))
	}, simd.Word("z"), simd.Word("x"), simd.Word("y"))
	simd.Return()
}

func split(s simd.Set) {
	s.Kernel("split", "func(whole, rest, x *float64, n int, f float64)")
	build.VBROADCASTSD(simd.Slot("f"), s.Reg(0))
	whole, rest, x := operandReg(s, 0), operandReg(s, 1), operandReg(s, 2)
	stream(s, 2, func(int) {
		build.VMULPD(s.Reg(0), x, x)
		s.Round(x, whole)
		build.VSUBPD(whole, x, rest)
	}, simd.Word("whole"), simd.Word("rest"), simd.Word("x"))
	simd.Return()
}
