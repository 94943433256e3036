// Package gen builds test lattices: seeded random families, as bases, and the
// classical lattices, as Gram matrices. Rows are the vectors.
//
// Callers validate the sizes. Each function states what it requires.
package gen

import (
	"encoding/binary"
	"math/big"
	"math/rand/v2"
)

// Source is a stream of random integers and lattices. A seed gives the same
// stream on every platform. A Source is not safe for concurrent use.
type Source struct {
	rng *rand.ChaCha8
}

// New returns the Source with the given seed.
func New(seed uint64) *Source {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	return &Source{rand.NewChaCha8(key)}
}

// Bits returns a uniform integer in [0, 2^bits).
func (s *Source) Bits(bits int) *big.Int {
	buf := make([]byte, (bits+7)/8)
	_, _ = s.rng.Read(buf) // cannot fail
	if len(buf) > 0 {
		buf[0] >>= 8*len(buf) - bits
	}
	return new(big.Int).SetBytes(buf)
}

// Below returns a uniform integer in [0, bound), for bound ≥ 1.
func (s *Source) Below(bound *big.Int) *big.Int {
	for {
		if x := s.Bits(bound.BitLen()); x.Cmp(bound) < 0 {
			return x
		}
	}
}

// Modulus returns a uniform integer of exactly the given length, bits ≥ 1.
func (s *Source) Modulus(bits int) *big.Int {
	x := s.Bits(bits - 1)
	return x.SetBit(x, bits-1, 1)
}

// Prime returns a uniform odd probable prime (Baillie–PSW) of exactly the
// given length, bits ≥ 2.
func (s *Source) Prime(bits int) *big.Int {
	for {
		x := s.Modulus(bits)
		if x.SetBit(x, 0, 1).ProbablyPrime(0) {
			return x
		}
	}
}
