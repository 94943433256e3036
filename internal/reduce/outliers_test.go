package reduce

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/fmat"
)

func TestOutliersJumpAndKeepTheGeometry(t *testing.T) {
	const n, short, long = 12, 4, 7
	rng := rand.New(rand.NewPCG(1, 2))
	b := basis{l: fmat.New(n, n), scales: make([]int, n), transform: new(chain)}
	for i := range n {
		for j := range i {
			b.l.Row(i)[j] = rng.Float64() - 0.5
		}
		b.l.Row(i)[i] = 1
	}
	if b.moveOutliers() {
		t.Fatal("a flat basis has outliers")
	}
	b.scales[short], b.l.Row(long)[long] = -30, 0x1p20
	before := fmat.New(n, n)
	before.Set(b.l)
	if !b.moveOutliers() || b.scales[0] != -30 || b.profile() == nil {
		t.Fatalf("the scales are %v, and the profile is %v", b.scales, b.profile())
	}
	for i, from := range []int{short, 0, 1, 2, 3, 5, 6, 8, 9, 10, 11, long} {
		row := b.l.Row(i)
		if b.transform.recent.At(i, from) != 1 || row[i] <= 0 || slices.ContainsFunc(row[i+1:], func(x float64) bool { return x != 0 }) {
			t.Fatalf("row %d is %v, by the transform %v", i, row, b.transform.recent.Row(i))
		}
		for k := range i + 1 {
			other := slices.Index(b.transform.recent.Row(k), 1)
			got, want := fmat.Dot(row, b.l.Row(k)), fmat.Dot(before.Row(from), before.Row(other))
			if math.Abs(got-want) > 1e-8*max(1, math.Abs(want)) {
				t.Errorf("rows %d and %d have the product %g, not %g", i, k, got, want)
			}
		}
	}
}
