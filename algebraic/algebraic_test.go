package algebraic_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/zx"
)

var methods = []algebraic.Method{algebraic.Auto, algebraic.SmallRoot, algebraic.LLL, algebraic.Exact}

func parse(t testing.TB, text string) *algebraic.Expr {
	t.Helper()
	e, err := format.ParseExpression(t.Context(), []byte(text), nil)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return e.Expr
}

// define reads polynomials that semicolons separate.
func define(t testing.TB, where string) (*algebraic.Field, error) {
	t.Helper()
	var polynomials []*algebraic.Expr
	for text := range strings.FieldsFuncSeq(where, func(r rune) bool { return r == ';' }) {
		polynomials = append(polynomials, parse(t, text))
	}
	return algebraic.NewField(t.Context(), polynomials, nil)
}

func field(t testing.TB, where string) *algebraic.Field {
	t.Helper()
	f, err := define(t, where)
	if err != nil {
		t.Fatalf("%s: %v", where, err)
	}
	return f
}

const plastic = "a^3-a-1"

func TestKnownValues(t *testing.T) {
	for _, c := range [][3]string{
		{plastic, "a^5", "a^2 + a + 1"},
		{plastic, "a^20", "65*a^2 + 86*a + 49"},
		{plastic, "(a^2+3)/(2*a-5)", "(-37*a^2 - 44*a - 73)/97"},
		{plastic, "a^-1", "a^2 - 1"},
		{plastic, "a^3-a-1", "0"},
		{plastic, "(a^3-a-1)^0", "1"},
		{plastic, "(a^3-a-1)^(10^100)", "0"},
		{plastic, "(a^2+a)/2", "(a^2 + a)/2"}, // an integer at every integer root
		{plastic, "-a/2^200", "-a/1606938044258990275541962092341162602522202993782792835301376"},
		{"a^2+a+2", "1/2", "1/2"}, // the polynomial is even at every integer
		{"2*a^2-3", "a^3 + 1/a", "13*a/6"},
		{"a^2/3-1/2", "a^4", "9/4"},
		{"3*a-2", "a^2+1/a", "35/18"},
		{"a-2^64", "1/a", "1/18446744073709551616"},
		{"", "1/2+1/3-2^10", "-6139/6"},
		{"a;b+a", "(a+b+1)/2", "1/2"},
		{"z^4+z^3+z^2+z+1", "z^(10^100+3)", "z^3"},
		{"z^4+z^3+z^2+z+1", "(-z)^(-10^100-1)", "z^3 + z^2 + z + 1"},
		{"s^2+3", "((1+s)/2)^(10^100)", "(-s - 1)/2"},
		{"a^2-2;b^2-3", "1/(a+b)", "b - a"},
		{"a^2-2;i^2+1", "((1+i)/a)^(10^100+1)", "(a*i + a)/2"},
		{"a^2-2;b^2-a-1", "b^4+1/b", "a*b - b + 2*a + 3"},
		{"a^2-2;a*b^2-3", "b^2", "3*a/2"},
		{"a^2-2;2*b-a;c^2-b", "c^4+b", "(a + 1)/2"},
		{"a^2-3;b^4+1", "b^5*a^2", "-3*b"}, // reducible at every place
	} {
		f, e := field(t, c[0]), parse(t, c[1])
		for _, m := range methods {
			r, err := f.Simplify(t.Context(), e, &algebraic.Options{Method: m})
			if err != nil || r.Value.String() != c[2] {
				t.Errorf("%s where %s by %v: got %+v, %v; want %s", c[1], c[0], m, r, err, c[2])
				continue
			}
			lifted := m == algebraic.SmallRoot || m == algebraic.LLL
			if lifted && r.Method != m || !lifted && r.Method != algebraic.Exact || r.Proved == lifted || lifted && r.ErrorBits < 100 {
				t.Errorf("%s by %v: got %+v", c[1], m, r)
			}
			if r, err = f.Simplify(t.Context(), e, &algebraic.Options{Method: m, Prove: true}); err != nil || !r.Proved || r.Value.String() != c[2] {
				t.Errorf("%s by %v, proved: got %+v, %v", c[1], m, r, err)
			}
		}
	}
}

func checkEqual(t *testing.T, f *algebraic.Field, x, y string, want bool) {
	t.Helper()
	v, err := f.Equal(t.Context(), parse(t, x), parse(t, y), nil)
	if err != nil || v.Equal != want || !v.Proved && (!want || v.ErrorBits < 100) {
		t.Errorf("%.60s = %.60s: got %+v, %v; want %v", x, y, v, err, want)
	}
}

func TestHugePowers(t *testing.T) {
	f := field(t, plastic)
	checkEqual(t, f, "a^(10^100)*(a+1)", "a^(10^100+3)", true)
	checkEqual(t, f, "(a+1)^(-10^100)", "1/a^(3*10^100)", true)
	checkEqual(t, f, "a^(10^100)*(a+1)", "a^(10^100+3)+1", false)
	checkEqual(t, f, "a^(10^10000)", "a^(10^10000+1)", false)
	checkEqual(t, field(t, "i^2+1"), "i^(10^10000+2)", "-1", true)

	cancels := parse(t, "(a+1)^(10^100)/a^(3*10^100-5)")
	for _, m := range methods {
		opts := &algebraic.Options{Method: m}
		r, err := f.Simplify(t.Context(), cancels, opts)
		if m == algebraic.Exact && !errors.Is(err, algebraic.ErrTooLarge) || m != algebraic.Exact && (err != nil || r.Value.String() != "a^2 + a + 1" || r.Proved) {
			t.Errorf("%v: got %+v, %v", m, r, err)
		}
		if testing.Short() && m != algebraic.Exact {
			continue
		}
		for _, text := range []string{"a^(10^100)", "(1/2)^(10^10)"} {
			if _, err := f.Simplify(t.Context(), parse(t, text), opts); !errors.Is(err, algebraic.ErrTooLarge) {
				t.Errorf("%s by %v: got %v", text, m, err)
			}
		}
	}
	if _, err := f.Equal(t.Context(), cancels, parse(t, "a^5"), &algebraic.Options{Prove: true}); !errors.Is(err, algebraic.ErrTooLarge) {
		t.Errorf("a proof beyond exact arithmetic: got %v", err)
	}
	if _, err := f.Equal(t.Context(), parse(t, "a^(10^10000)*a"), parse(t, "a^(10^10000+1)"), nil); !errors.Is(err, algebraic.ErrTooLarge) {
		t.Errorf("a bound beyond the primes: got %v", err)
	}
}

// These polynomials have a root modulo one prime in as many as their degree.
func TestRarePlaces(t *testing.T) {
	n, where := 101, "a^2-2;b^2-3;c^2-5;d^2-7;e^2-11"
	if !testing.Short() {
		n, where = 1009, where+";f^2-13;g^2-17;h^2-19"
	}
	f := field(t, zx.Cyclotomic(nil, n).String())
	var gauss strings.Builder
	for k := range n {
		fmt.Fprintf(&gauss, "+x^%d", k*k)
	}
	checkEqual(t, f, "("+gauss.String()+")^2", fmt.Sprint(n), true)
	checkEqual(t, f, "("+gauss.String()+")^2", fmt.Sprint(-n), false)
	checkEqual(t, f, fmt.Sprintf("(1+x)^(2*%d*10^20)", n), fmt.Sprintf("(2+x+1/x)^(%d*10^20)", n), true)

	f = field(t, where)
	checkEqual(t, f, "(a+b+c+d+e)^1000*(a+b+c-d-e)^1000", "(2*(a*b+a*c+b*c-d*e)-8)^1000", true)
	checkEqual(t, f, "(a+b+c+d+e)^1000*(a+b+c-d-e)^1000", "(2*(a*b+a*c+b*c+d*e)-8)^1000", false)
}

func TestDivisionByZero(t *testing.T) {
	f := field(t, plastic+";b^2-a")
	for _, text := range []string{"1/0", "0/(a^3-a-1)", "(1/(b^6-a-1))^0", "1/(1+1/(a^5-a^2-a-1))", "(a-a)^-5"} {
		e := parse(t, text)
		for _, prove := range []bool{false, true} {
			if _, err := f.Equal(t.Context(), e, e, &algebraic.Options{Prove: prove}); !errors.Is(err, algebraic.ErrDivisionByZero) {
				t.Errorf("%s: got %v", text, err)
			}
			for _, m := range methods {
				if _, err := f.Simplify(t.Context(), e, &algebraic.Options{Method: m, Prove: prove}); !errors.Is(err, algebraic.ErrDivisionByZero) {
					t.Errorf("%s by %v: got %v", text, m, err)
				}
			}
		}
	}
	_, err := f.Simplify(t.Context(), parse(t, "a^(10^100)/(a^3-a-1)"), nil)
	if want := "division by zero: a^3 - a - 1 is 0 in this field"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// The divisor is a multiple of the first primes and moduli that the lifts try.
func TestUnluckyModuli(t *testing.T) {
	f := field(t, plastic)
	divisor := fmt.Sprintf("(%v*(a-2^64)*(a-2^128))", new(big.Int).MulRange(1, 2000))
	for _, m := range methods {
		r, err := f.Simplify(t.Context(), parse(t, "(a/7*"+divisor+")/"+divisor), &algebraic.Options{Method: m})
		if err != nil || r.Value.String() != "a/7" {
			t.Errorf("%v: got %+v, %v", m, r, err)
		}
	}
}

// Modulo the first moduli these look like a, so only the confirmation tells.
func TestFalseLiftsAreRejected(t *testing.T) {
	f := field(t, plastic)
	e := parse(t, "a + (a-2^64)*1031^64*1033^64*1039^64")
	want, _ := f.Simplify(t.Context(), e, &algebraic.Options{Method: algebraic.Exact})
	for _, m := range methods {
		if r, err := f.Simplify(t.Context(), e, &algebraic.Options{Method: m}); err != nil || r.Value.String() != want.Value.String() {
			t.Errorf("%v: got %+v, %v", m, r, err)
		}
	}
}

func TestReducible(t *testing.T) {
	for where, want := range map[string]string{
		"a^4-1":                           "a^4 - 1 is reducible: its factors are (a - 1)*(a + 1)*(a^2 + 1)",
		"(2*a-1)^2*a":                     "(2*a - 1)^2*(a)",
		"a^2-2;b^2-8":                     "b^2 - 8 is reducible over a: its factors are (b - 2*a)*(b + 2*a)",
		"a^2-2;b^2-3;c^2-6":               "over a, b: its factors are (c - a*b)*(c + a*b)",
		"a^2-2;b^4+1":                     "(b^2 - a*b + 1)*(b^2 + a*b + 1)",
		"a^3-2;b^3-2":                     "(b - a)*(b^2 + a*b + a^2)",
		"3*a^2-1;(2*b-a)^2*(5*b^2-a)":     "(2*b - a)^2*(5*b^2 - a)",
		"a^2-2;(b-a)^2":                   "(b - a)^2",
		"a^2-2;b^2-3-2*a":                 "(b - a - 1)*(b + a + 1)",
		"a-2;b^2-2*a":                     "(b - 2)*(b + 2)",
		"a^2-2;b^2-a;(c^2-b)*(c^3-a*c-1)": "(c^2 - b)*(c^3 - a*c - 1)",
	} {
		_, err := define(t, where)
		r, ok := errors.AsType[*algebraic.ReducibleError](err)
		if !ok || !errors.Is(err, algebraic.ErrDefinition) || !strings.HasSuffix(err.Error(), want) || r.Index != strings.Count(where, ";") || len(r.Factors) < 2 {
			t.Errorf("%s: got %v, want %s", where, err, want)
		}
	}
}

func TestBadDefinitions(t *testing.T) {
	for where, want := range map[string]error{
		"5":                     algebraic.ErrDefinition,
		"a-a+1":                 algebraic.ErrDefinition,
		"a^2-b":                 algebraic.ErrDefinition,
		"a^2-2;a^2-3":           algebraic.ErrDefinition,
		"a+1/a":                 algebraic.ErrDefinition,
		"a^2-2;(a^2-2)*b+1":     algebraic.ErrDefinition,
		"a^2-2;b^2-1/(a^2-2)":   algebraic.ErrDivisionByZero,
		"a^(10^100)-2":          algebraic.ErrTooLarge,
		"a^300-2;b^200*b^100-3": algebraic.ErrTooLarge,
		"a^2-3^(10^100)":        algebraic.ErrTooLarge,
	} {
		if _, err := define(t, where); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", where, err, want)
		}
	}
}

func TestNonsenseArguments(t *testing.T) {
	for _, f := range []*algebraic.Field{nil, {}} {
		r, err := f.Simplify(t.Context(), algebraic.Sum(nil, &algebraic.Expr{}, algebraic.Product(), algebraic.Pow(nil, nil), algebraic.Rat(nil)), nil)
		if err != nil || r.Value.String() != "2" || f.Degree() != 1 || len(f.Generators()) != 0 {
			t.Errorf("got %+v, %v", r, err)
		}
		if _, err := f.Equal(t.Context(), algebraic.Generator("a"), nil, nil); !errors.Is(err, algebraic.ErrUnknownGenerator) {
			t.Errorf("got %v", err)
		}
		if _, err := f.Simplify(t.Context(), nil, &algebraic.Options{Method: 9}); !errors.Is(err, algebraic.ErrOptions) {
			t.Errorf("got %v", err)
		}
	}
}

// The tree of this expression has 2^200 leaves.
func TestSharedOperands(t *testing.T) {
	a := algebraic.Generator("a")
	e := a
	for range 200 {
		e = algebraic.Product(e, e)
	}
	f := field(t, plastic)
	if v, err := f.Equal(t.Context(), e, parse(t, "a^(2^200)"), nil); err != nil || !v.Equal {
		t.Errorf("got %+v, %v", v, err)
	}
	if _, err := f.Equal(t.Context(), algebraic.Quo(a, algebraic.Sub(e, e)), a, nil); !errors.Is(err, algebraic.ErrDivisionByZero) {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	f, e := field(t, plastic), parse(t, "(a+2)^(10^7)")
	for _, m := range methods {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if _, err := f.Simplify(ctx, e, &algebraic.Options{Method: m}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%v: got %v", m, err)
		}
		cancel()
	}
}
