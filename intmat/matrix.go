// Package intmat provides exact integer matrices. Rows are the vectors.
package intmat

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/heap"
)

// ErrShape reports rows of unequal length, or operands whose sizes do not fit.
var ErrShape = errors.New("mismatched sizes")

// Matrix is a dense matrix of integers. Either size may be zero, and the zero
// value is the 0×0 matrix. Any number of goroutines may read a Matrix at once.
type Matrix struct {
	rows, cols int
	entries    []big.Int
}

// New returns the rows×cols zero matrix. It panics on a negative size.
func New(rows, cols int) *Matrix {
	if rows < 0 || cols < 0 {
		panic("intmat: negative size")
	}
	return &Matrix{rows, cols, heap.Make[big.Int](rows * cols)}
}

// Identity returns the n×n identity matrix.
func Identity(n int) *Matrix {
	m := New(n, n)
	for i := range n {
		m.At(i, i).SetInt64(1)
	}
	return m
}

// FromRows copies rows into a new matrix. Ragged rows give [ErrShape].
func FromRows(rows [][]*big.Int) (*Matrix, error) {
	return fromRows(rows, (*big.Int).Set)
}

// FromInt64 is [FromRows] for machine integers.
func FromInt64(rows [][]int64) (*Matrix, error) {
	return fromRows(rows, (*big.Int).SetInt64)
}

func fromRows[T int64 | *big.Int](rows [][]T, set func(*big.Int, T) *big.Int) (*Matrix, error) {
	if len(rows) == 0 {
		return New(0, 0), nil
	}
	m := New(len(rows), len(rows[0]))
	for i, row := range rows {
		if len(row) != m.cols {
			return nil, fmt.Errorf("%w: row %d has %d entries where %d were expected", ErrShape, i+1, len(row), m.cols)
		}
		for j, x := range row {
			set(m.At(i, j), x)
		}
	}
	return m, nil
}

// Rows returns the number of rows.
func (m *Matrix) Rows() int { return m.rows }

// Cols returns the number of columns.
func (m *Matrix) Cols() int { return m.cols }

// At returns the entry in row i and column j, counted from 0. It is the
// matrix's own integer: setting it changes the matrix.
func (m *Matrix) At(i, j int) *big.Int {
	return &m.entries[i*m.cols : (i+1)*m.cols : (i+1)*m.cols][j]
}

// Row returns the entries of row i. As with [Matrix.At], they are not copies.
func (m *Matrix) Row(i int) []*big.Int {
	row := make([]*big.Int, m.cols)
	for j := range row {
		row[j] = m.At(i, j)
	}
	return row
}

// Clone returns a copy of m that shares nothing with it.
func (m *Matrix) Clone() *Matrix {
	c := New(m.rows, m.cols)
	for i := range m.entries {
		c.entries[i].Set(&m.entries[i])
	}
	return c
}

// Transpose returns the transpose of m as a new matrix.
func (m *Matrix) Transpose() *Matrix {
	t := New(m.cols, m.rows)
	for i := range m.rows {
		for j := range m.cols {
			t.At(j, i).Set(m.At(i, j))
		}
	}
	return t
}

// Equal reports whether m and o have the same sizes and entries.
func (m *Matrix) Equal(o *Matrix) bool {
	if m.rows != o.rows || m.cols != o.cols {
		return false
	}
	for i := range m.entries {
		if m.entries[i].Cmp(&o.entries[i]) != 0 {
			return false
		}
	}
	return true
}

// String returns m on one line, as in [[1 2] [3 4]].
func (m *Matrix) String() string {
	rows := make([][]*big.Int, m.rows)
	for i := range rows {
		rows[i] = m.Row(i)
	}
	return fmt.Sprint(rows)
}
