package relate

import (
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/intmat"
)

// Lattice is a basis of n candidate relations m in Z^n, each measured by the
// length of (2^w_1·m_1, …, 2^w_n·m_n, m·column_1, m·column_2, …).
//
// The measure can change while the basis stays, so a search that raises its
// precision never repeats work. Methods return new values.
type Lattice struct {
	team    *par.Team
	rows    dyadic.Matrix
	weights []int
}

// Whole returns Z^n with the plain length.
func Whole(t *par.Team, n int) Lattice {
	return Lattice{t, dyadic.Identity(n), make([]int, n)}
}

// Spanned returns the lattice of the rows of the nonsingular b, with the plain length.
func Spanned(t *par.Team, b *intmat.Matrix) Lattice {
	return Lattice{t, dyadic.FromInts(b.Rows(), b.Cols(), b.At), make([]int, b.Rows())}
}

// Len returns n.
func (l Lattice) Len() int { return len(l.weights) }

// Measured returns the same basis under new weights w_i ≥ 0 and columns.
//
// If each column is within E_i of a multiple of some numbers x_i, a relation m
// among those has a squared length of at most |m|²·(max 4^w_i + Σ E_i²), where
// the sum is over all columns, by Cauchy's inequality.
func (l Lattice) Measured(weights []int, columns ...[]*big.Int) Lattice {
	n := l.Len()
	m := l.rows.Block(0, n, 0, n).Scale(dyadic.Exponents{Col: l.weights, Negate: true})
	x := dyadic.FromInts(n, len(columns), func(i, j int) *big.Int { return columns[j][i] })
	return Lattice{l.team, dyadic.Beside(m.Scale(dyadic.Exponents{Col: weights}), dyadic.Mul(l.team, m, x)), weights}
}

// Reduced returns a basis that floats take for LLL-reduced. Nothing rests on that:
// [Lattice.Log2Norms] proves its bounds for any basis.
func (l Lattice) Reduced() Lattice {
	goal := certify.NewGoal(big.NewRat(99, 100), big.NewRat(51, 100))
	r, _ := reduce.Reduce(l.team, gso.Form{M: l.rows}, reduce.Options{Goal: goal, Unproved: true}) // only Gram matrices fail
	l.rows = r.Form.M
	return l
}

// Truncated returns a reduced basis of the vectors that end after n entries.
func (l Lattice) Truncated(n int) Lattice {
	return l.clearing(n, l.rows.MaxTop()-slices.Min(l.weights[n:]))
}

// Congruent returns a reduced basis of the vectors with m·column ≡ 0 mod known·more.
// That must hold modulo known for all of l, which has the plain length.
func (l Lattice) Congruent(column []*big.Int, known, more *big.Int) Lattice {
	t, n := l.team, l.Len()
	values := dyadic.Mul(t, l.rows, dyadic.FromInts(n, 1, func(i, _ int) *big.Int { return column[i] }))
	above, below := bigint.NewDivisor(t, known), bigint.NewDivisor(t, more)
	rests := make([]*big.Int, n, n+1)
	t.For(n, func(i int) {
		q, _ := above.DivMod(t, values.Int(i, 0))
		rests[i] = below.Mod(t, q, q)
	})
	rests = append(rests, more)
	last := dyadic.FromInts(n+1, 1, func(i, _ int) *big.Int { return rests[i] })
	wider := Lattice{t, dyadic.Beside(dyadic.Stack(l.rows, dyadic.Zero(1, n)), last), make([]int, n+1)}
	return wider.clearing(n, l.rows.MaxTop()+more.BitLen()/n)
}

// clearing is Truncated, where a factor of about 2^shift is expected to make the
// later entries too heavy for all but the last rows. Once that is so, the other
// rows generate the vectors without them, since the whole is still a basis.
func (l Lattice) clearing(n, shift int) Lattice {
	size := l.Len()
	for shift = max(shift, 0) + size/16 + 8; ; shift *= 2 {
		shifts := make([]int, l.rows.Cols())
		for j := n; j < size; j++ {
			shifts[j] = shift
		}
		l.rows = l.rows.Scale(dyadic.Exponents{Col: shifts})
		if l = l.Reduced(); l.rows.Block(0, n, n, size).IsZero() {
			kept := l.rows.RowRange(0, n)
			return Lattice{l.team, dyadic.Beside(kept.Block(0, n, 0, n), kept.Block(0, n, size, kept.Cols())), l.weights[:n]}
		}
	}
}

// Row returns basis vector i, without weights or columns.
func (l Lattice) Row(i int) []*big.Int {
	m := make([]*big.Int, l.Len())
	for j, w := range l.weights {
		x := l.rows.Int(i, j)
		m[j] = x.Rsh(x, uint(w))
	}
	return m
}

// Log2Row sets sizes to about log₂ of the magnitudes in Row(i), with −∞ for zero.
func (l Lattice) Log2Row(sizes []float64, i int) {
	for j, w := range l.weights {
		sizes[j] = math.Inf(-1)
		if l.rows.Sign(i, j) != 0 {
			top := l.rows.Top(i, j)
			sizes[j] = float64(top-w) + math.Log2(math.Abs(l.rows.Float(i, j, -top)))
		}
	}
}

// Log2Norms returns proved lower bounds on log₂ of the Gram–Schmidt lengths.
func (l Lattice) Log2Norms() []float64 {
	p, _ := certify.ProfileOf(l.team, gso.Form{M: l.rows}, 0x1p-16, certify.Unlimited) // a basis cannot fail
	return lowered(p.Log2Norms, p.Error)
}

// Within returns, as polynomials, the first rows, which are proved to generate every
// vector of length at most 2^log2Bound.
func (l Lattice) Within(log2Bound float64) []zx.Poly {
	polys := make([]zx.Poly, needed(l.Log2Norms(), log2Bound))
	for i := range polys {
		polys[i] = zx.Trim(l.Row(i))
	}
	return polys
}

// Log2Least returns a proved lower bound on the length of every vector with
// m_j ≠ 0, given the result of [Lattice.Log2Norms]. No such vector lies in the
// span of the leading rows in which that entry is zero.
func (l Lattice) Log2Least(log2Norms []float64, j int) float64 {
	first := 0
	for l.rows.Sign(first, j) == 0 {
		first++
	}
	return slices.Min(log2Norms[first:])
}
