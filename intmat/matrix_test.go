package intmat_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/intmat"
)

func mustMatrix(t *testing.T, rows ...[]int64) *intmat.Matrix {
	t.Helper()
	m, err := intmat.FromInt64(rows)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestConstructors(t *testing.T) {
	wide := mustMatrix(t, []int64{1, -2, 3}, []int64{4, 5, 6})
	for _, c := range []struct {
		m          *intmat.Matrix
		rows, cols int
		text       string
	}{
		{&intmat.Matrix{}, 0, 0, "[]"},
		{mustMatrix(t), 0, 0, "[]"},
		{intmat.New(2, 0), 2, 0, "[[] []]"},
		{intmat.New(2, 0).Transpose(), 0, 2, "[]"},
		{intmat.New(1, 2), 1, 2, "[[0 0]]"},
		{intmat.Identity(2), 2, 2, "[[1 0] [0 1]]"},
		{wide.Clone(), 2, 3, "[[1 -2 3] [4 5 6]]"},
		{wide.Transpose(), 3, 2, "[[1 4] [-2 5] [3 6]]"},
	} {
		if c.m.Rows() != c.rows || c.m.Cols() != c.cols || c.m.String() != c.text {
			t.Errorf("got %d×%d %v, want %d×%d %s", c.m.Rows(), c.m.Cols(), c.m, c.rows, c.cols, c.text)
		}
	}
}

func TestRaggedRows(t *testing.T) {
	_, err := intmat.FromInt64([][]int64{{1, 2, 3}, {4, 5}})
	if !errors.Is(err, intmat.ErrShape) || !strings.Contains(err.Error(), "row 2 has 2 entries where 3 were expected") {
		t.Errorf("got %v", err)
	}
}

func TestCopiesShareNothing(t *testing.T) {
	x := big.NewInt(5)
	m, err := intmat.FromRows([][]*big.Int{{x}})
	if err != nil {
		t.Fatal(err)
	}
	clone, transpose := m.Clone(), m.Transpose()
	m.Row(0)[0].SetInt64(6)
	if m.At(0, 0).Int64() != 6 {
		t.Error("Row returned copies")
	}
	if x.Int64() != 5 || clone.At(0, 0).Int64() != 5 || transpose.At(0, 0).Int64() != 5 {
		t.Errorf("a change reached the source %v, the clone %v or the transpose %v", x, clone, transpose)
	}
}

func TestEqual(t *testing.T) {
	distinct := []*intmat.Matrix{
		intmat.New(0, 0), intmat.New(0, 2), intmat.New(2, 0), intmat.New(1, 2), intmat.New(2, 1),
		mustMatrix(t, []int64{0, 1}), mustMatrix(t, []int64{0, -1}),
	}
	for i, a := range distinct {
		for j, b := range distinct {
			if got := a.Equal(b.Clone()); got != (i == j) {
				t.Errorf("matrices %d and %d: Equal is %v", i, j, got)
			}
		}
	}
}

func TestMisusePanics(t *testing.T) {
	m := intmat.New(2, 2)
	for name, misuse := range map[string]func(){
		"negative sizes":       func() { intmat.New(-1, -1) },
		"column past the last": func() { m.At(0, 2) },
		"negative column":      func() { m.At(1, -1) },
		"row past the last":    func() { m.At(2, 0) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			misuse()
		})
	}
}
