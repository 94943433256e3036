package knapsack

import (
	"context"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/intmat"
)

// wide is a basis with entries of any size: the first live rows of b.
type wide struct {
	ctx     context.Context
	threads int
	items   int
	b       *intmat.Matrix
	live    int
	fresh   int // as in words
}

func (w *wide) rows() int { return w.live }

// padded returns the live rows, with extra zero rows on top and as many zero
// columns on the right.
func (w *wide) padded(extra int) *intmat.Matrix {
	b := intmat.New(w.live+extra, w.b.Cols()+extra)
	for i := range w.live {
		for j := range w.b.Cols() {
			b.At(i+extra, j).Set(w.b.At(i, j))
		}
	}
	return b
}

func (w *wide) extend(k int) int {
	w.fresh = w.b.Cols()
	w.b, w.live = w.padded(k), w.live+k
	for i := range k {
		w.b.At(i, w.fresh+i).SetInt64(1)
	}
	return w.fresh
}

func (w *wide) subset(row int, v []big.Int) {
	unit := big.NewInt(int64(weight * w.items))
	for i := range v {
		v[i].Quo(v[i].Sub(w.b.At(row, i), w.b.At(row, w.items-1)), unit)
	}
}

func (w *wide) grow(column, shift int, digits []*big.Int) {
	v := make([]big.Int, w.items)
	var term big.Int
	for row := range w.live {
		w.subset(row, v)
		y := w.b.At(row, column)
		y.Lsh(y, uint(shift))
		for i, d := range digits {
			y.Add(y, term.Mul(&v[i], d))
		}
	}
}

func (w *wide) size(lo, hi int) (size int) {
	for row := range w.live {
		for j := lo; j < hi; j++ {
			size = max(size, w.b.At(row, j).BitLen())
		}
	}
	return size
}

// reduce reduces the rows and drops those that no vector of length at most
// 2^log2Bound needs. It returns log₂ of the shortest Gram–Schmidt length.
func (w *wide) reduce(log2Bound float64) (shortest int, err error) {
	span, err := relate.Short(w.ctx, w.padded(0), log2Bound, w.threads)
	if err != nil {
		return 0, err
	}
	w.b, w.live = span.Basis, span.Rows
	return int(slices.Min(span.Log2Norms)), nil
}

func (w *wide) same(i, j int) bool {
	for row := range w.live {
		if w.b.At(row, i).Cmp(w.b.At(row, j)) != 0 {
			return false
		}
	}
	return true
}
