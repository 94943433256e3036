package bkz

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// likely is the usual least distance, over the Gaussian heuristic's.
const likely = 1.05

// Purpose is what a search is for.
type Purpose int

// The purposes.
const (
	Least Purpose = iota // the radius will shrink to the least distance
	Count
	List // the reader may want only the first points, so their delay matters
)

// SearchCost predicts the nodes of a search, or of a list's first points. The
// radius may be nil for [Least].
func (b *Basis) SearchCost(t *par.Team, radius *big.Rat, purpose Purpose) (nodes float64) {
	const firstPoints = 1e5
	windows := b.load(t)
	for _, w := range windows {
		tr := enum.Tree{B: w.b, Radius: math.Inf(1)}
		if radius != nil {
			tr.Radius = max(0, enum.Scaled(radius, w.unit))
		}
		if purpose == Least {
			tr.Radius = min(tr.Radius, likely*enum.Heuristic(w.b))
		} else if len(windows) > 1 {
			// How much of the radius is left for this window is not known.
			tr.Radius = min(tr.Radius, 4*enum.Heuristic(w.b))
		}
		logShare := 0.0
		if purpose == List {
			logShare = min(0, math.Log(firstPoints)-float64(w.n)/2*math.Log(tr.Radius/enum.Heuristic(w.b)))
		}
		nodes += tr.Forecast() * math.Exp(logShare)
	}
	return nodes
}

// Prepare runs tours of rising block size while they are cheap beside the search
// whose nodes cost predicts, and keeps the basis for which those are fewest.
func (b *Basis) Prepare(t *par.Team, cost func() float64) {
	// Set on the svp-50 and svp-60 benchmarks.
	const tourShare, maxIdle = 40, 12
	// Before either of these, forecasts are far too high.
	const announceSize, announceAfter = 40, 3e7
	n := b.Form.Len() - b.fixed
	if n <= firstSize {
		return
	}
	s := &b.stage
	keep := func(nodes float64) { s.Least, b.kept, b.keptVersion = nodes, new(b.Exact), b.version }
	if b.kept == nil {
		*s = Stage{Size: firstSize}
		keep(cost())
	}
	overhead := float64(n * n * n) // of renewing the floats
	for ; s.Least > tourShare*(s.LastWork+overhead) && s.Idle < maxIdle; s.Size = min(nextSize(s.Size), n) {
		b.rest()
		if !b.tour(t, "preprocessing") && s.Size == n {
			break
		}
		if s.Size == n {
			s.Idle++
		}
		if now := cost(); now < s.Least {
			keep(now)
		}
		if (s.Size >= announceSize || b.Work > announceAfter) && b.Forecast != nil {
			b.Forecast(s.Least)
		}
	}
	if b.version != b.keptVersion {
		b.set(b.kept.Form, b.kept.Transform)
	}
	b.kept = nil
}

// Shuffle moves to an LLL-reduced basis that has little in common with this one.
func (b *Basis) Shuffle(t *par.Team, rng *rand.Rand) {
	const density = 3
	b.commit(t)
	clear(b.prunings)
	n := b.Form.Len()
	u, order := fmat.New(n, n), rng.Perm(n)
	for i, j := range order {
		u.Row(i)[j] = 1
		for range min(density, n-1-i) {
			u.Row(i)[order[i+1+rng.IntN(n-1-i)]] += float64(2*rng.IntN(2) - 1)
		}
	}
	b.apply(t, dyadic.FromFloats(t, u, dyadic.Exponents{}))
	b.lll(t, false)
}

// ShortestCost predicts the nodes of a search for a shortest vector, in the
// projection that follows the fixed vectors. A chance below 1 stands for pruning.
func (b *Basis) ShortestCost(t *par.Team, chance float64) float64 {
	for _, w := range b.load(t) {
		if rest := w.b[w.free:]; len(rest) > 0 {
			tr := enum.Tree{B: rest, Radius: min(rest[0], likely*enum.Heuristic(rest))}
			if chance < 1 {
				tr.Prune = tr.Pruning(chance)
			}
			return tr.Forecast()
		}
	}
	return 0
}
