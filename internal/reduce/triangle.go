package reduce

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/heap"
)

// triangle stores a lower triangular matrix without its zeros.
type triangle struct {
	n      int
	values []float64
}

func identityTriangle(n int) triangle {
	t := triangle{n, heap.Make[float64](n * (n + 1) / 2)}
	for i := range n {
		t.row(i)[i] = 1
	}
	return t
}

// row returns row i up to the diagonal.
func (t triangle) row(i int) []float64 { return t.values[i*(i+1)/2:][:i+1] }

// set copies m into t.
func (t triangle) set(m fmat.Matrix) {
	for i := range t.n {
		copy(t.row(i), m.Row(i))
	}
}

// expand sets m to t times a factor.
func (t triangle) expand(m fmat.Matrix, factor float64) {
	for i := range t.n {
		row := m.Row(i)
		fmat.Scale(row[:i+1], t.row(i), factor)
		clear(row[i+1:])
	}
}

// dropLeading removes the first k rows and columns.
func (t *triangle) dropLeading(k int) {
	t.n -= k
	for i := range t.n {
		copy(t.row(i), t.row(i + k)[k:])
	}
}
