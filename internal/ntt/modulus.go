package ntt

import (
	"math"
	"math/bits"
)

// primeBits is the length of the primes.
const primeBits = 49

// modulus is arithmetic modulo a q < 2^49 on integers held in float64.
//
// A value is "loose" if its magnitude is at most 2q, and "tight" if at most
// q/2 and a little. Spectra are loose; roots and other constants are tight.
type modulus struct{ q, inv float64 }

func newModulus(q uint64) modulus { return modulus{float64(q), 1 / float64(q)} }

// reduce returns x less a multiple of q: tight for |x| < 2^80, and at most q in
// magnitude for |x| ≤ 2^100.
func (m *modulus) reduce(x float64) float64 {
	return math.FMA(-math.RoundToEven(x*m.inv), m.q, x)
}

// mul returns x·y mod q, of magnitude at most (1/2 + 3c/16)·q, where
// |x·y| ≤ c·q² and c ≤ 8. The quotient is below c·2^49 and suffers three
// roundings. Both fused operations yield integers below 2^53, so are exact.
func (m *modulus) mul(x, y float64) float64 {
	h := float64(x * y)
	return m.reduce(h) + math.FMA(x, y, -h)
}

// tight returns the tight form of x·y.
func (m *modulus) tight(x, y float64) float64 { return m.reduce(m.mul(x, y)) }

// pow returns the tight form of x^e.
func (m *modulus) pow(x float64, e uint64) float64 {
	z := 1.0
	for i := bits.Len64(e) - 1; i >= 0; i-- {
		if z = m.mul(z, z); e>>i&1 == 1 {
			z = m.mul(z, x)
		}
	}
	return m.reduce(z)
}

// inverse returns the tight form of 1/x for a prime q.
func (m *modulus) inverse(x float64) float64 { return m.pow(x, uint64(m.q)-2) }
