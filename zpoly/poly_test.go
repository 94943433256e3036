package zpoly

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/modpoly"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

var background = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// draw returns a polynomial whose degree is in [low, high].
func draw(t *rapid.T, low, high int) Poly {
	f := zx.New(1 + low + int(rapid.Uint64().Draw(t, "degree")*0x9e3779b97f4a7c15>>32)%(high-low+1))
	power := rapid.SampledFrom([]int{1, 1, 3, 9}).Draw(t, "power")
	for _, c := range f {
		c.Set(zx.PowInt(nil, big.NewInt(rapid.Int64().Draw(t, "coefficient")), power))
	}
	if f.Lead().Sign() == 0 {
		f.Lead().SetInt64(-1)
	}
	return Poly(f)
}

func at(f Poly, x *big.Int) *big.Int {
	y := new(big.Int)
	for _, c := range slices.Backward(f) {
		y.Add(y.Mul(y, x), c)
	}
	return y
}

func TestArithmeticMatchesValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, g := draw(t, 0, 140), draw(t, 0, 40)
		x, c := big.NewInt(rapid.Int64().Draw(t, "x")), big.NewInt(rapid.Int64Range(-999, 999).Draw(t, "c"))
		for name, pair := range map[string][2]*big.Int{
			"Mul":   {at(must(Mul(background, f, g)), x), new(big.Int).Mul(at(f, x), at(g, x))},
			"Add":   {at(Add(f, g), x), new(big.Int).Add(at(f, x), at(g, x))},
			"Sub":   {at(Sub(f, g), x), new(big.Int).Sub(at(f, x), at(g, x))},
			"Shift": {at(must(Shift(background, f, c)), x), at(f, new(big.Int).Add(x, c))},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("%s gives the value %v, want %v", name, pair[0], pair[1])
			}
		}
	})
}

func TestDiv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q, g := draw(t, 0, 50), draw(t, 1, 50)
		f := must(Mul(background, q, g))
		if got, err := Div(background, f, g); err != nil || !got.Equal(q) {
			t.Fatalf("got %v, %v, want %v", got, err, q)
		}
		// The second passes the quick test modulo a prime, and the third divides over Q.
		odd := Add(must(Mul(background, q, FromInt64(2))), FromInt64(1))
		for _, pair := range [][2]Poly{
			{Add(f, FromInt64(1)), g},
			{Add(f, FromInt64(32749)), g},
			{must(Mul(background, odd, g)), must(Mul(background, g, FromInt64(2)))},
		} {
			if _, err := Div(background, pair[0], pair[1]); !errors.Is(err, ErrNotDivisible) {
				t.Fatalf("%v over %v: error %v", pair[0], pair[1], err)
			}
		}
	})
}

func TestDivWithAQuotientTallerThanTheDividend(t *testing.T) {
	f := must(Mul(background, slices.Repeat([]Poly{Poly(zx.FromInt64(-1, 1).Inflate(50))}, 24)...))
	g := must(Mul(background, slices.Repeat([]Poly{FromInt64(-1, 1)}, 24)...))
	want := must(Mul(background, slices.Repeat([]Poly{FromInt64(slices.Repeat([]int64{1}, 50)...)}, 24)...))
	if got, err := Div(background, f, g); err != nil || !got.Equal(want) {
		t.Errorf("(x^50-1)^24/(x-1)^24 is wrong: %v", err)
	}
}

func TestGCD(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h, f := draw(t, 0, 25), draw(t, 1, 25)
		// The cofactors differ by a constant, which some of the first primes may divide.
		gap := rapid.SampledFrom([]int64{1, 32749, 1<<47 + 5}).Draw(t, "gap")
		f = Add(f, Poly(zx.X().Inflate(len(f))))
		got := must(GCD(background, must(Mul(background, h, f)), must(Mul(background, h, Add(f, FromInt64(gap))))))
		if !got.Equal(h) && !Add(got, h).Equal(nil) || got[len(got)-1].Sign() < 0 {
			t.Fatalf("got %v, want %v up to sign", got, h)
		}
	})
}

func TestSquarefree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, g, h := draw(t, 0, 6), draw(t, 1, 6), draw(t, 0, 3)
		f = Poly(zx.Poly(must(Mul(background, f, g, g, h, h, h, h))).Inflate(rapid.IntRange(1, 2).Draw(t, "inflation")))
		var powers, radical []Poly
		for _, part := range must(Squarefree(background, f)) {
			powers = append(powers, slices.Repeat([]Poly{part.Poly}, part.Multiplicity)...)
			radical = append(radical, part.Poly)
		}
		if _, primitive := Primitive(f); !must(Mul(background, powers...)).Equal(primitive) {
			t.Fatalf("the parts of %v do not multiply back", f)
		}
		if r := must(Mul(background, radical...)); must(GCD(background, r, Derivative(r))).Degree() != 0 {
			t.Fatalf("the parts of %v share or repeat a factor", f)
		}
	})
}

func TestResultantOfLinearFactors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := draw(t, 0, 8)
		lead := big.NewInt(rapid.Int64Range(1, 1<<40).Draw(t, "lead"))
		f, want := Poly{lead}, zx.PowInt(nil, lead, g.Degree())
		for _, root := range rapid.SliceOfN(rapid.Int64Range(-1<<60, 1<<60), 0, 8).Draw(t, "roots") {
			f = must(Mul(background, f, FromInt64(-root, 1)))
			want.Mul(want, at(g, big.NewInt(root)))
		}
		if got := must(Resultant(background, f, g)); got.Cmp(want) != 0 {
			t.Fatalf("Res(%v, %v) = %v, want %v", f, g, got, want)
		}
	})
}

func TestKnownResultants(t *testing.T) {
	f := FromInt64(-1, -1, 0, 1, 1)
	for i, c := range []struct {
		got  *big.Int
		want int64
	}{
		{must(Resultant(background, FromInt64(-2, 1), FromInt64(1, 0, 0, 1))), 9},
		{must(Resultant(background, FromInt64(1, 0, 0, 1), FromInt64(-2, 1))), -9},
		{must(Resultant(background, f, Derivative(f))), -108},
		{must(Resultant(background, f, nil)), 0},
		{must(Resultant(background, FromInt64(5), FromInt64(7))), 1},
		{must(Discriminant(background, FromInt64(-1, -1, 0, 1))), -23},
		{must(Discriminant(background, FromInt64(1, 5, 6))), 1},
		{must(Discriminant(background, FromInt64(3, 7))), 1},
		{must(Discriminant(background, FromInt64(3))), 0},
	} {
		if c.got.Cmp(big.NewInt(c.want)) != 0 {
			t.Errorf("case %d: got %v, want %d", i, c.got, c.want)
		}
	}
}

func TestZeroAndNil(t *testing.T) {
	padded := Poly{nil, big.NewInt(-2), nil, new(big.Int)}
	if got := must(GCD(background, padded, nil)); got.String() != "2*x" || padded.Degree() != 1 {
		t.Errorf("gcd(-2x, 0) = %v", got)
	}
	if got := must(GCD(background, nil, nil)); len(got) != 0 || len(must(Mul(background, padded, nil))) != 0 {
		t.Errorf("gcd(0, 0) = %v", got)
	}
	_, divided := Div(background, padded, Poly{nil})
	if _, err := Squarefree(background, nil); !errors.Is(err, ErrZero) || !errors.Is(divided, ErrZero) {
		t.Errorf("errors %v and %v, want ErrZero", err, divided)
	}
}

func TestLiftMultipliesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, _ := new(big.Int).SetString(rapid.SampledFrom([]string{"2", "3", "101", "1152921504606846883", "618970019642690137449562111"}).Draw(t, "p"), 10)
		field, f := must(modpoly.NewField(t.Context(), p)), draw(t, 1, 40)
		lead := f[len(f)-1]
		if new(big.Int).Mod(lead, p).Sign() == 0 {
			lead.Add(lead, big.NewInt(1))
		}
		var factors []Poly // powers of irreducible ones, which are coprime
		for _, g := range must(field.Factor(background, f, nil)).Factors {
			factors = append(factors, must(Mul(background, slices.Repeat([]Poly{g.Poly}, g.Multiplicity)...)))
		}
		lifter := must(NewLifter(background, f, field, factors, &LiftOptions{Linear: rapid.Bool().Draw(t, "linear")}))
		divisible := func(g Poly, m *big.Int) bool {
			_, err := Div(background, g, Poly{m})
			return err == nil
		}
		for _, k := range rapid.SliceOfN(rapid.IntRange(1, 3+400/p.BitLen()), 1, 3).Draw(t, "exponents") {
			lifted, modulus := must(lifter.Lift(background, k)), zx.PowInt(nil, p, k)
			if !divisible(Sub(f, must(Mul(background, append(lifted, Poly{lead})...))), modulus) {
				t.Fatalf("the factors of %v modulo %v^%d do not multiply back", f, p, k)
			}
			for i, g := range lifted {
				outside := slices.ContainsFunc(g, func(c *big.Int) bool { return c.Sign() < 0 || c.Cmp(modulus) >= 0 })
				if outside || len(g) != len(factors[i]) || g[len(g)-1].BitLen() != 1 || !divisible(Sub(g, factors[i]), p) {
					t.Fatalf("%v is not the monic lift of %v modulo %v^%d", g, factors[i], p, k)
				}
			}
		}
	})
}

func TestLifterRefuses(t *testing.T) {
	field := must(modpoly.NewField(t.Context(), big.NewInt(5)))
	for name, polys := range map[string][]Poly{
		"zero":          {nil},
		"lead vanishes": {FromInt64(1, 1, 5), FromInt64(1, 1)},
		"not monic":     {FromInt64(2, 2), FromInt64(2, 2)},
		"constant":      {FromInt64(1, 1), FromInt64(1, 1), FromInt64(1)},
		"not coprime":   {FromInt64(1, 2, 1), FromInt64(1, 1), FromInt64(6, 1)},
		"wrong product": {FromInt64(1, 0, 1), FromInt64(1, 1), FromInt64(2, 1)},
	} {
		if _, err := NewLifter(background, polys[0], field, polys[1:], nil); !errors.Is(err, ErrLift) {
			t.Errorf("%s: error %v", name, err)
		}
	}
	lifter := must(NewLifter(background, FromInt64(1, 0, 1), field, []Poly{FromInt64(2, 1), FromInt64(3, 1)}, nil))
	if _, err := lifter.Lift(background, 0); !errors.Is(err, ErrLift) {
		t.Errorf("exponent 0: error %v", err)
	}
	for _, unmade := range []*modpoly.Field{nil, {}} {
		if _, err := NewLifter(background, FromInt64(1), unmade, nil, nil); !errors.Is(err, ErrLift) {
			t.Errorf("a field without a prime: error %v", err)
		}
	}
	lifter.turn <- struct{}{} // as if another call were running
	ctx, cancel := context.WithTimeout(background, time.Millisecond)
	defer cancel()
	if _, err := lifter.Lift(ctx, 2); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("waiting for a turn: error %v, want a time-out", err)
	}
}

func TestLifterResumesAfterCancellation(t *testing.T) {
	field := must(modpoly.NewField(t.Context(), big.NewInt(5)))
	lifter := must(NewLifter(background, FromInt64(1, 0, 1), field, []Poly{FromInt64(2, 1), FromInt64(3, 1)}, &LiftOptions{Linear: true}))
	ctx, cancel := context.WithTimeout(background, 20e6)
	defer cancel()
	if _, err := lifter.Lift(ctx, 200_000); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("error %v, want a time-out", err)
	}
	k := lifter.tree.Exponent() + 4
	root := must(lifter.Lift(background, k))[0][0]
	if square := at(FromInt64(1, 0, 1), root); square.Mod(square, zx.PowInt(nil, big.NewInt(5), k)).Sign() != 0 {
		t.Errorf("no square root of -1 modulo 5^%d", k)
	}
	if got := must(lifter.Lift(background, 4)); !got[0].Equal(FromInt64(182, 1)) || !got[1].Equal(FromInt64(443, 1)) {
		t.Errorf("modulo 625: %v", got)
	}
}
