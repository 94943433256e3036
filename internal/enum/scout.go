package enum

import (
	"math"
	"math/big"
)

// The chances of the pruned passes before a search, set on the svp-50 and
// shards-50 benchmarks. Those of rising radius find some short point. The closing
// one most likely finds the shortest, so the search hardly gains by shrinking its
// radius, and shards that cannot share theirs lose little.
const risingChance, closingChance = 0.2, 0.9

// scout lowers the bound, and then the radius of r, by pruned passes. They cost
// little beside the full search, whose size grows with a high power of the bound.
// That search is announced early if they take long themselves.
func (s *search) scout(r *region, closing bool) {
	const longPass = 1e9
	state := &s.walk.Scout
	if len(r.prefix.trimmed()) > 0 {
		state = new(Scout) // the walk follows only the first region's
	}
	if fell := s.recall(); state.Done || r.Forecast() < 10*pieceNodes {
		if state.Done = true; fell {
			r.Radius = r.radius(s.bound)
		}
		return
	}
	tr, growth := r.Tree, 1+3/float64(len(r.B))
	tr.Radius = min(Heuristic(r.B), r.Radius)
	tr.Prune = tr.Pruning(risingChance)
	first := tr.Radius / 16
	for last := false; !last; state.Pass, state.Bound, state.From = state.Pass+1, nil, nil {
		// A pruned tree is the same only at the same radius.
		if state.Bound == nil {
			state.Bound = new(big.Int).Set(s.bound)
		}
		limit := min(r.Radius, r.radius(state.Bound))
		tr.Radius = first * math.Pow(growth, float64(state.Pass))
		if last = !(tr.Radius < limit); last {
			if !closing {
				break
			}
			tr.Radius = limit
			tr.Prune = tr.Pruning(closingChance)
		}
		if tr.Forecast() > longPass {
			likely := r.Tree
			likely.Radius = min(limit, max(tr.Radius, Heuristic(r.B)))
			s.announce(&likely)
		}
		sw := s.sweepOf(&tr, narrow([]Span{{From: state.From}}, nil, len(r.B)))
		s.compete(r, sw, func(t *task) {
			if len(t.To) > 0 {
				state.From = t.To[:min(len(t.To), len(r.B))]
			}
			s.rest(t)
		})
	}
	*state = Scout{Done: true}
	r.Radius = r.radius(s.bound)
}
