package bkz

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/par"
)

// HKZ makes every b*_i a shortest vector of its projected lattice, and every
// |μ| at most 1/2, with proof.
func (b *Basis) HKZ(t *par.Team) error {
	n := b.Form.Len()
	var l *enum.Lattice // the projection from vector b.fixed on, as of this version
	version, guessed := -1, false
	for b.fixed = 0; b.fixed < n-1; b.fixed++ {
		stage := fmt.Sprintf("vector %d of %d", b.fixed+1, n)
		b.report(stage, -1)
		b.Prepare(t, func() float64 { return b.ShortestCost(t, 1) })
		if !guessed && b.ShortestCost(t, 1) < maxGuess {
			guessed = true
			b.guess(t)
		}
		if version == b.version {
			l.Project()
		} else {
			l, version = enum.New(t, b.Form, false), b.version
			for range b.fixed {
				l.Project()
			}
		}
		l.Forecast, l.Progress = b.Forecast, func(fraction float64) { b.report(stage, fraction) }
		p, err := l.Least(earlier)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(p.X[1:], func(x int64) bool { return x != 0 }) {
			b.apply(t, dyadic.Assemble(n, n, dyadic.Part{Matrix: dyadic.Identity(b.fixed)}, dyadic.Part{Row: b.fixed, Col: b.fixed, Matrix: completion(p.X)}))
			b.lll(t, true)
			guessed = false
		}
	}
	if n > 0 {
		b.lll(t, true)
	}
	return nil
}

// maxGuess is the most nodes that are worth searching twice, first in floats. That
// spares the exact data from being renewed after every vector.
const maxGuess = 3e6

// guess does the rest of the work of [Basis.HKZ] without proof.
func (b *Basis) guess(t *par.Team) {
	const barely = 1 - 0x1p-30
	for _, w := range b.load(t) {
		for k := w.free; k < w.n-1 && !w.worn; k++ {
			w.lll(k, w.n)
			tr := &enum.Tree{B: w.b[k:], Radius: barely * w.b[k]}
			nodes := tr.Forecast()
			if w.worn || nodes > 100*maxGuess {
				break
			}
			w.search(tr, k, nodes)
			w.sizeReduce(k, 0)
		}
		w.tidy()
	}
	b.commit(t)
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
