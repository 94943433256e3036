package gf2

import (
	"slices"

	"github.com/rooster-math/rooster/internal/isa"
)

// blockWords is the greatest length at which the schoolbook product beats
// Karatsuba's (BenchmarkFactor in internal/modfactor).
const blockWords = 16

// mulPortable sets z to x·y, where x and y have the same, even, length.
func mulPortable(z, x, y Poly) {
	z = z[:2*len(x)]
	clear(z)
	for i, a := range x {
		var lows, highs [16]uint64 // a times each polynomial of degree below 4
		for k := 1; k < 16; k++ {
			lows[k], highs[k] = lows[k/2]<<1^a&-uint64(k&1), highs[k/2]<<1|lows[k/2]>>63
		}
		for j, b := range y[:len(x)] {
			var low, high uint64
			for range 16 {
				low, high, b = low<<4^lows[b>>60], (high<<4|low>>60)^highs[b>>60], b<<4
			}
			z[i+j] ^= low
			z[i+j+1] ^= high
		}
	}
}

// mul is mulPortable by Karatsuba's method, for a length given by roundWords.
// It needs scratch of four times that.
func mul(z, x, y, scratch Poly) {
	n := len(x)
	if n <= blockWords {
		mulBlock(isa.Best(), z, x, y)
		return
	}
	h := n / 2
	u, v, middle, scratch := scratch[:h], scratch[h:n], scratch[n:2*n], scratch[2*n:]
	for i := range u {
		u[i], v[i] = x[i]^x[h+i], y[i]^y[h+i]
	}
	mul(middle, u, v, scratch)
	mul(z[:n], x[:h], y[:h], scratch)
	mul(z[n:], x[h:], y[h:n], scratch)
	for i := range h {
		shared := z[h+i] ^ z[n+i]
		z[h+i], z[n+i] = shared^middle[i]^z[i], shared^middle[h+i]^z[n+h+i]
	}
}

// roundWords returns the least length for n coefficients that halves evenly
// down to an even block.
func roundWords(n int) int {
	words, step := (n+63)/64, 2
	for words > step*blockWords/2 {
		step *= 2
	}
	return (words + step - 1) / step * step
}

// modulus is Barrett reduction by F = x^k·f, where k makes the degree N of F a
// whole number of words. Residues have that many, and are right modulo f. It
// serves one goroutine.
type modulus struct {
	words         int
	tail, recip   Poly // F and ⌊x^(2N)/F⌋, without their leading terms
	z, q, scratch Poly
}

func newModulus(f Poly) *modulus {
	n := roundWords(f.degree())
	shifted, power, recip := make(Poly, n+1), make(Poly, 2*n+1), make(Poly, n+1)
	shifted.addShifted(f, 64*n-f.degree())
	power[2*n] = 1
	power.divide(shifted, recip)
	store := make(Poly, 10*n)
	return &modulus{n, shifted[:n], recip[:n], store[:2*n], store[2*n : 4*n], store[4*n:]}
}

// residue returns a copy of a, modulo the divisor f of F.
func (m *modulus) residue(a, f Poly) Poly {
	z := make(Poly, m.words)
	copy(z, slices.Clone(a).divide(f, nil))
	return z
}

// reduce sets a to m.z mod F.
func (m *modulus) reduce(a Poly) {
	n := m.words
	mul(m.q, m.z[n:], m.recip, m.scratch)
	m.z[n:].add(m.q[n:])
	mul(m.q, m.z[n:], m.tail, m.scratch)
	copy(a, m.z[:n])
	a.add(m.q[:n])
}

// mul multiplies a by b.
func (m *modulus) mul(a, b Poly) {
	mul(m.z, a, b, m.scratch)
	m.reduce(a)
}

// square squares a, which over this field only spreads its bits.
func (m *modulus) square(a Poly) {
	for i := 0; i < len(a); i += 2 {
		mulBlock(isa.Best(), m.z[2*i:], a[i:i+2], a[i:i+2])
	}
	m.reduce(a)
}
