package intmat_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

// drawMatrix mixes zeros, random entries and the extremes ±(2^k − 1) and ±2^k.
func drawMatrix(t *rapid.T, rows, cols int) *intmat.Matrix {
	m, source := intmat.New(rows, cols), gen.New(rapid.Uint64().Draw(t, "seed"))
	maxBits := rapid.SampledFrom([]int{3, 30, 70, 700, 20000}).Draw(t, "maxBits")
	for i := range rows {
		for _, x := range m.Row(i) {
			bits := rapid.IntRange(0, maxBits).Draw(t, "bits")
			if kind := rapid.Int64Range(0, 3).Draw(t, "kind"); kind < 2 {
				x.SetBit(x, bits, 1).Sub(x, big.NewInt(kind))
			} else {
				x.Set(source.Bits(bits))
			}
			if rapid.Bool().Draw(t, "negative") {
				x.Neg(x)
			}
		}
	}
	return m
}

func TestMulMatchesTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(0, 9)
		rows, inner, cols := size.Draw(t, "rows"), size.Draw(t, "inner"), size.Draw(t, "cols")
		a, b := drawMatrix(t, rows, inner), drawMatrix(t, inner, cols)
		oldA, oldB, want := a.Clone(), b.Clone(), intmat.New(rows, cols)
		for i := range rows {
			for j, sum := range want.Row(i) {
				for k := range inner {
					sum.Add(sum, new(big.Int).Mul(a.At(i, k), b.At(k, j)))
				}
			}
		}
		if got, err := intmat.Mul(t.Context(), a, b); err != nil || !got.Equal(want) {
			t.Fatalf("got %v (%v), want %v", got, err, want)
		}
		if !a.Equal(oldA) || !b.Equal(oldB) {
			t.Fatal("an operand changed")
		}
	})
}

func TestMulErrors(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	one, huge := intmat.Identity(1), intmat.Identity(1)
	huge.At(0, 0).Lsh(huge.At(0, 0), 1<<26)
	for _, c := range []struct {
		ctx  context.Context
		b    *intmat.Matrix
		want error
	}{
		{t.Context(), intmat.New(2, 1), intmat.ErrShape},
		{t.Context(), huge, intmat.ErrTooLarge},
		{cancelled, one, context.Canceled},
	} {
		if _, err := intmat.Mul(c.ctx, one, c.b); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
}
