package dyadic

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/fft"
	"github.com/rooster-math/rooster/internal/fmat"
)

// transformPlan multiplies the entries as polynomials in their digits: each is
// transformed once, and each point then has a product of complex matrices.
type transformPlan struct {
	points    int
	size      int // of a digit
	aCount    int // digits
	chunkBits int // longer columns of b are cut into several
	tileRows  int // the rows of a whose values are held at once
	cost      float64
}

const (
	// heldBytes bounds the values of a that are held, for the sake of peak memory.
	heldBytes = 6 << 20
	// butterflyCost is the time of one layer on one real value, as multiplyCost.
	butterflyCost = 0.16
)

// planTransform returns the cheapest plan.
func (p *product) planTransform() transformPlan {
	rows, inner := p.a.rows, p.a.cols
	best := transformPlan{cost: math.Inf(1)}
	for points, whole := 16, false; !whole; points *= 2 {
		plan := transformPlan{points: points, size: 22}
		// A coefficient errs by less than ErrorFactor·inner·√(aCount·bCount)·2^(2·size−2),
		// where the two counts add up to at most 2·points+1.
		for fft.ErrorFactor(points, inner)*float64(inner)*float64(points+1)*fmat.Pow2(2*plan.size-2) >= 0.5 {
			plan.size--
		}
		if plan.size < 4 {
			break
		}
		plan.aCount = digitCount(p.rowWidth, plan.size)
		plan.chunkBits = (2*points+1-plan.aCount)*plan.size - 1
		if plan.chunkBits < plan.size {
			continue
		}
		chunks := 0
		whole = true
		for _, col := range p.cols {
			chunks += (col.width() + plan.chunkBits - 1) / plan.chunkBits
			whole = whole && col.width() <= plan.chunkBits
		}
		tiles := (rows*padded(inner)*points*16 + heldBytes - 1) / heldBytes
		plan.tileRows = max(6, (rows+tiles-1)/tiles)
		tiles = (rows + plan.tileRows - 1) / plan.tileRows
		columns := float64(padded(chunks))
		transforms := float64(rows*padded(inner)) + float64(tiles*inner+rows)*columns
		plan.cost = float64(points) * (2*transforms*(digitCost+butterflyCost*float64(ceilLog2(points))) +
			4*multiplyCost*float64(rows+2)*float64(inner+6)*columns)
		if !whole {
			plan.cost *= 1.1 // adding up the chunks
		}
		if plan.cost < best.cost {
			best = plan
		}
	}
	return best
}

// byTransform multiplies by the plan.
func (p *product) byTransform(plan transformPlan) Matrix {
	if p.colWidth > plan.chunkBits {
		return p.byChunks(plan)
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	inner, length := p.a.cols, plan.points*fft.Cell
	tileRows := min(plan.tileRows, p.a.rows)
	m := transformer{
		product: p, plan: plan, fft: fft.NewPlan(plan.points),
		a: scratch.Matrix(plan.points, tileRows*2*padded(inner)),
		b: scratch.Matrix(inner, length), c: scratch.Matrix(tileRows, length),
	}
	columns := p.nonzeroColumns()
	for lo := 0; lo < p.a.rows; lo += tileRows {
		hi := min(lo+tileRows, p.a.rows)
		evaluate := func() { p.team.For(hi-lo, func(i int) { m.evaluateRow(lo+i, i) }) }
		if lo == 0 {
			p.team.Both(p.allocate, evaluate)
		} else {
			evaluate()
		}
		for group := range slices.Chunk(columns, lanes) {
			from := lo
			if p.lowerOnly {
				from = max(lo, group[0])
			}
			if from >= hi {
				break
			}
			p.team.For(inner, func(l int) { m.evaluateColumns(l, group) })
			p.team.Ranges(plan.points, 16, func(first, last int) { m.multiplyPoints(first, last, from-lo, hi-lo) })
			p.team.For(hi-from, func(i int) { m.interpolate(from+i, from+i-lo, group) })
		}
	}
	return p.c
}

// transposed returns bᵀ·aᵀ for planning: it is measured, but its operands are only sizes.
func (p *product) transposed() *product {
	q := &product{
		team: p.team, a: Matrix{rows: p.b.cols, cols: p.b.rows}, b: Matrix{rows: p.a.cols, cols: p.a.rows},
		grades: make([]int, len(p.grades)), rows: p.cols, cols: p.rows, rowWidth: p.colWidth, colWidth: p.rowWidth,
	}
	for l, grade := range p.grades {
		q.grades[l] = -grade
	}
	return q
}

// byTransposes multiplies by a plan for [product.transposed].
func (p *product) byTransposes(plan transformPlan) Matrix {
	q := p.transposed()
	q.a, q.b = p.b.Transpose(), p.a.Transpose()
	return q.byTransform(plan).Transpose()
}

// byChunks cuts the columns of b into ranges of bits, multiplies by those as
// columns of their own, and adds the results.
func (p *product) byChunks(plan transformPlan) Matrix {
	starts := make([]int, len(p.cols)+1)
	for j, col := range p.cols {
		starts[j+1] = starts[j] + (col.width()+plan.chunkBits-1)/plan.chunkBits
	}
	p.b, p.bySlots = p.b.listed(), false
	chunks := p.b.blank(p.b.rows, starts[len(p.cols)])
	for l, grade := range p.grades {
		for j, e := range p.b.row(l) {
			for k := range starts[j+1] - starts[j] {
				from := p.cols[j].low + grade + k*plan.chunkBits
				chunks.row(l)[starts[j]+k] = p.b.arena.slice(e, from, from+plan.chunkBits)
			}
		}
	}
	parts := newProduct(p.team, p.a, chunks, p.grades).byTransform(plan)
	return sumOf(p.team, p.a.rows, p.b.cols, func(terms []term, i, j int) []term {
		for _, e := range parts.row(i)[starts[j]:starts[j+1]] {
			terms = append(terms, term{e, &parts.arena})
		}
		return terms
	})
}

// transformer holds the values of a tile of rows of a and of eight columns of b.
type transformer struct {
	*product
	plan transformPlan
	fft  fft.Plan
	// Row k of a is the matrix at point k; each of its rows has the real parts,
	// then the imaginary parts. Rows of b and c are cells, point after point.
	a, b, c fmat.Matrix
}

// evaluate sets cells to the transform of the first count digits in the cutter.
func (m *transformer) evaluate(cells []float64, c *cutter, count int) {
	if count < 2*m.plan.points {
		clear(cells[max(0, count-m.plan.points)*fft.Cell:])
	}
	c.write(cells, fft.Cell, 0, min(count, m.plan.points))
	c.write(cells[lanes:], fft.Cell, m.plan.points, count-m.plan.points)
	m.fft.Forward(cells)
}

// evaluateRow transforms row i of the product's a into a row of the tile.
func (m *transformer) evaluateRow(i, tileRow int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	cells, width := scratch.Values(m.plan.points*fft.Cell), padded(len(m.grades))
	c := newCutter(&scratch, m.plan.size, m.plan.aCount)
	for l := 0; l < width; l += lanes {
		m.loadRow(&c, i, l)
		m.evaluate(cells, &c, m.plan.aCount)
		for k := range m.plan.points {
			to := m.a.Row(k)[2*width*tileRow+l:]
			cell := *(*[fft.Cell]float64)(cells[k*fft.Cell:])
			*(*[lanes]float64)(to) = [lanes]float64(cell[:])
			*(*[lanes]float64)(to[width:]) = [lanes]float64(cell[lanes:])
		}
	}
}

// digitsOf returns the digits of the longest of the listed columns of b.
func (m *transformer) digitsOf(columns []int) int {
	width := 0
	for _, j := range columns {
		width = max(width, m.cols[j].width())
	}
	return digitCount(width, m.plan.size)
}

// evaluateColumns transforms row l of the listed columns of the product's b.
func (m *transformer) evaluateColumns(l int, columns []int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	count := m.digitsOf(columns)
	c := newCutter(&scratch, m.plan.size, count)
	m.loadColumns(&c, l, columns)
	m.evaluate(m.b.Row(l), &c, count)
}

// multiplyPoints computes rows [lo, hi) of the tile at the points [first, last).
func (m *transformer) multiplyPoints(first, last, lo, hi int) {
	inner, width := len(m.grades), padded(len(m.grades))
	for k := first; k < last; k++ {
		m.team.Check()
		a := fmat.Matrix{Rows: hi - lo, Cols: 2 * width, Stride: 2 * width, Data: m.a.Row(k)[2*width*lo:]}
		re, im := a.ColRange(0, inner), a.ColRange(width, width+inner)
		b, c := m.b.ColRange(k*fft.Cell, (k+1)*fft.Cell), m.c.View(lo, hi, k*fft.Cell, (k+1)*fft.Cell)
		fmat.Mul(nil, c, re, b, fmat.Set)
		fmat.Mul(nil, c.ColRange(0, lanes), im, b.ColRange(lanes, fft.Cell), fmat.Sub)
		fmat.Mul(nil, c.ColRange(lanes, fft.Cell), im, b.ColRange(0, lanes), fmat.Add)
	}
}

// interpolate stores the listed columns of row i of the product.
func (m *transformer) interpolate(i, tileRow int, columns []int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	cells, points, count := m.c.Row(tileRow), m.plan.points, m.plan.aCount+m.digitsOf(columns)-1
	m.fft.Inverse(cells)
	by := m.newJoiner(&scratch, columns, coefficients{fft.Cell, min(count, points), max(0, count-points), m.plan.size, 1 / float64(points)})
	m.store(&by, cells, i)
}
