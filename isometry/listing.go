package isometry

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// problem returns the enumeration for a Gram matrix, whose last row may be a target's.
func (j *job) problem(gram *intmat.Matrix, target bool) *enum.Lattice {
	return enum.New(j.team, gso.Form{M: dyadic.FromInts(gram.Rows(), gram.Cols(), gram.At), Gram: true}, target)
}

func (j *job) forecaster() func(nodes float64) {
	if j.Forecast == nil {
		return nil
	}
	return func(nodes float64) {
		j.Forecast(lattice.Forecast{Nodes: nodes, Seconds: enum.Seconds(j.team, nodes)})
	}
}

// list returns the points of a problem of rank n up to the bound, tagged by their
// norms, and the least norm among them. It stops with ErrTooManyVectors beyond the limit,
// and then returns the least norm so far.
func list(l *enum.Lattice, n int, bound *big.Int, limit int) (vs *vectors, least *big.Int, err error) {
	vs, least = &vectors{rank: n}, new(big.Int).Set(bound)
	x := make([]int64, n)
	tooWide := l.List(bound, func(p enum.Point) bool {
		if p.Norm.Cmp(least) < 0 {
			least.Set(p.Norm)
		}
		copy(x, p.X)
		for c, origin := range p.Origin {
			if x[c] += origin.Int64(); origin.BitLen() > 31 {
				err = errCoordinates
			}
		}
		if err == nil && vs.len() >= limit {
			err = ErrTooManyVectors
		}
		if err == nil {
			err = vs.add(x, bigResidue(p.Norm))
		}
		return err == nil
	})
	if tooWide != nil {
		return nil, nil, fmt.Errorf("%w: %w", ErrLimit, tooWide)
	}
	if err != nil {
		return nil, least, err
	}
	vs.shuffle()
	return vs, least, nil
}

// short is [list] for the vectors of a reduced Gram matrix.
func (j *job) short(gram *intmat.Matrix, bound *big.Int, limit int) (*vectors, *big.Int, error) {
	return list(j.within(gram, bound), gram.Rows(), bound, limit)
}

// within returns the enumeration for the first rows of an LLL-reduced Gram matrix,
// which suffice up to the bound: B_k ≥ |b_i|²/2^n for all k ≥ i, and a vector is
// at least as long as its last b*_k.
func (j *job) within(gram *intmat.Matrix, bound *big.Int) *enum.Lattice {
	k, reach := 1, new(big.Int).Lsh(bound, uint(gram.Rows()))
	for k < gram.Rows() && gram.At(k, k).Cmp(reach) <= 0 {
		k++
	}
	return j.problem(fill(k, k, func(e *big.Int, r, c int) { e.Set(gram.At(r, c)) }), false)
}

// few is the size of a listing that costs little at rank n.
func few(n int) int { return 200 + 32*n }

// errTies is a limit that, unlike the others, may depend on the basis.
var errTies = fmt.Errorf("%w", ErrTooManyVectors)

// closest returns all lattice vectors closest to a target, whose scalar products
// are the last row of the Gram matrix. It lowers the bound step by step, and so
// gives up early where a search for the least would walk through countless ties.
func (j *job) closest(gram *intmat.Matrix, limit int) (*vectors, error) {
	n, l := gram.Rows()-1, j.problem(gram, true)
	for bound, room := l.Babai().Norm, min(few(n), limit); ; {
		vs, least, err := list(l, n, bound, room)
		switch {
		case errors.Is(err, enum.ErrTooWide):
			// The bound is too high on the long levels, and leaves the short ones countless points.
			p, tooWide := l.Least(func(_, _ enum.Point) bool { return false })
			if tooWide != nil || p.Norm.Cmp(bound) >= 0 {
				return nil, err
			}
			bound, room = p.Norm, min(few(n), limit)
		case err != nil && !errors.Is(err, ErrTooManyVectors):
			return nil, err
		case least.Cmp(bound) < 0:
			bound, room = least, min(few(n), limit)
		case err == nil:
			return vs, nil
		case room < limit:
			room = limit
		default:
			return nil, errTies
		}
	}
}
