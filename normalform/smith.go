package normalform

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// invariants returns the nonzero invariants of a.
func invariants(t *par.Team, a *intmat.Matrix) []*big.Int {
	if a.Rows() < a.Cols() {
		a = linear.Transpose(a)
	}
	h, p := hermite(t, a)
	rank := h.Rows()
	if h = withoutUnits(h, p.Cols); h.Rows() < h.Cols() {
		h, p = hermite(t, linear.Transpose(h))
		h = withoutUnits(h, p.Cols)
	}
	return padWithOnes(squareInvariants(t, h), rank)
}

func padWithOnes(list []*big.Int, length int) []*big.Int {
	ones := make([]*big.Int, length-len(list), length)
	for i := range ones {
		ones[i] = big.NewInt(1)
	}
	return append(ones, list...)
}

// withoutUnits drops the rows and columns of the pivots 1 from a Hermite form.
// Each stands for an invariant 1.
func withoutUnits(h *intmat.Matrix, pivots []int) *intmat.Matrix {
	var rows, cols []int
	for i, j := range pivots {
		if linear.IsOne(h.At(i, j)) {
			rows, cols = append(rows, i), append(cols, j)
		}
	}
	return linear.Pick(h, linear.Others(h.Rows(), rows), linear.Others(h.Cols(), cols))
}

// squareInvariants returns those of a square Hermite form.
//
// A prime that divides one pivot only belongs to the last invariant. The others
// are treated modulo a guess at their share of it, which is proved large enough
// when the invariants modulo the guess multiply to their share of the volume.
func squareInvariants(t *par.Team, h *intmat.Matrix) []*big.Int {
	n := h.Rows()
	if n == 0 {
		return nil
	}
	lcm := big.NewInt(1)
	for i := range n {
		t.Check()
		lcm = linear.LCM(t, lcm, h.At(i, i))
	}
	total := volume(t, h)
	cyclic := new(big.Int).Set(lcm)
	for g := linear.Quo(t, new(big.Int), total, lcm); !linear.IsOne(g); linear.Quo(t, cyclic, cyclic, g) {
		g = bigint.GCD(t, cyclic, linear.Times(t, g, g))
	}
	shared, modulus := linear.Quo(t, total, total, cyclic), linear.Quo(t, lcm, lcm, cyclic)
	g := hermiteModulo(t, linear.Transpose(h), modulus)
	for volume(t, g).Cmp(shared) != 0 {
		modulus = bigint.GCD(t, shared, linear.Times(t, modulus, modulus))
		g = hermiteModulo(t, linear.Transpose(h), modulus)
	}
	for !isDiagonal(g) {
		core := coreOf(g)
		g = hermiteModulo(t, linear.Transpose(linear.Pick(g, core, core)), modulus)
	}
	list := padWithOnes(sortByDivision(t, diagonalOf(g), nil, nil), n)
	bigint.Mul(t, list[n-1], list[n-1], cyclic)
	return list
}

func isDiagonal(h *intmat.Matrix) bool {
	return !slices.ContainsFunc(linear.Supports(h), func(support []int) bool { return len(support) > 1 })
}

func diagonalOf(h *intmat.Matrix) []*big.Int {
	list := make([]*big.Int, h.Rows())
	for i := range list {
		list[i] = new(big.Int).Set(h.At(i, i))
	}
	return list
}

// sortByDivision replaces pairs in d by their gcd and lcm until each entry divides
// the next, and mirrors that in the rows of left and right unless they are nil.
//
// Such a step sorts the pair's exponents of every prime, so any sorting network
// serves. Batcher's has depth O(log² n), which limits the transforms' growth.
func sortByDivision(t *par.Team, d []*big.Int, left, right *intmat.Matrix) []*big.Int {
	exchange := func(i, j int) {
		if t.Check(); linear.Mod(t, new(big.Int).Set(d[j]), d[i]).Sign() == 0 {
			return
		}
		g, u, v := bigint.Bezout(t, d[i], d[j])
		x, y := linear.Quo(t, d[i], d[i], g), linear.Quo(t, new(big.Int), d[j], g)
		d[i], d[j] = g, linear.Times(t, x, d[j])
		if left == nil {
			return
		}
		zero, one, minusY := new(big.Int), big.NewInt(1), new(big.Int).Neg(y)
		byLeft := [4]*big.Int{u, v, minusY, x}
		byRight := [4]*big.Int{one, one, linear.Times(t, v, minusY), linear.Times(t, u, x)}
		if linear.IsOne(y) {
			byLeft = [4]*big.Int{zero, one, one, zero}
			byRight = byLeft
		}
		t.Both(func() { combineRows(t, left, i, j, byLeft) }, func() { combineRows(t, right, i, j, byRight) })
	}
	for n, run := len(d), 1; run < n; run *= 2 {
		for gap := run; gap > 0; gap /= 2 {
			for start := gap % run; start+gap < n; start += 2 * gap {
				for i := start; i < min(start+gap, n-gap); i++ {
					if i/(2*run) == (i+gap)/(2*run) {
						exchange(i, i+gap)
					}
				}
			}
		}
	}
	return d
}

func combineRows(t *par.Team, m *intmat.Matrix, i, j int, by [4]*big.Int) {
	for k := range m.Cols() {
		t.Check()
		combine(t, m.At(i, k), m.At(j, k), by)
	}
}

// smithWithTransforms removes the relations among the rows, then takes Hermite forms
// of the columns and the rows in turn. It returns the nonzero invariants.
func smithWithTransforms(t *par.Team, a *intmat.Matrix) (d []*big.Int, left, right *intmat.Matrix) {
	basis, u, relations := independentRows(t, a)
	byCols := hermiteWithTransform(t, linear.Transpose(basis))
	sides, h := [2]*intmat.Matrix{u, byCols.Transform}, byCols.Basis
	for side := 0; !isDiagonal(h); side = 1 - side {
		step := hermiteWithTransform(t, linear.Transpose(h))
		h, sides[side] = step.Basis, linear.Mul(t, step.Transform, sides[side])
	}
	d = sortByDivision(t, diagonalOf(h), sides[0], sides[1])
	left = linear.Stack(sizeReduced(t, sides[0], relations), relations)
	right = linear.Stack(sizeReduced(t, sides[1], byCols.Kernel), byCols.Kernel)
	return d, left, linear.Transpose(right)
}
