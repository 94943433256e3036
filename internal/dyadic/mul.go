package dyadic

import (
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// Mul returns a·b exactly.
func Mul(t *par.Team, a, b Matrix) Matrix { return MulGraded(t, a, b, nil) }

// MulLower returns a matrix that agrees with a·b on and below the diagonal.
func MulLower(t *par.Team, a, b Matrix) Matrix {
	p := newProduct(t, a, b, nil)
	p.lowerOnly = true
	return p.run()
}

// Gram returns b·bᵀ exactly.
func Gram(t *par.Team, b Matrix) Matrix { return MulLower(t, b, b.Transpose()).Symmetric() }

// MulGraded returns a·b exactly. It is faster than [Mul] where row l of b is
// about 2^grades[l] times some row of modest numbers, and column l of a about
// 2^−grades[l] times such a column.
func MulGraded(t *par.Team, a, b Matrix, grades []int) Matrix {
	if b.isPacked() && a.rows*b.cols >= packedFrom {
		return mulPacked(t, a, b, grades)
	}
	return mulGraded(t, a, b, grades)
}

func mulGraded(t *par.Team, a, b Matrix, grades []int) Matrix {
	// Below this spread, grading saves less than one digit.
	const flat = 16
	if len(grades) == 0 || slices.Max(grades)-slices.Min(grades) < flat {
		return newProduct(t, a, b, nil).run()
	}
	plain, graded := newProduct(t, a, b, nil), newProduct(t, a, b, grades)
	if graded.cost() < plain.cost() {
		return graded.run()
	}
	return plain.run()
}

// line describes a row of a or a column of b.
type line struct {
	span            // of its bits: over 2^low, its entries are integers
	first, last int // its nonzero entries lie in [first, last)
}

func (l *line) include(e entry, index, shift int) {
	if !e.isZero() {
		l.cover(e, shift)
		l.first, l.last = min(l.first, index), index+1
	}
}

// product is a·b as a product of integer matrices. Column l of a is multiplied
// by 2^grades[l] and row l of b divided by it; then each row of a and each
// column of b is scaled to integers.
type product struct {
	team      *par.Team
	a, b      Matrix
	grades    []int
	lowerOnly bool
	byWords   bool // b is packed and not graded, so its words need no decoding

	rows, cols         []line
	rowWidth, colWidth int // the greatest
	colBits            int // the sum of the columns' widths

	c       Matrix
	offsets []int // of column j within the bytes of one row of c
}

func newProduct(t *par.Team, a, b Matrix, grades []int) *product {
	if a.cols != b.rows {
		panic("dyadic: mismatched sizes in a product")
	}
	byWords := grades == nil && b.isPacked()
	if grades == nil {
		grades = make([]int, a.cols)
	}
	lines := slices.Repeat([]line{{emptySpan, a.cols, 0}}, a.rows+b.cols)
	p := &product{team: t, a: a, b: b, grades: grades, byWords: byWords, rows: lines[:a.rows], cols: lines[a.rows:]}
	p.teamFor((a.rows+b.cols)*a.cols).For(2, func(side int) {
		if side == 0 {
			p.measureRows()
		} else {
			p.measureCols()
		}
	})
	return p
}

// sharedSteps is the number of steps of about a nanosecond that repays a thread.
const sharedSteps = 1 << 12

// teamFor returns the team, or nil for work too short to share.
func (p *product) teamFor(steps int) *par.Team {
	if steps < 2*sharedSteps {
		return nil
	}
	return p.team
}

func (p *product) measureRows() {
	var buffer []entry
	for i := range p.rows {
		row := p.rows[i]
		for l, e := range p.a.read(i, &buffer) {
			row.include(e, l, p.grades[l])
		}
		p.rows[i], p.rowWidth = row, max(p.rowWidth, row.width())
	}
}

func (p *product) measureCols() {
	if p.byWords {
		p.measureWords()
	} else {
		var buffer []entry
		for l, grade := range p.grades {
			for j, e := range p.b.read(l, &buffer) {
				p.cols[j].include(e, l, -grade)
			}
		}
	}
	for _, col := range p.cols {
		p.colWidth, p.colBits = max(p.colWidth, col.width()), p.colBits+col.width()
	}
}

// cost estimates the time of the product by digits, in nanoseconds.
func (p *product) cost() float64 { return p.planDigits().cost }

func (p *product) run() Matrix {
	p.team.Check()
	if p.rowWidth == 0 || p.colWidth == 0 {
		return Zero(p.a.rows, p.b.cols)
	}
	if max(p.rowWidth, p.colWidth) >= longBits {
		p.a, p.b, p.byWords = p.a.listed(), p.b.listed(), false
		if c, ok := p.splitUneven(); ok {
			return c
		}
	}
	digits := p.planDigits()
	if min(p.rowWidth, p.colWidth) >= longBits {
		if plan := p.planTransform(); plan.cost < digits.cost {
			return p.byTransform(plan)
		}
	}
	return p.byDigits(digits)
}

// longBits is the width below which neither a transform nor a split by widths
// ever paid in BenchmarkMul.
const longBits = 256

// allocate makes c, with a slot for each entry.
func (p *product) allocate() {
	p.offsets = make([]int, len(p.cols)+1)
	for j, col := range p.cols {
		p.offsets[j+1] = p.offsets[j]
		if col.width() > 0 {
			p.offsets[j+1] += 8 * ((p.rowWidth+col.width()+ceilLog2(p.a.cols))/64 + 1)
		}
	}
	p.c = newMatrix(p.a.rows, p.b.cols, p.a.rows*p.offsets[len(p.cols)])
}

// joiner turns coefficients into up to eight entries of a row of c.
type joiner struct {
	coefficients
	columns []int
	words   []uint64
}

func (p *product) newJoiner(scratch *fmat.Scratch, columns []int, c coefficients) joiner {
	longest := 0
	for _, j := range columns {
		longest = max(longest, p.offsets[j+1]-p.offsets[j])
	}
	return joiner{c, columns, cellsFrom(scratch, longest/8)}
}

// store makes the numbers in from the joiner's entries of row i.
func (p *product) store(by *joiner, from []float64, i int) {
	join(isa.Best(), by.words, from, by.coefficients)
	row, start, base := p.c.row(i), i*p.offsets[len(p.cols)], p.rows[i].low
	for lane, j := range by.columns {
		row[j] = p.c.arena.put(start+p.offsets[j], by.words[lane:len(by.words)-lanes+lane+1], lanes, base+p.cols[j].low)
	}
}

// loadRow puts the entries of row i of a from column l0 on in the cutter's lanes.
func (p *product) loadRow(c *cutter, i, l0 int) {
	c.reset()
	low := p.rows[i].low
	for lane, grade := range p.grades[l0:min(l0+lanes, p.a.cols)] {
		c.load(lane, p.a.arena, p.a.at(i*p.a.cols+l0+lane), low-grade)
	}
}

// loadColumns puts the listed entries of row l of b in the cutter's lanes.
func (p *product) loadColumns(c *cutter, l int, columns []int) {
	c.reset()
	row, grade := l*p.b.cols, p.grades[l]
	for lane, j := range columns {
		c.load(lane, p.b.arena, p.b.at(row+j), p.cols[j].low+grade)
	}
}

// nonzeroColumns lists the columns of b that are not zero.
func (p *product) nonzeroColumns() []int {
	columns := make([]int, 0, len(p.cols))
	for j, col := range p.cols {
		if col.width() > 0 {
			columns = append(columns, j)
		}
	}
	return columns
}

// padded rounds n up to whole cells.
func padded(n int) int { return (n + lanes - 1) / lanes * lanes }
