// Package exact is Gram–Schmidt orthogonalisation and LLL reduction in
// integers alone, after de Weger. Nothing rounds, so every answer is proved;
// the price is operands as long as the Gram determinant.
//
// Vectors are given by their Gram matrix and counted from 0. B_i is the squared
// length of the i-th Gram–Schmidt vector, and μ_ij = 0 wherever B_j = 0. With
// D_i the product of the nonzero B_j for j < i, the numbers
//
//	d_i = D_i·B_i    and    λ_ij = d_j·μ_ij
//
// are minors of the Gram matrix, hence integers.
package exact

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
)

// IndefiniteError reports a symmetric matrix that is not positive semidefinite.
type IndefiniteError struct {
	// Row, counted from 0, ends the smallest leading block that is not.
	Row int
}

func (e *IndefiniteError) Error() string {
	return fmt.Sprintf("the Gram matrix is not positive semidefinite: its leading %d×%[1]d block is not", e.Row+1)
}

var one = big.NewInt(1) // never written

// eliminator holds the scratch space of fraction-free elimination.
type eliminator struct {
	team    *par.Team
	x, y, r big.Int
}

// divide sets z to e.x/d, which must be exact.
func (e *eliminator) divide(z, d *big.Int) {
	e.team.Check()
	z.QuoRem(&e.x, d, &e.r)
}

// step is one step of Bareiss's recurrence: z = (pivot·z − a·b)/previous.
func (e *eliminator) step(z, pivot, a, b, previous *big.Int) {
	e.x.Mul(pivot, z)
	e.x.Sub(&e.x, e.y.Mul(a, b))
	e.divide(z, previous)
}

// sizeReduced reports whether |lambda| ≤ eta·|d|.
func (e *eliminator) sizeReduced(lambda, d *big.Int, eta *big.Rat) bool {
	return e.x.Mul(lambda, eta.Denom()).CmpAbs(e.y.Mul(d, eta.Num())) <= 0
}

// lovaszSign returns the sign of before·second + lambda² − delta·first², where
// first and second are the d of two neighbours and before is the D of the first.
// That number is before·first times B_i − (delta − μ²)·B_{i−1}.
func (e *eliminator) lovaszSign(before, first, second, lambda *big.Int, delta *big.Rat) int {
	e.x.Mul(before, second)
	e.x.Add(&e.x, e.y.Mul(lambda, lambda))
	e.r.Mul(&e.x, delta.Denom())
	e.y.Mul(first, first)
	return e.r.Cmp(e.x.Mul(&e.y, delta.Num()))
}

// GramSchmidt answers exact questions about a symmetric matrix. A question
// about (i, j) computes only rows 0 to j and the start of row i, and keeps them.
// It is not safe for concurrent use.
type GramSchmidt struct {
	eliminator
	entry func(i, j int) *big.Int

	// rows[i] is a prefix of λ_i0, …, λ_i,i−1, d_i. Where d_j = 0, column j
	// holds what elimination left, which is 0 if the matrix is semidefinite.
	rows [][]*big.Int
	// before holds D_0, D_1, …: one more than the number of complete rows.
	before []*big.Int
	// pivots lists the complete rows with d ≠ 0.
	pivots []int
}

// NewGramSchmidt returns the orthogonalisation of the n×n symmetric matrix with
// the given entries. It asks for each at most once, with j ≤ i, and copies it.
func NewGramSchmidt(t *par.Team, n int, entry func(i, j int) *big.Int) *GramSchmidt {
	return &GramSchmidt{
		eliminator: eliminator{team: t},
		entry:      entry,
		rows:       make([][]*big.Int, n),
		before:     []*big.Int{one},
	}
}

// at returns λ_ij, or d_i if j = i.
func (g *GramSchmidt) at(i, j int) *big.Int {
	for h := len(g.before) - 1; h <= j; h++ {
		g.extend(&g.eliminator, h, h)
		d := g.rows[h][h]
		if d.Sign() == 0 {
			d = g.before[h]
		} else {
			g.pivots = append(g.pivots, h)
		}
		g.before = append(g.before, d)
	}
	g.extend(&g.eliminator, i, j)
	return g.rows[i][j]
}

// extend computes row i up to column last. The other rows up to last must be
// complete.
func (g *GramSchmidt) extend(e *eliminator, i, last int) {
	for j := len(g.rows[i]); j <= last; j++ {
		g.team.Check()
		z := new(big.Int).Set(g.entry(i, j))
		for _, h := range g.pivots {
			if h >= j {
				break
			}
			e.step(z, g.rows[h][h], g.rows[i][h], g.rows[j][h], g.before[h])
		}
		g.rows[i] = append(g.rows[i], z)
	}
}

// rowGrain is the rows that one thread takes at a time.
const rowGrain = 8

// Minors returns all rows λ_i0, …, λ_i,i−1, d_i, which must not be changed. It works
// on all threads, so the function that gives the entries must allow that.
func (g *GramSchmidt) Minors() [][]*big.Int {
	for i, row := range g.rows {
		g.rows[i] = slices.Grow(row, i+1-len(row))
	}
	for j := range g.rows {
		g.at(j, j)
		g.below(j, len(g.rows), func(e *eliminator, i int) { g.extend(e, i, j) })
	}
	return g.rows
}

// below calls f for the rows between j and n, on all threads.
func (e *eliminator) below(j, n int, f func(e *eliminator, i int)) {
	e.team.Ranges(n-j-1, rowGrain, func(lo, hi int) {
		own := e
		if lo > 0 {
			own = &eliminator{team: e.team}
		}
		for i := j + 1 + lo; i < j+1+hi; i++ {
			f(own, i)
		}
	})
}

// Project takes the lower half of a Gram matrix, times some scale, to that of the
// other vectors' projections away from the first, times its first entry. The scale
// is 1, or the first entry of the call before. It works in place.
func Project(t *par.Team, gram [][]*big.Int, scale *big.Int) [][]*big.Int {
	(&eliminator{team: t}).below(0, len(gram), func(e *eliminator, i int) {
		for j := 1; j <= i; j++ {
			e.step(gram[i][j], gram[0][0], gram[i][0], gram[j][0], scale)
		}
	})
	for i := range gram {
		gram[i] = gram[i][1:]
	}
	return gram[1:]
}

// Sign returns the sign of B_i.
func (g *GramSchmidt) Sign(i int) int {
	d := g.at(i, i)
	return d.Sign() * g.before[i].Sign()
}

// Minor returns d_i, which the caller must not change.
func (g *GramSchmidt) Minor(i int) *big.Int { return g.at(i, i) }

// Norm returns B_i.
func (g *GramSchmidt) Norm(i int) *big.Rat {
	d := g.at(i, i)
	return new(big.Rat).SetFrac(d, g.before[i])
}

// Mu returns μ_ij, for j ≤ i. It is 0 where B_j = 0.
func (g *GramSchmidt) Mu(i, j int) *big.Rat {
	d := g.at(j, j)
	if d.Sign() == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(g.at(i, j), d)
}

// RoughMu returns μ_ij as a float, without a gcd. It requires B_j ≠ 0.
func (g *GramSchmidt) RoughMu(i, j int) float64 {
	mu, _ := new(big.Float).Quo(rough(g.at(i, j)), rough(g.at(j, j))).Float64()
	return mu
}

// RoughDelta returns B_i/B_i−1 + μ_i,i−1² as a float. It requires B_i−1 ≠ 0.
func (g *GramSchmidt) RoughDelta(i int) float64 {
	second, first := rough(g.at(i, i)), rough(g.at(i-1, i-1))
	ratio, _ := second.Quo(second.Mul(second, rough(g.before[i-1])), first.Mul(first, first)).Float64()
	mu := g.RoughMu(i, i-1)
	return ratio + mu*mu
}

func rough(x *big.Int) *big.Float { return new(big.Float).SetPrec(64).SetInt(x) }

// SizeReduced reports whether |μ_ij| ≤ eta, for j < i and eta ≥ 0.
func (g *GramSchmidt) SizeReduced(i, j int, eta *big.Rat) bool {
	d := g.at(j, j)
	return d.Sign() == 0 || g.sizeReduced(g.at(i, j), d, eta)
}

// Lovasz reports whether B_i ≥ (delta − μ_i,i−1²)·B_i−1, for i ≥ 1.
func (g *GramSchmidt) Lovasz(i int, delta *big.Rat) bool {
	second, first := g.at(i, i), g.at(i-1, i-1)
	if first.Sign() == 0 {
		return g.Sign(i) >= 0
	}
	return g.Sign(i-1)*g.lovaszSign(g.before[i-1], first, second, g.at(i, i-1), delta) >= 0
}

// Semidefinite returns nil if the matrix is positive semidefinite, and an
// [*IndefiniteError] otherwise.
//
// Elimination is a congruence, so the matrix is semidefinite exactly when no
// pivot is negative and nothing is left under a zero pivot: a block
// [[0 a] [a b]] has determinant −a².
func (g *GramSchmidt) Semidefinite() error {
	for i := range g.rows {
		if g.Sign(i) < 0 {
			return &IndefiniteError{Row: i}
		}
		for j, left := range g.rows[i][:i] {
			if g.rows[j][j].Sign() == 0 && left.Sign() != 0 {
				return &IndefiniteError{Row: i}
			}
		}
	}
	return nil
}
