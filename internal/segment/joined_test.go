package segment

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// tidySteep returns a Seysen-reduced steep basis beside the identity, and both as views.
func tidySteep(t *testing.T, n int, drop float64) (both, l, u fmat.Matrix) {
	both = fmat.New(n, 2*n)
	l, u = both.ColRange(0, n), both.ColRange(n, 2*n)
	if l.Set(steep(rand.New(rand.NewPCG(13, 14)), n, drop)); !Seysen(nil, l, u) {
		t.Fatal("Seysen reduction overflowed")
	}
	u.SetIdentity()
	return both, l, u
}

// Rounds that are followed by a Seysen reduction lose these lengths altogether.
func TestJoinedRoundsLoseNoBitsToTheirTransforms(t *testing.T) {
	const n = 136
	var results [2][]float64
	for k := range results {
		both, l, u := tidySteep(t, n, 36)
		original := dyadic.FromFloats(nil, l, dyadic.Exponents{})
		if err := par.Run(t.Context(), 1+k, func(team *par.Team) error {
			for round := range 8 {
				if out := joinedRound(team, l, u, segmentsOf(n, round), 0.99); out != (Outcome{true, Finished}) {
					t.Fatalf("round %d: %+v", round, out)
				}
			}
			return nil
		}); err != nil {
			t.Fatal(err)
		}
		truth, _ := certify.ProfileOf(nil, gso.Form{M: dyadic.MulIntegers(nil, u, original, nil)}, 1e-6, certify.Unlimited)
		for i, want := range truth.Log2Norms {
			if got := math.Log2(l.At(i, i)); math.Abs(got-want) > 0.002 {
				t.Fatalf("length %d is 2^%g, but the transform gives 2^%g", i, got, want)
			}
		}
		if !hasSmallQuotients(nil, l) {
			t.Error("the basis is not tidy")
		}
		results[k] = both.Data
	}
	if !slices.Equal(results[0], results[1]) {
		t.Error("two threads give another result than one")
	}
}

func TestJoinedRoundThatOverflowsChangesNothing(t *testing.T) {
	const n = 136
	both, l, u := tidySteep(t, n, 36)
	for i := range n {
		u.Row(i)[i] = 0x1p47
	}
	before := slices.Clone(both.Data)
	if out := joinedRound(nil, l, u, segmentsOf(n, 0), 0.99); out != (Outcome{false, Overflowed}) || !slices.Equal(both.Data, before) {
		t.Errorf("the outcome is %+v, or the matrices have changed", out)
	}
}

// The pair overflows in the rounds that hold it, and the other rounds find nothing to do.
func TestAFailingPairOnACutIsNeverFinished(t *testing.T) {
	const n = sweepRank + 8
	for round := range 2 {
		l, u, cut := fmat.New(n, n), fmat.New(n, n), segmentsOf(n, round)[1].Lo
		l.SetIdentity()
		for i := range n {
			u.Row(i)[i] = 0x1p51
		}
		l.Row(cut)[cut-1], l.Row(cut)[cut] = 0.3, 0x1p-20
		if out := Reduce(nil, l, u, 0.99); out.End != Overflowed {
			t.Errorf("cut %d: %+v", cut, out)
		}
	}
}
