package linear

import (
	"iter"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// System is a nonsingular square matrix A, prepared for solving. Its answers are
// proved.
type System interface {
	// Solve returns a new X and d > 0 with X·A = d·B. d need not be least.
	Solve(b *intmat.Matrix) (x *intmat.Matrix, d *big.Int)
	// Volume returns |det A|. It is the faster, the larger the given divisor of that.
	Volume(divisor *big.Int) *big.Int
}

// primeTries is the number of primes that may prove unlucky before integer
// elimination takes over.
const primeTries = 8

// NewSystem prepares a, which must be nonsingular.
func NewSystem(t *par.Team, a *intmat.Matrix) System {
	if s := newTriangular(t, a); s != nil {
		return s
	}
	if bits := MaxBits(a); liftingPays(a.Rows(), bits) {
		if s := newLifting(t, a, bits); s != nil {
			return s
		}
	}
	return newBareiss(t, a)
}

// liftingPays compares lifting, which is quadratic in the entries' length, with
// integer elimination, which takes more but quasi-linear steps (BenchmarkSystem).
func liftingPays(n, bits int) bool { return n > 11 && bits/n/n < 2*n }

// Profile is the place of a nonsingular submatrix. The columns increase.
type Profile struct{ Rows, Cols []int }

// Profiles yields ever new guesses at the first independent columns of a, and at
// as many independent rows, preferring short ones. Every guess is nonsingular, so
// it bounds the rank from below. The first is almost always right, and the last
// always.
func Profiles(t *par.Team, a *intmat.Matrix) iter.Seq[Profile] {
	return func(yield func(Profile) bool) {
		order, sizes := Indices(a.Rows()), make([]int, a.Rows())
		for i := range sizes {
			for j := range a.Cols() {
				sizes[i] += a.At(i, j).BitLen()
			}
		}
		slices.SortStableFunc(order, func(i, j int) int { return sizes[i] - sizes[j] })
		profile := func(rows, cols []int) Profile {
			for k, i := range rows {
				rows[k] = order[i]
			}
			slices.Sort(rows)
			slices.Sort(cols)
			return Profile{rows, cols}
		}
		m := fmat.New(a.Rows(), a.Cols())
		for f, try := firstField, 0; try < primeTries; f, try = f.next(), try+1 {
			t.For(m.Rows, func(i int) {
				for j := range m.Cols {
					m.Row(i)[j] = f.residue(a.At(order[i], j))
				}
			})
			if e := f.eliminate(t, m, m.Cols); !yield(profile(e.rows, e.cols)) {
				return
			}
		}
		e := newBareiss(t, Pick(a, order, Indices(a.Cols())))
		yield(profile(e.rows, e.cols))
	}
}

// SolveIntegral returns X with X·A = B, which must be an integer matrix.
func SolveIntegral(t *par.Team, a, b *intmat.Matrix) *intmat.Matrix {
	x, d := NewSystem(t, a).Solve(b)
	DivideAll(t, x, d)
	return x
}

// DivideAll divides each entry of a by d.
func DivideAll(t *par.Team, a *intmat.Matrix, d *big.Int) {
	if !IsOne(d) {
		Each(t, a, func(x *big.Int) { Quo(t, x, x, d) })
	}
}

// commonDenominator scales the rows of x, of which row i stands over
// denominators[i], to one denominator, and returns it.
func commonDenominator(t *par.Team, x *intmat.Matrix, denominators []*big.Int) *big.Int {
	d := big.NewInt(1)
	for _, e := range denominators {
		if t.Check(); e.Cmp(d) != 0 {
			d = LCM(t, d, e)
		}
	}
	t.For(x.Rows(), func(i int) {
		if denominators[i].Cmp(d) != 0 {
			scale(t, x.Row(i), Quo(t, new(big.Int), d, denominators[i]))
		}
	})
	return d
}
