package bigint

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/par"
)

func divisions(x, y *big.Int) (quotients []*big.Int) {
	for y.Sign() != 0 {
		q, r := new(big.Int).DivMod(x, y, new(big.Int))
		quotients, x, y = append(quotients, q), y, r
	}
	return quotients
}

func sharedDivisions(x, y, width *big.Int) []*big.Int {
	lo, hi, n := divisions(x, y), divisions(new(big.Int).Add(x, width), y), 0
	for n < min(len(lo), len(hi)) && lo[n].Cmp(hi[n]) == 0 {
		n++
	}
	return lo[:n]
}

func sameInts(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// continuants returns a fraction of about the given length, whose quotients are
// runs of ones, small numbers and a few long ones.
func continuants(rng *rand.Rand, length int) (x, y *big.Int) {
	x, y = big.NewInt(1), big.NewInt(0)
	for most, rare := 1+rng.Int64N(5), 1+rng.IntN(2000); x.BitLen() < length; {
		q := big.NewInt(1 + rng.Int64N(most))
		if rng.IntN(rare) == 0 {
			q.Lsh(q, uint(size(rng, float64(length))))
		}
		x, y = q.Mul(q, x).Add(q, y), x
	}
	return x, y
}

func TestEuclidMatchesDivision(t *testing.T) {
	repeat(t, 150, func(team *par.Team, rng *rand.Rand) error {
		length := 2 + size(rng, 4e4)>>rng.IntN(4)
		x, y := continuants(rng, length)
		if rng.IntN(2) == 0 {
			x, y = random(rng, length), random(rng, length)
			y.Abs(y).Add(y, big.NewInt(1))
		}
		width := new(big.Int)
		if rng.IntN(2) == 0 {
			width.Abs(random(rng, size(rng, float64(length))))
			x.Sub(x, new(big.Int).Rsh(width, uint(rng.IntN(3))))
		}
		var got []*big.Int
		keep := func(q *big.Int) bool { got = append(got, new(big.Int).Set(q)); return true }
		e, want := NewEuclid(x, y, width), sharedDivisions(x, y, width)
		if !e.Run(team, keep) || !sameInts(got, want) {
			return fmt.Errorf("wrong quotients for %d bits, of width %d", length, width.BitLen())
		}
		calls, stop := 0, 1+rng.IntN(len(want)+1)
		if NewEuclid(x, y, width).Run(team, func(*big.Int) bool { calls++; return calls < stop }) != (stop > len(want)) || calls != min(stop, len(want)) {
			return fmt.Errorf("%d calls when stopped at %d of %d", calls, stop, len(want))
		}
		k := size(rng, float64(length))
		index := random(rng, k)
		index.Mod(index, new(big.Int).Lsh(big.NewInt(1), uint(k)))
		e.Narrow(team, k, index)
		e.Run(team, keep)
		x.Lsh(x, uint(k)).Add(x, index.Mul(index, width))
		if !sameInts(got, sharedDivisions(x, y.Lsh(y, uint(k)), width)) {
			return fmt.Errorf("wrong quotients for %d bits, narrowed by %d", length, k)
		}
		return nil
	})
}

func BenchmarkEuclid(b *testing.B) {
	for _, length := range []int{1000, 20_000, 350_000} {
		rng := rand.New(rand.NewPCG(1, 2))
		x, y := random(rng, length), random(rng, length)
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			for b.Loop() {
				NewEuclid(x, y.Abs(y), new(big.Int)).Run(nil, func(*big.Int) bool { return true })
			}
		})
	}
}
