package fmat

import (
	"math"

	"github.com/rooster-math/rooster/internal/par"
)

// Half returns where to cut a triangular matrix of rank n > 8 in two, so that
// the parts start on cache lines.
func Half(n int) int { return (n/2 + line - 1) / line * line }

// InvertLower sets x to the inverse of the lower triangular l.
func InvertLower(t *par.Team, x, l Matrix) {
	n := l.Rows
	if n <= line {
		for i := range n {
			row, f := x.Row(i), 1/l.At(i, i)
			clear(row)
			for j, lij := range l.Row(i)[:i] {
				addScaledPortable(row[:j+1], x.Row(j), -f*lij)
			}
			row[i] = f
		}
		return
	}
	h := Half(n)
	if t != nil && n*n*n >= 4*Grain {
		invertHalves(t, x, l, h)
	} else {
		InvertLower(nil, x.View(0, h, 0, h), l.View(0, h, 0, h))
		InvertLower(nil, x.View(h, n, h, n), l.View(h, n, h, n))
	}
	var scratch Scratch
	defer scratch.Release()
	y := scratch.Matrix(n-h, h)
	Mul(t, y, l.View(h, n, 0, h), x.View(0, h, 0, h), LowerB)
	x.View(0, h, h, n).Clear()
	x.View(h, n, 0, h).Clear()
	Mul(t, x.View(h, n, 0, h), x.View(h, n, h, n), y, Sub|LowerA)
}

func invertHalves(t *par.Team, x, l Matrix, h int) {
	cuts := [3]int{0, h, l.Rows}
	t.For(2, func(i int) {
		lo, hi := cuts[i], cuts[i+1]
		InvertLower(t, x.View(lo, hi, lo, hi), l.View(lo, hi, lo, hi))
	})
}

// Cholesky replaces the symmetric g, of which it reads the lower half, by the
// lower triangular l with l·lᵀ = g. It reports whether every pivot was positive.
func Cholesky(t *par.Team, g Matrix) bool {
	var scratch Scratch
	defer scratch.Release()
	n := g.Rows
	transposed := scratch.Matrix(n, panelRows)
	for lo := 0; lo < n; lo += panelRows {
		hi := min(lo+panelRows, n)
		above := transposed.View(0, lo, 0, hi-lo)
		above.SetTranspose(g.View(lo, hi, 0, lo))
		Mul(t, g.View(lo, n, lo, hi), g.View(lo, n, 0, lo), above, Sub)
		var inverse [panelRows]float64
		for i := lo; i < n; i++ {
			row := g.Row(i)[lo:]
			for j := range min(i, hi) - lo {
				row[j] = (row[j] - dotPortable(row[:j], g.Row(lo + j)[lo:])) * inverse[j]
			}
			if j := i - lo; i < hi {
				pivot := row[j] - dotPortable(row[:j], row)
				if !(pivot > 0) {
					return false
				}
				clear(row[j:])
				row[j] = math.Sqrt(pivot)
				inverse[j] = 1 / row[j]
			}
		}
	}
	return true
}
