package cfrac

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

var background = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func integer(text string) *big.Int {
	x, _ := new(big.Int).SetString(text, 10)
	return x
}

func ints(values ...int64) (xs []*big.Int) {
	for _, v := range values {
		xs = append(xs, big.NewInt(v))
	}
	return xs
}

func fraction(num, den int64) *Number { return must(Fraction(big.NewInt(num), big.NewInt(den))) }

// decimal reads digits that are right to one unit.
func decimal(text string) *Number {
	whole, places, _ := strings.Cut(text, ".")
	return must(Approximation(integer(whole+places), integer("1"+strings.Repeat("0", len(places))), one))
}

func surdOf(a, b, d, c int64) *Number {
	return must(Surd(background, big.NewInt(a), big.NewInt(b), big.NewInt(d), big.NewInt(c)))
}

func rootOf(coefficients ...int64) *Number {
	return must(Root(background, zpoly.FromInt64(coefficients...), nil))
}

func show(e *Expansion) string {
	text := strings.Trim(fmt.Sprint(e.Terms), "[]")
	if len(e.Period) > 0 {
		text += " (" + strings.Trim(fmt.Sprint(e.Period), "[]") + ")"
	}
	if e.Truncated {
		text += " ..."
	}
	return strings.TrimSpace(text)
}

func equal(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		x    *Number
		opts Options
		want string
	}{
		{fraction(345, 98), Options{}, "3 1 1 11 1 3"},
		{fraction(345, 98), Options{Nearest: true}, "4 -2 -12 4"},
		{fraction(345, 98), Options{Terms: 5}, "3 1 1 11 1 ..."},
		{fraction(690, 196), Options{Terms: 6}, "3 1 1 11 1 3"},
		{fraction(-97, 5), Options{Nearest: true}, "-19 -3 2"},
		{fraction(97, -5), Options{}, "-20 1 1 2"},
		{fraction(-47, 13), Options{}, "-4 2 1 1 2"},
		{fraction(0, 7), Options{Nearest: true}, "0"},
		{fraction(-1, 2), Options{Nearest: true}, "-1 2"},
		{fraction(271828, 100000), Options{}, "2 1 2 1 1 4 1 1 6 10 1 1 2"},
		{decimal("2.71828"), Options{}, "2 1 2 1 1 4 1 1 ..."},
		{decimal("1.4142135623730951"), Options{}, "1" + strings.Repeat(" 2", 20) + " ..."},
		{decimal("2.000"), Options{}, "..."},
		{decimal("2.000"), Options{Nearest: true}, "2 ..."},
		{surdOf(-7, 1, 13, 3), Options{}, "-2 (1 6 1 1 1)"},
		{surdOf(2, 1, 7, -5), Options{}, "-1 14 (8 1 2 1 8 13)"},
		{surdOf(2, 1, 7, -5), Options{Terms: 10}, "-1 14 8 1 2 1 8 13 8 1 (2 1 8 13 8 1)"},
		{surdOf(2, 1, 7, -5), Options{Terms: 7}, "-1 14 8 1 2 1 8 ..."},
		{surdOf(1, 1, 5, 2), Options{}, "1 (1)"},
		{surdOf(1, 1, 5, 2), Options{Nearest: true}, "2 (-3 3)"},
		{surdOf(0, 1, 13, 1), Options{Nearest: true}, "4 (-3 2 7)"},
		{surdOf(1, -3, 16, 2), Options{}, "-6 2"},
		{surdOf(0, 1, 49, 1), Options{}, "7"},
		{surdOf(0, 1, 1, 1), Options{}, "1"},
		{rootOf(-5, 0, 0, 1), Options{Terms: 19}, "1 1 2 2 4 3 3 1 5 1 1 4 10 17 1 14 1 1 3052 ..."},
		{rootOf(-5, 0, 0, 1), Options{Terms: 14, Nearest: true}, "2 -3 -2 -4 -3 -4 7 -2 -4 -10 -18 16 -2 -3053 ..."},
		{rootOf(4, 0, -4, 0, 1), Options{}, "1 (2)"}, // (x²−2)²
		{rootOf(14, -6, -7, 3), Options{}, "2 3"},    // (x²−2)(3x−7)
		{rootOf(0, 0, 0, -2, 0, -2), Options{}, "0"}, // −2x³(x²+1)
	} {
		if got := show(must(Expand(background, c.x, &c.opts))); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestLargeTermsOfCubics(t *testing.T) {
	for method := Auto; method <= HalfGCD; method++ {
		terms := must(Expand(background, rootOf(-5, 0, 0, 1), &Options{Terms: 1000, Method: method})).Terms
		sum := new(big.Int)
		for _, a := range terms {
			sum.Add(sum, a)
		}
		if most := slices.MaxFunc(terms, (*big.Int).Cmp); sum.Int64() != 76486 || most != terms[812] || most.Int64() != 49968 {
			t.Errorf("%v: sum %v, largest %v", method, sum, most)
		}
		terms = must(Expand(background, rootOf(-10, -8, 0, 1), &Options{Terms: 34, Method: method})).Terms
		if terms[17].Int64() != 22986 || terms[33].Int64() != 1501790 {
			t.Errorf("%v: %v", method, terms)
		}
	}
}

// The cube root of m³+1 is [m; 3m², m, …].
func TestHugeTerms(t *testing.T) {
	m := zx.PowInt(nil, big.NewInt(10), 5000)
	c := zx.PowInt(nil, m, 3)
	x := must(Root(background, zpoly.Poly{c.Neg(c.Add(c, one)), nil, nil, one}, nil))
	second := new(big.Int).Mul(m, m)
	for method := Auto; method <= HalfGCD; method++ {
		got := must(Expand(background, x, &Options{Terms: 3, Method: method})).Terms
		if !equal(got, []*big.Int{m, new(big.Int).Mul(second, big.NewInt(3)), m}) {
			t.Errorf("%v: wrong terms", method)
		}
	}
}

func TestNearChoosesTheRoot(t *testing.T) {
	// (x²−2)(x−3)(x³−3x+1) has the roots −1.88, −1.41, 0.35, 1.41, 1.53 and 3.
	f := must(zpoly.Mul(background, zpoly.FromInt64(-2, 0, 1), zpoly.FromInt64(-3, 1), zpoly.FromInt64(1, -3, 0, 1)))
	for near, want := range map[string]string{
		"-1e50": "-2 8 3 ...", "-1": "-2 1 1 ...", "0": "0 2 1 ...", "3": "3", "1e50": "3",
		"1.4731512243055": "1 2 2 (2)", "1.4731512243056": "1 1 1 ...",
	} {
		at, _ := new(big.Rat).SetString(near)
		x := must(Root(background, f, &RootOptions{Near: at}))
		if got := show(must(Expand(background, x, &Options{Terms: 3}))); got != want {
			t.Errorf("near %s: got %s, want %s", near, got, want)
		}
	}
	cubic := zx.FromInt64(1, -3, 0, 1)
	for _, c := range []struct {
		f    zx.Poly
		near *big.Rat
	}{
		{zx.FromInt64(-2, 0, 1), new(big.Rat)},
		{zx.FromInt64(0, -2, 3), big.NewRat(1, 3)},
		{zx.Mul(nil, cubic, zx.Shift(nil, cubic, one).Reflect()), big.NewRat(1, 2)},
	} {
		if _, err := Root(background, zpoly.Poly(c.f), &RootOptions{Near: c.near}); !errors.Is(err, ErrAmbiguous) {
			t.Errorf("%v near %v: %v", c.f, c.near, err)
		}
		c.near.Add(c.near, new(big.Rat).SetFrac(one, new(big.Int).Lsh(one, 500)))
		if _, err := Root(background, zpoly.Poly(c.f), &RootOptions{Near: c.near}); err != nil {
			t.Errorf("%v beside the tie: %v", c.f, err)
		}
	}
}

func TestToRegular(t *testing.T) {
	for want, e := range map[string]*Expansion{
		"3 1 1 11 1 3": {Terms: ints(4, -2, -12, 4)},
		"-20 1 1 2":    {Terms: ints(-19, -3, 2)},
		"0 2":          {Terms: ints(1, -2)},
		"1 1 2 2 ...":  {Terms: ints(2, -3, -2, -4), Truncated: true},
		"3 7 15 1 ...": {Terms: ints(3, 7, 15, 1), Truncated: true},
		"1 (1)":        {Terms: ints(2), Period: ints(-3, 3)},
		"2 (1)":        {Period: ints(3, -3)},
		"-2 (1 6 1 1)": {Terms: ints(-2, 1, 6), Period: ints(1, 1, 1, 6, 1, 1, 1, 6)},
	} {
		if got := show(must(ToRegular(e))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	zero, long := new(big.Int), integer("1000000000000000000000007")
	for i, c := range []struct{ err, want error }{
		{failure(Fraction(one, zero)), ErrInvalid},
		{failure(Fraction(nil, one)), ErrInvalid},
		{failure(Approximation(one, one, big.NewInt(-1))), ErrInvalid},
		{failure(Surd(background, one, one, nil, one)), ErrInvalid},
		{failure(Surd(background, one, one, big.NewInt(2), zero)), ErrInvalid},
		{failure(Surd(background, one, one, big.NewInt(-2), one)), ErrNotReal},
		{failure(Root(background, nil, nil)), ErrInvalid},
		{failure(Root(background, zpoly.FromInt64(5), nil)), ErrNotReal},
		{failure(Root(background, zpoly.FromInt64(1, 0, 1), nil)), ErrNotReal},
		{failure(Expand(background, nil, nil)), ErrInvalid},
		{failure(Expand(background, new(Number), nil)), ErrInvalid},
		{failure(Expand(background, fraction(1, 2), &Options{Terms: -1})), ErrInvalid},
		{failure(Expand(background, fraction(1, 2), &Options{Method: 3})), ErrInvalid},
		{failure(Expand(background, rootOf(-5, 0, 0, 1), nil)), ErrEndless},
		{failure(Expand(background, rootOf(-5, 0, 0, 1), &Options{Terms: maxTerms + 1})), ErrTooLong},
		{failure(Expand(background, must(Surd(background, zero, one, long.Add(long, integer("123456789")), one)), nil)), ErrTooLong},
		{failure(ToRegular(nil)), ErrInvalid},
		{failure(ToRegular(&Expansion{})), ErrInvalid},
		{failure(ToRegular(&Expansion{Terms: []*big.Int{nil}})), ErrInvalid},
		{failure(ToRegular(&Expansion{Terms: ints(1, 0, 2)})), ErrInvalid},
		{failure(ToRegular(&Expansion{Terms: ints(1, -3, 1)})), ErrInvalid},
		{failure(ToRegular(&Expansion{Terms: ints(1), Period: ints(-3, 2)})), ErrInvalid},
	} {
		if !errors.Is(c.err, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.err, c.want)
		}
	}
}

func TestStreamsStopWhenCancelled(t *testing.T) {
	for _, x := range []*Number{rootOf(-5, 0, 0, 1), surdOf(0, 1, 2, 1)} {
		for method := Auto; method <= HalfGCD; method++ {
			ctx, cancel := context.WithCancel(background)
			var last error
			for _, last = range Terms(ctx, x, &Options{Method: method}) {
				cancel()
			}
			if cancel(); !errors.Is(last, context.Canceled) {
				t.Errorf("%v ended with %v", method, last)
			}
		}
	}
}

func TestTermsShareNoMemory(t *testing.T) {
	e := must(Expand(background, surdOf(0, 1, 7, 1), &Options{Terms: 9}))
	all := slices.Concat(e.Terms, e.Period)
	want := fmt.Sprint(all)
	for _, shift := range []func(z, x *big.Int, n uint) *big.Int{(*big.Int).Lsh, (*big.Int).Rsh} {
		for i, a := range all {
			shift(a, a, uint(10*i))
		}
	}
	if got := fmt.Sprint(all); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func BenchmarkMethods(b *testing.B) {
	for _, c := range [][2]int{{3, 10}, {3, 40}, {3, 160}, {6, 10}, {6, 40}, {20, 10}, {3, 200_000}} {
		f := zx.Sub(zx.X().Inflate(c[0]), zx.FromInt64(5))
		x := must(Root(background, zpoly.Poly(f), nil))
		for method := HalfGCD; method > Auto && (method == HalfGCD || c[1] < 1000); method-- {
			b.Run(fmt.Sprintf("degree=%d/terms=%d/%v", c[0], c[1], method), func(b *testing.B) {
				for b.Loop() {
					for range Terms(background, x, &Options{Terms: c[1], Method: method, Threads: 1}) {
					}
				}
			})
		}
	}
}
