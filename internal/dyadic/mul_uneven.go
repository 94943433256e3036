package dyadic

import "slices"

// splitUneven keeps a few long rows or columns from setting the width of all the
// others, by multiplying them apart. It reports false if nothing stands out.
func (p *product) splitUneven() (c Matrix, ok bool) {
	// For each row of a, each column of a and each row of b, its longest entry.
	rows, aInner, bInner := make([]int, p.a.rows), make([]int, p.a.cols), make([]int, p.a.cols)
	for i, row := range p.rows {
		rows[i] = row.width()
		for l, e := range p.a.row(i) {
			aInner[l] = max(aInner[l], int(e.top-e.low))
		}
	}
	for l := range bInner {
		for _, e := range p.b.row(l) {
			bInner[l] = max(bInner[l], int(e.top-e.low))
		}
	}
	if used, unused := partition(aInner, 0); len(unused) > 0 {
		return p.overInner(used), true
	}
	if used, unused := partition(rows, 0); len(unused) > len(used) {
		return p.byRows(used, unused), true
	}
	if long, short := fewLong(rows); long != nil {
		return p.byRows(long, short), true
	}
	cols := make([]int, len(p.cols))
	for j, col := range p.cols {
		cols[j] = col.width()
	}
	if long, short := fewLong(cols); long != nil && p.rowWidth > p.colWidth/4 {
		return p.byCols(long, short), true
	}
	for _, widths := range [][]int{aInner, bInner} {
		if long, short := fewLong(widths); long != nil {
			return Add(p.team, p.overInner(long), p.overInner(short)), true
		}
	}
	return Matrix{}, false
}

// partition returns the indices of the widths above the limit, and of the others.
func partition(widths []int, limit int) (long, short []int) {
	for i, w := range widths {
		if w > limit {
			long = append(long, i)
		} else {
			short = append(short, i)
		}
	}
	return long, short
}

// fewLong partitions the widths if most are far below the greatest, and else
// returns nil.
func fewLong(widths []int) (long, short []int) {
	most := slices.Max(widths)
	if long, short = partition(widths, most/4); most < longBits || len(short) < 2*len(long) {
		return nil, nil
	}
	return long, short
}

// overInner returns the sum of the listed terms of the product.
func (p *product) overInner(inner []int) Matrix {
	grades := make([]int, len(inner))
	for k, l := range inner {
		grades[k] = p.grades[l]
	}
	return newProduct(p.team, p.a.PickCols(inner), p.b.PickRows(inner), grades).run()
}

// byRows multiplies two sets of rows apart.
func (p *product) byRows(first, second []int) Matrix {
	c := Stack(newProduct(p.team, p.a.PickRows(first), p.b, p.grades).run(),
		newProduct(p.team, p.a.PickRows(second), p.b, p.grades).run())
	return c.PickRows(positions(first, second))
}

// byCols multiplies two sets of columns apart.
func (p *product) byCols(first, second []int) Matrix {
	c := Beside(newProduct(p.team, p.a, p.b.PickCols(first), p.grades).run(),
		newProduct(p.team, p.a, p.b.PickCols(second), p.grades).run())
	return c.PickCols(positions(first, second))
}

// positions inverts the permutation that lists first and then second.
func positions(first, second []int) []int {
	at := make([]int, len(first)+len(second))
	for k, i := range slices.Concat(first, second) {
		at[i] = k
	}
	return at
}
