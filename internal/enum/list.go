package enum

import (
	"cmp"
	"math/big"
	"slices"
)

// A task of a listing keeps its leaves until its turn. These bound that memory.
const (
	pieceLeaves    = 1024
	maxLeaves      = 8 * pieceLeaves
	tasksPerThread = 4
)

// listed is leaves, in the order that they were found.
type listed struct {
	x     []int64 // the coordinates of each in turn
	order []leafKey
}

type leafKey struct {
	key      uint64 // the order of the keys never contradicts that of the leaves
	distance float64
	at       int // in x
}

func (l *listed) full() bool { return len(l.order) > maxLeaves/2 }

// keyOf packs the ranks of the last coordinates, up to the first that is too large.
func keyOf(x []int64) (key uint64) {
	const bits, largest = 4, 15
	for i, shift := len(x)-1, 64-bits; i >= 0 && shift >= 0; i, shift = i-1, shift-bits {
		r := min(rank(x[i]), largest)
		if key |= uint64(r) << shift; r == largest {
			break
		}
	}
	return key
}

// addLeaf appends a part that fixes all coordinates.
func (l *listed) addLeaf(p part) {
	at := len(l.x)
	l.x, l.order = append(l.x, p.Subtree...), append(l.order, leafKey{distance: p.distance, at: at})
	slices.Reverse(l.x[at:])
}

// add appends and sorts the leaves of a walker, unless they are too many.
func (l *listed) add(w *Walker, maxNodes int64) bool {
	n, before := len(w.tree.B), len(l.order)
	free := n - len(w.subtree)
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		if w.Nodes > maxNodes || len(l.order)-before > maxLeaves {
			l.x, l.order = l.x[:before*n], l.order[:before]
			return false
		}
		for leaf := range leaves {
			at := len(l.x)
			l.x = slices.Grow(l.x, n)[:at+n]
			w.Coordinates(leaf, l.x[at:])
			l.order = append(l.order, leafKey{keyOf(l.x[at:][:free]), w.Distance(leaf), at})
		}
	}
	slices.SortFunc(l.order[before:], func(a, b leafKey) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		for i := free - 1; i >= 0; i-- {
			if x, y := l.x[a.at+i], l.x[b.at+i]; x != y {
				return cmp.Compare(rank(x), rank(y))
			}
		}
		return 0
	})
	return true
}

// leaves calls visit with the leaves of a sweep of r: in order, on the caller's
// goroutine, and until it returns false.
func (s *search) leaves(r *region, sw *sweep, visit func(t *task, x []int64, distance float64) bool) bool {
	sw.bound()
	sw.lists, sw.leafCost = true, sw.grain/pieceLeaves
	sw.gather = func(w *Walker, h *harvest) bool { return h.add(w, sw.maxNodes) }
	var due []*task
	// Rounds start small, since the reader may want only a few.
	for round, more := 1, true; more; round = min(2*round, tasksPerThread*s.team.Threads()) {
		due = due[:0]
		more = sw.run(max(1, round-sw.held()), func(t *task) { due = append(due, t) })
		for _, t := range due {
			for _, leaf := range t.order {
				s.team.Check()
				x := t.x[leaf.at:][:len(r.B)]
				if !visit(t, x, leaf.distance) {
					return false
				}
				if s.Mark != nil {
					s.reach(r, under(positionOf(x)).To)
				}
			}
			s.pass(r, sw, t)
			sw.spare = append(sw.spare, listed{t.x[:0], t.order[:0]})
		}
	}
	return true
}

// List calls yield, on the caller's goroutine and until it returns false, with
// each point of norm at most bound, in the order of their [Position]. Without a
// target it omits zero, and of ±x the one whose last nonzero coordinate is negative.
// X and Norm last only for the call.
func (l *Lattice) List(bound *big.Int, yield func(Point) bool) error {
	s := l.newSearch(bound)
	w := s.walk
	if w.Runs == nil && w.Spans != nil {
		w.Runs = make([]uint64, len(w.Spans))
	}
	take := func(p Point, span int) bool {
		more := yield(p)
		if more && w.Runs != nil {
			w.Runs[span]++
		}
		return more
	}
	if l.n == 0 {
		w.Done = !s.holdsOrigin() || take(l.Babai(), 0)
		return nil
	}
	var norm big.Int
	x := make([]int64, l.n)
	return s.regions(func(r *region) bool {
		s.announce(&r.Tree)
		var last *task
		span := 0
		return s.leaves(r, s.sweep(r, &r.Tree), func(t *task, leaf []int64, distance float64) bool {
			if t != last {
				last, span = t, firstPassing(w.Spans, slices.Concat(r.prefix, positionOf(leaf)))
			}
			clear(x[copy(x, leaf):])
			return r.norm(&norm, distance, x).Cmp(bound) > 0 || take(Point{r.origin, x, &norm}, span)
		})
	})
}

// holdsOrigin reports whether a search of rank 0 has its one point to find.
func (s *search) holdsOrigin() bool {
	return len(s.spans) > 0 && s.target && s.gram[0][0].Cmp(s.bound) <= 0
}
