package normalform

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/intmat"
)

// fewRelations reports whether completing a matrix to a square one finds the
// relations among its rows faster than reducing them all (BenchmarkKernel).
func fewRelations(rows, rank int) bool { return rows-rank <= rank/4 }

// completed returns the columns of the profile, followed by a unit column for each
// row outside it. That is nonsingular, and the transform to its Hermite form is one
// for a's, with a basis of the relations among those columns below.
func completed(a *intmat.Matrix, p linear.Profile) *intmat.Matrix {
	m, r := a.Rows(), len(p.Cols)
	square := intmat.New(m, m)
	place(square, linear.Pick(a, linear.Indices(m), p.Cols), linear.Indices(m), linear.Indices(r))
	for k, i := range linear.Others(m, p.Rows) {
		square.At(i, r+k).SetInt64(1)
	}
	return square
}

// completedTransform returns the rows of that transform from the given one on.
func completedTransform(t *par.Team, a *intmat.Matrix, p linear.Profile, from int) *intmat.Matrix {
	square := completed(a, p)
	h, _ := nonsingular(t, square, linear.NewSystem(t, linear.Transpose(square)))
	return linear.SolveIntegral(t, square, linear.RowRange(h, from, h.Rows()))
}

// lll returns a basis of the lattice of a's rows, proved (0.99, 0.51)-reduced.
func lll(t *par.Team, a *intmat.Matrix, transform bool) reduce.Result {
	goal := certify.NewGoal(big.NewRat(99, 100), big.NewRat(51, 100))
	r, err := reduce.Reduce(t, gso.Form{M: linear.ToDyadic(a)}, reduce.Options{Goal: goal, Transform: transform})
	if err != nil {
		panic(err) // only a Gram matrix can be refused
	}
	return r
}

// reduced returns an LLL-reduced basis of the lattice of independent rows.
func reduced(t *par.Team, basis *intmat.Matrix) *intmat.Matrix {
	if basis.Rows() == 0 {
		return basis
	}
	return linear.FromDyadic(lll(t, basis, false).Form.M)
}

// kernel finds the relations among the columns of a profile. They include the
// kernel, and are the kernel if they hold in the other columns too.
func kernel(t *par.Team, a *intmat.Matrix) *intmat.Matrix {
	m := a.Rows()
	for p := range linear.Profiles(t, a) {
		var k *intmat.Matrix
		switch r := len(p.Rows); {
		case r == m:
			return intmat.New(0, m)
		case r == 0:
			k = intmat.Identity(m)
		case fewRelations(m, r):
			k = reduced(t, completedTransform(t, a, p, r))
		default:
			k = reduced(t, linear.FromDyadic(lll(t, linear.Pick(a, linear.Indices(m), p.Cols), true).Kernel))
		}
		if linear.MaxBits(linear.Mul(t, k, linear.Pick(a, linear.Indices(m), linear.Others(a.Cols(), p.Cols)))) == 0 {
			return k
		}
	}
	panic("normalform: the exact rank profile was refuted")
}

// hermiteWithTransform leaves the transform to be size-reduced by the caller.
func hermiteWithTransform(t *par.Team, a *intmat.Matrix) *HermiteForm {
	h, p := hermite(t, a)
	m, r := a.Rows(), h.Rows()
	pivots, block := linear.Pick(h, linear.Indices(r), p.Cols), linear.Pick(a, linear.Indices(m), p.Cols)
	var u, k *intmat.Matrix
	switch {
	case r == m:
		u, k = linear.SolveIntegral(t, block, pivots), intmat.New(0, m)
	case r == 0:
		u, k = intmat.New(0, m), intmat.Identity(m)
	case fewRelations(m, r):
		both := completedTransform(t, a, p, 0)
		u, k = linear.RowRange(both, 0, r), reduced(t, linear.RowRange(both, r, m))
	default:
		basis := lll(t, block, true)
		u = linear.Mul(t, linear.SolveIntegral(t, linear.FromDyadic(basis.Form.M), pivots), linear.FromDyadic(basis.Transform))
		k = reduced(t, linear.FromDyadic(basis.Kernel))
	}
	return &HermiteForm{Basis: h, Rank: r, Transform: u, Kernel: k}
}

// independentRows returns a basis of the rows' lattice by the cheapest means, its
// transform and the reduced kernel.
func independentRows(t *par.Team, a *intmat.Matrix) (basis, u, k *intmat.Matrix) {
	m, r := a.Rows(), 0
	for p := range linear.Profiles(t, a) {
		r = len(p.Rows) // a lower bound, which only picks the method
		break
	}
	switch {
	case r == m:
		return a, intmat.Identity(m), intmat.New(0, m)
	case r == 0 || fewRelations(m, r):
		h := hermiteWithTransform(t, a)
		return h.Basis, h.Transform, h.Kernel
	}
	result := lll(t, a, true)
	return linear.FromDyadic(result.Form.M), linear.FromDyadic(result.Transform), reduced(t, linear.FromDyadic(result.Kernel))
}

// sizeReduced subtracts from each row of u the combination of the reduced basis k
// that leaves it size-reduced.
func sizeReduced(t *par.Team, u, k *intmat.Matrix) *intmat.Matrix {
	if k.Rows() == 0 {
		return u
	}
	// A batch costs about the cube of its rows and k's together.
	batch, rows := max(k.Rows(), 8), linear.Indices(u.Rows())
	result := intmat.New(u.Rows(), u.Cols())
	t.For((len(rows)+batch-1)/batch, func(i int) {
		lo, hi := i*batch, min((i+1)*batch, len(rows))
		place(result, sizeReducedBatch(t, linear.RowRange(u, lo, hi), k), rows[lo:hi], linear.Indices(u.Cols()))
	})
	return result
}

// sizeReducedBatch gives each row of u a heavy coordinate of its own. The basis that
// results from putting them after k lacks only size reduction, so that is all that
// LLL does.
func sizeReducedBatch(t *par.Team, u, k *intmat.Matrix) *intmat.Matrix {
	r, c, m := u.Rows(), k.Rows(), u.Cols()
	weight := new(big.Int).Lsh(big.NewInt(1), uint(max(linear.MaxBits(u), linear.MaxBits(k))+32))
	basis := intmat.New(c+r, m+r)
	place(basis, linear.Stack(k, u), linear.Indices(c+r), linear.Indices(m))
	for i := range r {
		basis.At(c+i, m+i).Set(weight)
	}
	lower := linear.RowRange(reduced(t, basis), c, c+r)
	// LLL is free to reorder and negate rows, which the heavy coordinates record.
	rows, cols := linear.Indices(r), linear.Indices(m+r)
	order := linear.Pick(lower, rows, cols[m:])
	linear.DivideAll(t, order, weight)
	return linear.Mul(t, linear.SolveIntegral(t, order, intmat.Identity(r)), linear.Pick(lower, rows, cols[:m]))
}
