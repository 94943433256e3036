package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// maxRows is the most limbs of a factor whose partial sums fit in registers.
const maxRows = 4

// addMulLimbs emits the kernel for a first factor of the given number of limbs.
// It needs ADX, whose two carry flags serve the low and high halves.
func addMulLimbs(rows int) {
	TEXT(fmt.Sprintf("addMulLimbs%d", rows), NOSPLIT, "func(z, x, y *uint64, n, terms, stride int)")
	Pragma("noescape")
	x, y, lo, hi, zero := simd.Word("x"), simd.Word("y"), GP64(), GP64(), GP64()
	z, i := simd.Word("z"), simd.Stride("n")
	ADDQ(i, z)
	ADDQ(i, y)
	sum := make([]reg.Register, rows)
	for k := range sum {
		sum[k] = GP64()
	}
	terms := AllocLocal(8)
	MOVQ(simd.Slot("terms"), i)
	MOVQ(i, terms)

	Label("term")
	for _, s := range sum {
		XORQ(s, s)
	}
	MOVQ(simd.Slot("n"), i)
	NEGQ(i)
	Label("limb")
	// The sum and a limb of z gain x times a limb of y, and move down one place.
	at := Mem{Base: z, Index: i, Scale: 8}
	MOVQ(Mem{Base: y, Index: i, Scale: 8}, reg.RDX)
	XORL(zero.As32(), zero.As32())
	ADOXQ(at, sum[0])
	for k := range rows {
		MULXQ(simd.At(x, 8*k), lo, hi)
		ADCXQ(sum[k], lo)
		if k == 0 {
			MOVQ(lo, at)
		} else {
			MOVQ(lo, sum[k-1])
		}
		if k+1 < rows {
			ADOXQ(hi, sum[k+1])
		}
	}
	ADOXQ(zero, hi)
	ADCXQ(zero, hi)
	MOVQ(hi, sum[rows-1])
	INCQ(i)
	JNE(LabelRef("limb"))

	ADDQ(sum[0], simd.At(z, 0))
	for k := 1; k < rows; k++ {
		ADCQ(sum[k], simd.At(z, 8*k))
	}
	Label("carry")
	ADCQ(zero, Mem{Base: z, Index: i, Scale: 8, Disp: 8 * rows})
	INCQ(i)
	JCS(LabelRef("carry"))

	MOVQ(simd.Slot("stride"), i)
	SHLQ(Imm(3), i)
	ADDQ(i, x)
	SUBQ(i, y)
	DECQ(terms)
	JNE(LabelRef("term"))
	RET()
}
