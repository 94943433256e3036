package enum

import (
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"
)

// Order reports whether a comes before b, which has the same norm. It must be a
// total order on the points, or without a target on the pairs ±x. It is called
// from one goroutine at a time.
type Order func(a, b Point) bool

// champion is the best point so far.
type champion struct {
	sync.Mutex
	Point
	before Order
	bound  *big.Int // at least the least norm, and at most the point's
}

// newChampion starts from Babai's point or the shortest basis vector.
func (l *Lattice) newChampion(before Order) *champion {
	c := &champion{before: before}
	if l.target {
		c.Point = l.Babai()
	} else {
		best := 0
		for i := range l.n {
			if l.gram[i][i].Cmp(&l.gram[best][best]) < 0 {
				best = i
			}
		}
		c.X, c.Norm = make([]int64, l.n), &l.gram[best][best]
		c.X[best] = 1
	}
	c.bound = new(big.Int).Set(c.Norm)
	return c
}

// offer compares a point with the best, and reports whether the bound fell.
// The caller holds the lock.
func (c *champion) offer(p Point) bool {
	if sign := p.Norm.Cmp(c.Norm); sign < 0 || sign == 0 && c.before(p, c.Point) {
		c.Point = Point{p.Origin, slices.Clone(p.X), new(big.Int).Set(p.Norm)}
	}
	if p.Norm.Cmp(c.bound) >= 0 {
		return false
	}
	c.bound.Set(p.Norm)
	return true
}

// search offers c the leaves of tr, a tree on the levels of r. The radius follows
// the bound only if tr is not pruned: then the outcome does not depend on timing.
func (r *region) search(tr *Tree, subtrees []Subtree, finished func(), c *champion) {
	var radius atomic.Uint64
	radius.Store(math.Float64bits(tr.Radius))
	tr.Each(r.lattice.team, subtrees, func(_ int, w *Walker) {
		var norm big.Int
		x, current := make([]int64, r.lattice.n), tr.Radius
		for {
			if now := math.Float64frombits(radius.Load()); now < current && tr.Prune == nil {
				w.Shrink(now)
				current = now
			}
			leaves, ok := w.Next()
			if !ok {
				break
			}
			for leaf := range leaves {
				if d := w.Distance(leaf); d <= math.Float64frombits(radius.Load()) {
					w.Coordinates(leaf, x[:len(tr.B)])
					r.norm(&norm, d, x)
					func() {
						c.Lock()
						defer c.Unlock()
						if c.offer(Point{r.origin, x, &norm}) {
							radius.Store(math.Float64bits(min(tr.Radius, r.radius(c.bound))))
						}
					}()
				}
			}
		}
		finished()
	})
}

// scout lowers the bound by pruned searches of rising radius. They cost little
// beside the full search, whose size grows with a high power of the bound. The
// full search is announced early if they take long themselves.
func (l *Lattice) scout(r *region, c *champion) {
	const scoutChance, longScout = 0.2, 1e9
	if r.Forecast() < 10*pieceNodes {
		return
	}
	tr, growth := r.Tree, 1+3/float64(len(r.B))
	tr.Radius = min(Heuristic(r.B), r.Radius)
	tr.Prune = tr.Pruning(scoutChance)
	for tr.Radius /= 16; tr.Radius < r.radius(c.bound); tr.Radius *= growth {
		nodes := tr.Forecast()
		if nodes > longScout {
			likely := *r
			likely.Radius = min(r.radius(c.bound), max(tr.Radius, Heuristic(r.B)))
			l.announce(&likely)
		}
		r.search(&tr, tr.Split(Pieces(nodes)), func() {}, c)
	}
	r.Radius = r.radius(c.bound)
}

// Least returns the first point of least norm, with proof. Without a target that
// is a shortest nonzero vector, and the rank must be positive.
func (l *Lattice) Least(before Order) (Point, error) {
	c := l.newChampion(before)
	if l.n == 0 {
		return c.Point, nil
	}
	err := l.regions(c.bound, true, func(r *region) bool {
		l.scout(r, c)
		subtrees, finished := l.plan(r)
		r.search(&r.Tree, subtrees, finished, c)
		return true
	})
	return c.Point, err
}

// Attempt is [Lattice.Least] with pruning: heuristically, it finds a least point
// with at least the probability that it returns. That is 1 only if the search
// was small enough to run in full. Unless ceiling is nil, points above it do not
// matter. There must be no target.
func (l *Lattice) Attempt(before Order, chance float64, ceiling *big.Int) (Point, float64, error) {
	c, reached := l.newChampion(before), 1.0
	if ceiling != nil && ceiling.Cmp(c.bound) < 0 {
		c.bound.Set(ceiling)
	}
	err := l.regions(c.bound, true, func(r *region) bool {
		if ceiling == nil {
			l.scout(r, c)
		}
		if r.Forecast() > 100*pieceNodes {
			r.Prune, reached = r.Pruning(chance), chance
		}
		subtrees, finished := l.plan(r)
		r.search(&r.Tree, subtrees, finished, c)
		return true
	})
	return c.Point, reached, err
}
