package factor

import (
	"iter"
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/knapsack"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/zx"
)

// The knapsack's columns are the coefficients of f·g′/g (Belabas, van Hoeij,
// Klüners and Steel). They add when factors g multiply, and are small integers
// when g divides f over Z.

// columnBounds returns, for each k < n-1, a b such that the coefficient of x^k
// in f·g′/g is at most 2^b in size for every factor g of f. It needs f(0) ≠ 0.
//
// That polynomial is the sum of f/(x-α) over at most n roots α. Its coefficient
// is Σ f_i·α^(i-k-1) over i > k, and equally minus that sum over i ≤ k. For any
// t > 0, the first form if |α| ≤ t and the second otherwise has at most n terms
// of size at most |f_i|·t^(i-k-1). Let H be the least concave function with
// |f_i| ≤ 2^H(i), and -log₂ t its slope at k+1. Then each term is at most
// 2^H(k+1).
func columnBounds(f zx.Poly) []int {
	height := func(i int) int64 { return int64(f[i].BitLen()) }
	var hull []int
	for i, c := range f {
		if c.Sign() == 0 {
			continue
		}
		for len(hull) > 1 {
			a, b := hull[len(hull)-2], hull[len(hull)-1]
			if (height(b)-height(a))*int64(i-a) > (height(i)-height(a))*int64(b-a) {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, i)
	}
	n := uint64(f.Degree())
	bounds := make([]int, n-1)
	for k := range bounds {
		if hull[1] <= k {
			hull = hull[1:]
		}
		a, b := hull[0], hull[1]
		weighted := height(a)*int64(b-k-1) + height(b)*int64(k+1-a)
		bounds[k] = int((weighted+int64(b-a-1))/int64(b-a)) + bits.Len64(n*n)
	}
	return bounds
}

// columns yields the columns at the precision of the tree that have at least
// minBits bits, with their k. The bounds are lowest at the two ends, so it works
// inwards, taking the better side each time.
func (j *job) columns(f zx.Poly, bounds []int, tree *hensel.Tree, minBits int) iter.Seq2[int, *knapsack.Column] {
	const firstBatch = 6
	r, n := tree.Ring(), f.Degree()
	usable := func(k int) bool { return bounds[k]+minBits < r.Modulus().BitLen() }
	return func(yield func(int, *knapsack.Column) bool) {
		// series[0][i] starts f·f_i′/f_i from the constant term, and series[1][i]
		// from the leading one. Each has known[side] terms.
		var series [2][]polymod.Poly
		var known [2]int
		for low, high := 0, n-2; low <= high; {
			side, k, term := 0, low, low
			if bounds[high] <= bounds[low] {
				side, k, term = 1, high, n-1-high
				high--
			} else {
				low++
			}
			if !usable(k) {
				return
			}
			if term >= known[side] {
				known[side] = min(n, max(firstBatch, 2*known[side]))
				series[side] = j.derivativeSeries(f, tree, side == 1, known[side])
			}
			c := &knapsack.Column{Modulus: r.Modulus(), BoundBits: bounds[k], Residues: make([]*big.Int, len(series[side]))}
			for i, s := range series[side] {
				c.Residues[i] = r.Coeff(s, term)
			}
			checkColumn(f, k, c)
			if !yield(k, c) {
				return
			}
		}
	}
}

// checkColumn confirms that the column adds up to the coefficient of f′. Wrong
// residues would look like a proof of irreducibility, which no division tests.
func checkColumn(f zx.Poly, k int, c *knapsack.Column) {
	sum := big.NewInt(-int64(k + 1))
	sum.Mul(sum, f[k+1])
	for _, x := range c.Residues {
		sum.Add(sum, x)
	}
	if sum.Mod(sum, c.Modulus).Sign() != 0 {
		panic("factor: the lifted factors do not multiply to the polynomial")
	}
}

// derivativeSeries returns the first terms coefficients of f·g′/g for each
// modular factor g, from the top down if reversed.
func (j *job) derivativeSeries(f zx.Poly, tree *hensel.Tree, reversed bool, terms int) []polymod.Poly {
	r := tree.Ring()
	if reversed {
		f = f.Reverse()
	}
	start := r.FromBig(f[:terms])
	series := make([]polymod.Poly, len(tree.Factors()))
	j.team.For(len(series), func(i int) {
		g := tree.Factors()[i]
		d, derivative := r.Deg(g), r.Derivative(g)
		if reversed {
			g, derivative = r.Reverse(g, d+1), r.Reverse(derivative, d)
		} else {
			// The quotient g′/g stays, and the division below needs no inverse.
			unit := tree.Inverse(r.Coeff(g, 0))
			g, derivative = r.Scale(r.Slice(g, 0, terms), unit), r.Scale(r.Slice(derivative, 0, terms), unit)
		}
		// Dividing series is dividing their reversals as polynomials.
		d = min(d, terms-1)
		numerator := r.Reverse(r.MulLow(start, r.Slice(derivative, 0, terms), terms), terms)
		series[i] = r.Reverse(r.Div(r.Shift(numerator, d), r.Reverse(g, d+1)), terms)
	})
	return series
}
