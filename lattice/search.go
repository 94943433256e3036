package lattice

import (
	"context"
	"errors"
	"iter"
	"math/big"

	"github.com/rooster-math/rooster/internal/bkz"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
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
	team    *par.Team
	opts    SearchOptions
	input   gso.Form
	reduced reduce.Result
	basis   *bkz.Basis // starts from reduced
	// entries and coordinates take coordinates in the basis to a [Vector]'s.
	entries, coordinates *combiner
}

// runSearch checks and LLL-reduces the input, and passes it to f.
func runSearch[T any](ctx context.Context, b *intmat.Matrix, opts *SearchOptions, f func(*search) (T, error)) (result T, err error) {
	s := new(search)
	if opts != nil {
		s.opts = *opts
	}
	if err := limit.Rows(b, "the coordinates of a search"); err != nil {
		return result, err
	}
	if s.input, err = formOf(b, s.opts.Gram); err != nil {
		return result, err
	}
	var found T
	err = par.Run(ctx, s.opts.Threads, func(t *par.Team) (err error) {
		report := reporter(s.opts.Progress)
		if s.reduced, err = reduce.Reduce(t, s.input, reduce.Options{Goal: defaultGoal(), Transform: true, Progress: report}); err != nil {
			return explainIndefinite(t, s.input, err)
		}
		s.team, s.basis = t, bkz.New(s.reduced.Form, defaultGoal())
		s.basis.Progress, s.basis.Forecast = report, forecaster(t, s.opts.Forecast)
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

func (s *search) rank() int { return s.basis.Form.Len() }

// transform takes the input to the basis.
func (s *search) transform() dyadic.Matrix {
	if s.rank() == 0 {
		return dyadic.Zero(0, s.input.Len())
	}
	return dyadic.Mul(s.team, s.basis.Transform, s.reduced.Transform)
}

// problem returns the enumeration of f: the basis, or a multiple of it followed by
// a target. Its points are valid until the basis changes.
func (s *search) problem(f gso.Form) *enum.Lattice {
	s.coordinates = newCombiner(s.transform(), s.input.Len())
	if s.entries = s.coordinates; !s.input.Gram {
		s.entries = newCombiner(s.basis.Form.M, s.input.M.Cols())
	}
	s.basis.Progress("searching", -1)
	l := enum.New(s.team, f, f.Len() > s.rank())
	l.Forecast = s.basis.Forecast
	l.Progress = func(fraction float64) { s.basis.Progress("searching", fraction) }
	return l
}
