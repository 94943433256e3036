package linear

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/prime"
)

// Residues modulo primes below 2^primeBits are floats of magnitude at most
// p/2 + 2, so a sum of depth products and one more residue is below 2^53: exact.
const (
	primeBits = 23
	depth     = 256
	// supplyBits is less than the logarithm of the product of those primes.
	supplyBits = 10_000_000
)

// field is the integers modulo an odd prime below 2^primeBits.
type field int64

// firstField has the largest prime.
const firstField field = 1<<primeBits - 15

// next returns the field of the next smaller prime.
func (f field) next() field {
	for f -= 2; !prime.Is(uint64(f)); {
		f -= 2
	}
	return f
}

// centre returns the residue of least magnitude.
func (f field) centre(x int64) float64 {
	p := int64(f)
	return float64((x%p+p+p/2)%p - p/2)
}

// inverse returns 1/x, for x ≢ 0.
func (f field) inverse(x int64) int64 {
	a, b, u, v := int32(f), int32(x%int64(f)+int64(f)), int32(0), int32(1)
	for b != 0 {
		q := a / b
		a, b, u, v = b, a-q*b, v, u-q*v
	}
	return int64(u)
}

// divide replaces the integers x, below 2^53, by residues, and sets the quotients.
func (f field) divide(quotients, x []float64) {
	fmat.Split(quotients, quotients[len(x):cap(quotients)], x, 1/float64(f))
	fmat.AddScaled(x, quotients, -float64(f))
}

// quotientsFor returns storage for [field.divide] on n values.
func quotientsFor(scratch *fmat.Scratch, n int) []float64 { return scratch.Values(2 * n)[:n] }

func (f field) reduce(m fmat.Matrix) {
	var scratch fmat.Scratch
	defer scratch.Release()
	quotients := quotientsFor(&scratch, m.Cols)
	for i := range m.Rows {
		f.divide(quotients, m.Row(i))
	}
}

// mul adds a·b to c, or subtracts it.
func (f field) mul(t *par.Team, c, a, b fmat.Matrix, mode fmat.Mode) {
	for lo := 0; lo < a.Cols; lo += depth {
		hi := min(lo+depth, a.Cols)
		fmat.Mul(t, c, a.ColRange(lo, hi), b.RowRange(lo, hi), mode)
		f.reduce(c)
	}
}

// echelon is Gauss–Jordan elimination by matrix products. Each row in turn takes
// its first nonzero entry as pivot, so the pivots lie in the first independent
// rows and in the first independent columns.
type echelon struct {
	field
	team       *par.Team
	m          fmat.Matrix
	width      int   // the columns that may hold pivots
	rows, cols []int // of the pivots; row k of m ends up with pivot k
	product    int64 // of the pivots
}

func (f field) eliminate(t *par.Team, m fmat.Matrix, width int) *echelon {
	e := &echelon{field: f, team: t, m: m, width: width, product: 1}
	if m.Rows > 0 && width > 0 {
		e.run(0, m.Rows)
	}
	return e
}

// run takes in rows [lo, hi), which are zero in the columns of earlier pivots.
func (e *echelon) run(lo, hi int) {
	if hi-lo == 1 {
		e.take(lo)
		return
	}
	e.team.Check()
	mid, first := (lo+hi)/2, len(e.cols)
	e.run(lo, mid)
	second := len(e.cols)
	if second == e.width {
		return
	}
	e.clear(mid, hi, first, second)
	e.run(mid, hi)
	e.clear(first, second, second, len(e.cols))
}

func (e *echelon) take(i int) {
	row := e.m.Row(i)
	for j, x := range row[:e.width] {
		if x != 0 {
			k := len(e.cols)
			fmat.Scale(e.m.Row(k), row, e.centre(e.inverse(int64(x))))
			e.reduce(e.m.RowRange(k, k+1))
			e.rows, e.cols, e.product = append(e.rows, i), append(e.cols, j), e.product*int64(x)%int64(e.field)
			return
		}
	}
}

// clear makes rows [lo, hi) zero in the columns of pivots [from, to).
func (e *echelon) clear(lo, hi, from, to int) {
	if lo == hi || from == to {
		return
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	factors, start := scratch.Matrix(hi-lo, to-from), math.MaxInt
	for _, j := range e.cols[from:to] {
		start = min(start, j&^7) // the pivots' rows are zero before it
	}
	for i := range factors.Rows {
		row, picked := e.m.Row(lo+i), factors.Row(i)
		for k, j := range e.cols[from:to] {
			picked[k] = row[j]
		}
	}
	e.mul(e.team, e.m.View(lo, hi, start, e.m.Cols), factors, e.m.View(from, to, start, e.m.Cols), fmat.Sub)
}

// determinant returns that of a square matrix.
func (e *echelon) determinant() int64 {
	if len(e.cols) < e.width {
		return 0
	}
	det, cols := e.product, append([]int(nil), e.cols...)
	for i := range cols {
		for j := cols[i]; j != i; j = cols[i] {
			cols[i], cols[j], det = cols[j], j, -det
		}
	}
	return det
}
