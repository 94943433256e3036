// Package fmat is dense linear algebra in float64: row-major views, products
// and the LQ factorisation, on vector kernels.
//
// No result depends on the number of threads.
package fmat

import (
	"github.com/rooster-math/rooster/internal/heap"
	"github.com/rooster-math/rooster/internal/par"
)

// Matrix is a view of Rows×Cols values; entry (i, j) is Data[i*Stride+j].
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// line is the number of values in a cache line.
const line = 8

// StrideFor returns the stride of a new matrix with that many columns: a whole
// number of cache lines, odd for long rows so that a column spreads over all
// cache sets.
func StrideFor(cols int) int {
	lines := (cols + line - 1) / line
	if lines >= 8 {
		lines |= 1
	}
	return lines * line
}

// New returns a zero matrix.
func New(rows, cols int) Matrix {
	stride := StrideFor(cols)
	return Matrix{rows, cols, stride, heap.Make[float64](rows * stride)}
}

// Row returns row i, not a copy.
func (m *Matrix) Row(i int) []float64 {
	return m.Data[i*m.Stride : i*m.Stride+m.Cols]
}

// At returns entry (i, j).
func (m *Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// View returns rows [r0, r1) and columns [c0, c1) of m, sharing its values.
func (m *Matrix) View(r0, r1, c0, c1 int) Matrix {
	if r0 == r1 || c0 == c1 {
		return Matrix{Rows: r1 - r0, Cols: c1 - c0}
	}
	return Matrix{r1 - r0, c1 - c0, m.Stride, m.Data[r0*m.Stride+c0 : (r1-1)*m.Stride+c1]}
}

// RowRange returns rows [r0, r1) of m, sharing its values.
func (m *Matrix) RowRange(r0, r1 int) Matrix { return m.View(r0, r1, 0, m.Cols) }

// ColRange returns columns [c0, c1) of m, sharing its values.
func (m *Matrix) ColRange(c0, c1 int) Matrix { return m.View(0, m.Rows, c0, c1) }

// Clear sets m to zero.
func (m Matrix) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// SetIdentity sets the square m to the identity.
func (m Matrix) SetIdentity() {
	m.Clear()
	for i := range m.Rows {
		m.Data[i*m.Stride+i] = 1
	}
}

// Set copies from into m, which has the same sizes.
func (m Matrix) Set(from Matrix) {
	if m.Cols == m.Stride && m.Cols == from.Stride {
		copy(m.Data[:m.Rows*m.Cols], from.Data)
		return
	}
	for i := range m.Rows {
		copy(m.Row(i), from.Row(i))
	}
}

// Copy is [Matrix.Set] on several threads.
func Copy(t *par.Team, to, from Matrix) {
	const grain = Grain / 16 // a copy is that much slower than a multiply-add
	if to.Rows*to.Cols < 2*grain {
		to.Set(from)
		return
	}
	copyShared(t, to, from, 1+grain/to.Cols)
}

func copyShared(t *par.Team, to, from Matrix, grain int) {
	t.Ranges(to.Rows, grain, func(lo, hi int) { to.RowRange(lo, hi).Set(from.RowRange(lo, hi)) })
}

// SetTranspose sets m to the transpose of from, which it must not overlap.
func (m Matrix) SetTranspose(from Matrix) {
	j := 0
	for ; j+4 <= from.Rows; j += 4 {
		r0, r1, r2, r3 := from.Row(j), from.Row(j+1), from.Row(j+2), from.Row(j+3)
		for i, x := range r0 {
			to := m.Data[i*m.Stride+j:][:4]
			to[0], to[1], to[2], to[3] = x, r1[i], r2[i], r3[i]
		}
	}
	for ; j < from.Rows; j++ {
		for i, x := range from.Row(j) {
			m.Data[i*m.Stride+j] = x
		}
	}
}
