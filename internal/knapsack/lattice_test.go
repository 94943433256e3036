package knapsack

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/testenv"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

// planted returns a random column whose sum over each class is as large as the
// bound allows.
func planted(rng *rand.Rand, classes [][]int, items, bits int) *Column {
	const boundBits = 40
	modulus := new(big.Int).Lsh(one, uint(bits+boundBits))
	c := &Column{Residues: make([]*big.Int, items), Modulus: modulus.Add(modulus, one), BoundBits: boundBits}
	digits := make([]byte, (bits+boundBits)/8+8)
	for _, class := range classes {
		rest := big.NewInt(1 << boundBits / int64(len(classes)))
		for _, i := range class[1:] {
			for k := range digits {
				digits[k] = byte(rng.Uint32())
			}
			c.Residues[i] = new(big.Int).SetBytes(digits)
			rest.Sub(rest, c.Residues[i].Mod(c.Residues[i], modulus))
		}
		c.Residues[class[0]] = rest.Mod(rest, modulus)
	}
	return c
}

func TestPlantedPartitionIsFoundAndNeverLost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		items := 2 + rng.IntN(40)
		classes := make([][]int, 1+rng.IntN(min(items, 5)))
		for i := range items {
			k := rng.IntN(len(classes))
			if i < len(classes) {
				k = i
			}
			classes[k] = append(classes[k], i)
		}
		// Short columns make the bound grow; long unsliced ones leave machine words.
		bits := rapid.SampledFrom([]int{20, 60, 400}).Draw(t, "bits")
		l := New(context.Background(), nil, items)
		for fed := 0; l.Rows() >= len(classes); fed++ {
			columns := []*Column{planted(rng, classes, items, bits), planted(rng, classes, items, bits/2), planted(rng, classes, items, bits)}
			if err := l.Feed(columns[:1+rng.IntN(3)], bits, rng.IntN(3) > 0); err != nil || fed > 2*items {
				t.Fatalf("%d rows after %d columns: %v", l.Rows(), fed, err)
			}
		}
		if got := l.Classes(); !slices.EqualFunc(got, classes, slices.Equal) {
			t.Fatalf("classes %v, want %v", got, classes)
		}
		if !l.Satisfies(planted(rng, classes, items, 100)) {
			t.Fatalf("a further column is not satisfied")
		}
	})
}
