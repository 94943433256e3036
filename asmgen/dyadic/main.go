// Command dyadic generates the kernels of internal/dyadic, where their portable
// twins state what each one computes.
package main

//go:generate go run . -pkg dyadic -out ../../internal/dyadic/kernels_amd64.s -stubs ../../internal/dyadic/kernels_amd64.go

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

const (
	cellBytes = 64 // eight lanes
	limbBits  = 56

	// Adding an integer of magnitude at most 2^51 to the float64 1.5·2^52 adds it
	// to this bit pattern.
	magic = 0x4338 << 48
)

func main() { simd.Generate(cut, join) }

// spread copies a general register to all lanes of vector register i.
func spread(s simd.Set, from reg.Register, i int) reg.Register {
	build.VMOVQ(from, simd.X(i))
	build.VPBROADCASTQ(simd.X(i), s.Reg(i))
	return s.Reg(i)
}

func constant(value uint64) reg.Register {
	r := build.GP64()
	build.MOVQ(operand.U64(value), r)
	return r
}

// lowMask returns 2^count − 1.
func lowMask(count reg.Register) reg.Register {
	r := constant(1<<64 - 1)
	build.BZHIQ(count, r, r)
	return r
}

func cut(s simd.Set) {
	s.Kernel("cut", "func(to *float64, stride, count int, limbs *uint64, shift, size int, signs *uint64)")
	to, stride, limbs, shift, size := simd.Word("to"), simd.Stride("stride"), simd.Word("limbs"), simd.Word("shift"), simd.Word("size")
	mask := lowMask(size)
	build.LEAQ(operand.Mem{Base: mask, Index: mask, Scale: 1, Disp: 1}, mask)
	window, one, sizes, width := spread(s, mask, 0), spread(s, constant(1), 1), spread(s, size, 2), spread(s, constant(limbBits), 3)
	offset, top, right, left := spread(s, constant(magic), 4), s.Reg(5), s.Reg(6), s.Reg(7)
	build.VPSLLVQ(sizes, one, top)
	signs := simd.Word("signs")
	simd.While("digits", simd.Word("count"), 1, func() {
		spread(s, shift, 6)
		build.VPSUBQ(right, width, left)
		for at := 0; at < cellBytes; at += s.Bytes() {
			x, y := s.Reg(8), s.Reg(9)
			build.VMOVUPD(simd.At(limbs, at), x)
			build.VMOVUPD(simd.At(limbs, at+cellBytes), y)
			build.VPSRLVQ(right, x, x)
			build.VPSLLVQ(left, y, y)
			build.VORPD(y, x, x)
			build.VANDPD(window, x, x)
			build.VANDPD(top, x, y)
			build.VPADDQ(one, x, x)
			build.VPSRLQ(operand.Imm(1), x, x)
			build.VPSUBQ(y, offset, y)
			build.VPADDQ(y, x, x)
			build.VSUBPD(offset, x, x)
			build.VXORPD(simd.At(signs, at), x, x)
			build.VMOVUPD(x, simd.At(to, at))
		}
		build.ADDQ(stride, to)
		build.ADDQ(size, shift)
		wrapped, next := simd.Copy(shift), build.GP64()
		build.LEAQ(simd.At(limbs, cellBytes), next)
		build.SUBQ(operand.Imm(limbBits), wrapped)
		build.CMOVQGE(wrapped, shift)
		build.CMOVQGE(next, limbs)
	})
	simd.Return()
}

func join(s simd.Set) {
	s.Kernel("join", "func(words *uint64, length int, from *float64, stride, lower, upper, size int, scale float64)")
	// A vector's carry is kept plus bias/2^size, so that shifts need no sign.
	const bias = 1 << 60
	words, length, stride, size := simd.Word("words"), simd.Word("length"), simd.Stride("stride"), simd.Word("size")
	carried, adjust := constant(bias), constant(1<<64+bias-magic)
	build.SHRXQ(size, carried, carried)
	build.SUBQ(carried, adjust)
	mask, sizes, offset, addend := spread(s, lowMask(size), 0), spread(s, size, 1), spread(s, constant(magic), 2), spread(s, adjust, 3)
	scale, shift, vectors := s.Reg(4), s.Reg(5), cellBytes/s.Bytes()
	build.VBROADCASTSD(simd.Slot("scale"), scale)
	carry := func(v int) reg.Register { return s.Reg(6 + v) }
	partial := func(v int) reg.Register { return s.Reg(8 + v) }
	digit := func(v int) reg.Register { return s.Reg(10 + v) }
	for v := range vectors {
		spread(s, carried, 6+v)
		simd.Zero(8 + v)
	}
	have := constant(0)
	// step takes one cell of coefficients, or of zeros if from is nil.
	step := func(name string, from reg.Register) {
		spread(s, have, 5)
		for v := range vectors {
			x := s.Reg(12)
			build.VMOVAPD(offset, x)
			if from != nil {
				build.VFMADD231PD(simd.At(from, v*s.Bytes()), scale, x)
			}
			build.VPADDQ(addend, x, x)
			build.VPADDQ(carry(v), x, x)
			build.VPSRLVQ(sizes, x, carry(v))
			build.VANDPD(mask, x, digit(v))
			build.VPSLLVQ(shift, digit(v), x)
			build.VORPD(x, partial(v), partial(v))
		}
		build.ADDQ(size, have)
		build.CMPQ(have, operand.Imm(64))
		build.JLT(operand.LabelRef(name + "_open"))
		build.SUBQ(operand.Imm(64), have)
		spread(s, have, 5)
		build.VPSUBQ(shift, sizes, shift)
		for v := range vectors {
			build.VMOVUPD(partial(v), simd.At(words, v*s.Bytes()))
			build.VPSRLVQ(shift, digit(v), partial(v))
		}
		simd.Advance(cellBytes, words)
		build.DECQ(length)
		build.JEQ(operand.LabelRef("done"))
		build.Label(name + "_open")
	}
	for i, name := range []string{"lower", "upper"} {
		from := simd.Word("from")
		simd.Advance(i*cellBytes, from)
		simd.While(name+"_half", simd.Word(name), 1, func() {
			step(name, from)
			build.ADDQ(stride, from)
		})
	}
	build.Label("flush")
	step("flush", nil)
	build.JMP(operand.LabelRef("flush"))
	build.Label("done")
	simd.Return()
}
