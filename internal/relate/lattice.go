package relate

import (
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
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

// Strength is how hard [Lattice.Reduced] tries.
type Strength int

// The strengths, as Lovász factors in hundredths.
const (
	Rough  Strength = 75
	Strong Strength = 99
)

// Reduced returns a basis that floats take for LLL-reduced. Nothing rests on that:
// [Lattice.Log2Norms] proves its bounds for any basis.
func (l Lattice) Reduced(s Strength) Lattice {
	goal := certify.NewGoal(big.NewRat(int64(s), 100), big.NewRat(51, 100))
	r, _ := reduce.Reduce(l.team, gso.Form{M: l.rows}, reduce.Options{Goal: goal, Unproved: true}) // only Gram matrices fail
	l.rows = r.Form.M
	return l
}

// Truncated returns a strongly reduced basis of the vectors that end after n entries.
//
// It makes the later entries so heavy that only the last rows keep any. The
// others then generate that sublattice, since the whole is still a basis.
func (l Lattice) Truncated(n int) Lattice {
	size := l.Len()
	for heavy := l.rows.MaxTop() + size/16 + 8; ; {
		shifts := make([]int, l.rows.Cols())
		for j := n; j < size; j++ {
			shifts[j] = max(heavy-l.weights[j], 1)
		}
		l.rows = l.rows.Scale(dyadic.Exponents{Col: shifts})
		if l = l.Reduced(Strong); l.rows.Block(0, n, n, size).IsZero() {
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

// Log2Norms returns proved lower bounds on log₂ of the Gram–Schmidt lengths. A
// vector whose last nonzero coordinate in the basis is the i-th is at least as
// long as the i-th of them.
func (l Lattice) Log2Norms() []float64 {
	p, _ := certify.ProfileOf(l.team, gso.Form{M: l.rows}, 0x1p-16, certify.Unlimited) // a basis cannot fail
	for i, x := range p.Log2Norms {
		p.Log2Norms[i] = math.Nextafter(x-p.Error, math.Inf(-1))
	}
	return p.Log2Norms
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
