// Package simd hides the differences between AVX2 and AVX-512, so that one
// generator yields a float64 kernel for both.
//
// Vector registers are named by number instead of being allocated, which keeps
// AVX2 code within the 16 that it can encode.
package simd

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Set is an instruction set.
type Set struct {
	Name  string // suffix of the kernels' names
	Lanes int    // float64 values in a vector
}

// Sets lists the instruction sets that get kernels.
var Sets = []Set{{"AVX2", 4}, {"AVX512", 8}}

// Bytes returns the size of a vector.
func (s Set) Bytes() int { return 8 * s.Lanes }

// Reg returns vector register i < 16 at full width.
func (s Set) Reg(i int) reg.Register {
	if s.Lanes == 4 {
		return reg.Vector.Lookup(reg.Index(i), reg.S256)
	}
	return reg.Vector.Lookup(reg.Index(i), reg.S512)
}

// X returns the low two lanes of vector register i.
func X(i int) reg.Register { return reg.Vector.Lookup(reg.Index(i), reg.S128) }

// Zero clears vector register i.
func Zero(i int) { build.VXORPD(X(i), X(i), X(i)) }

// Word loads an integer or pointer parameter into a new register.
func Word(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// Stride loads a count of float64 values as a count of bytes.
func Stride(name string) reg.Register {
	r := Word(name)
	build.SHLQ(operand.Imm(3), r)
	return r
}

// Copy returns a new register with the value of r.
func Copy(r operand.Op) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

// Slot returns the place of a parameter on the stack.
func Slot(name string) operand.Mem {
	p, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return p.Addr
}

// At returns the memory at an offset in bytes from r.
func At(r reg.Register, offset int) operand.Mem { return operand.Mem{Base: r, Disp: offset} }

// While runs body as long as count is at least step, and takes step from count
// each time. The name must be unique in the function.
func While(name string, count reg.Register, step int, body func()) {
	build.SUBQ(operand.Imm(uint64(step)), count)
	build.JLT(operand.LabelRef(name + "_end"))
	build.Label(name)
	body()
	build.SUBQ(operand.Imm(uint64(step)), count)
	build.JGE(operand.LabelRef(name))
	build.Label(name + "_end")
	build.ADDQ(operand.Imm(uint64(step)), count)
}

// Advance adds a number of bytes to each pointer.
func Advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.I32(bytes), p)
	}
}

// Return ends a kernel.
func Return() {
	build.VZEROUPPER()
	build.RET()
}

// maskReg is the vector register that holds the mask under AVX2.
const maskReg = 15

// Mask selects the first count ≤ Lanes lanes for [Set.LoadMasked] and
// [Set.StoreMasked]. It takes vector register 15.
func (s Set) Mask(count reg.Register) {
	bits := build.GP64()
	build.MOVQ(operand.I32(-1), bits)
	if s.Lanes == 8 {
		build.BZHIQ(count, bits, bits)
		build.KMOVW(bits.As32(), reg.K1)
		return
	}
	width := Copy(count)
	build.SHLQ(operand.Imm(3), width)
	build.BZHIQ(width, bits, bits)
	build.VMOVQ(bits, X(maskReg))
	build.VPMOVSXBQ(X(maskReg), s.Reg(maskReg))
}

// LoadMasked loads the selected lanes and clears the others.
func (s Set) LoadMasked(from operand.Mem, to reg.Register) {
	if s.Lanes == 8 {
		build.VMOVUPD_Z(from, reg.K1, to)
	} else {
		build.VMASKMOVPD(from, s.Reg(maskReg), to)
	}
}

// StoreMasked stores the selected lanes.
func (s Set) StoreMasked(from reg.Register, to operand.Mem) {
	if s.Lanes == 8 {
		build.VMOVUPD(from, reg.K1, to)
	} else {
		build.VMASKMOVPD(from, s.Reg(maskReg), to)
	}
}

// Round rounds to the nearest integer, ties to even.
func (s Set) Round(from, to reg.Register) {
	const nearestQuietly = 8
	if s.Lanes == 8 {
		build.VRNDSCALEPD(operand.Imm(nearestQuietly), from, to)
	} else {
		build.VROUNDPD(operand.Imm(nearestQuietly), from, to)
	}
}

// Fold combines the lanes of register i with op, leaving the result in its
// lowest lane. It overwrites register tmp.
func (s Set) Fold(op func(...operand.Op), i, tmp int) {
	y := Sets[0]
	if s.Lanes == 8 {
		build.VEXTRACTF64X4(operand.Imm(1), s.Reg(i), y.Reg(tmp))
		op(y.Reg(tmp), y.Reg(i), y.Reg(i))
	}
	build.VEXTRACTF128(operand.Imm(1), y.Reg(i), X(tmp))
	op(X(tmp), X(i), X(i))
	build.VUNPCKHPD(X(i), X(i), X(tmp))
	op(X(tmp), X(i), X(i))
}

// Kernel starts a function of this set whose pointers do not escape.
func (s Set) Kernel(name, signature string) {
	build.TEXT(name+s.Name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// Generate emits each kernel for each set, and writes the files.
func Generate(kernels ...func(Set)) {
	build.ConstraintExpr("!purego")
	for _, s := range Sets {
		for _, kernel := range kernels {
			kernel(s)
		}
	}
	build.Generate()
}
