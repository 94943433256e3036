package lattice_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// assertCheck holds Check to the definition, for the basis and its Gram matrix,
// and returns the violation.
func assertCheck(t rapid.TB, b *intmat.Matrix, delta, eta *big.Rat) *lattice.Violation {
	t.Helper()
	g := gramOf(b)
	want := violationOf(g, delta, eta)
	for gram, input := range map[bool]*intmat.Matrix{false: b, true: g} {
		got, err := lattice.Check(background, input, &lattice.CheckOptions{Delta: delta, Eta: eta, Gram: gram})
		if err != nil || (got == nil) != (want == nil) || got != nil && (got.Kind != want.Kind || got.Row != want.Row || got.Other != want.Other) {
			t.Fatalf("Check(%v, δ=%v, η=%v, Gram %v) = %v, %v; want %v", b, delta, eta, gram, got, err, want)
		}
	}
	return want
}

func TestCheckKnownValues(t *testing.T) {
	v, err := lattice.Check(background, matrix(row(0, 1, 0), row(1, -1, 1), row(-1, 0, 2)), nil)
	if want := "vector 2 is not size-reduced against vector 1: |mu| is about 1, above eta"; err != nil || v == nil || v.String() != want {
		t.Errorf("got %v, %v; want %q", v, err, want)
	}
	if v, err := lattice.Check(background, matrix(row(0, 1, 0), row(1, 0, 1), row(-1, 0, 2)), nil); v != nil || err != nil {
		t.Errorf("a reduced basis gives %v, %v", v, err)
	}
}

func TestCheckAgreesWithTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, b := goals.Draw(t, "goal"), generatorSets(9, 400).Draw(t, "b")
		assertCheck(t, b, g.delta, g.eta)
		weak, err := lattice.Reduce(background, b, &lattice.Options{Delta: big.NewRat(8, 10)})
		if err != nil {
			t.Fatal(err)
		}
		assertCheck(t, weak.Basis, g.delta, g.eta)
		assertCheck(t, stack(weak.Basis, intmat.New(1, b.Cols())), g.delta, g.eta)
	})
}

// tightestGoal returns the largest δ and the least η that b meets, within their ranges.
func tightestGoal(t rapid.TB, b *intmat.Matrix) (delta, eta *big.Rat) {
	mu, norms, err := lattice.GramSchmidt(background, b, nil)
	if err != nil {
		t.Fatal(err)
	}
	deltas, etas := []*big.Rat{defaultDelta}, []*big.Rat{half}
	for i := 1; i < len(mu); i++ {
		met := new(big.Rat).Quo(norms[i], norms[i-1])
		deltas = append(deltas, met.Add(met, new(big.Rat).Mul(mu[i][i-1], mu[i][i-1])))
		for _, m := range mu[i] {
			etas = append(etas, new(big.Rat).Abs(m))
		}
	}
	return slices.MinFunc(deltas, (*big.Rat).Cmp), slices.MaxFunc(etas, (*big.Rat).Cmp)
}

// The parameters are moved to where the basis meets them exactly, and then by
// 10⁻⁴⁰ to either side.
func TestCheckOnTiesAndHairlineMargins(t *testing.T) {
	hair, _ := new(big.Rat).SetString("1e-40")
	sizeTies, lovaszTies := 0, 0
	for seed := range uint64(24) {
		s, n := gen.New(seed), 4+int(seed)
		r, err := lattice.Reduce(background, s.Knapsack(n, 5*n*int(1+seed%4)), &lattice.Options{Delta: big.NewRat(8, 10)})
		if err != nil {
			t.Fatal(err)
		}
		// Adding one row to the last pushes some |μ| just past 1/2, in most bases.
		b := r.Basis
		delta, eta := tightestGoal(t, b)
		for k := range n - 1 {
			for _, sign := range []int64{1, -1} {
				u := intmat.Identity(n)
				u.At(n-1, k).SetInt64(sign)
				if c := mul(u, r.Basis); eta.Cmp(half) == 0 && k < 4 && violationOf(gramOf(c), big.NewRat(3, 4), big.NewRat(8, 10)) == nil {
					b = c
					delta, eta = tightestGoal(t, b)
				}
			}
		}
		if v := assertCheck(t, b, delta, eta); v != nil {
			t.Fatalf("a tie counts as %v", v)
		}
		assertCheck(t, b, new(big.Rat).Sub(delta, hair), new(big.Rat).Add(eta, hair))
		if v := assertCheck(t, b, new(big.Rat).Add(delta, hair), eta); v != nil && v.Kind == lattice.Lovasz {
			lovaszTies++
		}
		if eta.Cmp(half) > 0 && assertCheck(t, b, delta, new(big.Rat).Sub(eta, hair)).Kind == lattice.Size {
			sizeTies++
		}
	}
	if sizeTies < 10 || lovaszTies < 10 {
		t.Errorf("only %d size ties and %d Lovász ties were tried", sizeTies, lovaszTies)
	}
}

// μ is 0.51 and B₂/B₁ + μ² is 0.99 exactly, since 0.99 − 0.51² = 0.7299 is the
// sum of three squares over 100²; then one entry moves by a unit.
func TestCheckRejectsBasesThatAreJustNotReduced(t *testing.T) {
	for _, bits := range []int{0, 30, 133, 5000} {
		for _, c := range []struct {
			col, by int
			reduced bool
		}{{0, 0, true}, {0, 1, false}, {0, -1, false}, {1, 1, true}, {1, -1, false}} {
			b := matrix(row(100, 0, 0, 0), row(51, 85, 7, 5))
			for _, x := range append(b.Row(0), b.Row(1)...) {
				x.Lsh(x, uint(bits))
			}
			b.At(1, c.col).Add(b.At(1, c.col), big.NewInt(int64(c.by)))
			if v := assertCheck(t, b, defaultDelta, defaultEta); (v == nil) != c.reduced {
				t.Errorf("%d bits, %+v: violation %v", bits, c, v)
			}
		}
	}
}

func TestSame(t *testing.T) {
	for _, c := range []struct {
		a, b *intmat.Matrix
		want bool
	}{
		{matrix(row(6, 10), row(15, 4), row(10, -6), row(21, 14)), matrix(row(1, 0), row(0, 2)), true},
		{matrix(row(2, 0), row(0, 1)), matrix(row(1, 0), row(0, 2)), false},
		{matrix(row(1, 0, -2), row(0, 1, -1)), matrix(row(-1, 2, 0), row(-1, 0, 2)), false},
		{matrix(row(1, 0)), matrix(row(0, 1)), false},
		{matrix(row(1, 0)), matrix(row(1, 0, 0)), false},
		{matrix(row(1, 0)), intmat.Identity(2), false},
		{matrix(), intmat.New(2, 2), true},
	} {
		for range 2 {
			if got, err := lattice.Same(background, c.a, c.b, 0); got != c.want || err != nil {
				t.Errorf("Same(%v, %v) = %v, %v", c.a, c.b, got, err)
			}
			c.a, c.b = c.b, c.a
		}
	}
}

func TestProfileIsWithinItsErrorBound(t *testing.T) {
	log2 := func(x *big.Rat) float64 {
		mantissa := new(big.Float)
		exponent := new(big.Float).SetRat(x).MantExp(mantissa)
		m, _ := mantissa.Float64()
		return float64(exponent) + math.Log2(m)
	}
	rapid.Check(t, func(t *rapid.T) {
		b, opts := generatorSets(9, 600).Draw(t, "b"), &lattice.ProfileOptions{Gram: rapid.Bool().Draw(t, "gram")}
		if opts.Gram {
			b = gramOf(b)
		}
		_, norms, err := lattice.GramSchmidt(background, b, opts)
		if err != nil {
			t.Fatal(err)
		}
		p, err := lattice.ProfileOf(background, b, opts)
		if dependent := slices.ContainsFunc(norms, func(x *big.Rat) bool { return x.Sign() == 0 }); dependent || err != nil {
			if !dependent || !errors.Is(err, lattice.ErrDependent) {
				t.Fatalf("%v: error %v", b, err)
			}
			return
		}
		for i, norm := range norms {
			if !(math.Abs(p.Log2Norms[i]-log2(norm)/2) <= p.Log2Error && p.Log2Error < 1e-6) {
				t.Fatalf("%v: length %d is %g ± %g, want %g", b, i, p.Log2Norms[i], p.Log2Error, log2(norm)/2)
			}
		}
	})
}

func TestProfileFigures(t *testing.T) {
	p := lattice.Profile{Log2Norms: []float64{3, 1, 10, 8}}
	// The 4-ball has the volume π²/2.
	got, want := []float64{p.Drop(), p.Log2Volume(), p.RootHermiteFactor(), p.Log2GaussianHeuristic()},
		[]float64{4, 22, math.Exp2(-2.5 / 4), (22 - math.Log2(math.Pi*math.Pi/2)) / 4}
	if !slices.EqualFunc(got, want, func(x, y float64) bool { return math.Abs(x-y) < 1e-12 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}
