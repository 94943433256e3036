// Package enum finds the lattice points in a ball, by Fincke and Pohst's method
// in Schnorr and Euchner's order.
//
// A [Tree] is the search in float64, which a [Walker] traverses one [Subtree] at
// a time. A [Lattice] builds trees from exact data, widens them so that rounding
// loses nothing (widen.go has the proof), and decides each leaf exactly. It goes
// through the points in the order of their [Position], so that a [Walk] can stop,
// go on elsewhere, or cover only a part.
package enum

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
)

// Tree describes the integer vectors x with Σ B_i·(x_i − c_i)² ≤ Radius, where
// c_i = Target_i − Σ_{j>i} x_j·Mu_ji. Level i chooses x_i, from the last down.
// Like every radius and distance in this package, Radius is a squared length.
type Tree struct {
	Mu     [][]float64 // row j has at least j entries
	B      []float64
	Radius float64
	// Target is nil for a search around the origin, which omits the zero vector
	// and every vector whose last nonzero coordinate is negative.
	Target []float64
	// Prune, unless nil, confines the sum over the levels from i up to
	// Prune_i·Radius, and so loses points.
	Prune []float64
}

// Subtree fixes the last coordinates, the very last first.
type Subtree []int64

func (tr *Tree) share(level int) float64 {
	if tr.Prune == nil {
		return 1
	}
	return tr.Prune[level]
}

// onSpine reports whether s lies on the path to the omitted zero vector.
func (tr *Tree) onSpine(s Subtree) bool {
	return tr.Target == nil && !slices.ContainsFunc(s, func(x int64) bool { return x != 0 })
}

// centre returns c_level as far as s determines it, rounded as a walker would.
func (tr *Tree) centre(s Subtree, level int) float64 {
	c := 0.0
	if tr.Target != nil {
		c = tr.Target[level]
	}
	for i, x := range s {
		c = math.FMA(-float64(x), tr.Mu[len(tr.B)-1-i][level], c)
	}
	return c
}

// extend adds one level's term to a distance. It is monotonic in |offset|.
func extend(distance, offset, b float64) float64 { return math.FMA(offset*b, offset, distance) }

// turn returns the next step of a zigzag: 1, −2, 3, … or −1, 2, −3, ….
func turn(step float64) float64 { return -(step + math.Copysign(1, step)) }

// Lowest returns the leaf of least computed distance, or nil, and the number of
// nodes visited. Each of about that many pieces shrinks its own radius, so that even
// under pruning the outcome does not depend on timing.
func (tr *Tree) Lowest(t *par.Team, pieces int) (x []int64, nodes int64) {
	type outcome struct {
		x        []int64
		distance float64
		nodes    int64
	}
	list := tr.split(pieces)
	outcomes := make([]outcome, len(list))
	t.For(len(list), func(i int) {
		o := outcome{distance: tr.Radius}
		for _, p := range list[i].parts {
			w := NewWalker(t, tr, p.Subtree)
			w.Shrink(o.distance)
			for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
				for leaf := range leaves {
					if d := w.Distance(leaf); d < o.distance {
						o.x, o.distance = make([]int64, len(tr.B)), d
						w.Coordinates(leaf, o.x)
						w.Shrink(d)
					}
				}
			}
			o.nodes += w.Nodes
			w.Release()
		}
		outcomes[i] = o
	})
	least := tr.Radius
	for _, o := range outcomes {
		if nodes += o.nodes; o.distance < least {
			x, least = o.x, o.distance
		}
	}
	return x, nodes
}
