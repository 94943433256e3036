package gso

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
)

// Solver solves Y·G = R to any number of bits with an inverse of only a few, by
// iterative refinement. It halves the bits recursively, so that each correction
// touches only as many bits of R as it settles.
type Solver struct {
	Team    *par.Team
	G       dyadic.Matrix // normalized, and accurate to all the bits that are asked for
	Inverse dyadic.Matrix // of G, good for Step + Guard bits
	Step    int
	Guard   int // more than the bits of G's condition number
}

// Solve returns Y with an error of a few times 2^low in each entry.
func (s *Solver) Solve(r dyadic.Matrix, low int) dyadic.Matrix {
	return s.solve(r, s.G, r.MaxTop()+s.Guard, low)
}

// solve requires the entries of Y to be below about 2^top.
func (s *Solver) solve(r, g dyadic.Matrix, top, low int) dyadic.Matrix {
	r = r.Truncate(dyadic.Exponents{All: low - s.Guard})
	if top-low <= s.Step {
		return dyadic.Mul(s.Team, r, s.Inverse).Truncate(dyadic.Exponents{All: low})
	}
	mid := low + (top-low)/2
	g = g.Truncate(dyadic.Exponents{All: low - top - s.Guard})
	high := s.solve(r, g, top, mid)
	rest := dyadic.Sub(s.Team, r, dyadic.Mul(s.Team, high, g))
	return dyadic.Add(s.Team, high, s.solve(rest, g, mid, low))
}
