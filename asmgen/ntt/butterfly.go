package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// sumDiff sets sum to x+y and y to x−y.
func sumDiff(x, y, sum reg.Register) {
	VADDPD(y, x, sum)
	VSUBPD(y, x, y)
}

func forward2(s simd.Set) {
	f := begin(s, "forward2", "x, y []float64, w float64")
	w, v := f.scalar("w", 13), f.regs(0, 4)
	f.each(func(at []Mem) {
		VMOVUPD(at[0], v[0])
		VMOVUPD(at[1], v[1])
		f.mul(product{v[1], w, v[2], v[3]})
		f.reduce(nearest, v[0], v[2])
		sumDiff(v[0], v[1], v[2])
		VMOVUPD(v[2], at[0])
		VMOVUPD(v[1], at[1])
	}, "x", "y")
}

func inverse2(s simd.Set) {
	f := begin(s, "inverse2", "x, y []float64, w float64")
	w, v := f.scalar("w", 13), f.regs(0, 4)
	f.each(func(at []Mem) {
		VMOVUPD(at[0], v[0])
		VMOVUPD(at[1], v[1])
		sumDiff(v[0], v[1], v[2])
		f.mul(product{v[1], w, v[0], v[3]})
		f.reduce(nearest, v[2], v[0])
		VMOVUPD(v[2], at[0])
		VMOVUPD(v[1], at[1])
	}, "x", "y")
}

// butterfly is a radix-4 butterfly in two stages, so that a loop can start the
// next butterfly before it ends this one. In one piece, its chain of dependent
// operations would fill the processor's scheduler and halve the speed.
//
// The first stage takes its inputs in registers 0–3, and link moves its results
// to 4–7. The second stage hands each output to store. Registers 8–10 are
// temporaries, 11 holds the outer root, and 12 and 13 the inner ones.
type butterfly struct {
	innerFirst bool // whether the first stage is the one with the inner roots
	first      func(f field)
	link       func(f field)
	second     func(f field, store func(pair int, x, y reg.Register))
}

// times multiplies register x by register w.
func (f field) times(x, w int) { f.mul(product{f.Reg(x), f.Reg(w), f.Reg(8), f.Reg(9)}) }

// cross sets registers sum and diff to the sum and difference of x and y.
func (f field) cross(x, y, sum, diff int) {
	VADDPD(f.Reg(y), f.Reg(x), f.Reg(sum))
	VSUBPD(f.Reg(y), f.Reg(x), f.Reg(diff))
}

var forwardButterfly = butterfly{
	first: func(f field) {
		f.times(3, 11)
		f.times(2, 11)
		f.reduce(nearest, f.Reg(0), f.Reg(8))
	},
	link: func(f field) {
		f.cross(1, 3, 5, 7)
		f.cross(0, 2, 4, 6)
	},
	second: func(f field, store func(int, reg.Register, reg.Register)) {
		f.times(5, 12)
		f.times(7, 13)
		for pair := range 2 {
			f.cross(4+2*pair, 5+2*pair, 10, 5+2*pair)
			store(pair, f.Reg(10), f.Reg(5+2*pair))
		}
	},
}

var inverseButterfly = butterfly{
	innerFirst: true,
	first: func(f field) {
		for pair := range 2 {
			VSUBPD(f.Reg(2*pair+1), f.Reg(2*pair), f.Reg(10))
			VADDPD(f.Reg(2*pair+1), f.Reg(2*pair), f.Reg(2*pair))
			VMOVAPD(f.Reg(10), f.Reg(2*pair+1))
			f.times(2*pair+1, 12+pair)
		}
	},
	link: func(f field) {
		f.cross(0, 2, 4, 6)
		f.cross(1, 3, 5, 7)
	},
	second: func(f field, store func(int, reg.Register, reg.Register)) {
		f.reduce(nearest, f.Reg(4), f.Reg(8))
		f.times(6, 11)
		f.times(7, 11)
		store(0, f.Reg(4), f.Reg(5))
		store(1, f.Reg(6), f.Reg(7))
	},
}

// pass says how a loop reaches its operands.
type pass struct {
	outer, inner func()                                             // load the next roots
	load         func(x reg.Register)                               // the inputs at x
	store        func(x reg.Register, pair int, a, b reg.Register)  // two outputs at x
	columns      func(x reg.Register, step func(next reg.Register)) // steps through a block
	advance      func(x, next reg.Register)                         // from a block's last column to the next block
}

// loop emits the butterflies over the slice x, which is not empty.
func (b butterfly) loop(f field, p pass) {
	early, late := p.outer, p.inner
	if b.innerFirst {
		early, late = late, early
	}
	x, end, next := base("x"), length("x"), GP64()
	LEAQ(Mem{Base: x, Index: end, Scale: 8}, end)
	finish := func() { b.second(f, func(pair int, u, v reg.Register) { p.store(x, pair, u, v) }) }
	step := func(next reg.Register) {
		p.load(next)
		b.first(f)
		finish()
		b.link(f)
		MOVQ(next, x)
	}
	early()
	p.load(x)
	b.first(f)
	b.link(f)
	Label("block")
	late()
	p.columns(x, step)
	p.advance(x, next)
	CMPQ(next, end)
	JCC(LabelRef("last"))
	early()
	step(next)
	JMP(LabelRef("block"))
	Label("last")
	finish()
	simd.Return()
}

func forward4(s simd.Set) { radix4(s, "forward4", forwardButterfly) }
func inverse4(s simd.Set) { radix4(s, "inverse4", inverseButterfly) }

func radix4(s simd.Set, name string, b butterfly) {
	f := begin(s, name, "x []float64, quarter int, outer, inner []float64")
	outer, inner, one, three := base("outer"), base("inner"), simd.Stride("quarter"), GP64()
	LEAQ(Mem{Base: one, Index: one, Scale: 2}, three)
	at := func(x reg.Register, i int) Mem {
		return []Mem{{Base: x}, {Base: x, Index: one, Scale: 1}, {Base: x, Index: one, Scale: 2}, {Base: x, Index: three, Scale: 1}}[i]
	}
	b.loop(f, pass{
		outer: func() {
			VBROADCASTSD(simd.At(outer, 0), s.Reg(11))
			simd.Advance(8, outer)
		},
		inner: func() {
			VBROADCASTSD(simd.At(inner, 0), s.Reg(12))
			VBROADCASTSD(simd.At(inner, 8), s.Reg(13))
			simd.Advance(16, inner)
		},
		load: func(x reg.Register) {
			for i := range 4 {
				VMOVUPD(at(x, i), s.Reg(i))
			}
		},
		store: func(x reg.Register, pair int, u, v reg.Register) {
			VMOVUPD(u, at(x, 2*pair))
			VMOVUPD(v, at(x, 2*pair+1))
		},
		columns: func(x reg.Register, step func(reg.Register)) {
			left, next := GP64(), GP64()
			LEAQ(simd.At(one, -s.Bytes()), left)
			simd.While("column", left, s.Bytes(), func() {
				LEAQ(simd.At(x, s.Bytes()), next)
				step(next)
			})
		},
		advance: func(x, next reg.Register) { LEAQ(at(x, 3).Offset(s.Bytes()), next) },
	})
}

// The leaves handle groups of four blocks of four values, one block in each
// lane. They are 256 bits wide at every level, so that all levels order a
// spectrum alike.
var narrow = simd.Sets[0]

// deal loads the even and odd values of four pairs, gap bytes apart.
func deal(from Mem, gap, even, odd int) {
	for i := range 2 {
		VMOVUPD(from.Offset(i*gap), simd.X(8+i))
		VINSERTF128(Imm(1), from.Offset((i+2)*gap), narrow.Reg(8+i), narrow.Reg(8+i))
	}
	VUNPCKLPD(narrow.Reg(9), narrow.Reg(8), narrow.Reg(even))
	VUNPCKHPD(narrow.Reg(9), narrow.Reg(8), narrow.Reg(odd))
}

func leaf(s simd.Set, name string, b butterfly, p pass) {
	if s != narrow {
		return
	}
	f := begin(s, name, "x, outer, inner []float64")
	outer, inner := base("outer"), base("inner")
	p.outer = func() {
		VMOVUPD(simd.At(outer, 0), s.Reg(11))
		simd.Advance(32, outer)
	}
	p.inner = func() {
		deal(simd.At(inner, 0), 16, 12, 13)
		simd.Advance(64, inner)
	}
	p.columns = func(reg.Register, func(reg.Register)) {}
	p.advance = func(x, next reg.Register) { LEAQ(simd.At(x, 128), next) }
	b.loop(f, p)
}

func forwardLeaf(s simd.Set) {
	leaf(s, "forwardLeaf", forwardButterfly, pass{
		load: func(x reg.Register) {
			deal(simd.At(x, 16), 32, 2, 3)
			deal(simd.At(x, 0), 32, 0, 1)
		},
		store: func(x reg.Register, pair int, u, v reg.Register) {
			VMOVUPD(u, simd.At(x, 64*pair))
			VMOVUPD(v, simd.At(x, 64*pair+32))
		},
	})
}

func inverseLeaf(s simd.Set) {
	leaf(s, "inverseLeaf", inverseButterfly, pass{
		load: func(x reg.Register) {
			for i := range 4 {
				VMOVUPD(simd.At(x, 32*i), s.Reg(i))
			}
		},
		store: func(x reg.Register, pair int, u, v reg.Register) {
			VUNPCKLPD(v, u, s.Reg(8))
			VUNPCKHPD(v, u, s.Reg(9))
			for i := range 2 {
				VMOVUPD(simd.X(8+i), simd.At(x, 16*pair+32*i))
				VEXTRACTF128(Imm(1), s.Reg(8+i), simd.At(x, 16*pair+32*i+64))
			}
		},
	})
}
