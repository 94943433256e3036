package factor_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

var everyMethod = []factor.Options{
	{}, {Method: factor.Zassenhaus}, {Method: factor.VanHoeij}, {Method: factor.Belabas}, {Method: factor.Novocin},
	{Method: factor.LLL82}, {Method: factor.Root},
	{Method: factor.Root, RootIn: factor.Complex}, {Method: factor.Root, RootIn: factor.PAdic},
}

// recombining are the methods that are quick at high degrees.
var recombining = everyMethod[:5]

func parse(t failer, text string) zx.Poly {
	t.Helper()
	f, err := format.ParsePolynomial(context.Background(), []byte(text), nil)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return zx.Poly(f.Numerator)
}

// factored returns the factorisation of f, having checked that it multiplies back.
func factored(t failer, f zx.Poly, opts factor.Options) *factor.Factorization {
	t.Helper()
	before := f.Clone()
	result, err := factor.Polynomial(context.Background(), zpoly.Poly(f), &opts)
	if err != nil {
		t.Fatalf("%v by %v: %v", f, opts.Method, err)
	}
	powers := []zx.Poly{{result.Content.Num()}}
	for _, g := range result.Factors {
		powers = append(powers, zx.Pow(nil, zx.Poly(g.Poly), g.Multiplicity))
	}
	if !zx.Equal(zx.Product(nil, powers), before) || !zx.Equal(f, before) {
		t.Fatalf("%v by %v: %s does not multiply back", before, opts.Method, text(result))
	}
	return result
}

func text(result *factor.Factorization) string {
	p := &format.Product{Content: result.Content}
	for _, g := range result.Factors {
		p.Factors = append(p.Factors, zpoly.Power(g))
	}
	out, _ := format.AppendProduct(nil, p, format.Default)
	return string(out)
}

// swinnertonDyer returns the minimal polynomial of the sum of the square roots.
func swinnertonDyer(radicands ...int64) zx.Poly {
	f := zx.X()
	for _, p := range radicands {
		// f(x + √p) = a + b·√p, by Horner's rule.
		var a, b zx.Poly
		for _, c := range slices.Backward(f) {
			a, b = zx.Add(zx.Add(zx.Mul(nil, a, zx.X()), zx.Scale(nil, b, big.NewInt(p))), zx.Trim(zx.Poly{c})),
				zx.Add(zx.Mul(nil, b, zx.X()), a)
		}
		f = zx.Sub(zx.Mul(nil, a, a), zx.Scale(nil, zx.Mul(nil, b, b), big.NewInt(p)))
	}
	return f
}

func shifted(f zx.Poly, c int64) zx.Poly { return zx.Shift(nil, f, big.NewInt(c)) }

func TestKnownValues(t *testing.T) {
	for input, want := range map[string]string{
		"x^4+x^3-x-1":                       "(x - 1)*(x + 1)*(x^2 + x + 1)",
		"x^8+x^6-3x^4-3x^3+8x^2+2x-5":       "x^8 + x^6 - 3*x^4 - 3*x^3 + 8*x^2 + 2*x - 5",
		"x^8-40x^6+352x^4-960x^2+576":       "x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576",
		"x^8-48x^6+536x^4-1728x^2+400":      "x^8 - 48*x^6 + 536*x^4 - 1728*x^2 + 400",
		"-12x^5+12x^3":                      "-12*(x - 1)*x^3*(x + 1)",
		"6x^2+5x+1":                         "(2*x + 1)*(3*x + 1)",
		"x^4+4":                             "(x^2 - 2*x + 2)*(x^2 + 2*x + 2)",
		"x^4+1":                             "x^4 + 1",
		"x^6+27":                            "(x^2 - 3*x + 3)*(x^2 + 3)*(x^2 + 3*x + 3)",
		"x(4x^2-1)^2":                       "(2*x - 1)^2*x*(2*x + 1)^2",
		"(10^20 x-1)(10^20 x+1)(x^2+10^30)": "(100000000000000000000*x - 1)*(100000000000000000000*x + 1)*(x^2 + 1000000000000000000000000000000)",
		"-7":                                "-7",
		"1":                                 "1",
		"-x":                                "-x",
	} {
		for _, opts := range everyMethod {
			if got := text(factored(t, parse(t, input), opts)); got != want {
				t.Errorf("%s by %v, %v = %s, want %s", input, opts.Method, opts.RootIn, got, want)
			}
		}
	}
}

func TestManyModularFactors(t *testing.T) {
	s5, s6 := swinnertonDyer(2, 3, 5, 7, 11), swinnertonDyer(2, 3, 5, 7, 11, 13)
	s4 := swinnertonDyer(2, 3, 5, 7)
	for _, c := range []struct {
		name    string
		f       zx.Poly
		count   int
		methods []factor.Options
	}{
		{"S4", s4, 1, everyMethod},
		{"S5", s5, 1, recombining},
		{"S4(x)·S4(x+1)", zx.Mul(nil, s4, shifted(s4, 1)), 2, recombining},
		{"S6(x)·S6(x+1)", zx.Mul(nil, s6, shifted(s6, 1)), 2, slices.Concat(everyMethod[:1], everyMethod[3:5])},
		{"S5(3x+1)·S6(x-2)", zx.Mul(nil, zx.Dilate(nil, shifted(s5, 1), big.NewInt(3), big.NewInt(1)), shifted(s6, -2)), 2, everyMethod[:1]},
		{"x^60-1", parse(t, "x^60-1"), 12, recombining},
		{"x^240-1", parse(t, "x^240-1"), 20, slices.Concat(everyMethod[:1], everyMethod[4:5])},
	} {
		for _, opts := range c.methods {
			if got := len(factored(t, c.f, opts).Factors); got != c.count {
				t.Errorf("%s by %v: %d factors, want %d", c.name, opts.Method, got, c.count)
			}
		}
	}
}

func TestShortcuts(t *testing.T) {
	for input, count := range map[string]int{
		"x^5040-1":                         60,
		"(x^360-1)(x^3+x+1)":               25,
		"(x+1)^360-1":                      24,
		"(2x+3)^120-5^120":                 16,
		"x^720-1009^720":                   30,
		"x^1001-2":                         1,
		"x^64+4":                           2,
		"x^81-8":                           2,
		"x^2000+x^1000+1":                  16,
		"(x^30-x^15-1)^2(x^30+1)":          5,
		"x^10+x^9-x^7-x^6-x^5-x^4-x^3+x+1": 1,
	} {
		if got := len(factored(t, parse(t, input), factor.Options{}).Factors); got != count {
			t.Errorf("%s: %d factors, want %d", input, got, count)
		}
	}
}

// piece draws a polynomial of one of the kinds that trouble factoring.
func piece(t *rapid.T, maxDegree int) zx.Poly {
	n := rapid.IntRange(1, maxDegree).Draw(t, "degree")
	size := rapid.SampledFrom([]int64{1, 3, 100, 1 << 40}).Draw(t, "size")
	coefficients := rapid.SliceOfN(rapid.Int64Range(-size, size), n+1, n+1).Draw(t, "coefficients")
	coefficients[n] = max(1, coefficients[n], -coefficients[n])
	switch rapid.IntRange(0, 6).Draw(t, "kind") {
	case 0:
		return zx.Cyclotomic(nil, rapid.IntRange(1, maxDegree+2).Draw(t, "order"))
	case 1:
		clear(coefficients[1:n])
	case 2:
		coefficients[n] = 1
	case 3:
		radicands := rapid.SliceOfN(rapid.Int64Range(-7, 7), 2, 2+maxDegree/8).Draw(t, "radicands")
		return shifted(swinnertonDyer(radicands...), coefficients[0]%4)
	}
	return zx.FromInt64(coefficients...)
}

func randomProduct(t *rapid.T, pieces, maxDegree int) zx.Poly {
	f := zx.FromInt64(rapid.SampledFrom([]int64{1, -1, 6}).Draw(t, "content"))
	for range rapid.IntRange(1, pieces).Draw(t, "pieces") {
		f = zx.Mul(nil, f, zx.Pow(nil, piece(t, maxDegree), rapid.SampledFrom([]int{1, 1, 1, 2, 3}).Draw(t, "power")))
	}
	return f
}

func agree(t *rapid.T, f zx.Poly, methods []factor.Options) {
	want := text(factored(t, f, methods[0]))
	for _, opts := range methods[1:] {
		if got := text(factored(t, f, opts)); got != want {
			t.Fatalf("%v by %v, %v = %s, but by %v %s", f, opts.Method, opts.RootIn, got, methods[0].Method, want)
		}
	}
}

func TestAllMethodsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { agree(t, randomProduct(t, 3, 4), everyMethod) })
}

func TestRecombiningMethodsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { agree(t, randomProduct(t, 5, 10), recombining) })
}

// Substitutions are what sends Auto down its shortcuts.
func TestShortcutsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := piece(t, 4)
		if rapid.Bool().Draw(t, "square root") {
			f = zx.Mul(nil, f, f.Reflect()).Deflate(2)
		}
		f = zx.Mul(nil, f, piece(t, 2)).Inflate(rapid.SampledFrom([]int{2, 3, 4, 6, 9}).Draw(t, "inflation"))
		f = shifted(f, rapid.Int64Range(-2, 2).Draw(t, "shift"))
		scale := rapid.SampledFrom([]int64{1, 1, 2, 6, 1031})
		f = zx.Dilate(nil, f, big.NewInt(scale.Draw(t, "num")), big.NewInt(scale.Draw(t, "den")))
		agree(t, f, []factor.Options{{}, {Method: factor.Novocin}})
	})
}

func explanation(t *testing.T, f zx.Poly, opts factor.Options) string {
	var lines strings.Builder
	opts.Explain = func(line string) { fmt.Fprintln(&lines, line) }
	factored(t, f, opts)
	return lines.String()
}

func TestExplainShowsTheTextbookValues(t *testing.T) {
	for _, c := range []struct {
		f      zx.Poly
		method factor.Method
		want   []string
	}{
		{parse(t, "x^4+x^3-x-1"), factor.LLL82, []string{"mod 5:", "bound 3276800, so k = 5", "m = 3: the short vectors number t = 2"}},
		{parse(t, "x^8+x^6-3x^4-3x^3+8x^2+2x-5"), factor.Zassenhaus, []string{"mod 2: factors of degrees [2 6]", "irreducible factor"}},
		{swinnertonDyer(2, 3, 5, 7, 11), factor.VanHoeij, []string{"mod 19:", "f16 = ", "bound", "lifted to mod 19^", "kept 0 of"}},
	} {
		got := explanation(t, c.f, factor.Options{Method: c.method})
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%v: no %q in\n%s", c.method, want, got)
			}
		}
	}
}

func TestExplainDoesNotDependOnThreads(t *testing.T) {
	s := swinnertonDyer(2, 3, 5, 7, 11)
	f := zx.Product(nil, []zx.Poly{s, shifted(s, 3), parse(t, "x^12-1")}).Inflate(2)
	if one, many := explanation(t, f, factor.Options{Threads: 1}), explanation(t, f, factor.Options{Threads: 4}); one != many {
		t.Errorf("with one thread:\n%s\nwith four:\n%s", one, many)
	}
}

func TestRational(t *testing.T) {
	result, err := factor.Rational(t.Context(), []*big.Rat{big.NewRat(1, 6), nil, big.NewRat(-2, 3)}, nil)
	if want := "-1/6*(2*x - 1)*(2*x + 1)"; err != nil || text(result) != want {
		t.Errorf("got %v, %v, want %s", result, err, want)
	}
}

func TestResultSharesNothing(t *testing.T) {
	f := zpoly.FromInt64(0, 0, 1, 0, 1)
	for range 2 {
		result := factored(t, zx.Poly(f), factor.Options{})
		if got := text(result); got != "x^2*(x^2 + 1)" {
			t.Fatalf("got %s", got)
		}
		for _, g := range result.Factors {
			for _, c := range g.Poly {
				c.SetInt64(99)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		f    zpoly.Poly
		opts factor.Options
		want error
	}{
		{nil, factor.Options{}, factor.ErrZero},
		{zpoly.Poly{nil, new(big.Int)}, factor.Options{}, factor.ErrZero},
		{zpoly.FromInt64(1, 1), factor.Options{Method: 99}, factor.ErrOptions},
		{zpoly.FromInt64(1, 1), factor.Options{RootIn: -1}, factor.ErrOptions},
	} {
		if _, err := factor.Polynomial(t.Context(), c.f, &c.opts); !errors.Is(err, c.want) {
			t.Errorf("%v, %+v: error %v, want %v", c.f, c.opts, err, c.want)
		}
	}
}

func TestCancellation(t *testing.T) {
	s := swinnertonDyer(2, 3, 5, 7, 11, 13, 17)
	f := zpoly.Poly(zx.Product(nil, []zx.Poly{s, shifted(s, 1), shifted(s, 3), shifted(s, 7)}))
	for _, opts := range everyMethod {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		_, err := factor.Polynomial(ctx, f, &opts)
		if cancel(); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%v: error %v, want a time-out", opts.Method, err)
		}
	}
}
