package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// tileRows × 2 accumulators, two vectors of B and two broadcasts of A fill the
// 16 registers of AVX2.
const tileRows = 6

const stripSignature = "func(c *float64, ldc int, a *float64, lda int, b *float64, ldb, rows, cols, depth, reach int, sign float64)"

// strip emits the product of A and a strip of B that is two vectors wide, or
// part of one vector.
type strip struct {
	simd.Set
	vectors                    int
	a, c, lda, ldb, ldc, reach reg.Register
}

func wideStrip(s simd.Set) {
	s.Kernel("wideStrip", stripSignature)
	(&strip{Set: s, vectors: 2}).emit()
}

func narrowStrip(s simd.Set) {
	s.Kernel("narrowStrip", stripSignature)
	s.Mask(simd.Word("cols"))
	(&strip{Set: s, vectors: 1}).emit()
}

func (s *strip) emit() {
	s.a, s.c, s.reach = simd.Word("a"), simd.Word("c"), simd.Word("reach")
	s.lda, s.ldb, s.ldc = simd.Stride("lda"), simd.Stride("ldb"), simd.Stride("ldc")
	rows := simd.Word("rows")
	simd.While("tiles", rows, tileRows, func() { s.tile(tileRows) })
	for r := 1; r < tileRows; r++ {
		other := fmt.Sprint("not", r)
		build.CMPQ(rows, operand.Imm(uint64(r)))
		build.JNE(operand.LabelRef(other))
		s.tile(r)
		build.Label(other)
	}
	simd.Return()
}

func (s *strip) load(from operand.Mem, to reg.Register) {
	if s.vectors == 1 {
		s.LoadMasked(from, to)
	} else {
		build.VMOVUPD(from, to)
	}
}

// tile emits the work on the next rows of A and C, and moves past them.
func (s *strip) tile(rows int) {
	name := fmt.Sprint("tile", rows)
	for i := range rows * s.vectors {
		simd.Zero(i)
	}
	build.ADDQ(operand.Imm(uint64(rows)), s.reach)
	depth := simd.Word("depth")
	build.CMPQ(s.reach, depth)
	build.CMOVQLT(s.reach, depth)
	b, upper, lower := simd.Word("b"), simd.Copy(s.a), build.GP64()
	build.LEAQ(operand.Mem{Base: s.a, Index: s.lda, Scale: 2}, lower)
	build.ADDQ(s.lda, lower)
	build.LEAQ(operand.Mem{Base: lower, Index: s.lda, Scale: 2}, s.a)
	build.ADDQ(s.lda, s.a)
	unrolled := []int{1}
	if rows == tileRows {
		unrolled = []int{4, 1}
	}
	for _, steps := range unrolled {
		simd.While(fmt.Sprint(name, "_by", steps), depth, steps, func() {
			for k := range steps {
				s.step(rows, b, [2]reg.Register{upper, lower}, 8*k)
			}
			simd.Advance(8*steps, upper, lower)
		})
	}
	s.store(name, rows)
}

// step adds the outer product of a column of A and a row of B.
func (s *strip) step(rows int, b reg.Register, thirds [2]reg.Register, offset int) {
	first := tileRows * s.vectors
	for v := range s.vectors {
		s.load(simd.At(b, v*s.Bytes()), s.Reg(first+v))
	}
	build.ADDQ(s.ldb, b)
	for i := range rows {
		from, x := simd.At(thirds[i/3], offset), s.Reg(first+2+i%2)
		if i%3 > 0 {
			from = from.Idx(s.lda, uint8(i%3))
		}
		build.VBROADCASTSD(from, x)
		for v := range s.vectors {
			build.VFMADD231PD(s.Reg(first+v), x, s.Reg(i*s.vectors+v))
		}
	}
}

func (s *strip) store(name string, rows int) {
	sign, old := s.Reg(12), s.Reg(13)
	build.CMPQ(simd.Slot("sign"), operand.Imm(0))
	build.JEQ(operand.LabelRef(name + "_store"))
	build.VBROADCASTSD(simd.Slot("sign"), sign)
	c := simd.Copy(s.c)
	for i := range rows {
		for v := range s.vectors {
			s.load(simd.At(c, v*s.Bytes()), old)
			build.VFMADD213PD(old, sign, s.Reg(i*s.vectors+v))
		}
		build.ADDQ(s.ldc, c)
	}
	build.Label(name + "_store")
	for i := range rows {
		if s.vectors == 1 {
			s.StoreMasked(s.Reg(i), simd.At(s.c, 0))
		} else {
			build.VMOVUPD(s.Reg(2*i), simd.At(s.c, 0))
			build.VMOVUPD(s.Reg(2*i+1), simd.At(s.c, s.Bytes()))
		}
		build.ADDQ(s.ldc, s.c)
	}
}

func packStrip(s simd.Set) {
	s.Kernel("packStrip", "func(to, from *float64, stride, rows int)")
	to, from, stride := simd.Word("to"), simd.Word("from"), simd.Stride("stride")
	simd.While("rows", simd.Word("rows"), 1, func() {
		for v := range 2 {
			build.VMOVUPD(simd.At(from, v*s.Bytes()), s.Reg(v))
			build.VMOVUPD(s.Reg(v), simd.At(to, v*s.Bytes()))
		}
		build.ADDQ(stride, from)
		simd.Advance(2*s.Bytes(), to)
	})
	simd.Return()
}
