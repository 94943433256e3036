package enum

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/par"
)

func TestOrderOfPositionsIsFixed(t *testing.T) {
	rising := []Position{nil, {0, 0, 1}, {0, 1}, {0, 1, -1}, {0, -1}, {0, 2}, {1}, {1, -7}, {-1}, {2}, {-2}, {3}}
	for i, p := range rising {
		for j, q := range rising {
			if got := p.compare(append(q[:len(q):len(q)], 0)); got < 0 != (i < j) || got == 0 != (i == j) {
				t.Errorf("%v and %v compare as %d", p, q, got)
			}
		}
	}
}

// allLeaves returns those of one walker, sorted.
func allLeaves(tr *Tree) (list []Position) {
	w, x := NewWalker(nil, tr, nil), make([]int64, len(tr.B))
	defer w.Release()
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		for i := range leaves {
			w.Coordinates(i, x)
			list = append(list, positionOf(x))
		}
	}
	slices.SortFunc(list, Position.compare)
	return list
}

// A fine grain makes many tasks, and a false forecast makes them overrun.
func TestSweepsGiveTheLeavesOfTheirSpansInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for trial := range 60 {
		n := []int{1, 2, 3, 9, 14}[trial%5]
		tr := randomTree(rng, n, trial&1 == 1)
		if trial%3 == 0 {
			tr.Prune = ramp(n, 0.3, 1)
		}
		all := allLeaves(tr)
		var cuts []Position
		for range rng.IntN(8) {
			cut := slices.Clone(all[rng.IntN(len(all))][:1+rng.IntN(n)])
			if cut[len(cut)-1] += rng.Int64N(3) - 1; cut.compare(nil) > 0 {
				cuts = append(cuts, cut)
			}
		}
		slices.SortFunc(cuts, Position.compare)
		cuts = slices.Concat([]Position{nil}, slices.CompactFunc(cuts, func(p, q Position) bool { return p.compare(q) == 0 }), []Position{nil})
		var spans []Span
		for i := rng.IntN(2); i+1 < len(cuts); i += 2 {
			spans = append(spans, Span{cuts[i], cuts[i+1]})
		}
		want := slices.DeleteFunc(all, func(p Position) bool {
			return !slices.ContainsFunc(spans, func(s Span) bool { return s.From.compare(p) <= 0 && s.passes(p) })
		})
		var got []Position
		err := par.Run(context.Background(), 1+trial%2, func(team *par.Team) error {
			sw := newSweep(team, tr, spans)
			sw.grain = []float64{3, 40, 1e3, 1e9}[rng.IntN(4)]
			if rng.IntN(2) == 0 {
				for i := range sw.sizes.logBody {
					sw.sizes.logBody[i] -= 12
				}
			}
			s := search{Lattice: &Lattice{team: team, Mark: func() {}}, walk: new(Walk)}
			s.leaves(&region{Tree: *tr}, sw, func(_ *task, x []int64, _ float64) bool {
				if got = append(got, positionOf(x)); s.walk.Done || s.walk.From.compare(positionOf(x)) > 0 {
					t.Errorf("trial %d: the walk has passed %v before its turn", trial, positionOf(x))
				}
				return true
			})
			return nil
		})
		if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("trial %d, spans %v: %d leaves (%v), want %d", trial, spans, len(got), err, len(want))
		}
	}
}
