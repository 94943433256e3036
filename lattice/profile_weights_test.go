package lattice_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// A Gram matrix always takes the general method, so the two check each other.
func TestProfileOfWeightsBesideAnIdentity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, k := rapid.IntRange(1, 7).Draw(t, "n"), rapid.IntRange(1, 5).Draw(t, "k")
		b, first := intmat.New(n, n+k), rapid.SampledFrom([]int{0, k}).Draw(t, "first")
		for i := range n {
			b.At(i, first+i).SetInt64(rapid.SampledFrom([]int64{1, -1}).Draw(t, "unit"))
			for j := range k {
				b.At(i, (first+n+j)%(n+k)).Lsh(big.NewInt(rapid.Int64().Draw(t, "weight")), rapid.UintRange(0, 100).Draw(t, "shift"))
			}
		}
		if rapid.Bool().Draw(t, "spoilt") {
			b.At(n-1, first+rapid.IntRange(0, n-1).Draw(t, "column")).SetInt64(2)
		}
		got, err := lattice.ProfileOf(background, b, nil)
		if err != nil {
			t.Fatal(err)
		}
		want, err := lattice.ProfileOf(background, gramOf(b), &lattice.ProfileOptions{Gram: true})
		if err != nil || got.Rank() != n {
			t.Fatal(got, err)
		}
		for i, x := range want.Log2Norms {
			if !(math.Abs(got.Log2Norms[i]-x) <= got.Log2Error+want.Log2Error) {
				t.Fatalf("%v: got %v, want %v", b, got, want)
			}
		}
	})
}
