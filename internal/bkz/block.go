package bkz

import (
	"math"

	"github.com/rooster-math/rooster/internal/enum"
)

// The strategy for one block, set on the bkz-40 and bkz-60 benchmarks.
const (
	gain       = 0.99 // a vector is inserted if it shortens B by this factor
	maxPlain   = 20   // blocks up to this size are searched in full
	maxLoose   = 30   // larger ones only as far as their reach
	firstInner = 20   // the block sizes of preprocessing
	innerStep  = 8
	payoff     = 6 // preprocess while the search costs this many of the last tour
)

// reach is the greatest radius over the Gaussian heuristic's. Its ball holds about
// 60 vectors or more: with the 7 of a fixed 1.1, bkz-40 ends 5% steeper.
func reach(size int) float64 { return max(1.1, math.Pow(60, 2/float64(size))) }

// chance is the share of the vectors on the radius that pruning is to spare. It
// falls as short vectors grow plentiful.
func chance(size int) float64 { return min(0.5, 4/math.Pow(1.1, float64(size)/2)) }

// prunings holds the bounds for each block size. Those fitted to one block serve
// the others, whose profiles have about the same slope.
type prunings map[int][]float64

// tree returns the search for a shorter first vector in a block, without its μ.
func (p prunings) tree(b []float64) *enum.Tree {
	size := len(b)
	tr := &enum.Tree{B: b, Radius: gain * b[0]}
	if size > maxLoose {
		tr.Radius = min(tr.Radius, reach(size)*enum.Heuristic(b))
	}
	if size > maxPlain {
		if p[size] == nil {
			p[size] = tr.Pruning(chance(size))
		}
		tr.Prune = p[size]
	}
	return tr
}

// improve tries to shorten the first vector of the block [lo, hi).
func (w *window) improve(lo, hi int) {
	size := hi - lo
	w.lll(lo, hi)
	tr, nodes := w.prunings.tree(w.b[lo:hi]), 0.0
	for inner, cost := firstInner, float64(100*size*size); size > maxLoose && !w.worn; inner += innerStep {
		if nodes = tr.Forecast(); nodes < payoff*cost || inner+innerStep > size {
			break
		}
		before := w.work
		for k := lo; k < hi-1 && !w.worn; k++ {
			w.improve(k, min(k+inner, hi))
		}
		w.lll(lo, hi)
		tr, cost = w.prunings.tree(w.b[lo:hi]), 2*(w.work-before)
	}
	if !w.worn {
		w.search(tr, lo, nodes)
	}
}

// search inserts the shortest vector of a tree on the rows from lo, if it has one.
func (w *window) search(tr *enum.Tree, lo int, nodes float64) {
	size := len(tr.B)
	tr.Mu = make([][]float64, size)
	for i := range tr.Mu {
		tr.Mu[i] = w.mu(lo + i)[lo:]
	}
	x, visited := tr.Lowest(w.team, enum.Pieces(4*nodes))
	if w.work += float64(visited + int64(20*size)); x != nil {
		w.insert(lo, x)
	}
}

// tour improves the blocks that start at from or later. It returns where to go on
// if the window wore out or its work passed until, and else n.
func (w *window) tour(from, size int, until float64, report func(k int)) int {
	for k := max(from, w.free); k < w.n-1; k++ {
		report(k)
		w.improve(k, min(k+size, w.n))
		if w.sizeReduce(k, 0); w.worn {
			return k + 1
		} else if w.work > until {
			w.tidy()
			return k + 1
		}
	}
	w.tidy()
	return w.n
}
