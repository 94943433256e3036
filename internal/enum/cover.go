package enum

import (
	"math"
	"math/big"
	"slices"
)

// maxRise is the most bits by which B may rise within one tree that has a target.
// Beyond it, the margin of the long levels would span many points of the short.
const maxRise = 20

// cut returns the first level of the tree that ends below hi. It cuts at the
// cleanest gaps, where few nodes cross.
func (l *Lattice) cut(hi int) (lo int) {
	for {
		rise, low := 0, math.MaxInt
		for _, b := range l.norms[lo:hi] {
			low = min(low, log2(b))
			rise = max(rise, log2(b)-low)
		}
		if rise <= maxRise {
			return lo
		}
		best, widest := 0, math.MinInt
		for s := lo + 1; s < hi; s++ {
			before, after := math.MinInt, math.MaxInt
			for _, b := range l.norms[lo:s] {
				before = max(before, log2(b))
			}
			for _, b := range l.norms[s:hi] {
				after = min(after, log2(b))
			}
			if after-before > widest {
				best, widest = s, after-before
			}
		}
		lo = best
	}
}

// breaks returns the first levels of all trees but the lowest.
func (l *Lattice) breaks() []int {
	list := []int{}
	for lo := l.n; l.target; list = append(list, lo) {
		if lo = l.cut(lo); lo == 0 {
			break
		}
	}
	return list
}

// top returns the region that reaches the last level, or nil if it has no points.
// The rank must be positive.
func (s *search) top() (*region, error) {
	if s.target {
		return s.enter(s.start(), nil)
	}
	// The last nonzero coordinate, at level i, costs at least B_i.
	hi, limit := s.n, new(big.Rat).SetInt(s.bound)
	for hi > 0 && s.norms[hi-1].Cmp(limit) > 0 {
		hi--
	}
	if hi == 0 {
		return nil, nil
	}
	return s.newRegion(probe{used: new(big.Rat)}, make(Position, s.n-hi), 0, s.bound)
}

// below is [search.top] for the points under a leaf of r. Where the lengths are too
// far apart for one tree, each leaf of the upper tree is thus a new exact problem.
func (s *search) below(r *region, x []int64) (*region, error) {
	p := r.clone()
	for i, q := range x {
		s.move(p, r.lo+i, big.NewInt(q))
	}
	return s.enter(s.settle(p, r.lo), slices.Concat(r.prefix, positionOf(x)))
}

func positionOf(x []int64) Position {
	p := Position(slices.Clone(x))
	slices.Reverse(p)
	return p
}

func (s *search) enter(p probe, prefix Position) (*region, error) {
	if p.used.Cmp(new(big.Rat).SetInt(s.bound)) > 0 {
		return nil, nil
	}
	if p = s.nearestPlane(p); s.best != nil {
		s.best.offer(Point{p.origin, make([]int64, s.n), floor(s.settle(p, 0).used)})
	}
	lo := 0
	if i := slices.IndexFunc(s.walk.Breaks, func(level int) bool { return level < len(p.tau) }); i >= 0 {
		lo = s.walk.Breaks[i]
	}
	return s.newRegion(p, prefix, lo, s.bound)
}

// regions covers what is left of the walk with regions that reach level 0, in order
// and until visit returns false. The bound may fall meanwhile.
func (s *search) regions(visit func(*region) bool) error {
	if len(s.spans) == 0 {
		s.walk.Done = true
		return nil
	}
	r, err := s.top()
	if more := false; err == nil {
		more, err = s.descend(r, visit)
		s.walk.Done = more
	}
	return err
}

func (s *search) descend(r *region, visit func(*region) bool) (more bool, err error) {
	if r == nil || r.lo == 0 {
		return r == nil || visit(r), nil
	}
	s.announce(&r.Tree)
	sw := s.sweep(r, &r.Tree)
	more = s.leaves(r, sw, func(_ *task, x []int64, distance float64) (more bool) {
		if distance > sw.radius() {
			return true
		}
		var lower *region
		if lower, err = s.below(r, x); err == nil {
			more, err = s.descend(lower, visit)
		}
		sw.shrink(r.radius(s.bound))
		return more
	})
	return more, err
}
