package reduce

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/segment"
)

// Limits of the direct way, from BenchmarkSmall. Above them, setting up a damping
// costs little beside the reduction.
const (
	directRank = 24
	directBits = 40
)

// directly tries one undamped step on a few short vectors, which float64 holds
// exactly, and reports whether it took it. The result is only likely to be reduced.
func (r *reducer) directly() bool {
	n, m := r.form.Len(), r.form.M.Cols()
	if r.form.Gram || n < 3 || n > min(m, directRank) || r.form.M.MaxTop() > directBits {
		return false
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	b, u, z := scratch.Matrix(n, m), scratch.Matrix(n, n), scratch.Matrix(n, n)
	r.form.M.ToFloats(nil, b, dyadic.Exponents{})
	work := scratch.Clone(b)
	fmat.LQ(nil, work, 0)
	l := work.ColRange(0, n)
	longest, shortest := b.Bound(), l.At(0, 0)
	for i := range n {
		shortest = min(shortest, l.At(i, i))
	}
	if !(shortest >= longest*fmat.Pow2(-directBits-2)) {
		return false
	}
	// Quotients of a few bits do a sweep no harm (small-uniform).
	if longest < 0x1p8*shortest {
		u.SetIdentity()
	} else {
		segment.SizeReduce(nil, l, u)
	}
	if !segment.Fits(u) || segment.Reduce(r.team, l, u, r.aim(aimMargin)).End != segment.Finished {
		return false
	}
	segment.SizeReduce(nil, l, z)
	if !segment.Apply(nil, z, u, fmat.LowerA) || !segment.MulExact(nil, work, u, b, fmat.Set) {
		return false
	}
	r.form.M = dyadic.FromIntegers(nil, work)
	if r.track {
		r.transform = dyadic.Mul(r.team, dyadic.FromFloats(nil, u, dyadic.Exponents{}), r.transform)
	}
	return true
}
