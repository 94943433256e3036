package dyadic

import (
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// Mul returns a·b exactly.
func Mul(t *par.Team, a, b Matrix) Matrix { return newProduct(t, a, b, nil).run() }

// MulLower returns a matrix that agrees with a·b on and below the diagonal.
func MulLower(t *par.Team, a, b Matrix) Matrix {
	p := newProduct(t, a, b, nil)
	p.lowerOnly = true
	return p.run()
}

// Gram returns b·bᵀ exactly.
func Gram(t *par.Team, b Matrix) Matrix { return MulLower(t, b, b.Transpose()).Symmetric() }

// MulGraded returns a·b exactly, and in little room if it is large. It is faster than
// [Mul] where row l of b is about 2^grades[l] times some row of modest numbers, and
// column l of a about 2^−grades[l] times such a column.
func MulGraded(t *par.Team, a, b Matrix, grades []int) Matrix {
	return gradedProduct(t, a, b, grades).runInBlocks(NoTop)
}

// MulTruncated returns a·b, truncated to multiples of 2^low, and in little room if it is large.
func MulTruncated(t *par.Team, a, b Matrix, low int) Matrix {
	return newProduct(t, a, b, nil).runInBlocks(low)
}

// isFlat reports whether grading would save less than one digit.
func isFlat(grades []int) bool {
	const spread = 16
	return len(grades) == 0 || slices.Max(grades)-slices.Min(grades) < spread
}

// gradedProduct returns the product with those grades or with none, whichever is cheaper.
func gradedProduct(t *par.Team, a, b Matrix, grades []int) *product {
	plain := newProduct(t, a, b, nil)
	if !isFlat(grades) {
		if graded := newProduct(t, a, b, grades); graded.cost() < plain.cost() {
			return graded
		}
	}
	return plain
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
	floats    fmat.Matrix // unless it is empty, a is only its size
	grades    []int
	lowerOnly bool
	bySlots   bool // b is packed and not graded

	rows, cols         []line
	rowWidth, colWidth int // the greatest

	c       Matrix
	offsets []int // of column j within the bytes of one row of c
}

func newProduct(t *par.Team, a, b Matrix, grades []int) *product {
	return blankProduct(t, a, b, grades).measure()
}

// blankProduct returns a product that is yet to be measured.
func blankProduct(t *par.Team, a, b Matrix, grades []int) *product {
	if a.cols != b.rows {
		panic("dyadic: mismatched sizes in a product")
	}
	bySlots := grades == nil && b.isPacked()
	if grades == nil {
		grades = make([]int, a.cols)
	}
	lines := slices.Repeat([]line{{emptySpan, a.cols, 0}}, a.rows+b.cols)
	return &product{team: t, a: a, b: b, grades: grades, bySlots: bySlots, rows: lines[:a.rows], cols: lines[a.rows:]}
}

// measure describes the rows and columns, and returns p.
func (p *product) measure() *product {
	if p.floats.Rows > 0 {
		p.measureFloats()
		p.measureCols()
	} else {
		p.teamFor((p.a.rows+p.b.cols)*p.a.cols).Both(p.measureRows, p.measureCols)
	}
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
	if p.bySlots {
		p.measureSlots()
	} else {
		var buffer []entry
		for l, grade := range p.grades {
			for j, e := range p.b.read(l, &buffer) {
				p.cols[j].include(e, l, -grade)
			}
		}
	}
	for _, col := range p.cols {
		p.colWidth = max(p.colWidth, col.width())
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
		p.a, p.b, p.bySlots = p.a.listed(), p.b.listed(), false
		if c, ok := p.splitUneven(); ok {
			return c
		}
	}
	digits := p.planDigits()
	if min(p.rowWidth, p.colWidth) >= longBits {
		plan := p.planTransform()
		// Only the columns of b are cut in chunks, and they fill the lanes. So a long a with
		// a narrow b is better transposed (knap-40x400000).
		const clearGain = 0.8
		if other := p.transposed().planTransform(); !p.lowerOnly && other.cost < clearGain*min(plan.cost, digits.cost) {
			return p.byTransposes(other)
		}
		if plan.cost < digits.cost {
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
		p.offsets[j+1] = p.offsets[j] + p.slotBytes(col)
	}
	p.c = newMatrix(p.a.rows, p.b.cols, p.a.rows*p.offsets[len(p.cols)])
}

// slotBytes returns the room that an entry in that column needs if nothing cancels.
func (p *product) slotBytes(col line) int {
	if col.width() == 0 {
		return 0
	}
	return 8 * ((p.rowWidth+col.width()+ceilLog2(p.a.cols))/64 + 1)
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
