package factor

import (
	"math"

	"github.com/rooster-math/rooster/internal/zx"
)

// These estimates, in microseconds, are fitted to the factoring suites of the
// benchmark. They decide how many primes to try, and never what is proved.

// countingCost is what reducing f and finding the degrees of its factors took.
func (m *image) countingCost(f zx.Poly) float64 {
	last := len(m.degrees) - 1
	searched := max(m.degrees[max(last-1, 0)], m.degrees[last]/2)
	n := float64(m.field.Deg(m.monic))
	return 2 + n*float64(f.Bits())/8000 + n*(0.5+n/2000)*(2+1.2*math.Sqrt(float64(searched*m.field.Bits())))
}

// scanningCost is that of looking at the roots of a polynomial modulo one prime.
func scanningCost(degree int) float64 { return 15 + float64(degree)*float64(degree)/450 }

// latticeCost is that of the knapsack for r modular factors.
func latticeCost(r float64) float64 { return r * r * (0.5 + r/50) }

// recombiningCost is that of lifting and recombining r modular factors of f.
func recombiningCost(f zx.Poly, r float64, method Method) float64 {
	words := 2 + (float64(min(f.Lead().BitLen(), f[0].BitLen()))+r)/64
	cost := 150 + float64(f.Degree())*words*(2+math.Log2(words)/2)*(2+math.Log2(r))/4
	if method == Zassenhaus {
		return cost + math.Exp2(min(r, 36)-9)
	}
	return cost + latticeCost(r)
}

// expectedSaving is what one more batch of primes is likely to save, by having
// fewer factors or by completing a proof of irreducibility.
func (s *sieve) expectedSaving(f zx.Poly, method Method) float64 {
	r, tried := float64(len(s.best.degrees)), float64(s.tried)
	now := recombiningCost(f, r, method)
	// A new least count tends to undercut the old by half its distance from the mean.
	gain := min(r/2, max(float64(s.total)/tried-r, r/tried)/2)
	fewer := (now - recombiningCost(f, r-gain, method)) * 2 / (tried + 2) * math.Pow(0.85, float64(s.tried-s.bestAt))
	proof := now * math.Pow(0.7, float64(s.stale)) / float64(s.degrees.size()/2)
	return fewer + proof
}
