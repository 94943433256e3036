package enum

import (
	"math"
	"slices"
)

// piece is the subtrees that make up a span, in order.
type piece struct {
	Span
	parts  []part
	weight float64 // the sum of theirs
	nodes  int64   // visited on the way to them
}

type part struct {
	Subtree
	distance float64 // of its root
	weight   float64 // predicted
}

// carver cuts a tree into pieces. Floats choose where, but any choice is right,
// since a piece covers exactly its span.
type carver struct {
	*Tree
	sizes    sizer
	leafCost float64 // what a leaf weighs, in nodes
}

func newCarver(tr *Tree) carver { return carver{Tree: tr, sizes: newSizer(tr)} }

// weight predicts the work in the first levels, at that radius.
func (c carver) weight(levels int, radius float64) float64 {
	if levels == 0 {
		return c.leafCost
	}
	nodes, leaves := c.sizes.below(levels, radius)
	return nodes + c.leafCost*leaves
}

// total predicts the work in the whole tree.
func (c carver) total(radius float64) float64 {
	weight := c.weight(len(c.B), radius)
	if c.Target == nil {
		weight /= 2
	}
	return weight + float64(len(c.B))
}

// carve returns a piece from the start of s that weighs about the grain, and whose
// subtrees each weigh less. It reports whether anything is left of s.
func (c carver) carve(s Span, radius, grain float64) (p piece, more bool) {
	const maxNodes = 1024 // ends a piece whose subtrees all seem empty
	p.Span = s
	var store Subtree // for the parts
	from, to := s.From.trimmed(), s.To.trimmed()
	// If low or high is set, from or to lies strictly inside the subtree.
	var visit func(at Subtree, distance float64, low, high bool) bool
	visit = func(at Subtree, distance float64, low, high bool) bool {
		if (p.weight >= grain || p.nodes >= maxNodes) && Position(at).compare(from) > 0 {
			p.To, more = Position(slices.Clone(at)), true
			return false
		}
		p.nodes++
		depth, level := len(at), len(c.B)-1-len(at)
		if !low && !high {
			if weight := c.weight(level+1, radius-distance); weight < grain || level < 0 {
				store = append(store, at...)
				p.parts, p.weight = append(p.parts, part{slices.Clip(store[len(store)-depth:]), distance, weight}), p.weight+weight
				return true
			}
		}
		centre, first := c.centre(at, level), int64(0)
		lo, hi := children(distance, centre, c.B[level], radius*c.share(level))
		if c.onSpine(at) {
			lo = max(lo, 0)
		}
		if low {
			first = from[depth]
		}
		if wide := int(min(hi-lo, maxNodes)); level == 0 && wide > 0 {
			p.parts, store = slices.Grow(p.parts, wide), slices.Grow(store, wide*len(c.B))
		}
		for x := within(first, lo, hi); lo <= x && x <= hi; x = within(successor(x), lo, hi) {
			onTo := high && x == to[depth]
			if high && rank(x) > rank(to[depth]) || onTo && depth+1 == len(to) {
				return false
			}
			if !visit(append(at, x), extend(distance, float64(x)-centre, c.B[level]), low && x == first && depth+1 < len(from), onTo) {
				return false
			}
		}
		return !high
	}
	visit(make(Subtree, 0, len(c.B)), 0, len(from) > 0, len(to) > 0)
	return p, more
}

// children returns the range of the coordinates that a walker tries at a node.
func children(distance, centre, b, bound float64) (lo, hi int64) {
	nearest := math.RoundToEven(centre)
	fits := func(x float64) bool { return extend(distance, x-centre, b) <= bound && math.Abs(x) < maxCoordinate }
	if !fits(nearest) {
		return 1, 0
	}
	edge := func(step float64) int64 {
		x := nearest
		for ; fits(x + step); step *= 2 {
			x += step
		}
		for step /= 2; math.Abs(step) >= 1; step /= 2 {
			if fits(x + step) {
				x += step
			}
		}
		return int64(x)
	}
	return edge(-1), edge(1)
}

// within returns the first coordinate from x on that lies in [lo, hi], or if there
// is none any that does not.
func within(x, lo, hi int64) int64 {
	switch {
	case lo <= x && x <= hi:
		return x
	case lo > 0 && rank(x) < rank(lo):
		return lo
	case hi < 0 && rank(x) < rank(hi):
		return hi
	}
	return successor(x)
}

// split returns all of the tree in about that many pieces.
func (tr *Tree) split(pieces int) (list []piece) {
	if pieces <= 1 {
		return []piece{{parts: []part{{}}}}
	}
	c := newCarver(tr)
	grain := c.total(c.Radius) / float64(pieces)
	for s, more := (Span{}), true; more; {
		var p piece
		p, more = c.carve(s, c.Radius, grain)
		list, s.From = append(list, p), p.To
	}
	return list
}
