package enum

import (
	"math"
	"math/big"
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

// regions covers the points of norm at most bound with regions that reach level
// 0, until visit returns false. It may lower the bound meanwhile, and if least is
// set so does this function, to the norm of any point that it passes.
func (l *Lattice) regions(bound *big.Int, least bool, visit func(*region) bool) error {
	if l.target {
		_, err := l.descend(l.start(), bound, least, visit)
		return err
	}
	// The last nonzero coordinate, at level i, costs at least B_i.
	hi, limit := l.n, new(big.Rat).SetInt(bound)
	for hi > 0 && l.norms[hi-1].Cmp(limit) > 0 {
		hi--
	}
	if hi == 0 {
		return nil
	}
	r, err := l.newRegion(position{used: new(big.Rat)}, 0, hi, bound)
	if err == nil {
		visit(r)
	}
	return err
}

// descend is regions for the open levels of p. Where their lengths are too far
// apart for one tree, each leaf of the upper tree is a new exact problem.
func (l *Lattice) descend(p position, bound *big.Int, least bool, visit func(*region) bool) (more bool, err error) {
	if p.used.Cmp(new(big.Rat).SetInt(bound)) > 0 {
		return true, nil
	}
	if p = l.nearestPlane(p); least {
		if norm := floor(l.settle(p, 0).used); norm.Cmp(bound) < 0 {
			bound.Set(norm)
		}
	}
	lo := l.cut(len(p.tau))
	r, err := l.newRegion(p, lo, len(p.tau), bound)
	if err != nil || lo == 0 {
		return err == nil && visit(r), err
	}
	l.announce(r)
	w, x := NewWalker(l.team, &r.Tree, nil), make([]int64, len(r.B))
	defer w.Release()
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		for leaf := range leaves {
			if w.Distance(leaf) > r.radius(bound) {
				continue
			}
			w.Coordinates(leaf, x)
			next := p.clone()
			for i, q := range x {
				l.move(next, lo+i, big.NewInt(q))
			}
			if more, err := l.descend(l.settle(next, lo), bound, least, visit); !more {
				return false, err
			}
			w.Shrink(r.radius(bound))
		}
	}
	return true, nil
}
