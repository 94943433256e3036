package modfactor

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
)

func primeBelow(size int) *big.Int {
	one := big.NewInt(1)
	p := new(big.Int).Lsh(one, uint(size))
	for p.Sub(p, one); !p.ProbablyPrime(0); {
		p.Sub(p, one)
	}
	return p
}

func randomMonic(r *polymod.Ring, rng *rand.Rand, n int) polymod.Poly {
	return r.Add(r.Random(rng, n), r.Shift(r.One(), n))
}

// isIrreducible is Rabin's test.
func isIrreducible(r *polymod.Ring, f polymod.Poly) bool {
	m, n := r.NewModulus(f), r.Deg(f)
	x := m.Rem(r.X())
	c := m.NewComposer(m.Pow(x, r.Modulus()), n)
	h := x
	for i := 1; i < n; i++ {
		if h = c.Compose(h); n%i == 0 && r.Deg(r.GCD(f, r.Sub(h, x))) > 0 {
			return false
		}
	}
	return slices.Equal(c.Compose(h), x)
}

// check verifies that factors is the sorted factorisation of the monic f.
func check(r *polymod.Ring, f polymod.Poly, factors []Power) error {
	all := r.One()
	for i, g := range factors {
		if !isIrreducible(r, g.Poly) {
			return fmt.Errorf("a factor of degree %d is reducible", r.Deg(g.Poly))
		}
		if i > 0 && r.Compare(factors[i-1].Poly, g.Poly) >= 0 {
			return fmt.Errorf("factor %d is out of order", i)
		}
		all = r.Mul(all, power(r, r.Monic(g.Poly), g.Exp))
	}
	if !slices.Equal(all, f) {
		return fmt.Errorf("the factors of degree %d do not multiply back", r.Deg(f))
	}
	return nil
}

func TestMethodsAgree(t *testing.T) {
	primes := []*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(5), big.NewInt(17), primeBelow(31), primeBelow(64), primeBelow(65)}
	rapid.Check(t, func(t *rapid.T) {
		r := polymod.NewRing(nil, rapid.SampledFrom(primes).Draw(t, "p"))
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		f := r.One()
		for range rapid.IntRange(0, 5).Draw(t, "factors") {
			g := randomMonic(r, rng, rapid.IntRange(1, 12/r.Width()).Draw(t, "degree"))
			f = r.Mul(f, power(r, g, rapid.IntRange(1, 12).Draw(t, "exponent")))
		}
		factors := Factor(r, f, CantorZassenhaus)
		if err := check(r, f, factors); err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(factors, Factor(r, f, Berlekamp), func(a, b Power) bool {
			return a.Exp == b.Exp && slices.Equal(a.Poly, b.Poly)
		}) {
			t.Fatal("Berlekamp's method disagrees")
		}
		roots := Roots(r, f)
		for _, g := range factors {
			if i, ok := slices.BinarySearchFunc(roots, r.Coeff(r.Neg(g.Poly), 0), (*big.Int).Cmp); r.Deg(g.Poly) == 1 {
				if !ok {
					t.Fatal("a root is missing")
				}
				roots = slices.Delete(roots, i, i+1)
			}
		}
		if len(roots) > 0 {
			t.Fatalf("%v are not roots", roots)
		}
	})
}

// TestGiantSteps uses degrees that need giant steps: random polynomials, several
// factors of equal or nearly equal degree, and x^n − 1.
func TestGiantSteps(t *testing.T) {
	for _, p := range []*big.Int{big.NewInt(2), big.NewInt(7), big.NewInt(65537), primeBelow(40), primeBelow(60), primeBelow(130)} {
		err := par.Run(context.Background(), 2, func(team *par.Team) error {
			r := polymod.NewRing(team, p)
			rng := rand.New(rand.NewPCG(5, 6))
			size := 400 / r.Width()
			if testing.Short() {
				size /= 6
			}
			var cases []polymod.Poly
			for range 4 {
				n := size/4 + rng.IntN(size)
				cases = append(cases, randomMonic(r, rng, n), r.Sub(r.Shift(r.One(), n), r.One()))
			}
			f := r.One()
			for _, extra := range []int{0, 0, 0, 1, 2, 2, 9} {
				g := randomMonic(r, rng, size/12+extra)
				for !isIrreducible(r, g) {
					g = randomMonic(r, rng, size/12+extra)
				}
				f = r.Mul(f, g)
				cases = append(cases, f)
			}
			for _, f := range cases {
				if err := check(r, f, Factor(r, f, CantorZassenhaus)); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			t.Errorf("modulo %v: %v", p, err)
		}
	}
}

// TestGiantStepsModuloTwo covers the path that only a very high degree takes.
func TestGiantStepsModuloTwo(t *testing.T) {
	r := polymod.NewWordRing(nil, 2)
	for _, part := range Squarefree(r, randomMonic(r, rand.New(rand.NewPCG(7, 8)), 700)) {
		d := NewDistinctDegree(r, part.Poly)
		d.packed = nil
		if !slices.EqualFunc(d.Factors(), CantorZassenhaus(r, part.Poly), slices.Equal) {
			t.Error("giant steps and packed bits disagree")
		}
	}
}

func TestCountGrowsToTheNumberOfFactors(t *testing.T) {
	// x^255 − 1 modulo 2 has one factor for each cyclotomic coset.
	r := polymod.NewWordRing(nil, 2)
	d := NewDistinctDegree(r, r.Sub(r.Shift(r.One(), 255), r.One()))
	for last := 1; d.Step(); last = d.Count() {
		if d.Count() < last || d.Count() > 35 {
			t.Fatalf("the count goes from %d to %d", last, d.Count())
		}
	}
	want := slices.Concat([]int{1, 2, 4, 4, 4}, slices.Repeat([]int{8}, 30))
	if got := d.Degrees(); !slices.Equal(got, want) || d.Count() != 35 {
		t.Errorf("%d factors of degrees %v, want %v", d.Count(), got, want)
	}
}

func BenchmarkFactor(b *testing.B) {
	for _, p := range []*big.Int{big.NewInt(2), big.NewInt(17), primeBelow(31), primeBelow(60), primeBelow(256)} {
		for _, n := range []int{4, 10, 30, 100, 300, 1000, 2000, 4000} {
			b.Run(fmt.Sprintf("bits=%d/n=%d", p.BitLen(), n), func(b *testing.B) {
				rng := rand.New(rand.NewPCG(1, 2))
				_ = par.Run(context.Background(), 0, func(team *par.Team) error {
					r := polymod.NewRing(team, p)
					for b.Loop() {
						Factor(r, randomMonic(r, rng, n), CantorZassenhaus)
					}
					return nil
				})
			})
		}
	}
}
