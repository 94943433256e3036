package enum

import (
	"math/big"
	"slices"
	"sync"
)

// A listing advances a fixed number of walkers in rounds, so that its order does
// not depend on the threads. These sizes bound its memory.
const (
	lanes       = 16
	roundLeaves = 512
	roundNodes  = 1 << 18
)

// lane is a walker and the leaves that it found in this round.
type lane struct {
	walker    *Walker
	done      bool
	x         []int64
	distances []float64
}

func (a *lane) advance(n int) {
	w := a.walker
	a.x, a.distances = a.x[:0], a.distances[:0]
	for stop := w.Nodes + roundNodes; !a.done && len(a.distances) < roundLeaves && w.Nodes < stop; {
		leaves, ok := w.Next()
		for leaf := range leaves {
			a.x, a.distances = append(a.x, make([]int64, n)...), append(a.distances, w.Distance(leaf))
			w.Coordinates(leaf, a.x[len(a.x)-n:][:len(w.tree.B)])
		}
		a.done = !ok
	}
}

// List calls yield, on the caller's goroutine and until it returns false, with
// each point of norm at most bound. Without a target it omits zero, and of ±x the
// one whose last nonzero coordinate is negative. X and Norm last only for the call.
func (l *Lattice) List(bound *big.Int, yield func(Point) bool) error {
	if l.n == 0 {
		if l.target && l.gram[0][0].Cmp(bound) <= 0 {
			yield(l.Babai())
		}
		return nil
	}
	var norm big.Int
	return l.regions(bound, false, func(r *region) bool {
		waiting, finished := l.plan(r)
		var active []*lane
		defer func() {
			for _, a := range active {
				a.walker.Release()
			}
		}()
		for len(waiting)+len(active) > 0 {
			for ; len(waiting) > 0 && len(active) < lanes; waiting = waiting[1:] {
				active = append(active, &lane{walker: NewWalker(l.team, &r.Tree, waiting[0])})
			}
			l.team.For(len(active), func(i int) { active[i].advance(l.n) })
			for _, a := range active {
				for i, d := range a.distances {
					l.team.Check()
					x := a.x[i*l.n:][:l.n]
					if r.norm(&norm, d, x).Cmp(bound) <= 0 && !yield(Point{r.origin, x, &norm}) {
						return false
					}
				}
			}
			active = slices.DeleteFunc(active, func(a *lane) bool {
				if a.done {
					a.walker.Release()
					finished()
				}
				return a.done
			})
		}
		return true
	})
}

// Shell is the number of points of one norm.
type Shell struct {
	Norm  *big.Int
	Count uint64
}

// tally counts points by the bytes of their norms.
type tally map[string]uint64

// Count returns the shells of the points that [Lattice.List] gives, by rising norm.
func (l *Lattice) Count(bound *big.Int) (shells []Shell, err error) {
	total := tally{}
	if l.n == 0 {
		err = l.List(bound, func(p Point) bool { total[string(p.Norm.Bytes())]++; return true })
	} else {
		var mu sync.Mutex
		err = l.regions(bound, false, func(r *region) bool {
			subtrees, finished := l.plan(r)
			r.Each(l.team, subtrees, func(_ int, w *Walker) {
				part := r.count(w)
				finished()
				mu.Lock()
				defer mu.Unlock()
				for norm, count := range part {
					total[norm] += count
				}
			})
			return true
		})
	}
	for key, count := range total {
		if norm := new(big.Int).SetBytes([]byte(key)); norm.Cmp(bound) <= 0 {
			shells = append(shells, Shell{norm, count})
		}
	}
	slices.SortFunc(shells, func(a, b Shell) int { return a.Norm.Cmp(b.Norm) })
	return shells, err
}

// count tallies all of a walker's leaves, even those just beyond the bound.
func (r *region) count(w *Walker) tally {
	var small [256]uint64
	var norm big.Int
	counts, x := tally{}, make([]int64, len(r.B))
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		for leaf := range leaves {
			d := w.Distance(leaf)
			if !r.sharp {
				w.Coordinates(leaf, x)
			} else if e := r.excess(d); e < int64(len(small)) {
				small[e]++
				continue
			}
			counts[string(r.norm(&norm, d, x).Bytes())]++
		}
	}
	for e, count := range small {
		if count > 0 {
			counts[string(norm.Add(norm.SetInt64(int64(e)), r.whole).Bytes())] += count
		}
	}
	return counts
}
