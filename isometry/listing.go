package isometry

import (
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/intmat"
)

// problem returns the enumeration for a Gram matrix, whose last row may be a target's.
func (j *job) problem(gram *intmat.Matrix, target bool) *enum.Lattice {
	return enum.New(j.team, gso.Form{M: dyadic.FromInts(gram.Rows(), gram.Cols(), gram.At), Gram: true}, target)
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

// short is [list] for the vectors of a Gram matrix.
func (j *job) short(gram *intmat.Matrix, bound *big.Int, limit int) (*vectors, *big.Int, error) {
	return list(j.problem(gram, false), gram.Rows(), bound, limit)
}

// closest returns all lattice vectors closest to the point with the coordinates
// target/d, tagged by d² times their squared distance.
func (j *job) closest(gram *intmat.Matrix, target *intmat.Matrix, d *big.Int, limit int) (*vectors, error) {
	n := gram.Rows()
	scaled := fill(n, n, func(e *big.Int, r, c int) {
		if r == c {
			e.Set(d)
		}
	})
	l := j.problem(j.congruent(stack(scaled, target), gram), true)
	nearest, err := l.Least(func(a, b enum.Point) bool { return compare(a, b) < 0 })
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrLimit, err)
	}
	vs, _, err := list(l, n, nearest.Norm, limit)
	return vs, err
}

// compare orders the points around a target by their coordinates.
func compare(a, b enum.Point) int {
	var x, y big.Int
	for c := range a.X {
		if order := x.Add(x.SetInt64(a.X[c]), a.Origin[c]).Cmp(y.Add(y.SetInt64(b.X[c]), b.Origin[c])); order != 0 {
			return order
		}
	}
	return 0
}
