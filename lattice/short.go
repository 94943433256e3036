package lattice

import (
	"context"
	"iter"
	"math/big"

	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// ShortVectors lists the nonzero vectors of squared length at most bound in the
// lattice that the rows of b generate, with proof that none is missing. Of each
// pair ±v it gives the one whose first nonzero entry is positive.
//
// The vectors are found as they are asked for, in constant memory. Their order is
// not by length. An error ends the sequence.
func ShortVectors(ctx context.Context, b *intmat.Matrix, bound *big.Int, opts *SearchOptions) iter.Seq2[*Vector, error] {
	return stream(ctx, b, opts, func(s *search, yield func(*Vector) bool) error {
		return s.problem(s.basis.Form).List(bound, func(p enum.Point) bool { return yield(s.vector(p)) })
	})
}

// run prepares a search and passes it to f.
func run[T any](ctx context.Context, b *intmat.Matrix, opts *SearchOptions, f func(*search) (T, error)) (result T, err error) {
	err = par.Run(ctx, opts.threads(), func(t *par.Team) error {
		s, err := newSearch(t, b, opts)
		if err == nil {
			result, err = f(s)
		}
		return err
	})
	if err != nil {
		var none T
		return none, err
	}
	return result, nil
}

// stream is run for a search that lists its results.
func stream[T any](ctx context.Context, b *intmat.Matrix, opts *SearchOptions, list func(*search, func(*T) bool) error) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		more := true
		_, err := run(ctx, b, opts, func(s *search) (struct{}, error) {
			return struct{}{}, list(s, func(v *T) bool { more = yield(v, nil); return more })
		})
		if err != nil && more {
			yield(nil, err)
		}
	}
}
