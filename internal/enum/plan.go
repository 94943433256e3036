package enum

import (
	"math/big"
	"slices"
)

// A plan cuts a search into many more spans than it will have shards. They take
// turns, so the errors of prediction even out. Set on the shards-60 benchmark.
const (
	spanNodes = 1e6
	minSpans  = 1024
	maxSpans  = 1 << 16
	// printCost is the time to print a point, in nodes.
	printCost = 200
)

// PlanLeast does what all shards of [Lattice.Least] have in common, which the walk
// keeps. It returns rising positions that cut the rest into spans of like cost.
func (l *Lattice) PlanLeast(before Order) ([]Position, error) {
	s := l.newLeast(before)
	if l.n == 0 {
		return nil, nil
	}
	err := s.regions(func(r *region) bool {
		s.scout(r, true)
		return false
	})
	if err != nil {
		return nil, err
	}
	return s.plan(0)
}

// Plan is [Lattice.PlanLeast] for [Lattice.Count], or else for [Lattice.List].
func (l *Lattice) Plan(bound *big.Int, count bool) ([]Position, error) {
	s := l.newSearch(bound)
	switch {
	case l.n == 0:
		return nil, nil
	case count:
		return s.plan(0)
	}
	return s.plan(printCost)
}

func (s *search) plan(leafCost float64) ([]Position, error) {
	r, err := s.top()
	if err != nil {
		return nil, err
	}
	return s.cuts(r, maxSpans, leafCost)
}

// cuts returns the positions inside r that cut it into about most spans or fewer.
func (s *search) cuts(r *region, most int, leafCost float64) (cuts []Position, err error) {
	// Few regions are cut one by one. Many are taken to be alike, and dear.
	const few, regionCost = 64, 1e4
	if r == nil {
		return nil, nil
	}
	s.announce(&r.Tree)
	if r.lo == 0 {
		return s.spread(r, most, leafCost), nil
	}
	var leaves [][]int64
	quiet := search{Lattice: &Lattice{team: s.team}, walk: new(Walk)}
	if !quiet.leaves(r, newSweep(s.team, &r.Tree, []Span{{}}), func(_ *task, x []int64, _ float64) bool {
		leaves = append(leaves, slices.Clone(x))
		return len(leaves) <= min(few, most)
	}) {
		return s.spread(r, most, regionCost), nil
	}
	for i, x := range leaves {
		if i > 0 {
			cuts = append(cuts, slices.Concat(r.prefix, positionOf(x)))
		}
		lower, err := s.below(r, x)
		if err != nil {
			return nil, err
		}
		inner, err := s.cuts(lower, most/len(leaves), leafCost)
		if err != nil {
			return nil, err
		}
		cuts = append(cuts, inner...)
	}
	return cuts, nil
}

// spread is [search.cuts] by the tree of r alone.
func (s *search) spread(r *region, most int, leafCost float64) (cuts []Position) {
	const maxNodes = 1 << 24 // only a level of millions of coordinates takes more
	c := newCarver(&r.Tree)
	c.leafCost = leafCost
	total := c.total(r.Radius)
	grain := total / min(max(total/spanNodes, minSpans), float64(most))
	var left Span
	for weight, nodes := 0.0, int64(0); nodes < maxNodes; {
		s.team.Check()
		p, more := c.carve(left, r.Radius, grain/2)
		if !more {
			break
		}
		if left.From, weight, nodes = p.To, weight+p.weight, nodes+p.nodes; weight >= 0.75*grain {
			cuts, weight = append(cuts, slices.Concat(r.prefix, p.To.trimmed())), 0
		}
		if len(cuts) > 2*most { // the parts outweigh the whole, as they may in a structured lattice
			for i := range most {
				cuts[i] = cuts[2*i+1]
			}
			cuts, grain = cuts[:most], 2*grain
		}
	}
	return cuts
}
