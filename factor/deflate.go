package factor

import (
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/modfactor"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// deflated factors f = g(x^k), with f(0) ≠ 0, by factoring g first.
func (j *job) deflated(f zx.Poly, k int) ([]zx.Poly, error) {
	j.say("all exponents are multiples of %d; dividing them by it gives %v", k, j.show(f.Deflate(k)))
	factors, err := j.auto(f.Deflate(k))
	if err != nil {
		return nil, err
	}
	return j.each(factors, func(g zx.Poly) ([]zx.Poly, error) { return j.inflate(g, k) })
}

// inflate factors g(x^k) for an irreducible g, one prime of k at a time.
func (j *job) inflate(g zx.Poly, k int) ([]zx.Poly, error) {
	if k == 1 {
		return []zx.Poly{g}, nil
	}
	if m := j.cyclotomicOrder(g); m > 0 {
		return j.inflateCyclotomic(m, k), nil
	}
	q := prime.Divisors(k)[0]
	factors := []zx.Poly{g.Inflate(q)}
	j.say("multiplying the exponents of %v by %d", j.show(g), q)
	if p := j.nonPowerWitness(g, q); p != 0 {
		if j.Explain != nil {
			j.found(factors[0], fmt.Sprintf("a root before that step is no power with exponent %d, as the prime %d shows (Capelli)", q, p))
		}
	} else {
		var err error
		if factors, err = j.recombine(factors[0]); err != nil {
			return nil, err
		}
	}
	return j.each(factors, func(h zx.Poly) ([]zx.Poly, error) { return j.inflate(h, k/q) })
}

// nonPowerWitness returns a prime that proves g(x^q) irreducible, for an
// irreducible g and a prime q, or 0 if it finds none.
//
// By Capelli's theorem g(x^q) is irreducible unless a root α of g is a q-th power
// in Q(α). If it is one, then so is its norm, and so is its image in the residue
// field F_p[x]/h for every simple factor h of g modulo a prime p that divides
// neither end of g. For p ≡ 1 mod q that image is a q-th power exactly when its
// norm to F_p is.
func (j *job) nonPowerWitness(g zx.Poly, q int) uint64 {
	const normPrimes, factorPrimes = 12, 4
	n := g.Degree()
	if n == 1 && q == 2 {
		return 0 // the quadratic formula is quicker
	}
	for p, tries := uint64(1), 0; tries < normPrimes; tries++ {
		p = prime.NextOneMod(p, uint64(q))
		w := polymod.NewWord(p)
		if lead := w.ReduceBig(g.Lead()); lead != 0 && !normIsPower(p, q, n, w.Mul(w.ReduceBig(g[0]), w.Inverse(lead))) {
			return p
		}
	}
	if n == 1 {
		return 0
	}
	primes, fewest := j.goodPrimes(g, q), n
	var batch [2]image
	var counts [2]int
	var witness [2]bool
	for range factorPrimes / len(batch) {
		batch = [2]image{primes.next(), primes.next()}
		j.team.For(len(batch), func(i int) { counts[i], witness[i] = batch[i].hasNonPowerFactor(q) })
		for i, m := range batch {
			if fewest = min(fewest, counts[i]); witness[i] {
				return m.field.Word()
			}
		}
	}
	// When few primes are witnesses, as for a Galois field of small exponent,
	// the lattice is large. A search among roots alone costs far less a prime.
	// It gets the time that the lattice would take, if that is likely to be enough:
	// in a Galois field about one prime in q·n is a witness.
	budget := int(min(latticeCost(float64(q*fewest))/scanningCost(n), float64(8*q*n)))
	if budget < 2*q*n {
		return 0
	}
	return j.scanRoots(g, q, primes.last, budget)
}

// normIsPower reports whether the product of the roots of a monic polynomial,
// with the given degree and constant term, is a q-th power modulo p ≡ 1 mod q.
func normIsPower(p uint64, q, degree int, constant uint64) bool {
	w := polymod.NewWord(p)
	if degree%2 == 1 {
		constant = w.Sub(0, constant)
	}
	return w.Pow(constant, (p-1)/uint64(q)) <= 1
}

// hasNonPowerFactor reports whether x fails to be a q-th power modulo some
// factor. If not, it also returns the number of factors.
func (m image) hasNonPowerFactor(q int) (count int, found bool) {
	r := m.field
	nonPower := func(h polymod.Poly) bool { return !normIsPower(r.Word(), q, r.Deg(h), h[0]) }
	split := modfactor.NewDistinctDegree(r, m.monic)
	for more, seen := true, 0; more; {
		more = split.Step()
		for _, part := range split.Parts()[seen:] {
			if seen++; nonPower(part.Poly) {
				return 0, true
			}
		}
	}
	for _, h := range split.Factors() {
		if nonPower(h) {
			return 0, true
		}
	}
	return split.Count(), false
}

// scanRoots tries count primes above last for a simple root of g that is not a
// q-th power, and returns the first that has one, or 0.
func (j *job) scanRoots(g zx.Poly, q int, last uint64, count int) uint64 {
	var batch [16]uint64
	var witness [len(batch)]bool
	for ; count >= len(batch); count -= len(batch) {
		for i := range batch {
			last = prime.NextOneMod(last, uint64(q))
			batch[i] = last
		}
		j.team.For(len(batch), func(i int) { witness[i] = hasNonPowerRoot(polymod.NewWordRing(j.team, batch[i]), g, q) })
		for i, p := range batch {
			if witness[i] {
				return p
			}
		}
	}
	return 0
}

func hasNonPowerRoot(r *polymod.Ring, g zx.Poly, q int) bool {
	f := r.FromBig(g)
	if len(f) < len(g) || f[0] == 0 {
		return false
	}
	modulus := r.NewModulus(r.Monic(f))
	character := modulus.Pow(r.X(), new(big.Int).SetUint64((r.Word()-1)/uint64(q)))
	// The roots in F_p are those at which the character's q-th power is 1.
	linear := r.GCD(f, r.Sub(modulus.Pow(character, big.NewInt(int64(q))), r.One()))
	nonPowers := r.Div(linear, r.GCD(linear, r.Sub(character, r.One())))
	return r.Deg(nonPowers) > 0 && r.Deg(r.GCD(nonPowers, r.Derivative(f))) < r.Deg(nonPowers)
}
