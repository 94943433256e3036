package bkz

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

const (
	firstSize = 10
	// patience is how many tours in a row may fail to flatten the profile.
	patience = 5
)

// nextSize steps so that a tour costs at most about twice the one before.
func nextSize(size int) int {
	if size < 30 {
		return size + 5
	}
	return size + 2
}

// Reduce runs a tour at each of the rising block sizes below size, and then the
// given number at size itself. If that is 0 it goes on while they improve the
// basis. It always stops after a tour that changes nothing.
func (b *Basis) Reduce(t *par.Team, size, tours int) {
	size = min(size, b.Form.Len())
	if b.Forecast != nil {
		b.Forecast(b.tourCost(t, size) * float64(max(tours, 1)))
	}
	for s := firstSize; s < size; s = nextSize(s) {
		b.tour(t, s, fmt.Sprintf("block size %d", s))
	}
	best := math.Inf(1)
	for done, idle := 0, 0; done < tours || tours == 0 && idle < patience; done++ {
		if !b.tour(t, size, fmt.Sprintf("block size %d, tour %d", size, done+1)) {
			return
		}
		if p := b.potential(t); p < best {
			best, idle = p, 0
		} else {
			idle++
		}
	}
}

// tourCost predicts the nodes of a tour, for blocks as steep as preprocessing
// leaves those of a random lattice, or as the basis is now if that is less.
func (b *Basis) tourCost(t *par.Team, size int) (nodes float64) {
	for _, w := range b.load(t) {
		s := min(size, w.n)
		if s <= maxLoose {
			continue
		}
		inner := float64(max(s-2*innerStep, 40))
		slope := 2 * math.Log(inner/(2*math.Pi*math.E)*math.Pow(math.Pi*inner, 1/inner)) / (inner - 1)
		slope = min(slope, math.Log(w.b[0]/w.b[w.n-1])/float64(w.n-1))
		profile := make([]float64, s)
		for i := range profile {
			profile[i] = math.Exp(-slope * float64(i))
		}
		nodes += prunings{}.tree(profile).Forecast() * float64(w.n-s+4)
	}
	return nodes
}

// SearchCost predicts the nodes of a search. The radius may be nil if least is
// set, which says that it will shrink to the least distance.
func (b *Basis) SearchCost(t *par.Team, radius *big.Rat, least bool) (nodes float64) {
	windows := b.load(t)
	for _, w := range windows {
		tr := enum.Tree{B: w.b, Radius: math.Inf(1)}
		if radius != nil {
			tr.Radius = max(0, enum.Scaled(radius, w.unit))
		}
		if least {
			tr.Radius = min(tr.Radius, 1.05*enum.Heuristic(w.b))
		} else if len(windows) > 1 {
			// How much of the radius is left for this window is not known.
			tr.Radius = min(tr.Radius, 4*enum.Heuristic(w.b))
		}
		nodes += tr.Forecast()
	}
	return nodes
}

// Prepare runs tours of rising block size while they are cheap beside the search
// whose nodes cost predicts, and keeps the basis for which those are fewest.
func (b *Basis) Prepare(t *par.Team, cost func() float64) {
	// Set on the svp-50 and svp-60 benchmarks.
	const tourShare, maxIdle, announceAfter = 40, 12, 1e8
	n := b.Form.Len()
	if n <= firstSize {
		return
	}
	least, form, transform := cost(), b.Form, b.Transform
	overhead := float64(n * n * n) // of renewing the floats
	for size, last, idle := firstSize, 0.0, 0; least > tourShare*(last+overhead) && idle < maxIdle; size = min(nextSize(size), n) {
		before := b.work
		if !b.tour(t, size, "preprocessing") && size == n {
			break
		}
		b.commit(t)
		if last = b.work - before; size == n {
			idle++
		}
		if now := cost(); now < least {
			least, form, transform = now, b.Form, b.Transform
		}
		if b.work > announceAfter && b.Forecast != nil {
			b.Forecast(least)
		}
	}
	b.Form, b.Transform, b.windows = form, transform, nil
}

// Shuffle moves to an LLL-reduced basis that has little in common with this one.
func (b *Basis) Shuffle(t *par.Team, rng *rand.Rand) {
	const density = 3
	b.commit(t)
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

// ShortestCost is [Basis.SearchCost] for a shortest vector.
func (b *Basis) ShortestCost(t *par.Team) float64 {
	b.commit(t)
	return b.SearchCost(t, new(big.Rat).SetInt(b.Form.Prefix(1).Products(t)(0, 0)), true)
}
