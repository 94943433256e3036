package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/rooster-math/rooster/asmgen/simd"
)

func mul(s simd.Set)    { pointwise(s, "mul", false) }
func mulAdd(s simd.Set) { pointwise(s, "mulAdd", true) }

func pointwise(s simd.Set, name string, accumulate bool) {
	f := begin(s, name, "z, x, y []float64")
	v := f.regs(0, 4)
	f.each(func(at []Mem) {
		VMOVUPD(at[1], v[0])
		VMOVUPD(at[2], v[1])
		f.mul(product{v[0], v[1], v[2], v[3]})
		if accumulate {
			VMOVUPD(at[0], v[1])
			f.reduce(nearest, v[1], v[2])
			VADDPD(v[1], v[0], v[0])
		}
		VMOVUPD(v[0], at[0])
	}, "z", "x", "y")
}

func add(s simd.Set) {
	f := begin(s, "add", "z, x, y []float64, sign float64")
	sign, v := f.scalar("sign", 13), f.regs(0, 2)
	f.each(func(at []Mem) {
		VMOVUPD(at[1], v[0])
		VFMADD231PD(at[2], sign, v[0])
		f.reduce(nearest, v[0], v[1])
		VMOVUPD(v[0], at[0])
	}, "z", "x", "y")
}

func combine(s simd.Set) {
	f := begin(s, "combine", "z, x, y []float64, a, b float64")
	a, b, v := f.scalar("a", 12), f.scalar("b", 13), f.regs(0, 6)
	f.each(func(at []Mem) {
		VMOVUPD(at[1], v[0])
		VMOVUPD(at[2], v[1])
		f.mul(product{v[0], a, v[2], v[3]}, product{v[1], b, v[4], v[5]})
		VADDPD(v[1], v[0], v[0])
		VMOVUPD(v[0], at[0])
	}, "z", "x", "y")
}
