package modfactor

import (
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/polymod"
)

// forkCost is the work, in processor cycles, that repays a second thread
// (BenchmarkFactor).
const forkCost = 300_000

// each calls f(0), …, f(n−1), which together cost about as much as the given
// number of products modulo a polynomial of the given degree.
func each(r *polymod.Ring, degree, products, n int, f func(int)) {
	t := r.Team()
	if t.Threads() > 1 && (degree < 2 || r.MulModCost(degree)*float64(products) < forkCost) {
		t = nil
	}
	t.For(n, f)
}

// equalDegree returns the factors of a part by Cantor and Zassenhaus's method.
// Unless they are linear, xp must be x^p modulo a multiple of the part.
func equalDegree(r *polymod.Ring, part Part, xp polymod.Poly) []polymod.Poly {
	factors := make([]polymod.Poly, r.Deg(part.Poly)/part.Degree)
	if len(factors) > 0 {
		var t polymod.Poly
		if part.Degree == 1 {
			t = r.X()
		}
		splitEqual(r, factors, part.Poly, xp, t)
	}
	return factors
}

// splitEqual fills factors with those of f, which have equal degrees. Modulo
// each of them t is a constant, and random shifts of t separate the factors at
// which it differs. When none does, a random trace takes its place.
func splitEqual(r *polymod.Ring, factors []polymod.Poly, f, xp, t polymod.Poly) {
	if len(factors) == 1 {
		factors[0] = f
		return
	}
	n := r.Deg(f)
	d := n / len(factors)
	rng := rand.New(rand.NewPCG(f[0], uint64(n)))
	m := r.NewModulus(f)
	xp, t = m.Rem(xp), m.Rem(t)
	for r.Deg(t) < 1 {
		t = trace(r, m, xp, r.Random(rng, n), d)
	}
	for {
		g := r.GCD(f, character(r, m, r.Add(t, r.Random(rng, 1))))
		k := r.Deg(g) / d
		if k == 0 || k == len(factors) {
			continue
		}
		each(r, min(k, len(factors)-k)*d-d, 4*r.Bits()*d, 2, func(i int) {
			if i == 0 {
				splitEqual(r, factors[:k], g, xp, t)
			} else {
				splitEqual(r, factors[k:], r.Div(f, g), xp, t)
			}
		})
		return
	}
}

// character returns t^⌊p/2⌋ − 1. If t is a random constant modulo a factor,
// this vanishes there with probability between 1/3 and 1/2.
func character(r *polymod.Ring, m *polymod.Modulus, t polymod.Poly) polymod.Poly {
	return r.Sub(m.Pow(t, new(big.Int).Rsh(r.Modulus(), 1)), r.One())
}
