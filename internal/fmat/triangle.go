package fmat

import "github.com/rooster-math/rooster/internal/heap"

// Triangle stores a lower triangular matrix of rank N without its zeros.
type Triangle struct {
	N      int
	values []float64
}

// NewTriangle returns a zero triangle.
func NewTriangle(n int) Triangle { return Triangle{n, heap.Make[float64](n * (n + 1) / 2)} }

// Triangle returns a triangle with arbitrary contents.
func (s *Scratch) Triangle(n int) Triangle { return Triangle{n, s.Values(n * (n + 1) / 2)} }

// Row returns row i up to the diagonal, not a copy.
func (t Triangle) Row(i int) []float64 { return t.values[i*(i+1)/2:][:i+1] }

// Set copies the lower half of m.
func (t Triangle) Set(m Matrix) {
	for i := range t.N {
		copy(t.Row(i), m.Row(i))
	}
}

// Get sets m to the block of t that starts in entry (first, first).
func (t Triangle) Get(m Matrix, first int) {
	for i := range m.Rows {
		to := m.Row(i)
		clear(to[copy(to, t.Row(first + i)[first:]):])
	}
}

// DropLeading removes the first k rows and columns.
func (t *Triangle) DropLeading(k int) {
	t.N -= k
	for i := range t.N {
		copy(t.Row(i), t.Row(i + k)[k:])
	}
}
