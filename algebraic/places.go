package algebraic

import (
	"iter"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/modfactor"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
)

// specialise returns the monic polynomial with the given tail at a place.
func (f *Field) specialise(at *residues, tail []integral) (*polymod.Ring, polymod.Poly) {
	r := polymod.NewRing(at.team, at.n)
	return r, r.FromBig(f.tailAt(at, tail))
}

// tailAt returns the images of the tail, and then the leading 1.
func (f *Field) tailAt(at *residues, tail []integral) []*big.Int {
	coefficients := make([]*big.Int, 0, len(tail)+1)
	for _, c := range tail {
		coefficients = append(coefficients, image(at, f, c))
	}
	return append(coefficients, one)
}

// placeAbove looks for a place: a prime with a simple root for each level in turn.
// By Hensel's lemma it embeds the field in the p-adic numbers.
//
// It takes random roots and never goes back, and gives nil where there is none.
// The primes have one place each on average, so about one in Degree succeeds, or more.
func (f *Field) placeAbove(t *par.Team, p *big.Int, rng *rand.Rand) *residues {
	at := newResidues(t, p, nil)
	for level := range f.levels {
		t.Check()
		root := f.simpleRoot(at, level, rng)
		if root == nil {
			return nil
		}
		at.roots = append(at.roots, root)
	}
	return at
}

// simpleRoot returns a random root for a level, or nil if it finds no simple one.
func (f *Field) simpleRoot(at *residues, level int, rng *rand.Rand) *big.Int {
	if level == 0 && f.conductor > 0 {
		return rootOfUnity(at, f.conductor, rng)
	}
	r, g := f.specialise(at, f.levels[level].tail)
	roots := modfactor.Roots(r, g)
	if len(roots) == 0 {
		return nil
	}
	root := roots[rng.IntN(len(roots))]
	if at.isZero(valueAt(at, r.Big(r.Derivative(g)), root)) {
		return nil
	}
	return root
}

// places yields places above increasing small primes, without end.
func (f *Field) places(t *par.Team) iter.Seq[*residues] {
	return func(yield func(*residues) bool) {
		rng := rand.New(rand.NewPCG(1, 1))
		for p := prime.Next(1 << 10); ; p = prime.Next(p) {
			if at := f.placeAbove(t, new(big.Int).SetUint64(p), rng); at != nil && !yield(at) {
				return
			}
		}
	}
}

// refine returns a place modulo the square of its modulus, by Newton's method.
func (f *Field) refine(at *residues) *residues {
	next := newResidues(at.team, times(at.team, at.n, at.n), nil)
	for i, l := range f.levels {
		g, root := f.tailAt(next, l.tail), at.roots[i]
		slope := horner(at, root, len(g)-1, func(j int) *big.Int { return at.mul(g[j+1], big.NewInt(int64(j+1))) })
		step := next.mul(valueAt(next, g, root), at.quo(one, slope))
		next.roots = append(next.roots, next.add(root, next.neg(step)))
	}
	return next
}

// wordBits is the length of the primes that fit in a limb.
const wordBits = 62

// randomPrime returns a uniformly random prime of the given length. Beyond wordBits
// it is composite with probability below 2^−doubtBits: odd composites outnumber the
// primes by less than the length, and each passes a round of Miller and Rabin's test
// with probability below 1/4.
func randomPrime(t *par.Team, rng *rand.Rand, length, doubtBits int) *big.Int {
	for length <= wordBits {
		if p := rng.Uint64()>>(64-length) | 1<<(length-1) | 1; prime.Is(p) {
			return new(big.Int).SetUint64(p)
		}
	}
	rounds := (doubtBits + bits.Len(uint(length)) + 1) / 2
	for {
		t.Check()
		p := randomBits(rng, length)
		p.SetBit(p, length-1, 1).SetBit(p, 0, 1)
		if prime.IsProbable(t, p) && passesRandomBases(t, rng, p, rounds) {
			return p
		}
	}
}

func randomBits(rng *rand.Rand, length int) *big.Int {
	buf := make([]byte, (length+7)/8)
	for i := range buf {
		buf[i] = byte(rng.Uint32())
	}
	n := new(big.Int).SetBytes(buf)
	return n.Rsh(n, uint(8*len(buf)-length))
}

// passesRandomBases runs that many rounds of Miller and Rabin's test on an odd n > 3.
func passesRandomBases(t *par.Team, rng *rand.Rand, n *big.Int, rounds int) bool {
	minusOne := new(big.Int).Sub(n, one)
	twos := minusOne.TrailingZeroBits()
	odd := new(big.Int).Rsh(minusOne, twos)
	var values []*big.Int
	for len(values) < rounds {
		if base := randomBits(rng, n.BitLen()); base.Sign() > 0 && base.Cmp(n) < 0 {
			values = append(values, base)
		}
	}
	t.For(rounds, func(i int) { values[i].Exp(values[i], odd, n) })
	for _, x := range values {
		passes := isOne(x)
		for i := uint(0); i < twos && !passes; i++ {
			passes = x.Cmp(minusOne) == 0
			x.Mod(x.Mul(x, x), n)
		}
		if !passes {
			return false
		}
	}
	return true
}
