package isometry

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

var (
	orderE8    = big.NewInt(696729600)
	orderLeech = integer("8315553613086720000")
	huge       = new(big.Int).Lsh(big.NewInt(1), 1100)
)

type known struct {
	name  string
	gram  *intmat.Matrix
	order *big.Int
}

// testKnown checks each order in a skewed basis, and the isometry with another.
func testKnown(t *testing.T, cases []known) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			a := skewed(1, c.gram)
			if got := groupOf(t, a, effort{}).Order; got.Cmp(c.order) != 0 {
				t.Errorf("the order is %v, not %v", got, c.order)
			}
			if !isometric(t, a, skewed(2, c.gram)) {
				t.Error("two bases are not isometric")
			}
		})
	}
}

func TestClassicalLattices(t *testing.T) {
	cases := []known{
		{"A1", gen.A(1), big.NewInt(2)},
		{"D4", gen.D(4), big.NewInt(1152)},
		{"E6", gen.E(6), big.NewInt(103680)},
		{"E7", gen.E(7), big.NewInt(2903040)},
		{"E8", gen.E(8), orderE8},
		{"BW16", gen.BarnesWall16(), big.NewInt(89181388800)},
	}
	for _, n := range []int{2, 3, 5, 6, 7, 8, 13} {
		cases = append(cases,
			known{fmt.Sprint("A", n), gen.A(n), signedPermutations(1, int64(n+1))},
			known{fmt.Sprint("D", n), gen.D(n), signedPermutations(uint(n), int64(n))},
			known{fmt.Sprint("Z", n), times(7, intmat.Identity(n)), signedPermutations(uint(n), int64(n))})
	}
	testKnown(t, cases)
}

func TestLargeLattices(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	testKnown(t, []known{
		{"Leech", gen.Leech(), orderLeech},
		{"Niemeier A1^24", glued(t, 2, golay()...), big.NewInt(244823040 << 24)},
		{"Niemeier D24", dPlus(t, 24), signedPermutations(23, 24)},
		{"Niemeier D16 E8", sum(dPlus(t, 16), times(4, gen.E(8))), productOf(signedPermutations(15, 16), orderE8)},
		{"Niemeier E8^3", sum(gen.E(8), gen.E(8), gen.E(8)), productOf(big.NewInt(6), orderE8, orderE8, orderE8)},
		{"Z40", intmat.Identity(40), signedPermutations(40, 40)},
		{"A30", gen.A(30), signedPermutations(1, 31)},
		{"A2^9", sum(slices.Repeat([]*intmat.Matrix{gen.A(2)}, 9)...), productOf(signedPermutations(0, 9), big.NewInt(5159780352))},
		{"A3^2 A4 D4^2 D5", sum(gen.A(3), gen.D(4), gen.A(4), gen.D(5), gen.D(4), gen.D(3)), big.NewInt(2 * 48 * 48 * 240 * 2 * 1152 * 1152 * 3840)},
	})
}

// Listing up to the longest basis vector would never end on these.
func TestUnequalMinima(t *testing.T) {
	// Z^12, and a long vector above a point whose coordinates are 0, ±1/3 or 1/2.
	above := intmat.Identity(13)
	for c, x := range []int64{0, 0, 0, 0, 2, 2, -2, 3, 3, 3, 3, 3} {
		above.At(c, c).SetInt64(6)
		above.At(12, c).SetInt64(x)
	}
	above.At(12, 12).Set(huge)
	steps := make([]*intmat.Matrix, 8)
	for i := range steps {
		steps[i] = scaled(gen.A(2), new(big.Int).Lsh(big.NewInt(1), uint(40*i)))
	}
	testKnown(t, []known{
		{"huge multiple", scaled(gen.E(6), huge), big.NewInt(103680)},
		{"multiple of the hash's prime", sum(gen.A(2), times(modulus, gen.A(2))), big.NewInt(12 * 12)},
		{"E8 and huge E8", sum(gen.E(8), scaled(gen.E(8), huge)), productOf(orderE8, orderE8)},
		{"Z12 and 9", sum(intmat.Identity(12), times(9, intmat.Identity(1))), signedPermutations(13, 12)},
		{"steps", sum(steps...), big.NewInt(429981696)},
		{"glued", gramOf(above), productOf(big.NewInt(2*6), signedPermutations(4, 4), signedPermutations(5, 5))},
		{"knapsack", gramOf(gen.New(1).Knapsack(16, 300)), big.NewInt(2)},
	})
}

func TestEveryEffortGivesTheSameOrder(t *testing.T) {
	for _, start := range []effort{{glue: true}, {thorough: true}, {glue: true, thorough: true}} {
		for _, c := range []known{
			{"D10+", dPlus(t, 10), signedPermutations(9, 10)},
			{"Z and D10+", sum(intmat.Identity(1), dPlus(t, 10), scaled(gen.A(2), huge)), productOf(big.NewInt(24), signedPermutations(9, 10))},
			{"A3 D4", sum(gen.A(3), gen.D(4)), big.NewInt(48 * 1152)},
		} {
			if got := groupOf(t, skewed(3, c.gram), start).Order; got.Cmp(c.order) != 0 {
				t.Errorf("%s with %+v: the order is %v, not %v", c.name, start, got, c.order)
			}
		}
	}
}

func TestLatticesThatOnlyLookAlike(t *testing.T) {
	e8, z := times(4, gen.E(8)), intmat.Identity(6)
	for _, c := range []struct {
		name string
		a, b *intmat.Matrix
	}{
		{"one group", parse(t, "[[1 0][0 6]]"), parse(t, "[[2 0][0 3]]")},
		{"one determinant", parse(t, "[[2 1][1 12]]"), parse(t, "[[4 1][1 6]]")},
		{"ranks", gen.A(1), sum(gen.A(1), intmat.Identity(1))},
		{"multiples", gen.A(2), times(2, gen.A(2))},
		{"far apart", sum(scaled(z, huge), scaled(z, huge)), sum(z, scaled(scaled(z, huge), huge))},
		// Schiemann's pair and Witt's each share a theta series.
		{"Schiemann", parse(t, "[[4 2 0 1][2 8 3 1][0 3 10 5][1 1 5 10]]"), parse(t, "[[4 0 1 1][0 8 1 -4][1 1 8 2][1 -4 2 10]]")},
		{"Witt", sum(e8, e8), dPlus(t, 16)},
		{"Witt, behind a large group", sum(z, e8, e8), sum(z, dPlus(t, 16))},
	} {
		t.Run(c.name, func(t *testing.T) {
			if a, b := skewed(1, c.a), skewed(2, c.b); isometric(t, a, b) || isometric(t, b, a) {
				t.Error("they are called isometric")
			}
		})
	}
}
