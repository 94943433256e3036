package zx

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
)

// crtBits is a lower bound on the base-2 logarithm of the primes from [primes].
// Below 2^48 they get vector kernels, and half the time per bit (repeated-900).
const crtBits = 47

// primes yields word-size primes that divide none of the given numbers.
type primes struct {
	last  uint64
	avoid []*big.Int
}

func (s *primes) next(n int) []uint64 {
	var batch []uint64
search:
	for len(batch) < n {
		s.last = prime.Next(max(s.last, 1<<crtBits))
		w := polymod.NewWord(s.last)
		for _, x := range s.avoid {
			if w.ReduceBig(x) == 0 {
				continue search
			}
		}
		batch = append(batch, s.last)
	}
	return batch
}

// remainders builds integers from their residues, by the Chinese remainder
// theorem. Each is kept below half the modulus in size.
type remainders struct {
	values  Poly
	modulus *big.Int
}

func newRemainders(n int) *remainders { return &remainders{New(n), big.NewInt(1)} }

// add takes in the residues modulo a new odd prime.
func (c *remainders) add(t *par.Team, p uint64, residues []uint64) {
	w := polymod.NewWord(p)
	inverse := w.Inverse(w.ReduceBig(c.modulus))
	var digit, term big.Int
	for i, z := range c.values {
		t.Check()
		d := int64(w.Mul(inverse, w.Sub(residues[i], w.ReduceBig(z))))
		if d > int64(p/2) {
			d -= int64(p)
		}
		z.Add(z, term.Mul(c.modulus, digit.SetInt64(d)))
	}
	c.modulus.Mul(c.modulus, digit.SetUint64(p))
}
