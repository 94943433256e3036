package bkz

import (
	"cmp"
	"fmt"
	"math"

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
// given number at size itself, where 0 means no limit. It stops after a tour that
// changes nothing, and with no limit or with autoAbort once tours no longer flatten
// the profile. It returns false if instead they ran out.
func (b *Basis) Reduce(t *par.Team, size, tours int, autoAbort bool) (settled bool) {
	size = min(size, b.Form.Len())
	s := &b.stage
	if b.Forecast != nil && !s.Done {
		b.Forecast(b.tourCost(t, size) * float64(cmp.Or(tours, patience+1)-s.Tours))
	}
	for s.Size = min(max(s.Size, firstSize), size); s.Size < size; s.Size = min(nextSize(s.Size), size) {
		b.rest()
		b.tour(t, fmt.Sprintf("block size %d", s.Size))
	}
	for !s.Done {
		b.rest()
		if s.Settled = !b.tour(t, fmt.Sprintf("block size %d, tour %d", size, s.Tours+1)); !s.Settled {
			if p := b.potential(t); s.Tours == 0 || p < s.Least {
				s.Least, s.Idle = p, 0
			} else {
				s.Idle++
			}
			s.Settled = s.Idle >= patience && (autoAbort || tours == 0)
		}
		s.Tours++
		s.Done = s.Settled || tours > 0 && s.Tours >= tours
	}
	b.renew(t)
	b.rest()
	return s.Settled
}

// tourCost predicts the nodes of a tour, for blocks as steep as preprocessing
// leaves those of a random lattice, or as the basis is now if that is less.
func (b *Basis) tourCost(t *par.Team, size int) (nodes float64) {
	const overhead = 4 // preprocessing, and blocks steeper than the model: from bkz-60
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
		nodes += overhead * prunings{}.tree(profile).Forecast() * float64(w.n-s+4)
	}
	return nodes
}
