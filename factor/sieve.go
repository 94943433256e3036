package factor

import (
	"math"

	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/modfactor"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// image is a polynomial modulo a good prime: one that keeps it squarefree and
// divides neither its leading nor its constant coefficient.
type image struct {
	field *polymod.Ring
	monic polymod.Poly
	split *modfactor.DistinctDegree // nil until degrees are wanted
}

// goodPrimes yields the images of f, with f(0) ≠ 0, at rising primes that are 1
// modulo step.
type goodPrimes struct {
	team       *par.Team
	f          zx.Poly
	step, last uint64
	misses     uint64
}

func (j *job) goodPrimes(f zx.Poly, step int) *goodPrimes {
	return &goodPrimes{team: j.team, f: f, step: uint64(step), last: 1}
}

// candidate returns the image at the next prime that spares both ends of f. It
// may not be squarefree.
func (s *goodPrimes) candidate() image {
	for {
		s.team.Check()
		s.last = prime.NextOneMod(s.last, s.step)
		if w := polymod.NewWord(s.last); w.ReduceBig(s.f.Lead()) != 0 && w.ReduceBig(s.f[0]) != 0 {
			field := polymod.NewWordRing(s.team, s.last)
			return image{field: field, monic: field.Monic(field.FromBig(s.f))}
		}
	}
}

func (s *goodPrimes) next() image {
	for {
		if m := s.candidate(); m.field.IsSquarefree(m.monic) {
			s.misses = 0
			return m
		}
		// With n rational roots no prime below n is good, so a run of bad ones
		// is left in growing strides.
		if s.misses++; s.misses > 6 && s.last < 1<<40 {
			s.last += s.last / 4
		}
	}
}

// sieve is what the degrees of the factors modulo several primes tell.
type sieve struct {
	best    image // with the fewest factors
	degrees degreeSet
}

// irreducible reports a proof. A factor over Z is a product of modular factors
// at each good prime, so its degree is in the set.
func (s *sieve) irreducible() bool { return s.degrees.size() == 2 }

func (s *sieve) proof() string {
	if s.best.split.Count() == 1 {
		return "it is irreducible modulo a prime"
	}
	return "no smaller degree is possible at all these primes"
}

var SieveFactor = 1.0

// sieve counts factors at good primes for as long as that is likely to save more
// than it costs. Only the best prime's factors are ever separated.
func (j *job) sieve(f zx.Poly) sieve {
	// Below this degree a count is too short to share out.
	const parallelDegree = 48
	n := f.Degree()
	var s sieve
	var pair [2]image
	batch := pair[:1]
	if n >= parallelDegree {
		batch = pair[:]
	}
	primes := j.goodPrimes(f, 1)
	for spent := 0.0; ; {
		limit := n + 1
		if s.degrees != nil && len(batch) > 1 && j.Method != Zassenhaus {
			limit = s.best.split.Count()
		}
		for i := range batch {
			batch[i] = primes.next()
		}
		var complete [2]bool
		j.team.For(len(batch), func(i int) { complete[i] = batch[i].count(limit) })
		cost := 0.0
		for i, m := range batch {
			cost += countingCost(n, m.field.Word(), m.split)
			if !complete[i] {
				j.say("mod %d: at least %d factors", m.field.Word(), m.split.Count())
				continue
			}
			s.add(m)
			if j.Explain != nil {
				j.say("mod %d: factors of degrees %v; possible degrees over Z: %v", m.field.Word(), m.split.Degrees(), s.degrees.list())
			}
		}
		spent += cost
		if s.irreducible() || spent+cost > SieveFactor*recombiningCost(f, s.best.split.Count(), j.Method) {
			return s
		}
	}
}

// count finds the degrees of the factors, unless there prove to be limit or more.
func (m *image) count(limit int) (complete bool) {
	m.split = modfactor.NewDistinctDegree(m.field, m.monic)
	for m.split.Step() {
		if m.split.Count() >= limit {
			return false
		}
	}
	return true
}

func (s *sieve) add(m image) {
	sums := subsetSums(m.split.Degrees(), m.field.Deg(m.monic))
	if s.degrees == nil {
		s.best, s.degrees = m, sums
		return
	}
	s.degrees.intersect(sums)
	if m.split.Count() < s.best.split.Count() {
		s.best = m
	}
}

// countingCost estimates the microseconds that a count took.
func countingCost(degree int, p uint64, split *modfactor.DistinctDegree) float64 {
	n := float64(degree)
	return 3 + 0.03*n*n
}

// recombiningCost estimates the microseconds that a better prime could save,
// when f has r modular factors.
func recombiningCost(f zx.Poly, r int, method Method) float64 {
	n, count := float64(f.Degree()), float64(r)
	words := 1 + float64(min(f.Lead().BitLen(), f[0].BitLen())+r+64)/64
	cost := 40 + n*words*math.Log2(count)*3 + count*count*count/100
	if method == Zassenhaus {
		cost += math.Ldexp(1, min(r, 36)-12)
	}
	return cost
}

// split separates the factors of an image and returns them ready to lift.
func (j *job) split(f zx.Poly, m image) *hensel.Tree {
	if m.split == nil {
		m.split = modfactor.NewDistinctDegree(m.field, m.monic)
	}
	tree := hensel.New(f, m.field, m.split.Factors())
	j.sayFactors(tree)
	return tree
}

// lift raises the modulus of the tree above 2^bits.
func (j *job) lift(tree *hensel.Tree, bits int) {
	if k := exponentAbove(tree, bits); k > tree.Exponent() {
		tree.Lift(k)
		j.sayFactors(tree)
	}
}

// exponentAbove returns k with p^k > 2^bits, for the prime p of the tree.
func exponentAbove(tree *hensel.Tree, bits int) int {
	p, _ := tree.Prime().Float64()
	return int(float64(bits)/math.Log2(p)+1e-3) + 1 // the margin covers the rounding
}
