package polymod

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/ntt"
)

// table is a matrix of coefficients.
type table interface {
	// setRow sets a row. Different rows may be set at once.
	setRow(i int, row Poly)
	// combine sets each z[i] to the combination of the rows
	// whose factors are piece i of c.
	combine(z [][]uint64, c Poly)
}

// fitsFloat reports whether a sum of n products is exact in float64.
func (r *Ring) fitsFloat(n int) bool {
	m := float64(r.word.m)
	return r.w == 1 && m*m*float64(n) < 1<<52
}

// shortRow is the length below which a table needs no vector kernels.
const shortRow = 12

// tableCost returns the 8-byte values that a table with n columns holds for
// each entry, and the processor cycles for each term of a combination
// (BenchmarkCompose).
func (r *Ring) tableCost(n int) (values int, term float64) {
	k := ntt.Residues(r.bits, n)
	switch {
	case k == 0 || n < shortRow:
		return r.w, r.schoolbookCost(1, 0)
	case r.fitsFloat(n):
		return 1, 0.17
	}
	return k, 0.35 * float64(k)
}

func (r *Ring) newTable(rows, cols int) table {
	switch {
	case ntt.Residues(r.bits, cols) == 0 || cols < shortRow:
		return plainTable{r, rows, r.zeros(rows * cols)}
	case r.fitsFloat(rows):
		return floatTable{r, fmat.New(rows, cols)}
	}
	return residueTable{r, ntt.NewMatrix(r.target(), r.bits, rows, cols)}
}

// plainTable holds each column backwards, so that an entry of a combination is
// one coefficient of a product.
type plainTable struct {
	r    *Ring
	rows int
	data Poly
}

func (t plainTable) setRow(i int, row Poly) {
	for j := range t.r.Len(row) {
		copy(t.r.at(t.data, (j+1)*t.rows-1-i), t.r.at(row, j))
	}
}

func (t plainTable) combine(z [][]uint64, c Poly) {
	r, size := t.r, t.rows*t.r.w
	for i, row := range z {
		piece := c[i*size : min(len(c), (i+1)*size)]
		if r.w == 1 {
			for j := range row {
				row[j] = r.word.dotReversed(0, piece, t.data[(j+1)*size-len(piece):])
			}
			continue
		}
		clear(row)
		r.fork(r.schoolbookCost(float64(t.rows), 1), r.Len(row), func(j int) {
			r.addProduct(r.at(row, j), piece, t.data[j*size:][:size], t.rows-1)
		})
	}
}

// floatTable is for sums that are exact in float64.
type floatTable struct {
	r *Ring
	a fmat.Matrix
}

func (t floatTable) setRow(i int, row Poly) { toFloats(t.a.Row(i), row) }

func toFloats(z []float64, x []uint64) {
	for i, c := range x {
		z[i] = float64(int64(c))
	}
}

func (t floatTable) combine(z [][]uint64, c Poly) {
	k, word := t.a.Rows, t.r.word
	var scratch fmat.Scratch
	defer scratch.Release()
	factors, sums := scratch.Matrix(len(z), k), scratch.Matrix(len(z), t.a.Cols)
	clear(factors.Row(len(z) - 1))
	for i := range z {
		toFloats(factors.Row(i), c[i*k:min(len(c), (i+1)*k)])
	}
	fmat.Mul(t.r.team, sums, factors, t.a, fmat.Set)
	t.r.fork(float64(4*len(z)*t.a.Cols), len(z), func(i int) {
		row := z[i]
		for j, x := range sums.Row(i) {
			row[j] = word.Short(uint64(int64(x)))
		}
	})
}

// residueTable works modulo the primes of the transforms.
type residueTable struct {
	r *Ring
	a *ntt.Matrix
}

func (t residueTable) setRow(i int, row Poly) { t.a.SetRow(i, row) }

func (t residueTable) combine(z [][]uint64, c Poly) { t.a.Combine(t.r.team, z, c) }
