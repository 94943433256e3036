package format

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rooster-math/rooster/zpoly"
)

// reference evaluates plain notation, with every operator written, by operator
// precedence. It shares nothing with the readers. Every name has a fixed value. It
// gives nil for other text, for a division by zero and for long values.
func reference(text string) *big.Rat {
	tokens := referenceToken.FindAllString(text, -1)
	if strings.Join(tokens, "") != text || len(tokens) > 2000 {
		return nil
	}
	var values []*big.Rat
	var operators []byte // ~ negates
	rank := map[byte]int{'+': 1, '-': 1, '*': 2, '/': 2, '~': 3, '^': 4}
	reduceAbove := func(least int) bool {
		for n := len(operators) - 1; n >= 0 && rank[operators[n]] > least; n-- {
			op, last := operators[n], len(values)-1
			if operators = operators[:n]; op == '~' {
				values[last].Neg(values[last])
			} else if values[last-1], values = referenceApply(op, values[last-1], values[last]), values[:last]; values[last-1] == nil {
				return false
			}
		}
		return true
	}
	wantOperand := true
	for _, token := range tokens {
		switch c := token[0]; {
		case c == ' ':
		case wantOperand && (c == '(' || c == '-'):
			operators = append(operators, map[byte]byte{'(': '(', '-': '~'}[c])
		case wantOperand && isLetter(c):
			values, wantOperand = append(values, valueOfName(token)), false
		case wantOperand && isDigit(c):
			whole, fraction, _ := strings.Cut(token, ".")
			value, _ := new(big.Rat).SetString(whole + "." + fraction + "0")
			values, wantOperand = append(values, value), false
		case wantOperand:
			return nil
		case c == ')':
			if !reduceAbove(0) || len(operators) == 0 {
				return nil
			}
			operators = operators[:len(operators)-1]
		case rank[c] == 0 || c != '^' && !reduceAbove(rank[c]-1):
			return nil
		default:
			operators, wantOperand = append(operators, c), true
		}
	}
	if wantOperand || !reduceAbove(0) || len(operators) > 0 {
		return nil
	}
	return values[0]
}

var referenceToken = regexp.MustCompile(`[0-9]+(\.[0-9]+)?|[a-z][a-z0-9]*|[-+*/^() ]`)

func valueOfName(name string) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).SetBytes([]byte(name)), big.NewInt(1009))
}

func referenceApply(op byte, a, b *big.Rat) *big.Rat {
	length := int64(a.Num().BitLen() + a.Denom().BitLen())
	switch {
	case length > 1<<14 || op == '/' && b.Sign() == 0:
		return nil
	case op != '^':
		return map[byte]func(a, b *big.Rat) *big.Rat{'+': a.Add, '-': a.Sub, '*': a.Mul, '/': a.Quo}[op](a, b)
	case !b.IsInt() || b.Num().CmpAbs(big.NewInt(1<<14/length)) > 0 || a.Sign() == 0 && b.Sign() < 0:
		return nil
	case b.Sign() < 0:
		a.Inv(a)
	}
	k := new(big.Int).Abs(b.Num())
	return a.SetFrac(new(big.Int).Exp(a.Num(), k, nil), new(big.Int).Exp(a.Denom(), k, nil))
}

// briefly calls a reader, and while fuzzing stops it if the text asks for a large
// expansion. It checks that any other error has a place within the text.
func briefly[T, O any](t *testing.T, read func(context.Context, []byte, O) (T, error), text string, opts O) (T, error) {
	t.Helper()
	patience := time.Minute
	if flag.Lookup("test.fuzzworker").Value.String() == "true" {
		patience = 3 * time.Millisecond
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	data := []byte(text)
	value, err := read(ctx, data, opts)
	if string(data) != text {
		t.Fatalf("%q was changed", text)
	}
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		e, ok := errors.AsType[*SyntaxError](err)
		if !ok || e.Line < 1 || e.Column < 1 || e.Line+e.Column > len(text)+2 || e.Cause == "" || strings.ContainsAny(e.Cause, "\n\x1b") {
			t.Fatalf("%q gives the error %#v", text, err)
		}
	}
	return value, err
}

// runForecast runs the forecast, which otherwise only costly texts get.
func runForecast(ctx context.Context, data []byte, name size) (bool, error) {
	return parse(ctx, data, 1, "text", func(p *parser) (bool, error) {
		p.forecastFromHere(name)
		run := p.forecast
		p.forecast = nil
		return true, run(p)
	})
}

// readBack reads what a writer printed.
func readBack[T, O any](t *testing.T, read func(context.Context, []byte, O) (T, error), text string, opts O) T {
	t.Helper()
	value, err := read(t.Context(), []byte(text), opts)
	if err != nil {
		t.Fatalf("%.200q does not read back: %v", text, err)
	}
	return value
}

var expressionSeeds = []string{
	"(x+1/2)^3 - 2*x", "-2^-x^2/(3-4)*5", "1 + 2*x^3 - 4*x^5 + 6*x**7 - 8", `$\frac{x}{2} \cdot \left(x^{2}\right)$`, "1.0e0*x²", "Title here\n%1 = 3 x; # note",
	"Rational(1, 2)*mpz(3)", "\xff\xfe1\x00", "12\\\n34 (* a *) // b", `\alpha^2 = 0`,
}

func FuzzParsePolynomial(f *testing.F) {
	for i, seed := range append([]string{
		"3 7  5 0 1", "[1, -2/3]", "Poly(x**2, x, modulus=7)", "multiplicity,x^0,x^1\n2,1,1", "Pol([Mod(1,7),2],'t)", `"1";"2";"3"`, "f(x) := $.1",
		`{"content":"1/2","factors":[{"coefficients":["1","1"],"multiplicity":2}],"modulus":"7"}`,
	}, expressionSeeds...) {
		f.Add(seed, uint8(i%2))
	}
	f.Fuzz(func(t *testing.T, input string, flags uint8) {
		opts := &PolynomialOptions{Exact: flags&1 != 0, LeadingFirst: flags&2 != 0, From: [...]Style{Default, Default, FLINT, Table}[flags>>2&3], Threads: 1}
		_, _ = briefly(t, runForecast, input, variableSize)
		p, err := briefly(t, ParsePolynomial, input, opts)
		if err != nil || len(p.Numerator) > 200 || p.Denominator.BitLen() > 1<<14 || slices.ContainsFunc(p.Numerator, func(c *big.Int) bool { return c.BitLen() > 1<<14 }) {
			return
		}
		if content, _ := zpoly.Primitive(append(slices.Clone(p.Numerator), p.Denominator)); content.Cmp(bigOne) != 0 {
			t.Fatalf("%q is not in lowest terms: %s", input, describe(p))
		}
		if want := reference(input); want != nil && len(p.Notes) == 0 {
			got, x := new(big.Rat), valueOfName(p.Variable)
			for _, c := range slices.Backward(p.Numerator) {
				got.Add(got.Mul(got, x), new(big.Rat).SetInt(c))
			}
			if got.Quo(got, new(big.Rat).SetInt(p.Denominator)).Cmp(want) != 0 {
				t.Fatalf("%q reads as %s", input, describe(p))
			}
		}
		product := &Product{Content: new(big.Rat).SetFrac(bigOne, p.Denominator), Factors: []zpoly.Power{{Poly: p.Numerator, Multiplicity: 1}}, Variable: p.Variable}
		text, _ := AppendProduct(nil, product, [...]Style{Default, Python, CSV, Mathematica}[flags>>4&3])
		if !strings.ContainsAny(string(text), "^*+-/") && p.Variable != "" {
			return // a lone word is refused
		}
		if back := readBack(t, ParsePolynomial, string(text), nil); !back.Numerator.Equal(p.Numerator) || back.Denominator.Cmp(p.Denominator) != 0 {
			t.Fatalf("%q is written as %q, which reads as %s", input, text, describe(back))
		}
	})
}

func FuzzParseExpression(f *testing.F) {
	for i, seed := range append([]string{"(a^2+3)/(2*b-5)", "a^(10^20) - zeta_5^-2", "b = a^2", "a(b)/0", "numerator,denominator,a\n1,2,3", `\zeta_{12}`}, expressionSeeds...) {
		f.Add(seed, uint8(i))
	}
	namedExponent := regexp.MustCompile(`\^[- ]*[(a-z]`)
	f.Fuzz(func(t *testing.T, input string, flags uint8) {
		opts := &ExpressionOptions{Exact: flags&1 != 0, Equation: flags&2 != 0, Threads: 1}
		if flags&4 != 0 {
			opts.Generators = []string{"a", "b", "e", "x", "zeta_5"}
		}
		e, err := briefly(t, ParseExpression, input, opts)
		want := reference(input)
		if err != nil {
			if want != nil && opts.Exact && opts.Generators == nil && errors.Is(err, ErrSyntax) && !namedExponent.MatchString(input) {
				t.Fatalf("%q is plain, but gives %v", input, err)
			}
			return
		}
		text := e.Expr.String()
		if !slices.Equal(slices.Sorted(slices.Values(e.Names)), e.Expr.Generators()) {
			t.Fatalf("%q has the names %q, but reads as %s", input, e.Names, text)
		}
		got := reference(text)
		if want != nil && got != nil && got.Cmp(want) != 0 {
			t.Fatalf("%q reads as %s", input, text)
		}
		if len(text) > 1<<14 {
			return
		}
		again := readBack(t, ParseExpression, text, nil).Expr.String()
		if back := reference(again); got != nil && back != nil && back.Cmp(got) != 0 {
			t.Fatalf("%s reads back as %s", text, again)
		}
	})
}

// writeNumber returns a text that stands for exactly n.
func writeNumber(n *Number) string {
	switch {
	case n.Prime != nil:
		return fmt.Sprintf("%v/%v + O(%v^%d)", n.A, n.Den, n.Prime, n.Precision)
	case n.Radius.Sign() != 0:
		return fmt.Sprintf("([%v +/- %v] + (%v)*I)/%v", n.A, n.Radius, n.B, n.Den)
	}
	return fmt.Sprintf("(%v + (%v)*sqrt(%v))/%v", n.A, n.B, n.D, n.Den)
}

// FuzzParseNumber covers lists too, which are read by the same code.
func FuzzParseNumber(f *testing.F) {
	for i, seed := range append([]string{
		"1.5 E-3", "1.41421356`9.*^3", "0``20", "1.414?12e5", "[1.41 +/- 3e-6] + [+/- 1]*I", "mpc(real='1.5', imag='2.0')", "-1.41...", "3 + 7 + 2*7^2 + 6/7^3 + O(7^4)",
		"(-7+sqrt(13))/3", "[1,2] [3,4]", "1/(2+w)^3", "√-5*i^3", "array([1.5, -2.5], dtype=object)", "a;b\n1;2", "{1.5 + 2. I, 3}~", "1.25*2.5^3 - 0.5/3",
	}, expressionSeeds...) {
		f.Add(seed, uint8(i))
		f.Add(seed, uint8(2))
	}
	f.Fuzz(func(t *testing.T, input string, flags uint8) {
		opts := &NumberOptions{Exact: flags&1 != 0, Roots: flags&2 != 0, D: [...]*big.Int{nil, nil, minusOne, big.NewInt(5)}[flags>>2&3], Threads: 1}
		_, _ = briefly(t, runForecast, input, constantSize(1))
		numbers, listErr := briefly(t, ParseNumbers, input, opts)
		n, err := briefly(t, ParseNumber, input, opts)
		if err == nil {
			numbers = append(numbers, n)
		}
		if slices.ContainsFunc(numbers, func(n *Number) bool { return (parts{n.A, n.B, n.D, n.Den}).bits() > 1<<14 || n.Radius.BitLen() > 1<<14 }) {
			return
		}
		if err == nil && listErr == nil && len(numbers) == 2 && describeNumber(n) != describeNumber(numbers[0]) {
			t.Fatalf("%q reads as %s, but in a list as %s", input, describeNumber(n), describeNumber(numbers[0]))
		}
		if want := reference(input); err == nil && want != nil && !strings.ContainsAny(input, "ijwo") {
			if want.Cmp(new(big.Rat).SetFrac(n.A, n.Den)) != 0 || n.B.Sign() != 0 {
				t.Fatalf("%q reads as %s", input, describeNumber(n))
			}
		}
		for _, n := range numbers {
			if n.Den.Sign() <= 0 || n.Radius.Sign() < 0 || n.Radius.Sign() > 0 && (opts.Exact || opts.D != nil || n.D.Cmp(minusOne) != 0) ||
				opts.D != nil && n.D.Cmp(opts.D) != 0 || opts.D == nil && !opts.Roots && n.D.Cmp(minusOne) != 0 || n.Start.Line < 1 || n.Start.Column < 1 {
				t.Fatalf("%q reads as %+v", input, n)
			}
			if back := readBack(t, ParseNumber, writeNumber(n), &NumberOptions{Roots: true}); describeNumber(back) != describeNumber(n) {
				t.Fatalf("%q reads as %s, and back as %s", input, describeNumber(n), describeNumber(back))
			}
		}
	})
}

func TestReference(t *testing.T) {
	for text, want := range map[string]string{"-2^2*3 - 010": "-22", "2^-1^2/(1.5-1)": "1", "2^3^2": "512", "1-2-3": "-4", "8/2/2": "2"} {
		if got := reference(text); got == nil || got.RatString() != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}
