package bkz

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// HKZ makes every b*_i a shortest vector of its projected lattice, and every
// |μ| at most 1/2, with proof.
func (b *Basis) HKZ(t *par.Team) error {
	n := b.Form.Len()
	// rest is the projection of the vectors from i on, scaled to be integral by
	// the Gram determinant of the earlier ones.
	rest, determinant := b.Form, big.NewInt(1)
	for i := range n - 1 {
		stage := fmt.Sprintf("vector %d of %d", i+1, n)
		b.report(stage, -1)
		part := New(rest, b.goal)
		part.Forecast = b.Forecast
		follow := func() {
			b.apply(t, dyadic.Assemble(n, n, dyadic.Part{Matrix: dyadic.Identity(i)}, dyadic.Part{Row: i, Col: i, Matrix: part.Transform}))
			part.Transform = dyadic.Identity(n - i)
		}
		if i > 0 {
			part.lll(t, false)
		}
		part.Prepare(t, func() float64 { return part.ShortestCost(t) })
		follow()
		l := enum.New(t, part.Form, false)
		l.Forecast, l.Progress = b.Forecast, func(fraction float64) { b.report(stage, fraction) }
		p, err := l.Least(earlier)
		if err != nil {
			return err
		}
		part.apply(t, completion(p.X))
		follow()
		rest, determinant = project(t, part.Form, determinant)
	}
	if n > 0 {
		// Lovász's condition holds for δ = 1, so this only size-reduces.
		b.lll(t, true)
	}
	return nil
}

// earlier prefers the vector that disturbs fewer basis vectors.
func earlier(a, b enum.Point) bool {
	last := func(x []int64) int {
		for len(x) > 0 && x[len(x)-1] == 0 {
			x = x[:len(x)-1]
		}
		return len(x)
	}
	if i, j := last(a.X), last(b.X); i != j {
		return i < j
	}
	return slices.Compare(a.X, b.X) < 0
}

// completion returns a unimodular matrix whose first row is ±x, which is primitive.
func completion(x []int64) dyadic.Matrix {
	n := len(x)
	rows := make([][]big.Int, n)
	for i := range rows {
		rows[i] = make([]big.Int, n)
		rows[i][i].SetInt64(1)
	}
	var term big.Int
	gather(slices.Clone(x), func(i int, q int64) {
		for j := range n {
			rows[i][j].Add(&rows[i][j], term.Mul(term.SetInt64(q), &rows[i-1][j]))
		}
	}, func(i int) { rows[i-1], rows[i] = rows[i], rows[i-1] })
	return dyadic.FromInts(n, n, func(i, j int) *big.Int { return &rows[i][j] })
}

// project takes one step of Bareiss's elimination, and returns its pivot too.
func project(t *par.Team, f gso.Form, previous *big.Int) (gso.Form, *big.Int) {
	g := f.Products(t)
	pivot := g(0, 0)
	return gso.Form{Gram: true, M: dyadic.FromInts(f.Len()-1, f.Len()-1, func(i, j int) *big.Int {
		t.Check()
		z := new(big.Int).Mul(pivot, g(i+1, j+1))
		z.Sub(z, new(big.Int).Mul(g(i+1, 0), g(j+1, 0)))
		return z.Quo(z, previous)
	})}, pivot
}
