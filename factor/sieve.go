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
	field   *polymod.Ring
	monic   polymod.Poly
	split   *modfactor.DistinctDegree // nil until degrees are wanted
	degrees []int                     // of the factors, rising; nil until all are known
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

	tried, total int // primes, and factors at all of them
	bestAt       int // primes up to the best
	stale        int // primes since the degrees last lost one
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

// sieve counts factors at good primes for as long as that is likely to save more
// than it costs. Only the best prime's factors are ever separated.
func (j *job) sieve(f zx.Poly) sieve {
	// Below this degree a count is too short to share out. The number of primes
	// in a batch is fixed, so that the thread count changes no step.
	const parallelDegree = 48
	n := f.Degree()
	var s sieve
	for primes := j.goodPrimes(f, 1); ; {
		limit := n + 1
		if s.degrees != nil && n >= parallelDegree && j.Method != Zassenhaus {
			limit = s.best.split.Count()
		}
		// Modulo 2 a count takes an eighth of the time, and may be all that is needed.
		batch := []image{primes.next()}
		if n >= parallelDegree && batch[0].field.Word() > 2 {
			batch = append(batch, primes.next())
		}
		if len(batch) == 1 {
			batch[0].count(limit)
		} else {
			j.team.For(len(batch), func(i int) { batch[i].count(limit) })
		}
		for _, m := range batch {
			if s.add(m); j.Explain != nil && m.degrees == nil {
				j.say("mod %d: at least %d factors", m.field.Word(), m.split.Count())
			} else if j.Explain != nil {
				j.say("mod %d: factors of degrees %v; possible degrees over Z: %v", m.field.Word(), m.degrees, s.degrees.list())
			}
		}
		if s.irreducible() || s.expectedSaving(f, j.Method) < s.best.countingCost(f) {
			return s
		}
	}
}

// count finds the degrees of the factors, unless there prove to be limit or more.
func (m *image) count(limit int) {
	m.split = modfactor.NewDistinctDegree(m.field, m.monic)
	for m.split.Step() {
		if m.split.Count() >= limit {
			return
		}
	}
	m.degrees = m.split.Degrees()
}

func (s *sieve) add(m image) {
	s.tried, s.total, s.stale = s.tried+1, s.total+m.split.Count(), s.stale+1
	if m.degrees == nil {
		return
	}
	sums := subsetSums(m.degrees, m.field.Deg(m.monic))
	if s.degrees == nil {
		s.best, s.bestAt, s.degrees, s.stale = m, s.tried, sums, 0
		return
	}
	before := s.degrees.size()
	if s.degrees.intersect(sums); s.degrees.size() < before {
		s.stale = 0
	}
	if len(m.degrees) < len(s.best.degrees) {
		s.best, s.bestAt = m, s.tried
	}
}

// split separates the factors of an image and returns them ready to lift.
func (j *job) split(f zx.Poly, m image) *hensel.Tree {
	if m.split == nil {
		m.split = modfactor.NewDistinctDegree(m.field, m.monic)
	}
	tree := hensel.New(f, m.field, m.split.Factors())
	j.sayFactors("factors", tree)
	return tree
}

// lift raises the modulus of the tree above 2^bits.
func (j *job) lift(tree *hensel.Tree, bits int) {
	if k := exponentAbove(tree, bits); k > tree.Exponent() {
		tree.Lift(k)
		j.sayFactors("lifted to", tree)
	}
}

// exponentAbove returns k with p^k > 2^bits, for the prime p of the tree.
func exponentAbove(tree *hensel.Tree, bits int) int {
	p, _ := tree.Prime().Float64()
	return int(float64(bits)/math.Log2(p)+1e-3) + 1 // the margin covers the rounding
}
