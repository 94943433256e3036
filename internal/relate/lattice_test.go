package relate

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/rooster-math/rooster/internal/zx"
)

func expectOnly(t *testing.T, l Lattice, log2Bound float64, want zx.Poly) {
	t.Helper()
	if rows := l.Within(log2Bound); len(rows) != 1 || !zx.Equal(rows[0], want) && !zx.Equal(rows[0].Neg(), want) {
		t.Errorf("got %v, want ±(%v) alone", rows, want)
	}
}

func TestMeasuredFindsARelation(t *testing.T) {
	l := Whole(nil, 3).Measured([]int{0, 0, 0}, zx.FromInt64(10000, 32360, 104721)).Reduced() // of 1+√5
	expectOnly(t, l, 3, zx.FromInt64(-4, -2, 1))
	finer := l.Measured([]int{2, 3, 4}, zx.FromInt64(1e10, 32360679775, 104721359550))
	if got, want := fmt.Sprint(finer.Row(0)), fmt.Sprint(l.Row(0)); got != want {
		t.Errorf("a new measure turned %s into %s", want, got)
	}
	expectOnly(t, finer.Reduced(), 8, zx.FromInt64(-4, -2, 1))
}

// The powers of ∛2 in Z_5. The index of each sublattice shows that it is complete.
func TestCongruentAndTruncated(t *testing.T) {
	five, powers := big.NewInt(5), zx.Zeros(6)
	for i := range powers {
		powers[i] = zx.PowInt(nil, big.NewInt(6708428), i)
	}
	l := Whole(nil, 6).Congruent(powers, big.NewInt(1), zx.PowInt(nil, five, 5))
	l = l.Congruent(powers, zx.PowInt(nil, five, 5), zx.PowInt(nil, five, 7))
	for _, l := range []Lattice{l, l.Truncated(4), l.Truncated(1)} {
		volume := 0.0
		for _, x := range l.Log2Norms() {
			volume += x
		}
		if math.Abs(volume-12*math.Log2(5)) > 1e-3 {
			t.Errorf("rank %d has the volume 2^%g, not 5^12", l.Len(), volume)
		}
	}
	expectOnly(t, l.Truncated(4), 3, zx.FromInt64(-2, 0, 0, 1))
}

func TestLeastPassesOverRowsWithoutTheEntry(t *testing.T) {
	l := Whole(nil, 2).Measured([]int{0, 0}, []*big.Int{big.NewInt(1 << 20), new(big.Int)}).Reduced()
	norms := l.Log2Norms()
	if first, second := l.Log2Least(norms, 0), l.Log2Least(norms, 1); first < 19.99 || first > 20.01 || second > 0 {
		t.Errorf("got 2^%g and 2^%g, want 2^20 and 1", first, second)
	}
}
