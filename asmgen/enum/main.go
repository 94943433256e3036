// Command enum generates the kernel of internal/enum, where its portable twin
// states what it computes.
package main

//go:generate go run . -pkg enum -out ../../internal/enum/kernels_amd64.s -stubs ../../internal/enum/kernels_amd64.go

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/rooster-math/rooster/asmgen/simd"
)

// The layout of a node, in bytes.
const (
	atBase = 8 * iota
	atX
	atStep
	atCentre
	atFrom
	atParent
	header = 64
	chunk  = 64
)

const batch = 128

// The vector registers.
const (
	x = iota
	base
	centre
	distance
	offset
	term
	nearest
	step
	b
	bound
	childB
	childBound
	lastMu
	sign
	one
)

func main() { simd.Generate(expand) }

func constant(bits uint64, to int) {
	r := build.GP64()
	build.MOVQ(operand.U64(bits), r)
	build.VMOVQ(r, simd.X(to))
}

// unit sets to = ±1, with the sign of from.
func unit(from, to int) {
	build.VANDPD(simd.X(sign), simd.X(from), simd.X(to))
	build.VORPD(simd.X(one), simd.X(to), simd.X(to))
}

// extend adds offset²·weight to sum.
func extend(sum, weight int) {
	build.VMULSD(simd.X(weight), simd.X(offset), simd.X(term))
	build.VFMADD231SD(simd.X(term), simd.X(offset), simd.X(sum))
}

// countWithin adds 1 to counter if sum ≤ limit.
func countWithin(sum, limit int, counter reg.Register) {
	build.VUCOMISD(simd.X(sum), simd.X(limit))
	build.SBBQ(operand.I8(-1), counter)
}

func expand(s simd.Set) {
	s.Kernel("expand", "func(in, out, mu *float64, ring *uint32, head, tail, count, stride, last int, b, bound, childB, childBound float64) (newHead, newTail, newCount int)")
	in, mu, ring := simd.Word("in"), simd.Word("mu"), simd.Word("ring")
	head, tail, count := simd.Word("head"), simd.Word("tail"), simd.Word("count")
	stride, last := simd.Stride("stride"), simd.Stride("last")
	for i, name := range []string{"b", "bound", "childB", "childBound"} {
		build.VMOVSD(simd.Slot(name), simd.X(b+i))
	}
	build.VMOVSD(simd.At(mu, 0).Idx(last, 1), simd.X(lastMu))
	constant(1<<63, sign)
	constant(0x3ff<<52, one)
	slot := func(counter reg.Register) operand.Mem {
		i := simd.Copy(counter)
		build.ANDQ(operand.I8(batch-1), i)
		return simd.At(ring, 0).Idx(i, 4)
	}

	build.Label("node")
	at, node := build.GP64(), build.GP64()
	build.MOVL(slot(head), at.As32())
	build.INCQ(head)
	build.LEAQ(operand.Mem{Base: in, Index: at, Scale: 8}, node)
	child := simd.Copy(count)
	build.IMULQ(stride, child)
	build.ADDQ(simd.Slot("out"), child)
	build.VBROADCASTSD(simd.At(node, atX), s.Reg(x))
	build.VMOVSD(simd.At(node, atBase), simd.X(base))
	build.VMOVSD(simd.At(node, 0).Idx(last, 1), simd.X(centre))

	build.Comment("Open the child, and keep it if its nearest coordinate is within the bound.")
	build.VFNMADD231SD(simd.X(lastMu), simd.X(x), simd.X(centre))
	build.VSUBSD(simd.At(node, atCentre), simd.X(x), simd.X(offset))
	build.VMOVAPD(simd.X(base), simd.X(distance))
	extend(distance, b)
	const nearestQuietly = 8
	build.VROUNDSD(operand.Imm(nearestQuietly), simd.X(centre), simd.X(centre), simd.X(nearest))
	build.VSUBSD(simd.X(nearest), simd.X(centre), simd.X(offset))
	unit(offset, step)
	build.VMOVSD(simd.X(distance), simd.At(child, atBase))
	build.VMOVSD(simd.X(nearest), simd.At(child, atX))
	build.VMOVSD(simd.X(step), simd.At(child, atStep))
	build.VMOVSD(simd.X(centre), simd.At(child, atCentre))
	build.VMOVSD(simd.X(x), simd.At(child, atFrom))
	build.MOVQ(at, simd.At(child, atParent))
	extend(distance, childB)
	countWithin(distance, childBound, count)

	build.Comment("Move the node to its next coordinate, and queue it again if that is within the bound.")
	build.VMOVSD(simd.At(node, atStep), simd.X(step))
	build.VADDSD(simd.X(step), simd.X(x), simd.X(nearest))
	unit(step, term)
	build.VADDSD(simd.X(term), simd.X(step), simd.X(step))
	build.VXORPD(simd.X(sign), simd.X(step), simd.X(step))
	build.VMOVSD(simd.X(nearest), simd.At(node, atX))
	build.VMOVSD(simd.X(step), simd.At(node, atStep))
	build.VSUBSD(simd.At(node, atCentre), simd.X(nearest), simd.X(offset))
	extend(base, b)
	build.MOVL(at.As32(), slot(tail))
	countWithin(base, bound, tail)

	i := build.GP64()
	build.MOVQ(operand.U32(header), i)
	build.Label("centres")
	for v := range chunk / s.Bytes() {
		of := func(row reg.Register) operand.Mem { return simd.At(row, v*s.Bytes()).Idx(i, 1) }
		build.VMOVUPD(of(node), s.Reg(term))
		build.VFNMADD231PD(of(mu), s.Reg(x), s.Reg(term))
		build.VMOVUPD(s.Reg(term), of(child))
	}
	build.ADDQ(operand.Imm(chunk), i)
	build.CMPQ(i, stride)
	build.JLT(operand.LabelRef("centres"))

	build.CMPQ(head, tail)
	build.JEQ(operand.LabelRef("done"))
	build.CMPQ(count, operand.U32(batch))
	build.JLT(operand.LabelRef("node"))
	build.Label("done")
	build.Store(head, build.Return("newHead"))
	build.Store(tail, build.Return("newTail"))
	build.Store(count, build.Return("newCount"))
	simd.Return()
}
