package fmat

import (
	"math"

	"github.com/rooster-math/rooster/internal/par"
)

// panelRows is the number of reflections that are applied together as matrix
// products (BenchmarkLQ).
const panelRows = 16

// LQ multiplies m from the right by an orthogonal matrix, by Householder's
// method, so that its first k ≤ Cols rows become lower triangular with a
// nonnegative diagonal. Each row errs by a few units in the last place of its
// own length, whose square must be in range.
//
// The first k rows must be lower triangular already in the columns before
// dense, which saves the work on those zeros.
func LQ(t *par.Team, m Matrix, k, dense int) {
	var scratch Scratch
	defer scratch.Release()
	size := min(k, panelRows)
	v, vT, mix := scratch.Matrix(size, m.Cols), scratch.Matrix(m.Cols, size), scratch.Matrix(size, size)
	for lo := 0; lo < k; lo += panelRows {
		t.Check()
		hi := min(lo+panelRows, k)
		size, from := hi-lo, max(hi, dense)
		p := panel{head: m.View(lo, m.Rows, lo, hi), tail: m.View(lo, m.Rows, from, m.Cols)}
		p.v = v.View(0, size, 0, size+p.tail.Cols)
		p.factor()
		if hi < m.Rows {
			p.vT, p.mix = vT.View(0, p.v.Cols, 0, size), mix.View(0, size, 0, size)
			p.prepare()
			p.applyBelow(t)
		}
	}
}

// panel is a few consecutive reflections. They act on the columns in head and
// tail, whose first v.Rows rows they make triangular.
type panel struct {
	head, tail Matrix
	v          Matrix // row i is the unit-led vector of reflection i: head, then tail
	tau, sign  [panelRows]float64
	// The product of the reflections is I − vT·mix·v.
	vT, mix Matrix
}

// factor finds the reflections and applies them to the panel's own rows.
func (p *panel) factor() {
	size := p.v.Rows
	for i := range size {
		copy(p.v.Row(i), p.head.Row(i))
		copy(p.v.Row(i)[size:], p.tail.Row(i))
		clear(p.tail.Row(i))
	}
	for i := range size {
		v, l := p.v.Row(i), p.head.Row(i)
		clear(l[i:])
		length := math.Sqrt(Dot(v[i:], v[i:]))
		p.sign[i] = -math.Copysign(1, v[i])
		for j := range i {
			l[j], v[j] = v[j]*p.sign[j], 0
		}
		l[i] = length
		if length == 0 {
			p.tau[i] = 0
			continue
		}
		// Whole rows keep the kernels' loads aligned with their stores.
		pivot := v[i] - p.sign[i]*length
		p.tau[i] = math.Abs(pivot) / length
		Scale(v, v, 1/pivot)
		v[i] = 1
		for j := i + 1; j < size; j++ {
			row := p.v.Row(j)
			AddScaled(row, v, -p.tau[i]*Dot(v, row))
		}
	}
}

// prepare computes vT and the upper triangular mix.
func (p *panel) prepare() {
	p.vT.SetTranspose(p.v)
	Mul(nil, p.mix, p.v, p.vT, Set)
	// Row i holds the products v_i·v_j until the rows of mix up to i are known.
	var column [panelRows]float64
	for i := range p.v.Rows {
		products := p.mix.Row(i)[:i]
		for j := range products {
			column[j] = -p.tau[i] * dotPortable(products[j:], p.mix.Row(j)[j:])
		}
		clear(products)
		column[i] = p.tau[i]
		for j := range i + 1 {
			p.mix.Row(j)[i] = column[j]
		}
	}
}

// applyBelow reflects the rows under the panel's own.
func (p panel) applyBelow(t *par.Team) {
	size := p.v.Rows
	t.Ranges(p.head.Rows-size, tileRows*(1+Grain/(2*tileRows*size*p.v.Cols)), func(lo, hi int) {
		var scratch Scratch
		defer scratch.Release()
		head, tail := p.head.RowRange(size+lo, size+hi), p.tail.RowRange(size+lo, size+hi)
		y, z := scratch.Matrix(hi-lo, size), scratch.Matrix(hi-lo, size)
		Mul(nil, y, head, p.vT.RowRange(0, size), Set)
		Mul(nil, y, tail, p.vT.RowRange(size, p.v.Cols), Add)
		Mul(nil, z, y, p.mix, Set)
		Mul(nil, head, z, p.v.ColRange(0, size), Sub)
		Mul(nil, tail, z, p.v.ColRange(size, p.v.Cols), Sub)
		for i := range head.Rows {
			Times(head.Row(i), head.Row(i), p.sign[:])
		}
	})
}
