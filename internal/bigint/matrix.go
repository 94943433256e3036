package bigint

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/ntt"
	"github.com/rooster-math/rooster/internal/par"
)

// transform multiplies the rows by a 2×2 matrix whose last entry is the longest,
// using s for the products.
func (p *pair) transform(t *par.Team, s *[4]big.Int, m [4]*big.Int) {
	short, long := m[3].BitLen(), 0
	var shared []int // the columns that are worth a spectrum
	for j := range p[0] {
		x, y := p[0][j], p[1][j]
		// Shared spectra halve the length at which transforms pay (BenchmarkEuclid).
		if n := max(x.BitLen(), y.BitLen()); 2*min(n, short) >= transformBits && n < 8*short {
			shared, long = append(shared, j), max(long, n)
			continue
		}
		for i := range s {
			Mul(t, &s[i], m[i], p[i%2][j])
		}
		x.Add(&s[0], &s[1])
		y.Add(&s[2], &s[3])
	}
	if len(shared) == 0 {
		return
	}
	l := ntt.NewLayout(short, long, 2, 1)
	size := l.Linear(1)
	factors := m[:]
	for _, j := range shared {
		factors = append(factors, p[0][j], p[1][j])
	}
	spectra := make([]*ntt.Spectrum, len(factors))
	t.For(len(factors), func(i int) {
		length := long
		if i < len(m) {
			length = short
		}
		spectra[i] = l.Forward(t, flatten(factors[i:i+1], length), size)
	})
	t.For(2*len(shared), func(i int) {
		row, column := i%2, i/2
		limbs := make([]uint64, l.Width())
		l.Dot(t, size, spectra[2*row:][:2], spectra[len(m)+2*column:][:2]).Inverse(t).Exact(t, limbs, 0)
		ViewSigned(p[row][shared[column]], limbs)
	})
	for _, spectrum := range spectra {
		spectrum.Free()
	}
}

// transformByWords is transform, in place, for entries below 2^62 in size.
func (p *pair) transformByWords(m [4]int64) {
	for j := range p[0] {
		x, y := p[0][j], p[1][j]
		w := m
		if x.Sign() < 0 {
			w[0], w[2] = -w[0], -w[2]
		}
		if y.Sign() < 0 {
			w[1], w[3] = -w[1], -w[3]
		}
		n := (max(x.BitLen(), y.BitLen())+63)/64 + 1
		a, b := widen(x, n), widen(y, n)
		combine(a, b, w)
		setSigned(x, a)
		setSigned(y, b)
	}
}

// combine sets (a, b) to (m₀a + m₁b, m₂a + m₃b) in two's complement.
func combine(a, b []uint64, m [4]int64) {
	var carryA, carryB uint64
	b = b[:len(a)]
	for i, x := range a {
		y := b[i]
		u := double{lo: x}.times(m[0]).plus(double{lo: y}.times(m[1])).plus(extend(carryA))
		v := double{lo: x}.times(m[2]).plus(double{lo: y}.times(m[3])).plus(extend(carryB))
		a[i], b[i], carryA, carryB = u.lo, v.lo, u.hi, v.hi
	}
}

// extend reads x in two's complement.
func extend(x uint64) double { return double{uint64(int64(x) >> 63), x} }

// widen returns |x| in n limbs, in the memory of x if they fit there.
func widen(x *big.Int, n int) []uint64 {
	if words := x.Bits(); bits.UintSize == 64 && cap(words) >= n {
		clear(words[len(words):n])
		return asLimbs(words[:n])
	}
	limbs := make([]uint64, n, n+n/2+16)
	copy(limbs, Limbs(x))
	return limbs
}

// setSigned is [ViewSigned] for limbs whose spare capacity z may have too.
func setSigned(z *big.Int, limbs []uint64) {
	if ViewSigned(z, limbs); bits.UintSize == 64 {
		negative := z.Sign() < 0
		if z.SetBits(asWords(limbs[:cap(limbs)])[:len(z.Bits())]); negative {
			z.Neg(z)
		}
	}
}
