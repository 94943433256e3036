package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// Rounding modes of VROUNDPD and VRNDSCALEPD, with exceptions suppressed.
const (
	nearest = 8
	down    = 9
)

// field emits arithmetic modulo the q in register 15, whose reciprocal is in
// register 14.
type field struct {
	simd.Set
	q, inv reg.Register
}

// kernel starts a function. avo does not know the types modulus and scaled, so
// float64 stands in for them, and dispatch_amd64.go declares the kernels.
func kernel(s simd.Set, name, params string) { s.Kernel(name, "func("+params+")") }

// begin starts a kernel whose last parameter is the modulus.
func begin(s simd.Set, name, params string) field {
	kernel(s, name, params+", m *float64")
	f := field{s, s.Reg(15), s.Reg(14)}
	m := simd.Word("m")
	VBROADCASTSD(simd.At(m, 0), f.q)
	VBROADCASTSD(simd.At(m, 8), f.inv)
	return f
}

func base(name string) reg.Register   { return Load(Param(name).Base(), GP64()) }
func length(name string) reg.Register { return Load(Param(name).Len(), GP64()) }

// regs returns n registers starting at first.
func (f field) regs(first, n int) (v []reg.Register) {
	for i := range n {
		v = append(v, f.Reg(first+i))
	}
	return v
}

// scalar broadcasts a float64 parameter to register i.
func (f field) scalar(name string, i int) reg.Register {
	VBROADCASTSD(simd.Slot(name), f.Reg(i))
	return f.Reg(i)
}

var constants = map[uint64]Mem{}

// constant broadcasts 64 bits to register i.
func (f field) constant(bits uint64, i int) reg.Register {
	if _, ok := constants[bits]; !ok {
		constants[bits] = ConstData(fmt.Sprintf("bits%x", bits), U64(bits))
	}
	VBROADCASTSD(constants[bits], f.Reg(i))
	return f.Reg(i)
}

// magic broadcasts 2^52 to register i. Adding it to a smaller natural number
// leaves that number in the low bits.
func (f field) magic(i int) reg.Register { return f.constant(math.Float64bits(1<<52), i) }

func (f field) round(mode uint64, x reg.Register) {
	if f.Lanes == 8 {
		VRNDSCALEPD(Imm(mode), x, x)
	} else {
		VROUNDPD(Imm(mode), x, x)
	}
}

// reduce subtracts from x the multiple of q that mode selects, using t.
func (f field) reduce(mode uint64, x, t reg.Register) {
	VMULPD(f.inv, x, t)
	f.round(mode, t)
	VFNMADD231PD(f.q, t, x)
}

// product is x ← x·w mod q, with the temporaries h and t.
type product struct{ x, w, h, t reg.Register }

// mul emits independent products, interleaved.
func (f field) mul(products ...product) {
	for _, step := range []func(product){
		func(p product) { VMULPD(p.w, p.x, p.h) },
		func(p product) { VMULPD(f.inv, p.h, p.t) },
		func(p product) { VFMSUB213PD(p.h, p.w, p.x) },
		func(p product) { f.round(nearest, p.t) },
		func(p product) { VFNMADD231PD(f.q, p.t, p.h) },
		func(p product) { VADDPD(p.h, p.x, p.x) },
	} {
		for _, p := range products {
			step(p)
		}
	}
}

// each runs body on every vector of the named slices, which are as long as the
// first.
func (f field) each(body func(at []Mem), names ...string) {
	i := GP64()
	XORQ(i, i)
	var at []Mem
	for _, name := range names {
		at = append(at, Mem{Base: base(name), Index: i, Scale: 8})
	}
	simd.While("loop", length(names[0]), f.Lanes, func() {
		body(at)
		ADDQ(Imm(uint64(f.Lanes)), i)
	})
	simd.Return()
}
