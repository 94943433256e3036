package format

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// describe writes what was read, as in "(t^2 - 2)/3 mod 7".
func describe(p *Polynomial) string {
	text := string(zx.Plain(p.Variable+"x"[:1-min(1, len(p.Variable))]).Append(nil, zx.Poly(p.Numerator)))
	if p.Denominator.Cmp(bigOne) != 0 {
		text = fmt.Sprintf("(%s)/%v", text, p.Denominator)
	}
	if p.Modulus != nil {
		text += fmt.Sprint(" mod ", p.Modulus)
	}
	return text
}

func TestPolynomialNotations(t *testing.T) {
	for want, inputs := range map[string][]string{
		"x^2 - 2": {
			"x^2 - 2", "x**2 - 2", "-2 + x^2", "$.1^2 - 2", "x² − 2", "x^{2} - 2", "$x^{2} - 2$", `\(x^2-2\)`, "x*x-2",
			"Poly(x**2 - 2, x, domain='ZZ')", "Poly([1, 0, -2], x)", "Pol([1,0,-2])", "Polrev([-2,0,1], 'x)",
			"[-2 0 1]", "[-2, 0, 1,]", "[-2,0,1]~", "(-2, 0, 1)", "{-2, 0, 1}", `["-2","0","1"]`, "[-2 0 1 0 0]", "[-2\n0\n1]",
			"[np.int64(-2), np.int64(0), np.int64(1)]", "[-2.0, 0.0, 1.000000000000000000e+00]", "-2,0,1", "-2;0;1", "-2\t0\t1", `"-2","0","1"`, "-2.0,0.0,1.0\n,,\n", "sep=;\nc0;c1;c2\n-2;0;1;",
			"My polynomial, 2 May\n\nx^2-2", "A title,,\n,,\n-2,0,1", "Input:\n-2+x^2", "Polynomial\nx^2-2", "3  -2 0 1", "3  -2\n0 1\n",
			"%1 = x^2 - 2", "f := x^2-2;", "f(x) = x^2-2", "x^2 - 2 = 0", "x^2-2==0", "# note\nx^2 - 2 # note\n\n",
			"\ufeffx^2\u00a0-\u00a02\r\n", "\xff\xfex\x00^\x002\x00-\x002\x00", "x^2 -\n 2", "x^2\n - 2", "x^02 - 002", "2.0 x^2/2 - 2.",
			"x^2^1 - 2^1^5", "-(2 - x^2)", "--x^2 +- 2", "x^(4/2) - 4*2^-1", "x^3 + x^2 - x^3 - 2", `"x^2-2"`,
		},
		"3*x^2":                 {"3 x^2", "3x^2", "3·x²", `3 \cdot x^{2}`, "x(3x)", "(3)(x)x", "3×x^2"},
		"x^2 - 1":               {"(x+1)(x-1)", `\left(x+1\right) \left(x-1\right)`, "(x+1)*(x-1)", "x x - 1"},
		"-x^2":                  {"-x^2", "-(-x)^2", "(-1)^(10^30+1)*x^2"},
		"x^10 + 123456":         {"x¹⁰+123\\\n456"},
		"t^3 + 3*t^2 + 3*t + 1": {"(t+1)^3", "((t+3)*t+3)*t+1"},
		"e^2 - 20*e - 1":        {"e^2-20*e-1", "e^2 - 20e - 1", "e^2-20*e-10E-1"},
		"α - 1":                 {"α-1"},
		"lambda^2":              {`\lambda^{2}`, "lambda**2", "lambda\n*lambda", "lambda lambda\n+0"},
		"x_1^2":                 {"x_1^2", "x_{1}^2"},
		"zeta_12 - 1":           {`\zeta_{12} - 1`, `\zeta_12-1`},
		"_Z^2":                  {"_Z^2"},
		"3*x^2 + 2*x + 1":       {"1\n+ 2*x\n+ 3*x^2"},
		"x^2 + 2*x + 1": {
			"multiplicity,x^0,x^1\n2,1,1", "Factors;;\n\"Multiplicity\"; \"x^0\";\"x^1\";\r\n;;;\r\n\"2\";1;1;\r\n;;;", "multiplicity\tx^0\tx^1\n1\t1\t1\n1\t1\t1",
			"```json\n" + `{"content":"1","factors":[{"coefficients":["1","1"],"multiplicity":2}]}` + "\n```",
		},
		"(3*x - 2)/6":   {"x/2 - 1/3", "1/2x - 1/3", "x^1/2-1/3", `\frac{x}{2} - \frac{1}{3}`, "[-1/3, 1/2]", "Rational(1,2)*x - Fraction(2, 6)", "(6x-4)/12"},
		"x^2 + 5 mod 7": {"Mod(1, 7)*x^2 + Mod(5, 7)", "3 7  5 0 1", "Poly(x**2 + 5, x, modulus=7)", "Poly(x**2 + 5, x, domain='GF(7)')", "[Mod(5,7), 0, 1]"},
		"0":             {"0", "[]", "x-x", "0^5*x"},
		"1":             {"0^0", "x^0", "1^(9^9)"},
	} {
		for _, input := range inputs {
			if p, err := ParsePolynomial(t.Context(), []byte(input), nil); err != nil {
				t.Errorf("%q: %v", input, err)
			} else if got := describe(p); got != want {
				t.Errorf("%q reads as %s, want %s", input, got, want)
			}
		}
	}
}

func TestPolynomialOptions(t *testing.T) {
	for _, c := range []struct {
		input string
		opts  PolynomialOptions
		want  string
	}{
		{"[1, 0, -2]", PolynomialOptions{LeadingFirst: true}, "x^2 - 2"},
		{"3 -2 0 1", PolynomialOptions{From: FLINT}, "x^2 - 2"},
		{"3\n-2\n0\n1\n", PolynomialOptions{From: Table}, "x^3 - 2*x + 3"},
		{"A title\nx-1", PolynomialOptions{SkipRows: 1}, "x - 1"},
		{"0.5x + 1.5 E-3", PolynomialOptions{Exact: true}, "(1000*x + 3)/2000"},
		{"1e3x + .25*^2", PolynomialOptions{Exact: true}, "1000*x + 25"},
	} {
		if p, err := ParsePolynomial(t.Context(), []byte(c.input), &c.opts); err != nil || describe(p) != c.want {
			t.Errorf("%q: got %+v, %v, want %s", c.input, p, err, c.want)
		}
	}
}

func TestPolynomialFaults(t *testing.T) {
	for input, want := range map[string]string{
		"":                            "1, column 1: the input is empty",
		"x^2+y":                       `1, column 5: a second variable, "y" beside "x"`,
		"x²+y":                        "column 4: a second variable",
		"3x2+x":                       "a power is written with ^",
		"Poly(x**2, x, y)":            "column 15: a second variable",
		"xy+1":                        `column 1: "xy" may be one variable or a product`,
		"2+3xyz^2":                    `column 4: "xyz" may be one variable or a product`,
		"poly":                        `found the word "poly"`,
		"1//2*x":                      "column 2: // may be part of",
		"x+0x1F":                      "column 3: \"0x1F\" is not in base ten",
		"xⁿ-1":                        "column 2: expected an operator",
		"x^Mod(2,7)":                  "column 3: unknown function",
		"20e-1":                       "may be one number or hold the variable",
		"x_{1+2}":                     "column 2: expected an operator",
		"2\n-2 + x":                   "exponents are printed on a line of their own",
		"          2\nOut[3]= -2 + x": "exponents are printed on a line of their own",
		`x^2 \\ + 1`:                  `column 5: \\ may be part of`,
		"x^2 + \\\\ 3x\n+1":           `column 7: \\ may be part of`,
		"x^2-1 mod 7":                 "pass a modulus with --mod",
		"x^-1":                        "column 3: a negative exponent",
		"x⁻¹":                         "column 2: a negative exponent",
		"x^(1/2)":                     "column 3: an exponent cannot be a fraction",
		"2^x":                         "column 3: an exponent cannot hold the variable",
		"x^1.5":                       "column 3: an exponent cannot be a fraction",
		"x^(0.5)":                     "column 4: an exponent cannot be a fraction",
		"x^2+1.5":                     "column 5: the decimal",
		"e^2-20e-1":                   `column 5: "20e-1" may be one number or hold the variable`,
		"20e-1+e^2":                   `column 1: "20e-1" may be one number or hold the variable`,
		"E^2 - 2 E+1":                 `column 7: "2 E+1" may be one number or hold the variable`,
		"0.5*x":                       "--exact",
		"1.23E+15*x":                  "column 1: \"1.23E+15\" was probably rounded",
		"9007199254740993.0":          "may be rounded",
		"1/x":                         "column 3: division by the variable",
		"x/(2-2)":                     "column 3: division by zero",
		"sqrt(2)":                     "nor can a root be taken",
		"sin(x)":                      `column 1: unknown function "sin"`,
		"(x+1":                        "column 1: this ( is never closed",
		"x+1)":                        "column 4: this ) closes nothing",
		"x+":                          "column 3: expected a number, a variable or (",
		"1 000 x":                     "column 3: an operator is missing",
		"(x+1)2":                      "column 6: an operator is missing",
		"1,000x":                      "column 2: a comma inside a number",
		"x^2-1\nx^3-1":                "line 2, column 1: more text follows",
		" 4    2\nx  + x  - 2":        "exponents are printed on a line of their own",
		"   2\n- x  + 2":              "exponents are printed on a line of their own",
		"x^2 = 2":                     "column 6: the right side",
		"x = x^2":                     "column 1: this is an equation in x",
		"x^9 + ... + 1":               "column 7: terms were left out",
		"[1, 2, ..., 9]":              "column 8: coefficients were left out",
		"[1 - 2]":                     "column 4: a sign must touch its digits",
		"[1-2]":                       "column 3: expected a space or a comma",
		"[1,000 2]":                   "both commas and spaces",
		"1,5;2,5":                     "both commas and semicolons",
		"1,,2":                        "column 3: expected a coefficient",
		"12.000;1;1":                  "column 1: the point in",
		"multiplicity,x^1\n1,1":       "column 14: expected the heading of the power 0",
		"multiplicity,x^0,x^1\n1,1":   "line 2, column 1: this row has 2 cells",
		`{"basis":[["1"]]}`:           `the keys "content" and "factors"`,
		`{"content":"1","factors":[{"coefficients":["1.5"],"multiplicity":1}]}`: `the keys "content" and "factors"`,
		`{"content":"1",}`:    "column 16: invalid character",
		"NaN,1,1":             "column 1: expected a coefficient",
		"[1 2":                "column 1: this [ is never closed",
		"[1 x]":               "column 4: expected a coefficient",
		"[[1 2][3 4]]":        "column 2: expected a coefficient",
		"3 -2 0 1":            "--from flint or --from table",
		"1 -2":                "--from flint or --from table",
		"5  1 2 3":            "announces 5 coefficients here, but 3 follow",
		"Mod(1,7)*x+Mod(1,5)": "column 18: this modulus differs",
		"Mod(x, x^2+1)":       "column 8: a modulus cannot hold the variable",
	} {
		if p, err := ParsePolynomial(t.Context(), []byte(input), nil); !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %+v, %v, want %q", input, p, err, want)
		}
	}
}

func TestPolynomialPositions(t *testing.T) {
	p, err := ParsePolynomial(t.Context(), []byte("# title\r f := α²\n + Mod(1, 15) + Mod(2, 15)"), nil)
	if err != nil || p.Start != (Position{2, 7}) || p.ModulusStart != (Position{3, 11}) {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestPolynomialLimits(t *testing.T) {
	for _, input := range []string{
		"9^9^9^9", "x^10^12", "x^4194305", "x^4194304*x", "(x^4096)^4096", "(x+1)^1000000", "(2x)^10^100", "2^-10^12",
		"(x^3000000+1)(x^3000000-1)", strings.Repeat("(", 200_000) + "x", "x" + strings.Repeat("^1", 200_000),
	} {
		if _, err := ParsePolynomial(t.Context(), []byte(input), nil); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%.30q: error %v, want ErrTooLarge", input, err)
		}
	}
}

// The budget counts the work, so a quadratic reading of these would be refused.
func TestLongPolynomials(t *testing.T) {
	const n = 12_000
	var sum strings.Builder
	for i := range n + 1 {
		fmt.Fprintf(&sum, " + %d*x^%d", i+1, i)
	}
	for name, input := range map[string]string{
		"sum":     sum.String(),
		"Horner":  strings.Repeat("(", n) + "1" + strings.Repeat(")*x-7", n),
		"nested":  strings.Repeat("7-x*(", n) + "1" + strings.Repeat(")", n),
		"product": strings.Repeat("x*", n) + "1",
		"list":    "[" + strings.Repeat("-12 ", n+1) + "]",
	} {
		if p, err := ParsePolynomial(t.Context(), []byte(input), nil); err != nil || p.Numerator.Degree() != n {
			t.Errorf("%s: error %v, or the wrong degree", name, err)
		}
	}
}

// expression draws an expression and its value at x.
func expression(t *rapid.T, x *big.Rat, depth int) (string, *big.Rat) {
	n := rapid.Int64Range(0, 4).Draw(t, "n")
	kind := rapid.IntRange(0, 1+min(depth, 1)*8).Draw(t, "kind")
	if kind < 2 {
		return [...]string{"x", fmt.Sprint(n)}[kind], [...]*big.Rat{x, big.NewRat(n, 1)}[kind]
	}
	a, u := expression(t, x, depth-1)
	z := big.NewRat(1, 1)
	switch kind {
	case 2:
		return "-(" + a + ")", z.Neg(u)
	case 3:
		return fmt.Sprint("(", a, ")/-", n+1), z.Quo(u, big.NewRat(-n-1, 1))
	case 4:
		for range n {
			z.Mul(z, u)
		}
		return fmt.Sprint("(", a, ")^", n), z
	}
	b, v := expression(t, x, depth-1)
	switch kind {
	case 5, 6:
		return a + " + " + b, z.Add(u, v)
	case 7:
		return a + " - (" + b + ")", z.Sub(u, v)
	}
	return "(" + a + ")(" + b + ")", z.Mul(u, v)
}

func TestExpressionsHaveTheirValue(t *testing.T) {
	x := big.NewRat(1009, 1)
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			text, want := expression(t, x, 5)
			p, err := ParsePolynomial(context.Background(), []byte(text), nil)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			value := zx.Shift(nil, zx.Poly(p.Numerator), x.Num()).At(0)
			if new(big.Rat).SetFrac(value, p.Denominator).Cmp(want) != 0 {
				t.Fatalf("%s reads as %s", text, describe(p))
			}
		}
	})
}

func TestAppendProduct(t *testing.T) {
	p := &Product{Content: big.NewRat(-1, 2), Variable: "t", Factors: []zpoly.Power{
		{Poly: zpoly.FromInt64(0, 1), Multiplicity: 3}, {Poly: zpoly.FromInt64(-1, 0, 2), Multiplicity: 1},
	}}
	for style, want := range map[Style]string{
		Default: "-1/2*t^3*(2*t^2 - 1)",
		Python:  "-Rational(1, 2)*t**3*(2*t**2 - 1)",
		LaTeX:   `-\frac{1}{2} t^{3} (2 t^{2} - 1)`,
		CSV:     "multiplicity,t^0,t^1,t^2\n1,-1/2,0,0\n3,0,1,0\n1,-1,0,2",
	} {
		got, err := AppendProduct(nil, p, style)
		if err != nil || string(got) != want {
			t.Errorf("%v: got %s, %v, want %s", style, got, err, want)
		}
		if back, err := ParsePolynomial(t.Context(), got, nil); err != nil || describe(back) != "(-2*t^5 + t^3)/2" {
			t.Errorf("%v reads back as %+v, %v", style, back, err)
		}
	}
	if _, err := AppendProduct(nil, p, FLINT); !errors.Is(err, ErrStyle) {
		t.Errorf("error %v, want ErrStyle", err)
	}
}
