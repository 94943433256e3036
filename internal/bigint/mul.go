package bigint

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/ntt"
	"github.com/rooster-math/rooster/internal/par"
)

// transformBits is the length of the shorter factor from which transforms beat
// math/big (BenchmarkMul).
var transformBits = [...]int{isa.Portable: 500_000, isa.AVX2: 14_000, isa.AVX512: 12_000}[isa.Best()]

// Mul sets z to x·y and returns z, which may be x or y.
func Mul(t *par.Team, z, x, y *big.Int) *big.Int {
	if len(x.Bits()) < 64 || min(x.BitLen(), y.BitLen()) < transformBits {
		return z.Mul(x, y)
	}
	return mulTransform(t, z, x, y)
}

// MulCost estimates the processor cycles that [Mul] takes on factors of m and
// n limbs (BenchmarkMul).
func MulCost(m, n int) float64 {
	short, long := float64(min(m, n)), float64(max(m, n))
	if short <= 40 {
		return 50 + 1.5*short*long
	}
	return long * min(60*math.Pow(short/40, 0.585), float64(transformBits)/30)
}

// mulTransform is Mul for nonzero factors. It cuts a much longer factor into
// pieces, which share the spectrum of the shorter.
func mulTransform(t *par.Team, z, x, y *big.Int) *big.Int {
	negative := x.Sign() != y.Sign()
	a, b := Limbs(x), Limbs(y)
	if len(a) < len(b) {
		a, b = b, a
	}
	pieces := 1 + len(a)/(8*len(b))
	piece := (len(a) + pieces - 1) / pieces
	l := ntt.NewLayout(64*piece, 64*len(b), 1, 1)
	size := l.Linear(1)
	forward := func(v []uint64) []*ntt.Spectrum {
		return []*ntt.Spectrum{l.Forward(t, ntt.Vector{Limbs: v, Width: len(v)}, size)}
	}
	short := forward(b)
	defer short[0].Free()
	product := make([]uint64, (pieces-1)*piece+max(l.Width(), piece+len(b)))
	var overlap []uint64
	for at := 0; at < len(a); at += piece {
		long := short
		if x != y {
			long = forward(a[at:min(len(a), at+piece)])
		}
		s := l.Dot(t, size, long, short)
		if x != y {
			long[0].Free()
		}
		if at > 0 {
			overlap = append(overlap[:0], product[at:at+len(b)]...)
		}
		s.Inverse(t).Exact(t, product[at:][:l.Width()], 0)
		addInto(product[at:], overlap)
	}
	if View(z, product); negative {
		z.Neg(z)
	}
	return z
}
