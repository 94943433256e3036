package ntt

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/par"
)

// Matrix is a matrix of numbers modulo m, held as residues modulo the primes
// so that forming combinations of its rows takes few operations per entry.
type Matrix struct {
	target     *Target
	layout     Layout
	primes     []*prime // m alone if it is small
	rows, cols int      // cols in whole planes
	data       []float64
}

// Residues returns the number of values that a [Matrix] holds for each entry of
// the given bit length, or 0 if there can be no such matrix.
func Residues(size, rows int) int {
	k := primesFor(2*size + bits.Len(uint(rows)))
	switch {
	case size < primeBits:
		return 1
	case k > maxPrimes:
		return 0
	}
	return k
}

// NewMatrix returns a zero matrix modulo m, for which [Residues] is not 0.
func NewMatrix(m *Target, size, rows, cols int) *Matrix {
	k := Residues(size, rows)
	a := &Matrix{target: m, layout: Layout{k, len(m.m), 1, 1, 0}, rows: rows, cols: ceilDiv(cols, minPoints) * minPoints}
	if m.small.q != 0 {
		a.primes = []*prime{{modulus: m.small, digits: []float64{1, m.small.reduce(1 << 32)}}}
	} else {
		a.primes = firstPrimes(k)
	}
	a.data = make([]float64, len(a.primes)*rows*a.cols)
	return a
}

// strip returns the planes, one for each row, that start at a column.
func (a *Matrix) strip(prime, col int) []float64 {
	return a.data[(prime*a.cols+col)*a.rows:][:a.rows*best.width]
}

// residues returns the tight residues of x, padded with zeros to n.
func (a *Matrix) residues(x []uint64, n int) grid {
	g := newGrid(a.primes, n)
	a.layout.loadChunks(nil, g, Vector{Limbs: x, Width: a.layout.chunk}, n)
	return g
}

// SetRow sets row i to x followed by zeros. Different rows may be set at once.
func (a *Matrix) SetRow(i int, x []uint64) {
	g := a.residues(x, a.cols)
	defer g.free()
	for p := range a.primes {
		for col := 0; col < a.cols; col += best.width {
			copy(a.strip(p, col)[i*best.width:][:best.width], g.row(p, a.cols)[col:])
		}
	}
}

// Combine sets each z[i] to a combination of the rows, whose factors are the
// next numbers in c. Only the last combination may run short of factors.
func (a *Matrix) Combine(t *par.Team, z [][]uint64, c []uint64) {
	n := len(c) / a.layout.chunk
	factors := a.residues(c, ceilDiv(n, minPoints)*minPoints)
	defer factors.free()
	sums := make([]grid, len(z))
	for i := range sums {
		sums[i] = newGrid(a.primes, a.cols)
	}
	strips := a.cols / best.width
	t.Ranges(len(a.primes)*strips, ceilDiv(4*forkPoints, n*best.width), func(lo, hi int) {
		for s := lo; s < hi; s++ {
			t.Check()
			p, col := s/strips, s%strips*best.width
			strip, row := a.strip(p, col), factors.row(p, n)
			for i := range sums {
				best.dot(sums[i].row(p, a.cols)[col:], strip, row[i*a.rows:min(n, (i+1)*a.rows)], &a.primes[p].modulus)
			}
		}
	})
	if !forks(t, len(z)*len(a.primes)*a.cols) {
		t = nil
	}
	t.For(len(z), func(i int) {
		if m := &a.target.small; m.q != 0 {
			storeRow(z[i], sums[i].data, 1, m, m)
			sums[i].free()
			return
		}
		Result{sums[i], a.layout, Size{1, a.cols}}.Reduce(nil, z[i], 0, a.target)
	})
}
