package zx

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
)

// GCD returns the greatest common divisor of f and g, with a positive leading
// coefficient, or zero if both are.
func GCD(t *par.Team, f, g Poly) Poly {
	a, f := Primitive(t, f)
	b, g := Primitive(t, g)
	h := f
	switch {
	case len(f) == 0:
		h = g
	case len(g) != 0:
		h, _, _ = primitiveGCD(t, f, g)
	}
	return Scale(t, h, bigint.GCD(t, a, b))
}

// GCDDegreeBound returns an upper bound, nearly always exact, on the degree of
// the gcd h of f ≠ 0 and g.
//
// Modulo a prime that does not divide lc f, the image of h keeps its degree and
// divides the gcd of the images.
func GCDDegreeBound(t *par.Team, f, g Poly) int {
	for p := uint64(screenPrime); ; p = prime.Next(p) {
		r := polymod.NewWordRing(t, p)
		if a := r.FromBig(f); len(a) == len(f) {
			return r.Deg(r.GCD(a, r.FromBig(g)))
		}
	}
}

// primitiveGCD returns the primitive gcd h of f ≠ 0 and g ≠ 0, f/h and g/h.
//
// As in [GCDDegreeBound], no image has a degree below that of h. A common
// divisor that reaches the degree of an image is thus h.
func primitiveGCD(t *par.Team, f, g Poly) (h, fRest, gRest Poly) {
	if GCDDegreeBound(t, f, g) == 0 {
		return One(), f, g
	}
	lead := bigint.GCD(t, f.Lead(), g.Lead())
	source := primes{avoid: []*big.Int{f.Lead()}}
	var scaled *remainders // h·lead/lc h
	for used := 0; ; {
		batch := source.next(2 + used/8)
		used += len(batch)
		images := make([]polymod.Poly, len(batch))
		t.For(len(batch), func(i int) {
			r := polymod.NewWordRing(t, batch[i])
			images[i] = r.Scale(r.GCD(r.FromBig(f), r.FromBig(g)), lead)
		})
		for i, image := range images {
			if scaled == nil || len(image) < len(scaled.values) {
				scaled = newRemainders(len(image))
			}
			if len(image) == len(scaled.values) {
				scaled.add(t, batch[i], image)
			}
		}
		if len(scaled.values) == 1 {
			return One(), f, g
		}
		// Until they are right, the values are about as long as the modulus.
		if scaled.values.Bits()+16 > scaled.modulus.BitLen() {
			continue
		}
		_, h = Primitive(t, scaled.values)
		rests, exact := [2]Poly{f, g}, [2]bool{}
		t.For(2, func(i int) { rests[i], exact[i] = Divide(t, rests[i], h) })
		if exact[0] && exact[1] {
			return h, rests[0], rests[1]
		}
	}
}

// Power is a polynomial with its multiplicity.
type Power struct {
	Poly         Poly
	Multiplicity int
}

// Squarefree writes f, which is primitive with a positive lead, as a product of
// powers of coprime squarefree polynomials of the same kind, by Yun's
// algorithm. The multiplicities increase.
func Squarefree(t *par.Team, f Poly) []Power {
	if f.Degree() < 1 {
		return nil
	}
	if k := f.Deflation(); k > 1 && f[0].Sign() != 0 {
		// Distinct nonzero numbers have distinct k-th roots.
		parts := Squarefree(t, f.Deflate(k))
		for i := range parts {
			parts[i].Poly = parts[i].Poly.Inflate(k)
		}
		return parts
	}
	common, rest, derivative := primitiveGCD(t, f, f.Derivative())
	if common.Degree() == 0 {
		return []Power{{f, 1}}
	}
	var parts []Power
	for k := 1; ; k++ {
		t.Check()
		derivative = Sub(derivative, rest.Derivative())
		if len(derivative) == 0 {
			return append(parts, Power{rest, k})
		}
		var part Poly
		if part, rest, derivative = primitiveGCD(t, rest, derivative); part.Degree() > 0 {
			parts = append(parts, Power{part, k})
		}
	}
}
