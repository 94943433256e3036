package lattice

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/big"

	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/intmat"
)

// The ways in which a search can fail, for [errors.Is].
var (
	ErrNoVector = errors.New("the lattice has no nonzero vector")
	// ErrTooWide means that the coordinates to try span too many integers for any
	// machine to finish.
	ErrTooWide = enum.ErrTooWide
)

// SearchOptions adjusts the searches for short and close vectors. A nil pointer
// or zero field means the default.
type SearchOptions struct {
	// Gram says that the matrix is a positive semidefinite Gram matrix. Vectors and
	// targets are then coordinates in its basis.
	Gram    bool
	Threads int // at most this many; default all cores

	// Progress is called often, from one goroutine at a time. It must return quickly.
	Progress func(Progress)
	// Forecast is called before each stage that can take long, on the caller's goroutine.
	Forecast func(Forecast)
}

// Forecast is a heuristic prediction of a search's cost. It is good to a small
// factor for random lattices, and can be far off for others.
type Forecast struct {
	Nodes   float64 // of the enumeration tree
	Seconds float64 // on a current processor, with the threads that are in use
}

func forecaster(t *par.Team, report func(Forecast)) func(nodes float64) {
	if report == nil {
		return nil
	}
	return func(nodes float64) { report(Forecast{nodes, enum.Seconds(t, nodes)}) }
}

func reporter(report func(Progress)) func(stage string, fraction float64) {
	return func(stage string, fraction float64) {
		if report != nil {
			report(Progress{stage, fraction})
		}
	}
}

// Vector is a vector of a lattice.
type Vector struct {
	// Entries is Coordinates times the input, or under [SearchOptions.Gram] a copy
	// of Coordinates.
	Entries []*big.Int
	// Coordinates has an entry for each input row. If those are dependent, it is
	// one choice among many.
	Coordinates []*big.Int
	Norm        *big.Int // the squared length
}

// search is a lattice on its way from the caller's rows to an enumeration.
type search struct {
	reduction
	// entries and coordinates take coordinates in the basis to a [Vector]'s.
	entries, coordinates *combiner
}

// runSearch checks and LLL-reduces the input, and passes it to f.
func runSearch[T any](ctx context.Context, b *intmat.Matrix, opts *SearchOptions, f func(*search) (T, error)) (result T, err error) {
	if opts == nil {
		opts = new(SearchOptions)
	}
	if err := limit.Rows(b, "the coordinates of a search"); err != nil {
		return result, err
	}
	s := new(search)
	if s.input, err = formOf(b, opts.Gram); err != nil {
		return result, err
	}
	s.run, s.settings = resume.From(ctx), reduce.Options{Goal: defaultGoal(), Transform: true, Progress: reporter(opts.Progress)}
	defer s.end()
	var found T
	err = par.Run(ctx, opts.Threads, func(t *par.Team) (err error) {
		s.team = t
		if err := s.start(); err != nil {
			return err
		}
		s.basis.Forecast = forecaster(t, opts.Forecast)
		found, err = f(s)
		return err
	})
	if err != nil {
		return result, err
	}
	return found, nil
}

// stream is runSearch for a search that lists its results.
func stream[T any](ctx context.Context, b *intmat.Matrix, opts *SearchOptions, list func(*search, func(*T) bool) error) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		more := true
		_, err := runSearch(ctx, b, opts, func(s *search) (struct{}, error) {
			return struct{}{}, list(s, func(v *T) bool { more = yield(v, nil); return more })
		})
		if err != nil && more {
			yield(nil, err)
		}
	}
}

// prepare readies the basis for a search whose nodes cost predicts.
func (s *search) prepare(cost func() float64) {
	if s.run == nil || s.run.Walk == nil {
		s.basis.Prepare(s.team, cost)
	}
}

// problem returns the enumeration of f: the basis, or a multiple of it followed by
// a target. Its points are valid until the basis changes.
func (s *search) problem(f gso.Form) *enum.Lattice {
	s.coordinates = newCombiner(s.transform(&s.basis.Exact), s.input.Len())
	if s.entries = s.coordinates; !s.input.Gram {
		s.entries = newCombiner(s.basis.Form.M, s.input.M.Cols())
	}
	s.basis.Progress("searching", -1)
	l := enum.New(s.team, f, f.Len() > s.rank())
	l.Forecast = s.basis.Forecast
	l.Progress = func(fraction float64) { s.basis.Progress("searching", fraction) }
	return l
}

// follow lets the run, if there is one, follow a problem on the prepared basis.
func (s *search) follow(l *enum.Lattice) *enum.Lattice {
	if run := s.run; run != nil {
		if run.Walk == nil {
			run.Basis, run.Kept, run.Stage, run.Walk = s.save(&s.basis.Exact), nil, nil, new(enum.Walk)
		}
		l.Walk, l.Mark, l.Visited = run.Walk, run.Mark, &run.Nodes
	}
	return l
}

func (s *search) planning() bool { return s.run != nil && s.run.Plan }

// planned ends a search that is only to be planned.
func (s *search) planned(cuts []enum.Position, err error) error {
	s.run.Cuts = cuts
	return cmp.Or(err, resume.ErrPlanned)
}

func (s *search) least(l *enum.Lattice, before enum.Order) (enum.Point, error) {
	if s.follow(l); s.planning() {
		return enum.Point{}, s.planned(l.PlanLeast(before))
	}
	return l.Least(before)
}

func (s *search) list(l *enum.Lattice, bound *big.Int, yield func(enum.Point) bool) error {
	if s.follow(l); s.planning() {
		return s.planned(l.Plan(bound, false))
	}
	return l.List(bound, yield)
}

func (s *search) count(l *enum.Lattice, bound *big.Int) ([]enum.Shell, error) {
	if s.follow(l); s.planning() {
		return nil, s.planned(l.Plan(bound, true))
	}
	return l.Count(bound)
}
