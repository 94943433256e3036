package ntt

import "github.com/rooster-math/rooster/internal/par"

// grid holds a row of slots for each prime.
type grid struct {
	*buffer
	primes []*prime
	pitch  int
}

// newGrid pads each row, so that a column spreads over the sets of the cache.
func newGrid(primes []*prime, slots int) grid {
	pitch := slots + 16
	return grid{newBuffer(len(primes) * pitch), primes, pitch}
}

func (g *grid) row(i, n int) []float64 { return g.data[i*g.pitch:][:n] }

// Spectrum is the transform of a polynomial. Any number of goroutines may read
// it at once.
type Spectrum struct {
	grid
	layout Layout
	size   Size
}

func (l Layout) newSpectrum(size Size) *Spectrum {
	return &Spectrum{newGrid(firstPrimes(l.primes), size.total), l, size}
}

// Free recycles the memory of s, if s is not nil. Calling it is optional.
func (s *Spectrum) Free() {
	if s != nil {
		s.free()
		s.buffer = nil
	}
}

// eachPrime calls f with the index and the transforms of each prime.
func (s *Spectrum) eachPrime(t *par.Team, f func(int, transform)) {
	t.Check()
	inner := t
	if k := len(s.primes); k > 1 && k%t.Threads() == 0 || k > 4*t.Threads() {
		inner = nil
	}
	over(t, len(s.primes)*s.size.used, len(s.primes), func(i int) {
		p := s.primes[i]
		f(i, transform{p, p.rootsFor(s.size.total), inner})
	})
}

// Forward returns the spectrum of a.
func (l Layout) Forward(t *par.Team, a Vector, size Size) *Spectrum {
	s := l.newSpectrum(size)
	slots := l.slots(a)
	if slots > size.total {
		panic("ntt: an operand is longer than its transform")
	}
	direct := l.direct(a)
	if !direct {
		l.loadChunks(t, &s.grid, a, slots)
	}
	s.eachPrime(t, func(i int, tr transform) {
		x := s.row(i, size.total)
		if direct {
			loadRow(x[:slots], a.Limbs, &tr.modulus)
		}
		tr.evaluate(x, 0, slots, size.used)
	})
	return s
}

// Dot returns the spectrum of Σ x[i]·y[i], which has at least one term.
func (l Layout) Dot(t *par.Team, size Size, x, y []*Spectrum) *Spectrum {
	s := l.newSpectrum(size)
	n := size.used
	for j := range x {
		if min(x[j].size.used, y[j].size.used) < n {
			panic("ntt: a spectrum has too few points")
		}
	}
	const run = 1024 // points of the sum kept in the first cache
	runs := ceilDiv(n, run)
	work := func(lo, hi int) {
		for c := lo; c < hi; c++ {
			i, at := c/runs, c%runs*run
			z, m := s.row(i, min(n, at+run))[at:], &s.primes[i].modulus
			best.mul(z, x[0].row(i, n)[at:], y[0].row(i, n)[at:], m)
			for j := 1; j < len(x); j++ {
				best.mulAdd(z, x[j].row(i, n)[at:], y[j].row(i, n)[at:], m)
			}
		}
	}
	t.Ranges(l.primes*runs, ceilDiv(2*forkPoints, min(n, run)*len(x)), work)
	return s
}

// Sub returns the spectrum of x−y.
func Sub(size Size, x, y *Spectrum) *Spectrum {
	s := x.layout.newSpectrum(size)
	n := size.used
	for i, p := range s.primes {
		best.add(s.row(i, n), x.row(i, n), y.row(i, n), -1, &p.modulus)
	}
	return s
}

// Inverse returns the polynomial whose spectrum is s, and consumes s.
func (s *Spectrum) Inverse(t *par.Team) Result {
	s.eachPrime(t, func(i int, tr transform) {
		tr.interpolate(s.row(i, s.size.total), 0, s.size.used, true)
	})
	return Result{s.grid, s.layout, s.size}
}
