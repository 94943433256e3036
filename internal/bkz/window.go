package bkz

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

const (
	// delta is Lovász's factor in floats. It leaves the certificate at 0.99 a margin.
	delta = 0.993
	// maxEntry bounds the transform. That keeps it exact, and keeps the errors in μ,
	// which grow with it, small.
	maxEntry = 0x1p36
	// swapWork is the cost of an exchange, with its size reductions, in nodes.
	swapWork = 40
)

// window is the projection of consecutive basis vectors, in floats, with the
// exact transform that has been applied to them.
type window struct {
	team     *par.Team
	prunings prunings
	first, n int
	free     int         // rows before this one keep their b*
	unit     int         // b counts 2^unit
	rows     [][]float64 // n entries of the transform, then the μ, ending in 1
	b        []float64
	bound    []float64 // on the transform's entries, by row
	worn     bool      // a step was refused, and the floats must be renewed
	changed  bool
	work     float64 // in nodes
}

func (w *window) mu(i int) []float64 { return w.rows[i][w.n:] }

// add adds q times row j to row i > j, unless that wears the window out.
func (w *window) add(i, j int, q float64) {
	bound := w.bound[i] + math.Abs(q)*w.bound[j]
	if !(bound < maxEntry) {
		w.bound[i], w.bound[j] = fmat.Bound(w.rows[i][:w.n]), fmat.Bound(w.rows[j][:w.n])
		if bound = w.bound[i] + math.Abs(q)*w.bound[j]; !(bound < maxEntry) {
			w.worn = true
			return
		}
	}
	w.bound[i] = bound
	fmat.AddScaled(w.rows[i][:w.n+j+1], w.rows[j], q)
}

// swap exchanges rows k−1 and k.
func (w *window) swap(k int) {
	j := w.n + k - 1
	upper, lower := w.rows[k-1], w.rows[k]
	mu := lower[j]
	first := w.b[k] + mu*mu*w.b[k-1]
	shrink, muNew := w.b[k]/first, mu*w.b[k-1]/first
	w.b[k-1], w.b[k] = first, w.b[k-1]*shrink
	w.rows[k-1], w.rows[k], w.bound[k-1], w.bound[k] = lower, upper, w.bound[k], w.bound[k-1]
	lower[j], lower[j+1], upper[j], upper[j+1] = 1, 0, muNew, 1
	for _, row := range w.rows[k+1:] {
		pair := row[j:][:2]
		x, y := pair[0], pair[1]
		pair[0], pair[1] = shrink*y+muNew*x, x-mu*y
	}
	w.work += swapWork
}

// sizeReduce reduces row k by the rows from lo on.
func (w *window) sizeReduce(k, lo int) {
	mu := w.mu(k)
	for j := k - 1; j >= lo; j-- {
		if math.Abs(mu[j]) > 0.501 {
			w.add(k, j, -math.RoundToEven(mu[j]))
		}
	}
}

// lll reduces the projection of the rows [lo, hi).
func (w *window) lll(lo, hi int) {
	for k := lo + 1; k < hi && !w.worn; {
		w.team.Check()
		w.sizeReduce(k, k-1)
		if mu := w.mu(k)[k-1]; w.b[k] < (delta-mu*mu)*w.b[k-1] {
			w.swap(k)
			k, w.changed = max(k-1, lo+1), true
		} else {
			w.sizeReduce(k, lo)
			k++
		}
	}
}

// tidy LLL-reduces the free rows.
func (w *window) tidy() {
	w.lll(w.free, w.n)
	for k := w.free; k < w.n && w.free > 0; k++ {
		w.sizeReduce(k, 0)
	}
}

// gather makes row 0 a divisor of the combination x of the rows, by Euclid's
// algorithm on neighbours. It destroys x.
func gather(x []int64, add func(i int, q int64), swap func(i int)) {
	for i := len(x) - 1; i > 0; i-- {
		for x[i] != 0 {
			if q := x[i-1] / x[i]; q != 0 {
				add(i, q) // q times row i−1 to row i
			}
			swap(i)
			x[i-1], x[i] = x[i], x[i-1]%x[i]
		}
	}
}

// insert makes the combination x of the rows from k on the new row k.
func (w *window) insert(k int, x []int64) {
	gather(x, func(i int, q int64) { w.add(k+i, k+i-1, float64(q)) }, func(i int) { w.swap(k + i) })
	w.changed = true
}
