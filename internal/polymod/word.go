package polymod

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
)

// Word is arithmetic modulo an m that fits in a limb. Arguments and results
// are in [0, m) unless stated otherwise.
type Word struct {
	m     uint64
	recip uint64 // ⌊(2^64−1)/m⌋
	inv   uint64 // ⌊(2^128−1)/(m·2^shift)⌋ − 2^64
	shift uint   // leading zeros of m
}

// NewWord prepares arithmetic modulo m ≥ 2.
func NewWord(m uint64) Word {
	shift := uint(bits.LeadingZeros64(m))
	inv, _ := bits.Div64(^(m << shift), ^uint64(0), m<<shift)
	return Word{m: m, recip: ^uint64(0) / m, inv: inv, shift: shift}
}

// Add returns a+b.
func (w *Word) Add(a, b uint64) uint64 { return w.Sub(a, w.m-b) }

// Sub returns a−b, where b may also be m.
func (w *Word) Sub(a, b uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + w.m&-borrow
}

// Short reduces any limb x. The estimated quotient is at most 1 too small.
func (w *Word) Short(x uint64) uint64 {
	q, _ := bits.Mul64(x, w.recip)
	x -= q * w.m
	if x >= w.m {
		x -= w.m
	}
	return x
}

// Reduce returns hi·2^64 + lo, for hi < m and any lo, by Möller and
// Granlund's "Improved division by invariant integers", algorithm 4.
func (w *Word) Reduce(hi, lo uint64) uint64 {
	s := w.shift & 63
	d := w.m << s
	hi, lo = hi<<s|lo>>1>>(s^63), lo<<s
	q, frac := bits.Mul64(hi, w.inv)
	frac, c := bits.Add64(frac, lo, 0)
	q, _ = bits.Add64(q, hi, c)
	x := lo - (q+1)*d
	_, over := bits.Sub64(frac, x, 0)
	x += d & -over
	if x >= d {
		x -= d
	}
	return x >> s
}

// Mul returns a·b, where b may be any limb.
func (w *Word) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	if hi == 0 {
		return w.Short(lo)
	}
	return w.Reduce(hi, lo)
}

// ReduceBig reduces any integer.
func (w *Word) ReduceBig(x *big.Int) (z uint64) {
	limbs := bigint.Limbs(x)
	if len(limbs) == 1 {
		z = w.Short(limbs[0])
	} else {
		if len(limbs) >= foldLimbs && w.m < 1<<61 {
			z, limbs = w.foldLimbs(limbs)
		}
		for i := len(limbs) - 1; i >= 0; i-- {
			z = w.Reduce(z, limbs[i])
		}
	}
	if x.Sign() < 0 {
		return w.Sub(0, z)
	}
	return z
}

// foldLimbs is the length from which [Word.foldLimbs] repays its constants.
const foldLimbs = 12

// foldLimbs reduces the top of x modulo m < 2^61, four limbs at a time, and
// returns the few limbs that remain. The running sum stays below 2^128, since it
// is five products with powers of 2^64 modulo m, and a limb.
func (w *Word) foldLimbs(x []uint64) (top uint64, rest []uint64) {
	b1 := w.Reduce(1, 0)
	b2 := w.Reduce(b1, 0)
	b3, b4 := w.Reduce(b2, 0), w.Mul(b2, b2)
	b5 := w.Reduce(b4, 0)
	var lo, hi uint64
	for ; len(x) >= 4; x = x[:len(x)-4] {
		v := x[len(x)-4:]
		s0, s1 := v[0], uint64(0)
		s0, s1 = addProduct128(s0, s1, v[1], b1)
		s0, s1 = addProduct128(s0, s1, v[2], b2)
		s0, s1 = addProduct128(s0, s1, v[3], b3)
		s0, s1 = addProduct128(s0, s1, lo, b4)
		lo, hi = addProduct128(s0, s1, hi, b5)
	}
	return w.Reduce(w.Short(hi), lo), x
}

func addProduct128(lo, hi, a, b uint64) (_, _ uint64) {
	h, l := bits.Mul64(a, b)
	lo, l = bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, l)
	return lo, hi
}

// Inverse returns 1/a. It panics unless a is a unit.
func (w *Word) Inverse(a uint64) uint64 {
	// Throughout, a ≡ u·a₀ and b ≡ −v·a₀, with u, v ≤ m.
	b, u, v := w.m, uint64(1), uint64(0)
	for a > 1 {
		b, v = b%a, v+b/a*u
		if b == 1 {
			return w.m - v
		}
		if b == 0 {
			break
		}
		a, u = a%b, u+a/b*v
	}
	if a != 1 {
		panic(errNotUnit)
	}
	return u
}

// Pow returns a^e.
func (w *Word) Pow(a, e uint64) uint64 {
	z := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			z = w.Mul(z, a)
		}
		a = w.Mul(a, a)
	}
	return z
}
