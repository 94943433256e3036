package modfactor

import (
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/polymod"
)

func equalDegree(r *polymod.Ring, part Part, _ polymod.Poly) []polymod.Poly {
	f, d := part.Poly, part.Degree
	if r.Deg(f) < d {
		return nil
	}
	if r.Deg(f) == d {
		return []polymod.Poly{f}
	}
	rng := rand.New(rand.NewPCG(f[0], uint64(len(f))))
	m := r.NewModulus(f)
	for {
		a := r.Random(rng, r.Deg(f))
		t := a
		for range d - 1 {
			t = r.Add(m.Pow(t, r.Modulus()), a)
		}
		g := r.GCD(f, r.Sub(m.Pow(t, new(big.Int).Rsh(r.Modulus(), 1)), r.One()))
		if r.Deg(g) > 0 && r.Deg(g) < r.Deg(f) {
			return append(equalDegree(r, Part{g, d}, nil), equalDegree(r, Part{r.Div(f, g), d}, nil)...)
		}
	}
}

// character returns t^⌊p/2⌋ − 1. If t is a random constant modulo a factor,
// this vanishes there with probability between 1/3 and 1/2.
func character(r *polymod.Ring, m *polymod.Modulus, t polymod.Poly) polymod.Poly {
	return r.Sub(m.Pow(t, new(big.Int).Rsh(r.Modulus(), 1)), r.One())
}
