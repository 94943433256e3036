// Command gf2 generates the kernel of internal/gf2, where its portable twin
// states what it computes.
package main

//go:generate go run . -pkg gf2 -out ../../internal/gf2/kernels_amd64.s -stubs ../../internal/gf2/kernels_amd64.go

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// main emits a product by columns of 128 bits, for an even n > 0.
func main() {
	ConstraintExpr("!purego")
	TEXT("mulCarryless", NOSPLIT, "func(z, x, y *uint64, n int)")
	Pragma("noescape")
	z, x, y, size := simd.Word("z"), simd.Word("x"), simd.Word("y"), simd.Stride("n")
	low, middle, high, a, b, t := simd.X(0), simd.X(1), simd.X(2), simd.X(3), simd.X(4), simd.X(5)
	simd.Zero(0)

	// column multiplies the bytes from x upward by those from y downward.
	bytes := GP64()
	column := func(name string) {
		simd.Zero(1)
		simd.Zero(2)
		p, q := simd.Copy(x), simd.Copy(y)
		simd.While(name, simd.Copy(bytes), 16, func() {
			VMOVDQU(simd.At(p, 0), a)
			VMOVDQU(simd.At(q, 0), b)
			for _, part := range []struct {
				halves uint64
				sum    Op
			}{{0x00, low}, {0x01, middle}, {0x11, high}, {0x10, middle}} {
				VPCLMULQDQ(Imm(part.halves), a, b, t)
				VPXOR(t, part.sum, part.sum)
			}
			simd.Advance(16, p)
			simd.Advance(-16, q)
		})
		VPSLLDQ(Imm(8), middle, t)
		VPXOR(t, low, low)
		VMOVDQU(low, simd.At(z, 0))
		VPSRLDQ(Imm(8), middle, t)
		VPXOR(t, high, low)
		simd.Advance(16, z)
	}
	MOVQ(I32(16), bytes)
	Label("grow")
	CMPQ(bytes, size)
	JEQ(LabelRef("shrink"))
	column("rising")
	simd.Advance(16, y, bytes)
	JMP(LabelRef("grow"))
	Label("shrink")
	column("falling")
	simd.Advance(16, x)
	SUBQ(Imm(16), bytes)
	JNE(LabelRef("shrink"))
	VMOVDQU(low, simd.At(z, 0))
	RET()
	Generate()
}
