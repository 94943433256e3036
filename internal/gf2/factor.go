package gf2

import (
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
)

// maxBatch is the most degrees that share one gcd (BenchmarkFactor in
// internal/modfactor).
const maxBatch = 128

// Search is a distinct-degree factorisation in progress. Squaring is so cheap
// that it goes one degree at a time.
type Search struct {
	team *par.Team
	Rest Poly // the product of the factors not yet found
	Done int  // all of them have a higher degree

	m *modulus
	h Poly // x^(2^Done)
}

// NewSearch starts on a squarefree f.
func NewSearch(t *par.Team, f Poly) *Search { return &Search{team: t, Rest: f, h: Poly{2}} }

// Step searches some more degrees, which must be at most half that of Rest. In
// order of degree, it calls found with the product of the factors of each.
func (s *Search) Step(found func(part Poly, degree int)) {
	s.advance(min(max(2, 3*s.Done), maxBatch), found)
}

func (s *Search) advance(batch int, found func(Poly, int)) {
	n := s.Rest.degree()
	if s.m == nil || roundWords(n) < s.m.words {
		s.m = newModulus(s.Rest)
		s.h = s.m.residue(s.h, s.Rest)
	}
	inner := Search{team: s.team, Done: s.Done, h: slices.Clone(s.h)}
	batch = min(batch, n/2-s.Done)
	product := make(Poly, s.m.words)
	for i := range batch {
		s.team.Check()
		s.m.square(s.h)
		if s.h[0] ^= 2; i == 0 {
			copy(product, s.h)
		} else {
			s.m.mul(product, s.h)
		}
		s.h[0] ^= 2
	}
	s.Done += batch
	g := gcd(product, s.Rest)
	if g.degree() == 0 {
		return
	}
	if s.Rest = quotient(s.Rest, g); batch == 1 {
		found(g, s.Done)
		return
	}
	// Go over the same degrees again, in shorter batches, with g alone.
	for inner.Rest = g; inner.Rest.degree() >= 2*inner.Done+2; {
		inner.advance((batch+7)/8, found)
	}
	if d := inner.Rest.degree(); d > 0 {
		found(inner.Rest, d)
	}
}

// Split returns the factors of f, which are distinct and all of degree d. The
// trace of a random residue is 0 or 1 modulo each, with equal probability.
func Split(t *par.Team, f Poly, d int) []Poly {
	n := f.degree()
	if n == d {
		return []Poly{f}
	}
	m, rng := newModulus(f), rand.New(rand.NewPCG(f[0], uint64(n)))
	a := make(Poly, m.words)
	for {
		for i := range a {
			a[i] = rng.Uint64()
		}
		trace := slices.Clone(a)
		for range d - 1 {
			t.Check()
			m.square(trace)
			trace.add(a)
		}
		if g := gcd(trace, f); g.degree() > 0 && g.degree() < n {
			return append(Split(t, g, d), Split(t, quotient(f, g), d)...)
		}
	}
}
