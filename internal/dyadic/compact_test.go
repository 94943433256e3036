package dyadic

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/fmat"
)

// assertSame compares any two dyadic matrices, and their tops.
func assertSame(t *testing.T, what string, got, want Matrix) {
	t.Helper()
	up := Exponents{All: 500}
	assertEqual(t, what, got.Scale(up), want.Scale(up))
	for i := range want.rows {
		for j := range want.cols {
			if got.Top(i, j) != want.Top(i, j) {
				t.Fatalf("%s: entry %d, %d has the top %d, want %d", what, i, j, got.Top(i, j), want.Top(i, j))
			}
		}
		if got.RowTop(i) != want.RowTop(i) {
			t.Fatalf("%s: row %d has the top %d, want %d", what, i, got.RowTop(i), want.RowTop(i))
		}
	}
}

func TestSlotsOfEverySize(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	sizes := map[int32]bool{}
	for bits := range 270 {
		rows, cols, low := 1+rng.IntN(9), 1+rng.IntN(19), (rng.IntN(5)-3)*rng.IntN(90)
		want := tabulate(rows, cols, func(_, _ int) *big.Int { return randomInt(rng, bits) }).Scale(Exponents{All: low})
		m, name := want.Compact(nil), fmt.Sprintf("%d bits over 2^%d", bits, low)
		sizes[m.size] = true
		assertSame(t, name, m, want)
		assertSame(t, name+", transposed", m.Transpose(), want.Transpose())
		assertSame(t, name+", picked", m.PickRows([]int{rows - 1, 0}), want.PickRows([]int{rows - 1, 0}))
		assertSame(t, name+", in part", m.RowRange(rows/2, rows), want.RowRange(rows/2, rows))
		assertSame(t, name+", truncated", m.Truncate(Exponents{All: low + 1}), want.Truncate(Exponents{All: low + 1}))
		a := random(rng, 3, rows, 40)
		assertSame(t, name+", multiplied", Mul(nil, a, m), Mul(nil, a, want))
		if m.IntegersBelow(48) != want.IntegersBelow(48) {
			t.Fatalf("%s: IntegersBelow is %v", name, m.IntegersBelow(48))
		}
		ints, f := make([]big.Int, rows*cols), fmat.New(rows, cols)
		m.ToInts(nil, func(i, j int) *big.Int { return &ints[i*cols+j] })
		m.ToFloats(nil, f, Exponents{All: 7})
		for k := range ints {
			i, j := k/cols, k%cols
			if x := want.Float(i, j, 7); ints[k].Cmp(want.Int(i, j)) != 0 || math.Abs(f.At(i, j)-x) > 0x1p-52*math.Abs(x) {
				t.Fatalf("%s: entry %d, %d is %v and %g", name, i, j, &ints[k], f.At(i, j))
			}
		}
	}
	if len(sizes) < 30 {
		t.Errorf("only %d sizes of slots were tried", len(sizes))
	}
}

// Later blocks may need lower bits, higher bits, a list, or more bytes.
func TestBlocksThatOutgrowTheFirst(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	const rows, cols = 12, 5
	for trial := range 200 {
		bits, lows := make([]int, rows), make([]int, rows)
		for i := range bits {
			bits[i], lows[i] = rng.IntN(1<<rng.IntN(11)), -rng.IntN(1<<rng.IntN(8))
		}
		want := tabulate(rows, cols, func(i, _ int) *big.Int { return randomInt(rng, bits[i]) }).Scale(Exponents{Row: lows})
		assertSame(t, fmt.Sprint("trial ", trial), FromBlocks(nil, rows, evenBlocks(rows, 1+trial%5), want.RowRange), want)
	}
}

func TestACancellingProductKeepsOnlyItsOwnBits(t *testing.T) {
	if testing.Short() {
		t.Skip("multiplies long entries in rank 128")
	}
	// The columns of a and the rows of b come in pairs whose long terms cancel.
	const n, bits = 128, 1500
	rng := rand.New(rand.NewPCG(9, 10))
	even := func(rows, cols, bits int) Matrix {
		return tabulate(rows, cols, func(_, _ int) *big.Int { return randomInt(rng, bits) })
	}
	x, y, short := even(n, n/2, bits), even(n/2, n, bits), even(n/2, n, 20)
	c := MulGraded(nil, Beside(x, x.Neg()), Stack(Add(nil, y, short), y), nil)
	want := Mul(nil, x, short)
	assertSame(t, "product", c, want)
	if need := want.extent().bytes; len(c.arena) > need*5/4 {
		t.Errorf("the product takes %d bytes for %d", len(c.arena), need)
	}
}
