//go:build !purego

package enum

import "github.com/rooster-math/rooster/internal/isa"

// expand requires a waiting node, and room for a child.
func expand(level isa.Level, in, out *level, centres, count int) int {
	// A leaf has no centre. Any finite number will do, since its b is 0.
	last := header + centres - 1
	if centres == 0 {
		last = atX
	}
	switch level {
	case isa.AVX2:
		in.head, in.tail, count = expandAVX2(&in.nodes[0], &out.nodes[0], &in.mu[0], &in.ring[0], in.head, in.tail, count, out.stride, last, in.b, in.bound, out.b, out.bound)
	case isa.AVX512:
		in.head, in.tail, count = expandAVX512(&in.nodes[0], &out.nodes[0], &in.mu[0], &in.ring[0], in.head, in.tail, count, out.stride, last, in.b, in.bound, out.b, out.bound)
	default:
		return expandPortable(in, out, centres, count)
	}
	return count
}
