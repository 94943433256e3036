package lattice

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/intmat"
)

// The trials of a pruned search, set on the svp-60 benchmark. All of them miss with
// a chance of (1 − trialChance)^trials, which is below 1%.
const (
	trialChance = 0.25
	trials      = 17
)

// ProbablyShortestVector is [ShortestVector] by pruned searches of several bases,
// which the seed chooses. It is far faster in high rank, but heuristic: for a
// random lattice, the chance that a shorter vector exists is below 1%. It reports
// whether the search was small enough to be proved after all.
func ProbablyShortestVector(ctx context.Context, b *intmat.Matrix, seed uint64, opts *SearchOptions) (v *Vector, proved bool, err error) {
	state := &resume.Trials{Left: trials, Chance: trialChance}
	v, err = runSearch(ctx, b, opts, func(s *search) (best *Vector, err error) {
		if s.rank() == 0 {
			return nil, ErrNoVector
		}
		if s.run != nil && s.run.Trials != nil {
			state = s.run.Trials
			if best, err = s.recall(state); err != nil {
				return nil, err
			}
		} else if s.run != nil {
			s.run.Trials = state
		}
		if forecast := s.basis.Forecast; forecast != nil {
			s.basis.Forecast = func(nodes float64) { forecast(float64(state.Left) * nodes) }
		}
		if s.planning() {
			if best == nil {
				_, err = s.try(state, seed, nil)
			}
			return nil, s.planned(nil, err)
		}
		for err == nil && state.Left > 0 {
			best, err = s.try(state, seed, best)
		}
		return best, err
	})
	return v, state.Proved && err == nil, err
}

// try makes one trial, and returns the better of its vector and best, which may be
// nil. That of a plan only looks for a first radius, and does not count.
func (s *search) try(state *resume.Trials, seed uint64, best *Vector) (*Vector, error) {
	var ceiling *big.Int
	if best != nil {
		ceiling = best.Norm
		if s.run == nil || s.run.Stage == nil && s.run.Walk == nil {
			s.basis.Shuffle(s.team, rand.New(rand.NewPCG(seed, uint64(state.Stream)<<32+uint64(state.Done))))
		}
	}
	s.prepare(func() float64 { return s.basis.ShortestCost(s.team, state.Chance) })
	chance, counts := state.Chance, 1
	if s.planning() {
		chance, counts = 0, 0
	}
	p, full, err := s.follow(s.problem(s.basis.Form)).Attempt(s.pairBefore, chance, ceiling)
	if err != nil {
		return nil, err
	}
	if v := s.vector(p); best == nil || v.Norm.Cmp(best.Norm) < 0 || v.Norm.Cmp(best.Norm) == 0 && slices.CompareFunc(v.Entries, best.Entries, (*big.Int).Cmp) < 0 {
		best = v
	}
	if state.Done, state.Left, state.Best, state.Proved = state.Done+1, state.Left-counts, best.Coordinates, full; full {
		state.Left = 0
	}
	if s.run != nil {
		s.run.Walk = nil
	}
	return best, nil
}

// recall returns the best vector of saved trials, or nil if none is done.
func (s *search) recall(state *resume.Trials) (*Vector, error) {
	if !(0 < state.Chance && state.Chance < 1) || state.Best == nil && state.Left <= 0 {
		return nil, fmt.Errorf("%w: the trials are out of range", resume.ErrUnfit)
	} else if state.Best == nil {
		return nil, nil
	}
	x, err := matrixOf(resume.Matrix{state.Best}, 1, s.input.Len())
	if err != nil {
		return nil, err
	}
	f := s.input.Transform(s.team, x, make([]int, s.input.Len()))
	if !s.input.Gram {
		x = f.M
	}
	v := &Vector{toMatrix(x).Row(0), state.Best, f.Products(s.team)(0, 0)}
	if v.Norm.Sign() <= 0 {
		return nil, fmt.Errorf("%w: the best vector is zero", resume.ErrUnfit)
	}
	return v, nil
}
