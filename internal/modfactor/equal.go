package modfactor

import (
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/gf2"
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
	switch {
	case len(factors) == 0:
	case packs(r, part.Poly):
		for i, g := range gf2.Split(r.Team(), gf2.Pack(part.Poly), part.Degree) {
			factors[i] = g.Unpack()
		}
	case part.Degree == 1:
		splitEqual(r, factors, part.Poly, nil, r.X())
	default:
		splitEqual(r, factors, part.Poly, xp, nil)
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
	if n == 2 && r.Bits() > formulaBits && splitQuadratic(r, factors, f) {
		return
	}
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

// formulaBits is the length of p above which one square root in math/big beats
// powering a polynomial (BenchmarkFactor).
const formulaBits = 24

// splitQuadratic factors a monic quadratic with two roots by the usual formula,
// unless p is so long that this could not be cancelled in time, or a high power
// of 2 divides p−1, which makes square roots slow.
func splitQuadratic(r *polymod.Ring, factors []polymod.Poly, f polymod.Poly) bool {
	p := r.Modulus()
	half := new(big.Int).Rsh(p, 1)
	if r.Bits() > 4096 || half.TrailingZeroBits() > 48 {
		return false
	}
	// With b half the linear coefficient, f = (x+b)² − (b²−c).
	b := r.Coeff(f, 1)
	b.Mul(b, half).Neg(b).Mod(b, p)
	s := new(big.Int).Mul(b, b)
	s.ModSqrt(s.Sub(s, r.Coeff(f, 0)), p)
	factors[0] = r.FromBig([]*big.Int{new(big.Int).Add(b, s), big.NewInt(1)})
	factors[1] = r.FromBig([]*big.Int{b.Sub(b, s), big.NewInt(1)})
	return true
}

// character returns t^⌊p/2⌋ − 1. If t is a random constant modulo a factor,
// this vanishes there with probability between 1/3 and 1/2.
func character(r *polymod.Ring, m *polymod.Modulus, t polymod.Poly) polymod.Poly {
	return r.Sub(m.Pow(t, new(big.Int).Rsh(r.Modulus(), 1)), r.One())
}
