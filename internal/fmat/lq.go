package fmat

import (
	"math"

	"github.com/rooster-math/rooster/internal/par"
)

// panelRows is the number of reflections that are applied together as matrix
// products (BenchmarkLQ).
const panelRows = 16

// LQ multiplies m, which has Rows ≤ Cols, from the right by an orthogonal matrix, by
// Householder's method, so that it becomes lower triangular with a nonnegative
// diagonal. Each row errs by a few units in the last place of its own length, whose
// square must be in range.
//
// The rows must be lower triangular already in the columns before dense, which saves
// the work on those zeros.
func LQ(t *par.Team, m Matrix, dense int) {
	var scratch Scratch
	defer scratch.Release()
	if m.Rows <= panelRows {
		p := panel{room: scratch.Values(m.Rows * StrideFor(m.Cols))}
		p.factor(m, 0, dense)
		return
	}
	width := min(m.Cols, panelRows+m.Cols-dense)
	triangularize(t, m, dense, []panel{newPanel(&scratch, width), newPanel(&scratch, width)}, false)
}

// Reflections keeps the orthogonal matrix of an [LQ], for other rows.
type Reflections struct {
	panels []panel
	signs  []float64
}

// Factor is [LQ] of the square m. The first call takes room from the scratch, and later
// ones need an m of the same size.
func (q *Reflections) Factor(t *par.Team, scratch *Scratch, m Matrix) {
	if n := m.Rows; q.panels == nil {
		q.panels, q.signs = make([]panel, (n+panelRows-1)/panelRows), scratch.Values(n)
		for i := range q.panels {
			q.panels[i] = newPanel(scratch, n-i*panelRows)
		}
	}
	triangularize(t, m, 0, q.panels, true)
	for i := range q.panels {
		copy(q.signs[i*panelRows:], q.panels[i].sign[:])
	}
}

// Apply multiplies rows by the orthogonal matrix of the last Factor.
func (q *Reflections) Apply(rows Matrix) {
	var scratch Scratch
	defer scratch.Release()
	y := scratch.Matrix(rows.Rows, panelRows)
	for i := range q.panels {
		q.panels[i].reflect(rows, y)
	}
	for i := range rows.Rows {
		Times(rows.Row(i), rows.Row(i), q.signs)
	}
}

// triangularize is [LQ] with the panels used in turn. Finding a panel is serial work, so
// it overlaps the application of the one before.
func triangularize(t *par.Team, m Matrix, dense int, panels []panel, prepareLast bool) {
	find := func(k int) {
		p := &panels[k%len(panels)]
		if p.factor(m, k*panelRows, dense); p.hi < m.Rows || prepareLast {
			p.prepare()
		}
	}
	find(0)
	for k := 1; k*panelRows < m.Rows; k++ {
		p := &panels[(k-1)%len(panels)]
		next := min(p.hi+panelRows, m.Rows)
		size := tileRows * max(4, Grain/(2*tileRows*panelRows*p.v.Cols))
		if (m.Rows-next)*panelRows*p.v.Cols < Grain {
			t.Check()
			p.apply(m.RowRange(p.hi, m.Rows))
			find(k)
			continue
		}
		t.Parts(1+(m.Rows-next+size-1)/size, func(i int) {
			if i > 0 {
				p.apply(m.RowRange(next+(i-1)*size, min(next+i*size, m.Rows)))
				return
			}
			p.apply(m.RowRange(p.hi, next))
			find(k)
		})
	}
}

// panel is the reflections that make the rows [lo, hi) triangular. They act on the
// columns [lo, hi), the head, and on those from tail on.
type panel struct {
	lo, hi, tail int
	room         []float64 // for v and w
	// The product of the reflections is I − w·v. Row i of v is the unit-led vector of
	// reflection i: head, then tail.
	v, w      Matrix
	tau, sign [panelRows]float64
}

// newPanel returns a panel that may act on up to that many columns.
func newPanel(scratch *Scratch, width int) panel {
	return panel{room: scratch.Values(panelRows * (StrideFor(width) + width))}
}

// factor finds the reflections for the rows from lo on, and applies them to those rows.
func (p *panel) factor(m Matrix, lo, dense int) {
	p.lo, p.hi = lo, min(lo+panelRows, m.Rows)
	p.tail = max(p.hi, dense)
	size := p.hi - lo
	width := size + m.Cols - p.tail
	p.v = Matrix{size, width, StrideFor(width), p.room}
	for i := range size {
		row := m.Row(lo + i)
		copy(p.v.Row(i), row[lo:p.hi])
		copy(p.v.Row(i)[size:], row[p.tail:])
		clear(row[p.tail:])
	}
	for i := range size {
		v, l := p.v.Row(i), m.Row(lo + i)[lo:p.hi]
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

// prepare computes w, as vᵀ times an upper triangular mix.
func (p *panel) prepare() {
	var scratch Scratch
	defer scratch.Release()
	size, width := p.v.Rows, p.v.Cols
	vT, mix := scratch.Matrix(width, size), scratch.Matrix(size, size)
	vT.SetTranspose(p.v)
	Mul(nil, mix, p.v, vT, Set)
	// Row i holds the products v_i·v_j until the rows of mix up to i are known.
	var column [panelRows]float64
	for i := range size {
		products := mix.Row(i)[:i]
		for j := range products {
			column[j] = -p.tau[i] * dotPortable(products[j:], mix.Row(j)[j:])
		}
		clear(products)
		column[i] = p.tau[i]
		for j := range i + 1 {
			mix.Row(j)[i] = column[j]
		}
	}
	p.w = Matrix{width, size, panelRows, p.room[size*p.v.Stride:]}
	Mul(nil, p.w, vT, mix, Set)
}

// apply does to later rows what factor did to the panel's own.
func (p *panel) apply(rows Matrix) {
	var scratch Scratch
	defer scratch.Release()
	p.reflect(rows, scratch.Matrix(rows.Rows, panelRows))
	for i := range rows.Rows {
		head := rows.Row(i)[p.lo:p.hi]
		Times(head, head, p.sign[:])
	}
}

// reflect is apply but for the signs of the head. It overwrites y.
func (p *panel) reflect(rows, y Matrix) {
	size := p.v.Rows
	if y = y.ColRange(0, size); p.tail == p.hi {
		rows = rows.ColRange(p.lo, rows.Cols)
		Mul(nil, y, rows, p.w, Set)
		Mul(nil, rows, y, p.v, Sub)
		return
	}
	head, tail := rows.ColRange(p.lo, p.hi), rows.ColRange(p.tail, rows.Cols)
	Mul(nil, y, head, p.w.RowRange(0, size), Set)
	Mul(nil, y, tail, p.w.RowRange(size, p.v.Cols), Add)
	Mul(nil, head, y, p.v.ColRange(0, size), Sub)
	Mul(nil, tail, y, p.v.ColRange(size, p.v.Cols), Sub)
}
