package ntt

import (
	"slices"

	"github.com/rooster-math/rooster/internal/par"
)

// grid holds a row of slots for each prime.
type grid struct {
	*buffer
	primes []*prime
	pitch  int
}

// newGrid pads each row, so that a column spreads over the sets of the cache.
func newGrid(primes []*prime, slots int) grid {
	pitch := slots + 16
	return grid{newBuffer(len(primes)*pitch - 16), primes, pitch}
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
	g := newGrid(firstPrimes(l.primes), size.total)
	g.spectrum = Spectrum{g, l, size}
	return &g.spectrum
}

// Free recycles the memory of s, if s is not nil. Calling it is optional,
// but calling it twice is an error.
func (s *Spectrum) Free() {
	if s != nil {
		s.free()
	}
}

// rowTask is work on the row of one prime. Its arguments travel by value, so
// that short transforms allocate nothing.
type rowTask func(s *Spectrum, x []float64, tr transform, limbs []uint64, slots int)

func (s *Spectrum) eachRow(t *par.Team, task rowTask, limbs []uint64, slots int) {
	t.Check()
	k, n := len(s.primes), s.size.total
	if k == 1 || !forks(t, k*s.size.used) {
		for i, p := range s.primes {
			task(s, s.row(i, n), transform{p, p.rootsFor(n), t}, limbs, slots)
		}
		return
	}
	t.For(k, func(i int) {
		p := s.primes[i]
		task(s, s.row(i, n), transform{p, p.rootsFor(n), t}, limbs, slots)
	})
}

// Forward returns the spectrum of a.
func (l Layout) Forward(t *par.Team, a Vector, size Size) *Spectrum {
	s := l.newSpectrum(size)
	slots := l.slots(a)
	if slots > size.total {
		panic("ntt: an operand is longer than its transform")
	}
	direct := a.Limbs
	if !l.direct(a) || len(direct) == 0 {
		direct = nil
		l.loadChunks(t, s.grid, a, slots)
	}
	s.eachRow(t, func(s *Spectrum, x []float64, tr transform, direct []uint64, slots int) {
		if direct != nil {
			loadRow(x[:slots], direct, &tr.modulus)
		}
		tr.evaluate(x, 0, slots, s.size.used)
	}, direct, slots)
	return s
}

// Dot returns the spectrum of Σ x[i]·y[i], which has at least one term.
func (l Layout) Dot(t *par.Team, size Size, x, y []*Spectrum) *Spectrum {
	s := l.newSpectrum(size)
	for j := range x {
		if min(x[j].size.used, y[j].size.used) < size.used {
			panic("ntt: a spectrum has too few points")
		}
	}
	runs := l.primes * ceilDiv(size.used, dotRun)
	if !forks(t, l.primes*size.used*len(x)/4) {
		s.dot(x, y, 0, runs)
		return s
	}
	xs, ys := slices.Clone(x), slices.Clone(y) // so that x and y do not escape
	t.Ranges(runs, 1, func(lo, hi int) { s.dot(xs, ys, lo, hi) })
	return s
}

// dotRun is the number of points of a sum that stay in the first cache.
const dotRun = 1024

// dot computes runs lo to hi−1 of Σ x[i]·y[i], counting through all primes.
func (s *Spectrum) dot(x, y []*Spectrum, lo, hi int) {
	n := s.size.used
	runs := ceilDiv(n, dotRun)
	for i, at := lo/runs, lo%runs*dotRun; lo < hi; lo++ {
		z, m := s.row(i, min(n, at+dotRun))[at:], &s.primes[i].modulus
		best.mul(z, x[0].row(i, n)[at:], y[0].row(i, n)[at:], m)
		for j := 1; j < len(x); j++ {
			best.mulAdd(z, x[j].row(i, n)[at:], y[j].row(i, n)[at:], m)
		}
		if at += dotRun; at >= n {
			i, at = i+1, 0
		}
	}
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
	s.eachRow(t, func(s *Spectrum, x []float64, tr transform, _ []uint64, _ int) {
		tr.interpolate(x, 0, s.size.used, true)
	}, nil, 0)
	return Result{s.grid, s.layout, s.size}
}
