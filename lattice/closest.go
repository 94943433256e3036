package lattice

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/rooster-math/rooster/internal/bkz"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/intmat"
)

// CloseVector is a vector of a lattice, seen from a target.
type CloseVector struct {
	Entries, Coordinates []*big.Int // as in [Vector]
	Distance             *big.Rat   // squared
}

// aim is a search with a target. Lattice and target are both multiplied by the
// target's denominator, so that all norms are integers.
type aim struct {
	*search
	target      dyadic.Matrix
	denominator *big.Int
	square      *big.Int
}

func (s *search) aimAt(target []*big.Rat) (*aim, error) {
	if cols := s.input.M.Cols(); len(target) != cols {
		if s.input.Len() > 0 || s.input.Gram || cols > 0 {
			return nil, fmt.Errorf("%w: the target has %d entries where %d were expected", intmat.ErrShape, len(target), cols)
		}
		s.input.M = dyadic.Zero(0, len(target)) // no rows fit any space
	}
	d := big.NewInt(1)
	for _, x := range target {
		s.team.Check()
		d.Mul(d, new(big.Int).Quo(x.Denom(), new(big.Int).GCD(nil, nil, d, x.Denom())))
	}
	row := intmat.New(1, len(target))
	for j, x := range target {
		z := row.At(0, j)
		if z.Mul(z.Quo(d, x.Denom()), x.Num()); max(z.BitLen(), d.BitLen()) > dyadic.MaxBits {
			return nil, fmt.Errorf("%w: entry %d of the target", ErrTooLarge, j+1)
		}
	}
	return &aim{s, dyadic.FromInts(1, len(target), row.At), d, new(big.Int).Mul(d, d)}, nil
}

// problem returns the enumeration for the present basis.
func (a *aim) problem() *enum.Lattice {
	rows := a.basis.Form.M
	if a.input.Gram {
		rows = a.transform(&a.basis.Exact)
	}
	rows = dyadic.FromInts(a.rank()+1, a.target.Cols(), func(i, j int) *big.Int {
		if i == a.rank() {
			return a.target.Int(0, j)
		}
		return new(big.Int).Mul(a.denominator, rows.Int(i, j))
	})
	if a.input.Gram {
		return a.search.problem(a.input.Transform(a.team, rows, make([]int, a.input.Len())))
	}
	return a.search.problem(gso.Form{M: rows})
}

// prepare readies the basis for the points within bound, or if that is nil for the
// closest. It returns the problem, and the bound in its units.
func (a *aim) prepare(bound *big.Rat, purpose bkz.Purpose) (*enum.Lattice, *big.Int) {
	// exactFrom is the number of nodes beside which an exact look is cheap.
	exactFrom := 1e3 * float64(a.rank()) * float64(a.rank()) * float64(a.rank())
	var limit *big.Int
	if bound != nil {
		limit = new(big.Int).Mul(bound.Num(), a.square)
		limit.Div(limit, bound.Denom())
	}
	var l *enum.Lattice
	looks := 0
	a.search.prepare(func() float64 {
		looks++
		if nodes := a.basis.SearchCost(a.team, bound, purpose); nodes < exactFrom {
			return nodes
		}
		// The target may lie very near the lattice, or far from its span.
		l = a.problem()
		norm := limit
		if norm == nil {
			norm = l.Babai().Norm
		}
		radius := new(big.Rat).SetInt(norm)
		radius.Quo(radius.Sub(radius, l.Outside()), new(big.Rat).SetInt(a.square))
		return a.basis.SearchCost(a.team, radius, purpose)
	})
	if l == nil || looks > 1 || a.resumed { // else the basis is as it was
		l = a.problem()
	}
	return l, limit
}

func (a *aim) vector(p enum.Point) *CloseVector {
	return &CloseVector{a.entries.combine(p, 1), a.coordinates.combine(p, 1), new(big.Rat).SetFrac(p.Norm, a.square)}
}

// aimed adapts a function of an aim to [runSearch].
func aimed[T any](target []*big.Rat, f func(*aim) (T, error)) func(*search) (T, error) {
	return func(s *search) (result T, err error) {
		a, err := s.aimAt(target)
		if err != nil {
			return result, err
		}
		return f(a)
	}
}

// ClosestVector returns the vector closest to the target in the lattice that the
// rows of b generate, with proof. Of several, it is the lexicographically least.
// The target may lie outside their span. One of the wrong length gives
// [intmat.ErrShape].
func ClosestVector(ctx context.Context, b *intmat.Matrix, target []*big.Rat, opts *SearchOptions) (*CloseVector, error) {
	return runSearch(ctx, b, opts, aimed(target, func(a *aim) (*CloseVector, error) {
		l, _ := a.prepare(nil, bkz.Least)
		p, err := a.least(l, func(p, q enum.Point) bool { return a.entries.before(p, 1, q, 1) })
		if err != nil {
			return nil, err
		}
		return a.vector(p), nil
	}))
}

// NearestPlane is [ClosestVector] by Babai's method on an LLL-reduced basis. It
// takes polynomial time, and in rank n its vector is proved only to be at most
// 2^(n/2) times as far as the closest.
func NearestPlane(ctx context.Context, b *intmat.Matrix, target []*big.Rat, opts *SearchOptions) (*CloseVector, error) {
	return runSearch(ctx, b, opts, aimed(target, func(a *aim) (*CloseVector, error) {
		return a.vector(a.problem().Babai()), nil
	}))
}

// CloseVectors lists every vector whose squared distance from the target is at
// most bound, zero included, in the manner of [ShortVectors].
func CloseVectors(ctx context.Context, b *intmat.Matrix, target []*big.Rat, bound *big.Rat, opts *SearchOptions) iter.Seq2[*CloseVector, error] {
	return stream(ctx, b, opts, func(s *search, yield func(*CloseVector) bool) error {
		a, err := s.aimAt(target)
		if err != nil {
			return err
		}
		l, limit := a.prepare(bound, bkz.List)
		return a.list(l, limit, func(p enum.Point) bool { return yield(a.vector(p)) })
	})
}

// CountCloseVectors counts the vectors that [CloseVectors] lists, by rising distance.
func CountCloseVectors(ctx context.Context, b *intmat.Matrix, target []*big.Rat, bound *big.Rat, opts *SearchOptions) ([]Shell, error) {
	return runSearch(ctx, b, opts, aimed(target, func(a *aim) (shells []Shell, err error) {
		l, limit := a.prepare(bound, bkz.Count)
		found, err := a.count(l, limit)
		for _, f := range found {
			shells = append(shells, Shell{new(big.Rat).SetFrac(f.Norm, a.square), f.Count})
		}
		return shells, err
	}))
}
