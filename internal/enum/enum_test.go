package enum

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
)

// randomTree has the profile of a reduced basis, and some hundred leaves.
func randomTree(rng *rand.Rand, n int, target bool) *Tree {
	tr := new(Tree)
	for i := range n {
		row := make([]float64, i)
		for j := range row {
			row[j] = rng.Float64() - 0.5
		}
		tr.Mu, tr.B = append(tr.Mu, row), append(tr.B, math.Pow(0.95, float64(i))*(1+rng.Float64()/4))
		if target {
			tr.Target = append(tr.Target, rng.Float64()-0.5)
		}
	}
	tr.Radius = Heuristic(tr.B) * math.Pow(600, 2/float64(n))
	return tr
}

type leaf struct {
	x        string
	distance float64
}

func walk(tr *Tree, s Subtree, level isa.Level) (list []leaf) {
	w, x := NewWalker(nil, tr, s), make([]int64, len(tr.B))
	defer w.Release()
	w.isa = level
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		for i := range leaves {
			w.Coordinates(i, x)
			list = append(list, leaf{fmt.Sprint(x), w.Distance(i)})
		}
	}
	return list
}

// recurse lists the leaves by the textbook recursion.
func recurse(tr *Tree, s Subtree, distance float64, found map[leaf]int) {
	level := len(tr.B) - 1 - len(s)
	if level < 0 {
		if x := slices.Clone(s); !tr.onSpine(s) {
			slices.Reverse(x)
			found[leaf{fmt.Sprint([]int64(x)), distance}]++
		}
		return
	}
	c, reach := tr.centre(s, level), math.Sqrt(tr.Radius/tr.B[level])+1
	for x := math.Floor(c - reach); x <= c+reach; x++ {
		if d := extend(distance, x-c, tr.B[level]); d <= tr.Radius*tr.share(level) && (x >= 0 || !tr.onSpine(s)) {
			recurse(tr, append(s, int64(x)), d, found)
		}
	}
}

func TestKernelsAndSubtreesGiveTheLeavesOfTheRecursion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 3, 8, 9, 10, 17, 19} {
		for kind := range 4 {
			tr, want := randomTree(rng, n, kind&1 == 1), map[leaf]int{}
			if kind >= 2 {
				tr.Prune = ramp(n, 0.3, 1)
			}
			if recurse(tr, nil, 0, want); len(want) < 20 {
				t.Fatalf("rank %d: only %d leaves", n, len(want))
			}
			portable := walk(tr, nil, isa.Portable)
			for _, level := range isa.Available() {
				if !slices.Equal(walk(tr, nil, level), portable) {
					t.Errorf("rank %d: %v differs from its twin", n, level)
				}
			}
			for _, pieces := range []int{1, 2, 50, 5000} {
				got := map[leaf]int{}
				for _, p := range tr.split(pieces) {
					for _, s := range p.parts {
						for _, l := range walk(tr, s.Subtree, isa.Best()) {
							got[l]++
						}
					}
				}
				if !maps.Equal(got, want) {
					t.Errorf("rank %d, kind %d, %d pieces: %d leaves, want %d", n, kind, pieces, len(got), len(want))
				}
			}
		}
	}
}

func TestLeavesAreWithinTheMargin(t *testing.T) {
	tr := randomTree(rand.New(rand.NewPCG(3, 4)), 12, true)
	m, err := marginOf(tr)
	if err != nil || m.leaf > 1e-9 {
		t.Fatalf("margin %v, %v", m, err)
	}
	exactly := func(x float64) *big.Float { return new(big.Float).SetPrec(1000).SetFloat64(x) }
	w, x, worst := NewWalker(nil, tr, nil), make([]int64, 12), 0.0
	defer w.Release()
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		for l := range leaves {
			w.Coordinates(l, x)
			sum := exactly(-w.Distance(l))
			for i, b := range tr.B {
				y := exactly(float64(x[i]))
				y.Sub(y, exactly(tr.Target[i]))
				for j := i + 1; j < len(x); j++ {
					y.Add(y, new(big.Float).Mul(exactly(float64(x[j])), exactly(tr.Mu[j][i])))
				}
				sum.Add(sum, y.Mul(y.Mul(y, y), exactly(b)))
			}
			fault, _ := sum.Float64()
			worst = max(worst, math.Abs(fault))
		}
	}
	if worst == 0 || worst > m.leaf {
		t.Errorf("the worst error is %g, and the margin %g", worst, m.leaf)
	}
	tr.Radius = 0x1p100
	if _, err := marginOf(tr); !errors.Is(err, ErrTooWide) {
		t.Errorf("coordinates beyond 2^50 give %v", err)
	}
}

func TestPruningKeepsItsPromise(t *testing.T) {
	// Linear bounds on d pairs spare a point with probability 1/d.
	for _, n := range []int{10, 60, 200} {
		if got := Chance(ramp(n, 0, 1)); math.Abs(got*float64(n/2)-1) > 1e-6 {
			t.Errorf("rank %d: linear pruning has the chance %g", n, got)
		}
	}
	rng := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{30, 31} {
		const samples = 5000
		tr, spared := randomTree(rng, n, false), 0
		tr.Radius = 1.2 * Heuristic(tr.B)
		full := tr.Forecast()
		tr.Prune = tr.Pruning(0.25)
		for range samples {
			sums := make([]float64, n+1)
			for i := n - 1; i >= 0; i-- {
				sums[i] = sums[i+1] + math.Pow(rng.NormFloat64(), 2)
			}
			if slices.EqualFunc(sums[:n], tr.Prune, func(sum, share float64) bool { return sum <= share*sums[0] }) {
				spared++
			}
		}
		if share := float64(spared) / samples; share < 0.19 || share > 0.3 {
			t.Errorf("rank %d: pruning spared %g of the sphere", n, share)
		}
		w := NewWalker(nil, tr, nil)
		for _, ok := w.Next(); ok; _, ok = w.Next() {
		}
		if ratio := float64(w.Nodes) / tr.Forecast(); ratio < 0.4 || ratio > 2.5 || tr.Forecast() > full/4 {
			t.Errorf("rank %d: %d nodes, forecast %g, unpruned %g", n, w.Nodes, tr.Forecast(), full)
		}
		w.Release()
	}
}
