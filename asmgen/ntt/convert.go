package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// vectors is the number of vectors in a plane.
const vectors = 4

func loadWords(s simd.Set) {
	f := begin(s, "loadWords", "z []float64, x []uint64")
	low, magic, highMagic := f.constant(1<<32-1, 11), f.magic(12), f.constant(math.Float64bits(1<<84), 13)
	v := f.regs(0, 3)
	f.each(func(at []Mem) {
		VMOVUPD(at[1], v[0])
		VPSRLQ(Imm(32), v[0], v[1])
		VORPD(highMagic, v[1], v[1])
		VSUBPD(highMagic, v[1], v[1])
		VANDPD(low, v[0], v[0])
		VORPD(magic, v[0], v[0])
		VSUBPD(magic, v[0], v[0])
		f.reduce(nearest, v[1], v[2])
		VADDPD(v[1], v[0], v[0])
		VMOVUPD(v[0], at[0])
	}, "z", "x")
}

func storeWords(s simd.Set) {
	f := begin(s, "storeWords", "z []uint64, x []float64, scale float64, p *float64")
	target, p := field{s, s.Reg(13), s.Reg(12)}, simd.Word("p")
	VBROADCASTSD(simd.At(p, 0), target.q)
	VBROADCASTSD(simd.At(p, 8), target.inv)
	scale, magic, half := f.scalar("scale", 11), f.magic(10), f.constant(math.Float64bits(0.5), 9)
	v := f.regs(0, 3)
	f.each(func(at []Mem) {
		VMOVUPD(at[1], v[0])
		f.mul(product{v[0], scale, v[1], v[2]})
		VADDPD(half, v[0], v[1])
		VMULPD(target.inv, v[1], v[1])
		f.round(down, v[1])
		VFNMADD231PD(target.q, v[1], v[0])
		VADDPD(magic, v[0], v[0])
		VXORPD(magic, v[0], v[0])
		VMOVUPD(v[0], at[0])
	}, "z", "x")
}

func dot(s simd.Set) {
	f := begin(s, "dot", "z, planes, c []float64")
	hi, lo, t := f.regs(0, vectors), f.regs(4, vectors), f.regs(8, vectors)
	factor, anchor := s.Reg(12), f.constant(math.Float64bits(3<<100), 13)
	planes, c, left, run := base("planes"), base("c"), length("c"), GP64()
	for i := range vectors {
		simd.Zero(4 + i)
	}
	Label("run")
	MOVQ(I32(16), run)
	CMPQ(left, run)
	CMOVQLT(left, run)
	SUBQ(run, left)
	for i := range vectors {
		VMOVAPD(anchor, hi[i])
	}
	Label("term")
	VBROADCASTSD(simd.At(c, 0), factor)
	for i := range vectors {
		x, lost := t[0], t[1]
		VMOVUPD(simd.At(planes, i*s.Bytes()), x)
		VMOVAPD(hi[i], lost)
		VFMADD231PD(x, factor, hi[i])
		VSUBPD(hi[i], lost, lost)
		VFMADD231PD(x, factor, lost)
		VADDPD(lost, lo[i], lo[i])
	}
	simd.Advance(vectors*s.Bytes(), planes)
	simd.Advance(8, c)
	DECQ(run)
	JNE(LabelRef("term"))
	for i := range vectors {
		VSUBPD(anchor, hi[i], hi[i])
		f.reduce(nearest, hi[i], t[i])
		VADDPD(hi[i], lo[i], lo[i])
		f.reduce(nearest, lo[i], t[i])
	}
	TESTQ(left, left)
	JNE(LabelRef("run"))
	z := base("z")
	for i := range vectors {
		VMOVUPD(lo[i], simd.At(z, i*s.Bytes()))
	}
	simd.Return()
}

func split(s simd.Set) {
	kernel(s, "split", "planes []uint64, x []float64, pitch int, scales []float64")
	f := field{s, s.Reg(15), s.Reg(14)}
	planes, x, pitch, scales := base("planes"), base("x"), simd.Stride("pitch"), base("scales")
	scale, magic, mask := s.Reg(13), f.magic(12), f.constant(1<<25-1, 11)
	sum, v := f.regs(0, vectors), f.regs(4, 3)
	for i := range vectors {
		simd.Zero(i)
	}
	simd.While("prime", length("scales"), 1, func() {
		VBROADCASTSD(simd.At(scales, 0), f.q)
		VBROADCASTSD(simd.At(scales, 8), f.inv)
		VBROADCASTSD(simd.At(scales, 16), scale)
		for i := range vectors {
			VMOVUPD(simd.At(x, i*s.Bytes()), v[0])
			f.mul(product{v[0], scale, v[1], v[2]})
			f.reduce(down, v[0], v[1])
			VFMADD231PD(f.inv, v[0], sum[i])
			VADDPD(magic, v[0], v[0])
			VPSRLQ(Imm(25), v[0], v[1])
			for half := range 2 {
				VANDPD(mask, v[half], v[half])
				VMOVUPD(v[half], simd.At(planes, (half*vectors+i)*s.Bytes()))
			}
		}
		simd.Advance(2*vectors*s.Bytes(), planes)
		simd.Advance(24, scales)
		ADDQ(pitch, x)
	})
	for i := range vectors {
		VADDPD(magic, sum[i], sum[i])
		VANDPD(mask, sum[i], sum[i])
		VMOVUPD(sum[i], simd.At(planes, i*s.Bytes()))
	}
	simd.Return()
}

func gather(s simd.Set) {
	kernel(s, "gather", "z, planes, table []uint64, terms, limbs int")
	f := field{Set: s}
	lo, hi, v := f.regs(0, vectors), f.regs(4, vectors), f.regs(8, 2)
	c, mask := f.regs(10, 2), f.constant(1<<32-1, 12)
	z, table := base("z"), base("table")
	for i := range vectors {
		simd.Zero(i)
	}
	simd.While("limb", simd.Word("limbs"), 1, func() {
		planes := base("planes")
		for i := range vectors {
			simd.Zero(4 + i)
		}
		simd.While("term", simd.Word("terms"), 1, func() {
			VPBROADCASTD(simd.At(table, 0), c[0])
			VPBROADCASTD(simd.At(table, 4), c[1])
			for i := range vectors {
				VMOVUPD(simd.At(planes, i*s.Bytes()), v[1])
				VPMULUDQ(c[0], v[1], v[0])
				VPMULUDQ(c[1], v[1], v[1])
				VPADDQ(v[0], lo[i], lo[i])
				VPADDQ(v[1], hi[i], hi[i])
			}
			simd.Advance(vectors*s.Bytes(), planes)
			simd.Advance(8, table)
		})
		for i := range vectors {
			VPSRLQ(Imm(32), lo[i], v[0])
			VPADDQ(v[0], hi[i], hi[i])
			VANDPD(mask, lo[i], v[0])
			VPSLLQ(Imm(32), hi[i], v[1])
			VORPD(v[1], v[0], v[0])
			VMOVUPD(v[0], simd.At(z, i*s.Bytes()))
			VPSRLQ(Imm(32), hi[i], lo[i])
		}
		simd.Advance(vectors*s.Bytes(), z)
	})
	for i := range vectors {
		VMOVUPD(lo[i], simd.At(z, i*s.Bytes()))
	}
	simd.Return()
}

func reduceWords(s simd.Set) {
	kernel(s, "reduceWords", "z, top []uint64, m uint64, inv float64")
	f := field{Set: s}
	m, inv, highM, low := f.scalar("m", 15), f.scalar("inv", 14), s.Reg(13), f.constant(1<<32-1, 12)
	VPSRLQ(Imm(32), m, highM)
	// Each of these turns a digit into a float of its own weight.
	magic := []reg.Register{f.magic(11), f.constant(math.Float64bits(0x1p20), 10), f.constant(math.Float64bits(0x1p-12), 9)}
	digits, z := f.regs(0, 3), s.Reg(3)
	f.each(func(at []Mem) {
		VMOVUPD(at[0], z)
		VMOVUPD(at[1], digits[0])
		VPSRLQ(Imm(32), z, digits[1])
		VANDPD(low, z, digits[2])
		for i, d := range digits {
			VORPD(magic[i], d, d)
			VSUBPD(magic[i], d, d)
		}
		q, t := digits[0], digits[1]
		VADDPD(digits[2], t, t)
		VADDPD(t, q, q)
		VMULPD(inv, q, q)
		f.round(down, q)
		VADDPD(magic[0], q, q)
		VPMULUDQ(highM, q, t)
		VPMULUDQ(m, q, q)
		VPSLLQ(Imm(32), t, t)
		VPSUBQ(q, z, z)
		VPSUBQ(t, z, z)
		VPSUBQ(m, z, t)
		if s.Lanes == 8 {
			VPMINUQ(t, z, z)
		} else {
			VBLENDVPD(t, z, t, z)
		}
		VMOVUPD(z, at[0])
	}, "z", "top")
}
