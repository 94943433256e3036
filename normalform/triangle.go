package normalform

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// This file works on square Hermite forms. Their columns with pivot 1 hold nothing
// else, so they are mostly sparse, and every loop skips zeros.

// coreOf returns the indices of the pivots other than 1.
func coreOf(h *intmat.Matrix) []int {
	return slices.DeleteFunc(linear.Indices(h.Rows()), func(i int) bool { return linear.IsOne(h.At(i, i)) })
}

func volume(t *par.Team, h *intmat.Matrix) *big.Int {
	product := big.NewInt(1)
	for _, i := range coreOf(h) {
		t.Check()
		bigint.Mul(t, product, product, h.At(i, i))
	}
	return product
}

// reduceAbovePivots turns an upper triangular matrix with a positive diagonal into
// its Hermite form.
func reduceAbovePivots(t *par.Team, h *intmat.Matrix) {
	n := h.Rows()
	tails := make([][]int, n) // the supports of finished rows, without the pivots
	reduce := func(i, from, to int) {
		var q, term big.Int
		for j := from; j < to; j++ {
			x := h.At(i, j)
			if x.Sign() >= 0 && x.Cmp(h.At(j, j)) < 0 {
				continue
			}
			linear.DivMod(t, &q, x, h.At(j, j))
			for _, k := range tails[j] {
				t.Check()
				h.At(i, k).Sub(h.At(i, k), bigint.Mul(t, &term, &q, h.At(j, k)))
			}
		}
	}
	// Rows are finished from the bottom up, in bands that threads can share.
	const band = 8
	for hi := n; hi > 0; hi -= band {
		lo := max(hi-band, 0)
		for i := hi - 1; i >= lo; i-- {
			reduce(i, i+1, hi)
			tails[i] = linear.Support(h, i)[1:]
		}
		t.For(hi-lo, func(k int) { reduce(lo+k, hi, n) })
		for i := lo; i < hi; i++ {
			tails[i] = linear.Support(h, i)[1:]
		}
	}
}

// compose returns the Hermite form of g·h.
func compose(t *par.Team, g, h *intmat.Matrix) *intmat.Matrix {
	if len(coreOf(h)) == 0 {
		return g
	}
	if len(coreOf(g)) == 0 {
		return h
	}
	n, supports := h.Rows(), linear.Supports(h)
	product := intmat.New(n, n)
	t.For(n, func(i int) {
		var term big.Int
		for _, k := range linear.Support(g, i) {
			for _, j := range supports[k] {
				t.Check()
				product.At(i, j).Add(product.At(i, j), bigint.Mul(t, &term, g.At(i, k), h.At(k, j)))
			}
		}
	})
	reduceAbovePivots(t, product)
	return product
}

// intersect returns the Hermite form of the vectors v in h's lattice with
// v·x ≡ 0 mod d, and their index in it.
func intersect(t *par.Team, h *intmat.Matrix, x []*big.Int, d *big.Int) (*intmat.Matrix, *big.Int) {
	n := h.Rows()
	y := make([]big.Int, n)
	t.For(n, func(i int) {
		var term big.Int
		for _, j := range linear.Support(h, i) {
			t.Check()
			y[i].Add(&y[i], bigint.Mul(t, &term, h.At(i, j), x[j]))
		}
		linear.Mod(t, &y[i], d)
	})
	// Solve v·y ≡ 0. Pivot j is the factor by which y[j] lowers the gcd of d and the
	// later entries of y.
	type drop struct {
		col          int
		gcd, inverse *big.Int // inverse·y[col] ≡ gcd modulo the gcd before
	}
	var drops []drop
	g, gcd := intmat.Identity(n), d
	for j := n - 1; j >= 0 && !linear.IsOne(gcd); j-- {
		t.Check()
		if rest := linear.Mod(t, new(big.Int).Set(&y[j]), gcd); rest.Sign() != 0 {
			lower, inverse, _ := bigint.Bezout(t, rest, gcd)
			linear.Quo(t, g.At(j, j), gcd, lower)
			drops, gcd = append(drops, drop{j, lower, inverse}), lower
		}
	}
	t.For(n, func(i int) {
		sum := linear.Times(t, g.At(i, i), &y[i])
		for k, at := range slices.Backward(drops) {
			if t.Check(); at.col > i && sum.Sign() != 0 {
				v, pivot := g.At(i, at.col), g.At(at.col, at.col)
				linear.Mod(t, linear.Quo(t, v, sum, at.gcd).Neg(v), pivot)
				linear.Mod(t, bigint.Mul(t, v, v, at.inverse), pivot)
				if k > 0 {
					sum.Add(sum, linear.Times(t, v, &y[at.col]))
				}
			}
		}
	})
	return compose(t, g, h), linear.Quo(t, new(big.Int), d, gcd)
}
