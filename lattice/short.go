package lattice

import (
	"context"
	"iter"
	"math/big"

	"github.com/rooster-math/rooster/internal/bkz"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/intmat"
)

// vector returns the one of ±p whose first nonzero entry is positive.
func (s *search) vector(p enum.Point) *Vector {
	sign := s.entries.sign(p)
	return &Vector{s.entries.combine(p, sign), s.coordinates.combine(p, sign), new(big.Int).Set(p.Norm)}
}

// pairBefore is the order of ties among shortest vectors.
func (s *search) pairBefore(a, b enum.Point) bool {
	return s.entries.before(a, s.entries.sign(a), b, s.entries.sign(b))
}

// ShortestVector returns a shortest nonzero vector of the lattice that the rows of
// b generate, with proof. Of all such vectors whose first nonzero entry is
// positive, it is the lexicographically least. Rank 0 gives [ErrNoVector].
func ShortestVector(ctx context.Context, b *intmat.Matrix, opts *SearchOptions) (*Vector, error) {
	return runSearch(ctx, b, opts, func(s *search) (*Vector, error) {
		if s.rank() == 0 {
			return nil, ErrNoVector
		}
		s.prepare(func() float64 { return s.basis.ShortestCost(s.team, 1) })
		p, err := s.least(s.problem(s.basis.Form), s.pairBefore)
		if err != nil {
			return nil, err
		}
		return s.vector(p), nil
	})
}

// within prepares the basis for a search around the origin.
func (s *search) within(bound *big.Int, purpose bkz.Purpose) *enum.Lattice {
	s.prepare(func() float64 { return s.basis.SearchCost(s.team, new(big.Rat).SetInt(bound), purpose) })
	return s.problem(s.basis.Form)
}

// ShortVectors lists the nonzero vectors of squared length at most bound in the
// lattice that the rows of b generate, with proof that none is missing. Of each
// pair ±v it gives the one whose first nonzero entry is positive.
//
// The vectors are found as they are asked for, in constant memory. Their order is
// not by length. An error ends the sequence.
func ShortVectors(ctx context.Context, b *intmat.Matrix, bound *big.Int, opts *SearchOptions) iter.Seq2[*Vector, error] {
	return stream(ctx, b, opts, func(s *search, yield func(*Vector) bool) error {
		return s.list(s.within(bound, bkz.List), bound, func(p enum.Point) bool { return yield(s.vector(p)) })
	})
}

// Shell is the number of vectors at one squared distance.
type Shell struct {
	Norm  *big.Rat // an integer unless there is a target
	Count uint64
}

// CountShortVectors counts the nonzero vectors of squared length at most bound,
// both signs, with proof. It returns the shells that are not empty, by rising
// norm: the theta series without its constant term.
func CountShortVectors(ctx context.Context, b *intmat.Matrix, bound *big.Int, opts *SearchOptions) ([]Shell, error) {
	return runSearch(ctx, b, opts, func(s *search) (shells []Shell, err error) {
		pairs, err := s.count(s.within(bound, bkz.Count), bound)
		for _, p := range pairs {
			shells = append(shells, Shell{new(big.Rat).SetInt(p.Norm), 2 * p.Count})
		}
		return shells, err
	})
}
