package dyadic

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Times in nanoseconds under AVX2, from BenchmarkMul. Only their ratios matter,
// and they choose between exact methods, so no result depends on them.
const (
	multiplyCost = 0.065 // a multiply-add in a matrix product
	digitCost    = 1.0   // splitting or joining one digit
)

// digitPlan cuts the entries into digits so short that a float64 product of
// digit matrices is exact. An operand of one digit may have a size of its own.
type digitPlan struct {
	aSize, bSize int
	aCount       int
	radix        int // the size of the digits that there are several of
	cost         float64
}

// planDigits returns the cheapest plan. A coefficient of the product sums
// terms = inner·min(aCount, bCount) products of magnitude at most
// 2^(aSize+bSize−2), which must not exceed 2^coefficientBits.
func (p *product) planDigits() digitPlan {
	room := func(count int) int { return coefficientBits + 2 - ceilLog2(max(1, p.a.cols)*count) }
	size := room(1) / 2
	for 2*size > room(digitCount(min(p.rowWidth, p.colWidth), size)) {
		size--
	}
	best := p.digitPlan(size, size, size)
	const leastSize = 8
	if rest := room(1) - p.rowWidth - 1; rest >= leastSize {
		best = best.orCheaper(p.digitPlan(p.rowWidth+1, rest, rest))
	}
	if rest := room(1) - p.colWidth - 1; rest >= leastSize {
		best = best.orCheaper(p.digitPlan(rest, p.colWidth+1, rest))
	}
	return best
}

func (d digitPlan) orCheaper(other digitPlan) digitPlan {
	if other.cost <= d.cost {
		return other
	}
	return d
}

func (p *product) digitPlan(aSize, bSize, radix int) digitPlan {
	aCount := digitCount(p.rowWidth, aSize)
	var bDigits, cDigits float64
	for _, col := range p.cols {
		if col.width() > 0 {
			count := digitCount(col.width(), bSize)
			bDigits, cDigits = bDigits+float64(count), cDigits+float64(count+aCount-1)
		}
	}
	rows, inner, aDigits := float64(p.a.rows), float64(p.a.cols), float64(aCount)
	// Loading and storing the sums costs as much as a few more terms.
	multiplies := rows * (inner + 6) * aDigits * bDigits
	return digitPlan{aSize, bSize, aCount, radix, multiplyCost*multiplies + digitCost*(rows*inner*aDigits+inner*bDigits+rows*cDigits)}
}

// panel is up to eight columns of b that are cut together. Digit k of its column
// j is column k·len(columns)+j of its digit matrix, so that multiplying by a
// digit of a higher weight only moves the whole result to the right.
type panel struct {
	columns     []int
	count       int // digits
	first, last int // the nonzero rows
}

// tileValues sizes a tile of sums to stay in the second cache.
const tileValues = 1 << 14

// panels groups the nonzero columns with neighbours of similar width.
func (p *product) panels(size int) []panel {
	columns := p.nonzeroColumns()
	panels := make([]panel, 0, len(columns)/lanes+1)
	for k, j := range columns {
		col := p.cols[j]
		next := panel{columns[k : k+1], digitCount(col.width(), size), col.first, col.last}
		if k > 0 {
			open := &panels[len(panels)-1]
			most, least, cols := max(open.count, next.count), min(open.count, next.count), len(open.columns)+1
			if cols <= lanes && most <= 2*least+2 {
				*open = panel{open.columns[:cols], most, min(open.first, col.first), max(open.last, col.last)}
				continue
			}
		}
		panels = append(panels, next)
	}
	return panels
}

// byDigits multiplies by the schoolbook method on matrices of digits.
func (p *product) byDigits(plan digitPlan) Matrix {
	var scratch fmat.Scratch
	defer scratch.Release()
	// Digit s of column l is column s·padded(inner)+l.
	a := scratch.Matrix(p.a.rows, plan.aCount*padded(p.a.cols))
	panels := p.panels(plan.bSize)
	if team := p.teamFor(int(min(plan.cost, 1<<30))); team != nil {
		p.shareDigits(team, plan, a, panels)
		return p.c
	}
	p.allocate()
	p.cutRows(plan, a, 0, a.Rows)
	for _, pan := range panels {
		b := scratch.Matrix(p.b.rows, pan.count*len(pan.columns)+lanes)
		p.cutPanel(plan, b, pan, pan.first, pan.last)
		p.multiplyPanel(plan, a, b, pan, 0, a.Rows)
	}
	return p.c
}

// shareDigits is the work of byDigits on several threads.
func (p *product) shareDigits(team *par.Team, plan digitPlan, a fmat.Matrix, panels []panel) {
	team.For(2, func(job int) {
		if job == 0 {
			p.allocate()
		} else {
			team.Ranges(a.Rows, 1+sharedSteps/a.Cols, func(lo, hi int) { p.cutRows(plan, a, lo, hi) })
		}
	})
	team.Ranges(len(panels), 1, func(lo, hi int) {
		for _, pan := range panels[lo:hi] {
			var scratch fmat.Scratch
			b := scratch.Matrix(p.b.rows, pan.count*len(pan.columns)+lanes)
			team.Ranges(pan.last-pan.first, 1+4*sharedSteps/b.Cols, func(lo, hi int) { p.cutPanel(plan, b, pan, pan.first+lo, pan.first+hi) })
			team.Ranges(a.Rows, 12*(1+fmat.Grain/(3*a.Cols*b.Cols)), func(lo, hi int) { p.multiplyPanel(plan, a, b, pan, lo, hi) })
			scratch.Release()
		}
	})
}

// cutRows fills rows [lo, hi) of a's digit matrix.
func (p *product) cutRows(plan digitPlan, a fmat.Matrix, lo, hi int) {
	if p.floats.Rows > 0 {
		p.cutFloats(plan, a, lo, hi)
		return
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	c := newCutter(&scratch, plan.aSize, plan.aCount)
	for i := lo; i < hi; i++ {
		for l := 0; l < p.a.cols; l += lanes {
			p.loadRow(&c, i, l)
			c.write(a.Row(i)[l:], padded(p.a.cols), 0, plan.aCount)
		}
	}
}

// cutPanel fills rows [lo, hi) of a panel's digit matrix, which has a spare cell
// at the end of each row.
func (p *product) cutPanel(plan digitPlan, b fmat.Matrix, pan panel, lo, hi int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	c := newCutter(&scratch, plan.bSize, pan.count)
	if p.bySlots {
		p.cutSlots(&c, b, pan, lo, hi)
		return
	}
	for l := lo; l < hi; l++ {
		p.loadColumns(&c, l, pan.columns)
		c.write(b.Row(l), len(pan.columns), 0, pan.count)
	}
}

// multiplyPanel computes the panel's columns in rows [lo, hi) of the product.
func (p *product) multiplyPanel(plan digitPlan, a, b fmat.Matrix, pan panel, lo, hi int) {
	if p.lowerOnly {
		lo = min(max(lo, pan.columns[0]), hi)
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	cols, count := len(pan.columns), plan.aCount+pan.count-1
	width, tileRows := pan.count*cols, 6*min(max(tileValues/(6*count*cols), 2), 8)
	sums := scratch.Matrix(min(tileRows, hi-lo), count*cols+lanes)
	by := p.newJoiner(&scratch, pan.columns, coefficients{stride: cols, lower: count, size: plan.radix, scale: 1})
	for i0 := lo; i0 < hi; i0 += tileRows {
		i1 := min(i0+tileRows, hi)
		first, last := pan.last, pan.first
		for _, row := range p.rows[i0:i1] {
			first, last = min(first, row.first), max(last, row.last)
		}
		if first, last = max(first, pan.first), min(last, pan.last); first >= last {
			continue
		}
		if plan.aCount > 1 {
			sums.View(0, i1-i0, width, count*cols).Clear()
		}
		for s, mode := 0, fmat.Set; s < plan.aCount; s, mode = s+1, fmat.Add {
			p.team.Check()
			plane := s * padded(p.a.cols)
			fmat.Mul(nil, sums.View(0, i1-i0, s*cols, s*cols+width), a.View(i0, i1, plane+first, plane+last), b.View(first, last, 0, width), mode)
		}
		for i := i0; i < i1; i++ {
			p.store(&by, sums.Row(i-i0), i)
		}
	}
}
