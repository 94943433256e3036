// Command polymod generates the kernels of internal/polymod, where their
// portable twins state what they compute.
package main

//go:generate go run . -pkg polymod -out ../../internal/polymod/kernels_amd64.s -stubs ../../internal/polymod/kernels_amd64.go

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

func main() {
	for rows := 1; rows <= maxRows; rows++ {
		addMulLimbs(rows)
	}
	simd.Generate(addMulTiny, addMulMedium)
}

// broadcast sets every lane of register i to a parameter.
func broadcast(s simd.Set, name string, i int) reg.Register {
	VBROADCASTSD(simd.Slot(name), s.Reg(i))
	return s.Reg(i)
}

// stream runs body with z, x and y in registers 0, 1 and 2, for n values, and
// stores register 0 in z.
func stream(s simd.Set, body func()) {
	pointers, n := []reg.Register{simd.Word("z"), simd.Word("x"), simd.Word("y")}, simd.Word("n")
	simd.While("loop", n, s.Lanes, func() {
		for i, p := range pointers {
			VMOVUPD(simd.At(p, 0), s.Reg(i))
		}
		body()
		VMOVUPD(s.Reg(0), simd.At(pointers[0], 0))
		simd.Advance(s.Bytes(), pointers...)
	})
	simd.Return()
}

// addMulTiny is for m < 2^15. The sum t is below 2^31, and ⌊t·recip/2^shift⌋
// is its exact quotient by m.
func addMulTiny(s simd.Set) {
	s.Kernel("addMulTiny", "func(z, x, y *uint64, n int, a, b, m, recip, shift uint64)")
	z, x, y := s.Reg(0), s.Reg(1), s.Reg(2)
	a, b, m := broadcast(s, "a", 3), broadcast(s, "b", 4), broadcast(s, "m", 5)
	recip, shift := broadcast(s, "recip", 6), broadcast(s, "shift", 7)
	stream(s, func() {
		VPMULUDQ(a, x, x)
		VPMULUDQ(b, y, y)
		VPADDQ(x, z, z)
		VPADDQ(y, z, z)
		VPMULUDQ(recip, z, x)
		VPSRLVQ(shift, x, x)
		VPMULUDQ(m, x, x)
		VPSUBQ(x, z, z)
	})
}

// addMulMedium is for m < 2^48, in floating point. The quotient is estimated
// to within 3/4, and the remainder formed exactly from the
// high and low halves of the products. It lies in (−m, m).
func addMulMedium(s simd.Set) {
	s.Kernel("addMulMedium", "func(z, x, y *uint64, n int, a, b, m, inv float64)")
	z, x, y := s.Reg(0), s.Reg(1), s.Reg(2)
	a, b, m, inv := broadcast(s, "a", 3), broadcast(s, "b", 4), broadcast(s, "m", 5), broadcast(s, "inv", 6)
	magic, anchor, t, u := s.Reg(7), s.Reg(8), s.Reg(9), s.Reg(10)
	for _, c := range []struct {
		value float64
		to    reg.Register
	}{{1 << 52, magic}, {1 << 98, anchor}} {
		bits := GP64()
		MOVQ(U64(math.Float64bits(c.value)), bits)
		VMOVQ(bits, simd.X(9))
		VBROADCASTSD(simd.X(9), c.to)
	}
	round := VROUNDPD
	if s.Lanes == 8 {
		round = func(mode, from, to Op) { VRNDSCALEPD(mode, from, to) }
	}
	stream(s, func() {
		for _, v := range []reg.Register{x, y, z} {
			VORPD(magic, v, v)
			VSUBPD(magic, v, v)
		}
		// u is the sum of the products rounded to a multiple of 2^46, and z
		// takes up what the rounding loses.
		VMOVAPD(anchor, t)
		VFMADD231PD(a, x, t)
		VMOVAPD(t, u)
		VFMADD231PD(b, y, u)
		VSUBPD(t, anchor, s.Reg(11))
		VFMADD213PD(s.Reg(11), a, x)
		VSUBPD(u, t, t)
		VFMADD213PD(t, b, y)
		VSUBPD(anchor, u, u)
		VADDPD(x, z, z)
		VADDPD(y, z, z)
		VADDPD(z, u, t)
		VMULPD(inv, t, t)
		round(Imm(8), t, t)
		VFNMADD231PD(m, t, u)
		VADDPD(u, z, z)
		// A negative remainder gains m.
		VMULPD(inv, z, t)
		round(Imm(9), t, t)
		VADDPD(magic, z, z)
		VFNMADD231PD(m, t, z)
		VXORPD(magic, z, z)
	})
}
