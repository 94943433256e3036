package exact

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/par"
)

// reduceAndVerify holds LLL to the definition, and returns the new Gram matrix.
func reduceAndVerify(t rapid.TB, g Matrix, delta *big.Rat) (u, reduced Matrix, zeros int) {
	t.Helper()
	input := fmt.Sprint(g)
	u, zeros, err := LLL(nil, g, delta)
	if err != nil || len(u) != len(g) || fmt.Sprint(g) != input {
		t.Fatalf("error %v, %d rows; the input was %s and is %v", err, len(u), input, g)
	}
	squaredDet := big.NewRat(1, 1)
	_, norms := naive(gramOf(u))
	for _, b := range norms {
		squaredDet.Mul(squaredDet, b)
	}
	if squaredDet.Cmp(big.NewRat(1, 1)) != 0 {
		t.Fatalf("the transform has squared determinant %v", squaredDet)
	}
	reduced = congruent(u, g)
	mu, norms := naive(reduced)
	for i := range reduced {
		if (norms[i].Sign() == 0) != (i < zeros) {
			t.Fatalf("B(%d) = %v with %d zeros", i, norms[i], zeros)
		}
		for j, x := range mu[i] {
			if new(big.Rat).Abs(x).Cmp(big.NewRat(1, 2)) > 0 {
				t.Fatalf("μ(%d, %d) = %v", i, j, x)
			}
		}
		if i > 0 && !naiveLovasz(mu[i][i-1], norms[i-1], norms[i], delta) {
			t.Fatalf("the Lovász condition fails at %d", i)
		}
	}
	return u, reduced, zeros
}

func TestLLLKnownTransform(t *testing.T) {
	u, _, _ := reduceAndVerify(t, gramOf(matrixOf([][]int64{{1, 1, 1}, {-1, 0, 2}, {3, 5, 6}})), big.NewRat(3, 4))
	if got, want := fmt.Sprint(u), "[[-4 -1 1] [5 1 -1] [0 1 0]]"; got != want {
		t.Errorf("transform %s, want %s", got, want)
	}
}

func TestLLLKnownNorms(t *testing.T) {
	huge := matrixOf([][]int64{{0, 0, 0}, {1, 1, 0}, {5, 0, 1}})
	for _, row := range huge {
		row[0].SetBit(row[0], 1100, 1)
	}
	for _, c := range []struct {
		gram Matrix
		want []int64 // the first squared lengths
	}{
		{nil, nil},
		{gramOf(matrixOf([][]int64{{0, 0}, {0, 0}})), []int64{0, 0}},
		{gramOf(matrixOf([][]int64{{1, 5}, {6, 21}})), []int64{5, 17}},
		{gramOf(matrixOf([][]int64{{19, 7}, {30, 12}})), []int64{18, 20}},
		{gramOf(matrixOf([][]int64{{6}, {10}, {15}})), []int64{0, 0, 1}},
		{gramOf(matrixOf([][]int64{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}})), []int64{0, 5, 11}},
		{gramOf(matrixOf([][]int64{{6, 10}, {15, 4}, {10, -6}, {21, 14}})), []int64{0, 0, 1, 4}},
		{gramOf(matrixOf([][]int64{{0, 0, 0}, {4, 6, 2}, {6, 9, 3}, {1, 0, 5}})), []int64{0, 0, 14, 26}},
		{gramOf(huge), []int64{2, 14}},
		{matrixOf([][]int64{{4, 6}, {6, 9}}), []int64{0, 1}},
		{matrixOf([][]int64{{474, 16841, -510966}, {16841, 598954, -18122507}, {-510966, -18122507, 552505478}}), []int64{2, 2, 2}},
	} {
		_, reduced, _ := reduceAndVerify(t, c.gram, big.NewRat(99, 100))
		for i, want := range c.want {
			if reduced[i][i].Cmp(big.NewInt(want)) != 0 {
				t.Errorf("%v: row %d has norm %v, want %d", c.gram, i, reduced[i][i], want)
			}
		}
	}
}

func TestLLLMeetsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		delta := big.NewRat(rapid.SampledFrom([]int64{99, 75, 26, 100}).Draw(t, "delta"), 100)
		reduceAndVerify(t, gramOf(drawGenerators(t)), delta)
	})
}

func TestLLLRejectsIndefinite(t *testing.T) {
	for _, c := range []struct {
		gram [][]int64
		row  int
	}{
		{[][]int64{{-1}}, 0},
		{[][]int64{{2, 5}, {5, 3}}, 1},
		{[][]int64{{0, 1}, {1, 0}}, 1},
		{[][]int64{{1, 1, 0}, {1, 1, 1}, {0, 1, 9}}, 2},
	} {
		_, _, err := LLL(nil, matrixOf(c.gram), big.NewRat(3, 4))
		if e, ok := errors.AsType[*IndefiniteError](err); !ok || e.Row != c.row {
			t.Errorf("%v: error %v, want one at row %d", c.gram, err, c.row)
		}
	}
}

func randomRows(rows, cols int, bits func(row int) (random, shift uint)) Matrix {
	rng := rand.New(rand.NewPCG(1, 2))
	b := make(Matrix, rows)
	for i := range b {
		random, shift := bits(i)
		for range cols {
			x := big.NewInt(rng.Int64N(1<<random) - 1<<(random-1))
			b[i] = append(b[i], x.Lsh(x, shift))
		}
	}
	return b
}

// Few of the uniform rows enlarge the lattice. Each of the graded ones does,
// which is the worst case: it adds about one entry's length to the transform.
func TestDependentRowsDoNotExplode(t *testing.T) {
	const rows, cols, size = 30, 6, 30
	for _, c := range []struct{ grade, limit int }{{0, 2 * cols * size}, {1, 2 * rows * size}} {
		b := randomRows(rows, cols, func(i int) (uint, uint) { return size, uint(c.grade * (rows - i)) })
		u, _, zeros := reduceAndVerify(t, gramOf(b), big.NewRat(99, 100))
		longest := 0
		for _, row := range u {
			for _, x := range row {
				longest = max(longest, x.BitLen())
			}
		}
		if zeros != rows-cols || longest > c.limit {
			t.Errorf("grade %d: %d zeros, entries of %d bits", c.grade, zeros, longest)
		}
	}
}

func TestLLLStopsWithItsContext(t *testing.T) {
	g := gramOf(randomRows(150, 100, func(int) (uint, uint) { return 60, 0 }))
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	err := par.Run(ctx, 1, func(team *par.Team) error {
		_, _, err := LLL(team, g, big.NewRat(99, 100))
		return err
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("error %v, want the deadline", err)
	}
}
