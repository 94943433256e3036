package dyadic

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// Times in nanoseconds under AVX2, from BenchmarkMul. Only their ratios matter,
// and they choose between exact methods, so no result depends on them.
const (
	multiplyCost = 0.065 // a multiply-add in a matrix product
	digitCost    = 1.8   // splitting or joining one digit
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
// 2^(aSize+bSize−2), so it is exact if aSize + bSize + ⌈log₂ terms⌉ ≤ 55.
func (p *product) planDigits() digitPlan {
	room := func(count int) int { return 55 - ceilLog2(max(1, p.a.cols)*count) }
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

// panel is a run of columns of b that are split together. Digit k of column
// lo+j is column k·(hi−lo)+j of its digit matrix, so that multiplying by a
// digit of a higher weight only moves the whole result to the right.
type panel struct {
	lo, hi      int
	count       int // digits
	first, last int // the nonzero rows
}

// Panels and tiles are sized to stay in the second cache.
const (
	panelCols   = 8
	panelValues = 1024
	tileValues  = 1 << 14
)

// panels groups the nonzero columns with neighbours of similar width.
func (p *product) panels(size int) []panel {
	panels := make([]panel, 0, len(p.cols)/panelCols+1)
	for j, col := range p.cols {
		if col.width() == 0 {
			continue
		}
		next := panel{j, j + 1, digitCount(col.width(), size), col.first, col.last}
		if n := len(panels); n > 0 {
			open := &panels[n-1]
			most, least := max(open.count, next.count), min(open.count, next.count)
			if open.hi == j && j-open.lo < panelCols && most*(j+1-open.lo) <= panelValues && most <= 2*least+2 {
				*open = panel{open.lo, j + 1, most, min(open.first, col.first), max(open.last, col.last)}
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
	inner := p.a.cols
	team := p.teamFor(int(min(plan.cost, 1<<30)))
	// Digit s of column l is column s·inner+l.
	a := scratch.Matrix(p.a.rows, plan.aCount*inner)
	team.For(2, func(job int) {
		if job == 0 {
			p.allocate()
			return
		}
		team.Ranges(a.Rows, 1+sharedSteps/a.Cols/2, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				to := a.Row(i)
				for l, e := range p.a.row(i) {
					p.a.arena.split(to[l:], inner, e, p.rows[i].low-p.grades[l], plan.aSize, plan.aCount)
				}
			}
		})
	})
	panels := p.panels(plan.bSize)
	team.For(len(panels), func(k int) { p.multiplyPanel(team, plan, a, panels[k]) })
	return p.c
}

func (p *product) multiplyPanel(team *par.Team, plan digitPlan, a fmat.Matrix, pan panel) {
	var scratch fmat.Scratch
	defer scratch.Release()
	cols := pan.hi - pan.lo
	b := scratch.Matrix(p.b.rows, pan.count*cols)
	team.Ranges(pan.last-pan.first, 1+sharedSteps/b.Cols, func(lo, hi int) {
		for l := pan.first + lo; l < pan.first+hi; l++ {
			to := b.Row(l)
			for j, e := range p.b.row(l)[pan.lo:pan.hi] {
				p.b.arena.split(to[j:], cols, e, p.cols[pan.lo+j].low+p.grades[l], plan.bSize, pan.count)
			}
		}
	})
	start := 0
	if p.lowerOnly {
		start = min(pan.lo, a.Rows)
	}
	count := plan.aCount + pan.count - 1
	tileRows := 6 * min(max(tileValues/(6*count*cols), 1), 8)
	team.Ranges(a.Rows-start, tileRows, func(lo, hi int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		sums := scratch.Matrix(min(tileRows, hi-lo), count*cols)
		var words [8]uint64
		join := joiner{size: plan.radix, scale: 1, words: words[:]}
		for i0 := start + lo; i0 < start+hi; i0 += tileRows {
			i1 := min(i0+tileRows, start+hi)
			first, last := pan.last, pan.first
			for _, row := range p.rows[i0:i1] {
				first, last = min(first, row.first), max(last, row.last)
			}
			if first, last = max(first, pan.first), min(last, pan.last); first >= last {
				continue
			}
			sums.View(0, i1-i0, b.Cols, sums.Cols).Clear()
			for s := range plan.aCount {
				team.Check()
				mode := fmat.Add
				if s == 0 {
					mode = fmat.Set
				}
				fmat.Mul(nil, sums.View(0, i1-i0, s*cols, s*cols+b.Cols), a.View(i0, i1, s*b.Rows+first, s*b.Rows+last), b.RowRange(first, last), mode)
			}
			for i := i0; i < i1; i++ {
				from := sums.Row(i - i0)
				for j := range cols {
					join.begin(count)
					join.feed(from[j:], cols, count)
					p.store(&join, i, pan.lo+j)
				}
			}
		}
	})
}
