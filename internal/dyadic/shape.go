package dyadic

import "github.com/rooster-math/rooster/internal/heap"

// blank returns a zero matrix that shares m's arena.
func (m *Matrix) blank(rows, cols int) Matrix {
	return Matrix{rows: rows, cols: cols, entries: heap.Make[entry](rows * cols), arena: m.arena}
}

// RowRange returns rows [r0, r1) of m.
func (m Matrix) RowRange(r0, r1 int) Matrix {
	if r0 == r1 {
		return Zero(0, m.cols) // which does not keep m alive
	}
	if m.isPacked() {
		m.arena = m.slots(r0)
	} else {
		m.entries = m.entries[r0*m.cols : r1*m.cols]
	}
	m.rows = r1 - r0
	return m
}

// Block returns rows [r0, r1) and columns [c0, c1) of m.
func (m Matrix) Block(r0, r1, c0, c1 int) Matrix {
	var buffer []entry
	b := m.blank(r1-r0, c1-c0)
	for i := range b.rows {
		copy(b.row(i), m.read(r0+i, &buffer)[c0:])
	}
	return b
}

// PickRows returns the listed rows of m, in that order.
func (m Matrix) PickRows(rows []int) Matrix {
	if m.isPacked() {
		p := newPacked(len(rows), m.cols, m.packing)
		for i, r := range rows {
			copy(p.rowSlots(i), m.rowSlots(r))
		}
		return p
	}
	p := m.blank(len(rows), m.cols)
	for i, r := range rows {
		copy(p.row(i), m.row(r))
	}
	return p
}

// PickCols returns the listed columns of m, in that order.
func (m Matrix) PickCols(cols []int) Matrix {
	var buffer []entry
	p := m.blank(m.rows, len(cols))
	for i := range m.rows {
		to, from := p.row(i), m.read(i, &buffer)
		for j, c := range cols {
			to[j] = from[c]
		}
	}
	return p
}

// Transpose returns the transpose of m.
func (m Matrix) Transpose() Matrix {
	if m.isPacked() {
		return m.packedTranspose()
	}
	t := m.blank(m.cols, m.rows)
	for i := range m.rows {
		for j, e := range m.row(i) {
			t.entries[j*m.rows+i] = e
		}
	}
	return t
}

// Symmetric returns the symmetric matrix with the lower half of m.
func (m Matrix) Symmetric() Matrix {
	m = m.listed()
	s := m.Transpose()
	for i := range m.rows {
		copy(s.row(i), m.row(i)[:i])
	}
	return s
}

// Lower returns m with zeros above the diagonal that starts in the given column.
func (m Matrix) Lower(column int) Matrix {
	var buffer []entry
	l := m.blank(m.rows, m.cols)
	for i := range m.rows {
		copy(l.row(i), m.read(i, &buffer)[:min(column+i+1, m.cols)])
	}
	return l
}

// Neg returns −m.
func (m Matrix) Neg() Matrix {
	n := m.blank(m.rows, m.cols)
	for k, e := range m.listed().entries {
		e.place ^= 1
		n.entries[k] = e
	}
	return n
}

// Exponents gives entry (i, j) the exponent Sign·(Row[i] + Col[j]) + All. A nil
// slice counts as zeros.
type Exponents struct {
	Row, Col []int
	All      int
	Negate   bool // Sign is −1 instead of 1
}

// row returns the part of the exponents that all of row i shares.
func (x *Exponents) row(i int) int { return x.All + x.signed(x.Row, i) }

// col returns the rest.
func (x *Exponents) col(j int) int { return x.signed(x.Col, j) }

// highest returns the greatest exponent in a matrix of that size.
func (x *Exponents) highest(rows, cols int) int {
	row, col := NoTop, NoTop
	for i := range rows {
		row = max(row, x.row(i))
	}
	for j := range cols {
		col = max(col, x.col(j))
	}
	return row + col
}

func (x *Exponents) signed(list []int, k int) int {
	switch {
	case list == nil:
		return 0
	case x.Negate:
		return -list[k]
	}
	return list[k]
}

// Scale returns m with each entry multiplied by 2 to its exponent.
func (m Matrix) Scale(by Exponents) Matrix {
	var buffer []entry
	s := m.blank(m.rows, m.cols)
	for i := range m.rows {
		to, row := s.row(i), by.row(i)
		for j, e := range m.read(i, &buffer) {
			shift := int32(row + by.col(j))
			to[j] = entry{e.place, e.low + shift, e.top + shift}
		}
	}
	return s
}

// Truncate returns m with each entry rounded towards zero to a multiple of 2
// to its exponent.
func (m Matrix) Truncate(at Exponents) Matrix {
	if m.isPacked() && at.highest(m.rows, m.cols) <= int(m.low) {
		return m
	}
	var buffer []entry
	t, copied := m, false
	for i := range m.rows {
		row := at.row(i)
		for j, e := range m.read(i, &buffer) {
			cut := row + at.col(j)
			if cut <= int(e.low) || e.isZero() {
				continue
			}
			if !copied {
				t, copied = m.Block(0, m.rows, 0, m.cols), true
			}
			if cut < int(e.top) {
				t.entries[i*m.cols+j] = entry{e.place + uint64(cut-int(e.low))<<1, int32(cut), e.top}
			} else {
				t.entries[i*m.cols+j] = entry{}
			}
		}
	}
	return t
}

// Part is a block of a larger matrix, with the place of its first entry.
type Part struct {
	Row, Col int
	Matrix   Matrix
}

// Assemble returns the matrix that holds copies of the parts, and zeros elsewhere.
// The nonzero entries of a later part replace those of an earlier one.
func Assemble(rows, cols int, parts ...Part) Matrix {
	bytes := 0
	for _, p := range parts {
		bytes += p.Matrix.extent().bytes
	}
	m, offset := newMatrix(rows, cols, bytes), 0
	for _, p := range parts {
		offset = m.place(p, offset)
	}
	return m
}

// place copies a part into the listed m, whose arena is free from the offset on. It returns
// the offset after that.
func (m *Matrix) place(p Part, offset int) int {
	var buffer []entry
	for i := range p.Matrix.rows {
		to := m.row(p.Row + i)[p.Col:]
		for j, e := range p.Matrix.read(i, &buffer) {
			if !e.isZero() {
				to[j] = entry{uint64(offset)<<4 | e.place&15, e.low, e.top}
				offset += copy(m.arena[offset:], p.Matrix.arena[e.addr()>>3:][:e.bytes()])
			}
		}
	}
	return offset
}

// bytes returns the number of bytes that e touches.
func (e entry) bytes() int { return (int(e.addr()&7) + int(e.top-e.low) + 7) / 8 }

// Stack returns the rows of upper, then those of lower.
func Stack(upper, lower Matrix) Matrix {
	switch {
	case upper.rows == 0:
		return lower
	case lower.rows == 0:
		return upper
	}
	return Assemble(upper.rows+lower.rows, upper.cols, Part{0, 0, upper}, Part{upper.rows, 0, lower})
}

// Beside returns the columns of left, then those of right.
func Beside(left, right Matrix) Matrix {
	return Assemble(left.rows, left.cols+right.cols, Part{0, 0, left}, Part{0, left.cols, right})
}
