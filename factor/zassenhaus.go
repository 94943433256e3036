package factor

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/zx"
)

// zassenhaus tries subsets of the modular factors, smallest first.
//
// A subset that gives a factor gives an irreducible one, as its own subsets were
// tried before. Once no subset of up to half the remaining modular factors does,
// what is left is irreducible. Of a subset and its complement the one of lower
// degree is multiplied out, so the modulus need only cover half the degree.
func (j *job) zassenhaus(f zx.Poly, degrees degreeSet, tree *hensel.Tree) []zx.Poly {
	bound := f.FactorBits(f.Degree() / 2)
	j.say("bound: a factor of at most half the degree, scaled to the same lead, has coefficients below 2^%d", bound)
	j.lift(tree, bound+1)
	s := newSubsets(j, f, degrees, tree)
	var factors []zx.Poly
	for size := 1; 2*size <= len(s.left); {
		j.say("trying the products of %d of the %d modular factors left", size, len(s.left))
		if g := s.search(size, 0, 0, 0); g != nil {
			factors = append(factors, j.found(g, "no smaller product divides it")...)
		} else {
			size++
		}
	}
	return append(factors, j.found(s.rest, "no product of at most half its modular factors divides it")...)
}

// subsets is the state of the search.
type subsets struct {
	*job
	candidates
	degrees degreeSet
	rest    zx.Poly // what has not been divided out
	left    []int   // its modular factors
	chosen  []int

	degree []int
	// trace[i] is the fraction of the modulus, in units of 2^-64, that lc f
	// times the second coefficient of factor i makes up. Over a true factor these
	// add up to within slack of 0.
	trace []uint64
	slack uint64
}

func newSubsets(j *job, f zx.Poly, degrees degreeSet, tree *hensel.Tree) *subsets {
	s := &subsets{job: j, candidates: newCandidates(j.team, f, tree), degrees: degrees, rest: f, slack: 1<<63 - 1}
	r := tree.Ring()
	for i, g := range tree.Factors() {
		c := r.Coeff(g, r.Deg(g)-1)
		s.modulus.Mod(j.team, c, bigint.Mul(j.team, c, c, f.Lead()))
		c, _ = s.modulus.DivMod(j.team, c.Lsh(c, 64))
		s.left, s.degree, s.trace = append(s.left, i), append(s.degree, r.Deg(g)), append(s.trace, c.Uint64())
	}
	// That sum is lc f times a sum of at most n roots, so at most n·M(f) ≤ n·|f|
	// in size. Each fraction is also up to one unit too small.
	if size := 64 + bits.Len(uint(f.Degree())) + f.NormBits() - (r.Modulus().BitLen() - 1); size < 62 {
		s.slack = 1<<max(size, 0) + uint64(len(s.left))
	}
	return s
}

// search extends the chosen subset, of the given degree and trace, by need more
// of left[from:]. It returns the first factor found, having divided it out.
func (s *subsets) search(need, from, degree int, trace uint64) zx.Poly {
	s.team.Check()
	for at := from; at+need <= len(s.left); at++ {
		i := s.left[at]
		d, sum := degree+s.degree[i], trace+s.trace[i]
		if need == 1 && (sum+s.slack > 2*s.slack+1 || !s.degrees.has(d)) {
			continue
		}
		var g zx.Poly
		if s.chosen = append(s.chosen, i); need == 1 {
			g = s.try(d)
		} else {
			g = s.search(need-1, at+1, d, sum)
		}
		s.chosen = s.chosen[:len(s.chosen)-1]
		if g != nil {
			return g
		}
	}
	return nil
}

// try tests the chosen subset, which has the given degree.
func (s *subsets) try(degree int) zx.Poly {
	others := slices.DeleteFunc(slices.Clone(s.left), func(i int) bool { return slices.Contains(s.chosen, i) })
	subset, swapped := s.chosen, 2*degree > s.rest.Degree()
	if swapped {
		subset = others
	}
	g := s.candidate(subset)
	if g == nil {
		return nil
	}
	quotient, ok := zx.Divide(s.team, s.rest, g)
	if !ok {
		s.say("%v gives %v, which does not divide", product(subset), s.show(g))
		return nil
	}
	s.say("%v gives %v, which divides", product(subset), s.show(g))
	if swapped {
		g, quotient = quotient, g
	}
	s.rest, s.left = quotient, others
	return g
}

var one = big.NewInt(1)
