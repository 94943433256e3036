package enum

import (
	"math/big"
	"slices"
)

// Order reports whether a comes before b, which has the same norm. It must be a
// total order on the points, or without a target on the pairs ±x. It is called
// from one goroutine at a time.
type Order func(a, b Point) bool

// champion is the best point so far.
type champion struct {
	Point
	before Order
	bound  *big.Int   // at least the least norm, and at most the point's
	walk   *Walk      // that keeps the point, or nil
	saved  []*big.Int // the walk's point at the start, until it is recalled
}

// newLeast starts from Babai's point or the shortest basis vector.
func (l *Lattice) newLeast(before Order) *search {
	c := &champion{before: before, walk: l.Walk}
	if l.target {
		c.Point = l.Babai()
	} else {
		best := 0
		for i := range l.n {
			if l.gram[i][i].Cmp(l.gram[best][best]) < 0 {
				best = i
			}
		}
		c.X, c.Norm = make([]int64, l.n), l.gram[best][best]
		c.X[best] = 1
	}
	c.bound = new(big.Int).Set(c.Norm)
	s := l.newSearch(c.bound)
	s.best, c.saved = c, s.walk.Best
	return s
}

// recall offers the point that the walk had found. A pruned tree depends on the
// bound that its region was built for, so that must come first. It reports whether
// the bound fell.
func (s *search) recall() (fell bool) {
	if c := s.best; c.saved != nil {
		if norm, _ := s.expand(c.saved); s.target || norm.Sign() > 0 {
			fell = c.offer(Point{c.saved, make([]int64, s.n), norm})
		}
		c.saved = nil
	}
	return fell
}

// offer compares a point with the best, and reports whether the bound fell.
func (c *champion) offer(p Point) bool {
	if sign := p.Norm.Cmp(c.Norm); sign < 0 || sign == 0 && c.before(p, c.Point) {
		if c.Point = (Point{p.Origin, slices.Clone(p.X), new(big.Int).Set(p.Norm)}); c.walk != nil {
			c.walk.Best = p.coordinates()
		}
	}
	if p.Norm.Cmp(c.bound) >= 0 {
		return false
	}
	c.bound.Set(p.Norm)
	return true
}

func (p Point) coordinates() (list []*big.Int) {
	for i, x := range p.X {
		if list = append(list, big.NewInt(x)); p.Origin != nil {
			list[i].Add(list[i], p.Origin[i])
		}
	}
	return list
}

// compete offers the champion the leaves of a sweep on the levels of r. The radius
// follows the bound only without pruning: then the outcome does not depend on timing.
func (s *search) compete(r *region, sw *sweep, handIn func(*task)) {
	offer := func(p Point) {
		sw.mu.Lock()
		defer sw.mu.Unlock()
		if s.best.offer(p) && sw.Prune == nil {
			sw.shrink(r.radius(s.bound))
		}
	}
	sw.gather = func(w *Walker, _ *harvest) bool {
		var norm big.Int
		x, current := make([]int64, s.n), sw.Radius
		for w.Nodes <= sw.maxNodes {
			if now := sw.radius(); now < current {
				w.Shrink(now)
				current = now
			}
			leaves, ok := w.Next()
			if !ok {
				return true
			}
			for leaf := range leaves {
				if d := w.Distance(leaf); d <= sw.radius() {
					w.Coordinates(leaf, x[:len(r.B)])
					offer(Point{r.origin, x, r.norm(&norm, d, x)})
				}
			}
		}
		return false
	}
	sw.all(handIn)
}

// finish searches what is left of a region.
func (s *search) finish(r *region) {
	s.announce(&r.Tree)
	sw := s.sweep(r, &r.Tree)
	s.compete(r, sw, func(t *task) { s.pass(r, sw, t) })
}

// Least returns the first point of least norm, with proof. Without a target that
// is a shortest nonzero vector, and the rank must be positive. If the walk covers
// only a part, no point of that part is better than the one returned.
func (l *Lattice) Least(before Order) (Point, error) {
	s := l.newLeast(before)
	if l.n == 0 {
		return s.best.Point, nil
	}
	if s.walk.Scout.Done {
		s.recall()
	}
	err := s.regions(func(r *region) bool {
		s.scout(r, true)
		s.finish(r)
		return true
	})
	s.recall()
	return s.best.Point, err
}

// Attempt is [Lattice.Least] with pruning: heuristically, it finds a least point
// with at least the given chance, which may be 0. It reports whether the search was
// small enough to run in full instead. Unless ceiling is nil, points above it do
// not matter. There must be no target.
func (l *Lattice) Attempt(before Order, chance float64, ceiling *big.Int) (p Point, full bool, err error) {
	s := l.newLeast(before)
	if ceiling != nil && ceiling.Cmp(s.bound) < 0 {
		s.bound.Set(ceiling)
	}
	r, err := s.top()
	if s.recall(); r == nil {
		return s.best.Point, err == nil, err
	}
	state, widest := &s.walk.Scout, r.Radius
	if ceiling == nil && !state.Done {
		s.scout(r, false)
	}
	if state.Bound == nil {
		state.Bound = new(big.Int).Set(s.bound)
	}
	r.Radius = min(widest, r.radius(state.Bound))
	if full = r.Forecast() <= 100*pieceNodes; !full && chance > 0 {
		r.Prune = r.Pruning(chance)
	}
	if full || chance > 0 {
		s.finish(r)
	}
	return s.best.Point, full, nil
}
