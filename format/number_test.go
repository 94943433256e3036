package format

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// describeNumber writes what was read, as in "3/2 + 2*sqrt(-1) ± 1/10".
func describeNumber(n *Number) string {
	over := func(x *big.Int) string { return new(big.Rat).SetFrac(x, n.Den).RatString() }
	text := over(n.A)
	if n.B.Sign() != 0 {
		text += fmt.Sprintf(" + %s*sqrt(%v)", over(n.B), n.D)
	}
	if n.Radius.Sign() != 0 {
		text += " ± " + over(n.Radius)
	}
	if n.Prime != nil {
		text += fmt.Sprintf(" + O(%v^%d)", n.Prime, n.Precision)
	}
	return text
}

func checkNumbers(t *testing.T, opts NumberOptions, cases map[string][]string) {
	t.Helper()
	for want, inputs := range cases {
		for _, input := range inputs {
			if n, err := ParseNumber(t.Context(), []byte(input), &opts); err != nil {
				t.Errorf("%q: %v", input, err)
			} else if got := describeNumber(n); got != want {
				t.Errorf("%q reads as %s, want %s", input, got, want)
			}
		}
	}
}

func TestNumberNotations(t *testing.T) {
	checkNumbers(t, NumberOptions{}, map[string][]string{
		"3/2000 ± 1/10000": {
			"0.0015", "1.5 E-3", "1.5 e-3", "1.5e-03", "1.5*^-3", ".15e-2", "1.5D-3", "1.5*10^-3", "1.5 × 10⁻³", `$1.5 \times 10^{-3}$`, "+0.0015",
			"mpf('0.0015')", `Decimal("0.0015")`, "np.float64(0.0015)", `"0.0015"`, "0.0015?", "1.5?e-3", "1.5`2.*^-3", "0.0015`2.7", "0.0015``4",
			"[0.0015 +/- 1e-4]", "0.0015 ± 0.0001", "0.00\\\n15", "%1 = 0.0015", "Out[3]= 0.0015", "x := 0.0015;", "# note\n0.0015\r\n\r\n", "\ufeff0.0015,,\n,,\n",
			"My constant\n0.0015",
		},
		"22/7":                         {"22/7", "Fraction(22, 7)", "Fraction('22/7')", "Rational[44, 14]", `\frac{22}{7}`, "3 + 1/7", "(7/22)^-1", "022/007"},
		"2305843009213693951":          {"2^61-1", "2**61 - 1", "2^61 -1"},
		"-5/2 ± 1/10":                  {"-2.5", "−2.5", "-(2.5)", "[-2.5 +/- 0.1]"},
		"0 ± 1/10000000000":            {"0.E-10", "[+/- 1e-10]", "0.0000000000", "0``10."},
		"2 ± 1/10":                     {"2.0", "2."},
		"123457 ± 1":                   {"123457.", "123457?"},
		"1500 ± 100":                   {"1.5e3", "15e2"},
		"3/2 ± 1/10000":                {"1.5`5", "1.5000"},
		"283/200 ± 1/200":              {"1.41...", "1.41…"},
		"-283/200 ± 1/200":             {"-1.41..."},
		"3/2 ± 167/500000000000000000": {"1.500000000000000000e+00"},
		"1500000000000000001/1000000000000000000 ± 1/1000000000000000000": {"1.500000000000000001e+00"},
		"707/500 ± 3/250": {"1.414?12"},
		"3 ± 9/25":        {"1.5*2.0"},
		"3/2 + 2*sqrt(-1) ± 1/10": {
			"1.5 + 2.0*I", "(1.5+2j)", "1.5 + 2. I", "mpc(real='1.5', imag='2.0')", "complex(1.5, 2.0)", "Complex[1.5, 2.]", "1.5+2.0i", "2.0*I + 1.5",
			"1.5 + 2.0im", "[1.5 +/- 0.1] + [2 +/- 0.01]*I", "np.complex128(1.5+2j)", "1.5 +2.j", "1.5\n + 2.0 I", "1.5 + 2.0*sqrt(-1)",
		},
		"0 + -1*sqrt(-1)": {"-I", "1/i", "i^(10^30+3)", "(1-I)/(1+I)"},
		"2166 + O(7^4)":   {"3 + 7 + 2*7^2 + 6*7^3 + O(7^4)", "2166 + O(7^4)", "3+7+2*7**2+6*7**3+O(7**4)", "O(7^4) + 2166", "%2 = 3 + 7 + 2·7² +\n 6·7³ + O(7⁴)"},
		"51/49 + O(7^1)":  {"2*7^-2 + 1 + O(7)", "2/7^2 + 1 + O(7^1)"},
		"0 + O(5^-2)":     {"O(5^-2)"},
	})
	checkNumbers(t, NumberOptions{Exact: true}, map[string][]string{
		"1/2": {"0.5", "5e-1", "0.25/0.5"}, "1500": {"1.5e3"}, "3/2 + 2*sqrt(-1)": {"1.5 + 2. I"},
	})
}

func TestQuadraticNotations(t *testing.T) {
	checkNumbers(t, NumberOptions{Roots: true}, map[string][]string{
		"-7/3 + 1/3*sqrt(13)": {
			"(-7+sqrt(13))/3", "1/3*sqrt(13) - 7/3", "(-7 + Sqrt[13])/3", "-7/3+1/3*13^(1/2)", `\frac{-7+\sqrt{13}}{3}`, "(√13 − 7)/3", "-12/(7+sqrt(13))",
			"13^(3/2)/39 - 7/3", "(2√13 - sqrt(52)/2 - 7)/3",
		},
		"0 + 1/2*sqrt(2)": {"sqrt(1/2)", "1/sqrt(2)", "2^(-1/2)"},
		"3":               {"sqrt(9)", "sqrt(3)^2"},
		"3/2 ± 1/10":      {"1.5"},
	})
	checkNumbers(t, NumberOptions{D: big.NewInt(-19)}, map[string][]string{
		"7/2 + -1/2*sqrt(-19)": {"4-w", "[4,-1]", "[4 -1]", "[4, -1]~", "4 - ω", "(7-sqrt(-19))/2", "7/2 - sqrt(19)*I/2", "(14 - √-76)/4", "4.0-w"},
		"-5":                   {"w^2 - w"},
	})
	checkNumbers(t, NumberOptions{D: big.NewInt(-1)}, map[string][]string{"5 + 1*sqrt(-1)": {"5+i", "5+w", "[5,1]", "5+I", "5+sqrt(-1)"}})
	checkNumbers(t, NumberOptions{D: big.NewInt(3)}, map[string][]string{"1 + 2*sqrt(3)": {"1+2w", "1+sqrt(12)"}})
}

func TestNumberFaults(t *testing.T) {
	roots, ring := NumberOptions{Roots: true}, NumberOptions{D: big.NewInt(-5)}
	for _, c := range []struct {
		input, want string
		opts        NumberOptions
	}{
		{input: "", want: "1, column 1: the input is empty"},
		{input: "1,5", want: "column 2: a comma inside a number"},
		{input: "1.234.567", want: "column 6: a second point"},
		{input: "3.14159 26535", want: "column 9: a second number"},
		{input: "1.5 -2.5", want: "column 5: a second number"},
		{input: "1.5\n-2.5", want: "line 2, column 1: more text follows"},
		{input: "0.1(6)", want: "column 4: digits in brackets"},
		{input: "0x1F", want: "column 1: \"0x1F\" is not in base ten"},
		{input: "1//2", want: "column 2: // may be part of"},
		{input: "pi", want: `column 1: expected a number, found "pi"`},
		{input: "NaN", want: `found "NaN"`},
		{input: "1.5e", want: "column 4: expected a number"},
		{input: "log(2)", want: `column 1: unknown function "log"`},
		{input: "sqrt(2)", want: "column 1: a root cannot be read here"},
		{input: "1/0", want: "column 3: division by zero"},
		{input: "0^-1", want: "column 1: division by zero"},
		{input: "1/0.5", want: "column 3: division by an inexact decimal"},
		{input: "0.`5", want: "a zero has no significant digits"},
		{input: "[1.5 +/- 0.1", want: "column 1: this [ is never closed"},
		{input: "2*1.5 +/- 0.1", want: "column 8: expected a number"},
		{input: "1 + O(7)*7", want: "column 5: a p-adic number has one O term"},
		{input: "7*O(7)", want: "column 3: a p-adic number has one O term"},
		{input: "1 + O(7) + O(5)", want: "column 12: a p-adic number has one O term"},
		{input: "1 + O(1^5)", want: "column 7: the prime must be at least 2"},
		{input: "1 + x + O(x^2)", want: `column 5: expected a number, found "x"`},
		{input: "0.5 + O(7)", want: "may be rounded"},
		{"0.33...", "column 1: \"0.33...\" is marked as an approximation", NumberOptions{Exact: true}},
		{"sqrt(2)+sqrt(3)", "column 9: this number lies in no one quadratic field", roots},
		{"sqrt(2)+I", "column 1: this number lies in no one quadratic field", roots},
		{"sqrt(1+sqrt(2))", "only an integer or a fraction", roots},
		{"0.5*sqrt(2)", "a root beside an inexact decimal", roots},
		{"2^(1/3)", "column 3: an exponent cannot be a fraction", roots},
		{`\sqrt[3]{2}`, "only square roots", roots},
		{"1+i", "not in the field of sqrt(-5)", ring},
		{"sqrt(5)", "not in the field of sqrt(-5)", ring},
		{"1+a", `column 3: unknown name "a"`, ring},
		{"[1,2,3]", "column 1: expected two rational numbers", ring},
		{"0.5+w", "may be rounded", ring},
	} {
		if n, err := ParseNumber(t.Context(), []byte(c.input), &c.opts); !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %+v, %v, want %q", c.input, n, err, c.want)
		}
	}
}

func TestNumberLists(t *testing.T) {
	for want, inputs := range map[string][]string{
		"1; -5/2 ± 1/10; 1/3": {
			"1 -2.5 1/3", "1, -2.5, 1/3", "1;-2.5;1/3;", "1\t-2.5\t1/3", "1\n-2.5\n\n1/3\n", "[1, -2.5,\n 1/3,]", "[1 -2.5 1/3]", "[1,-2.5,1/3]~", "(1, -2.5, 1/3)",
			"{1, -2.5, 1/3}", "<1,-2.5,1/3>", "array([1, -2.5, 1/3], dtype=object)", "v = [mpz(1), mpf('-2.5'), Fraction(1, 3)];", `"1","-2.5","1/3"`,
			"(0+1), -25 E-1, (2)/(6)", "[1 +/- 0] [-2.5 +/- 0.1] 1/3", "Constants\n1 # one\n-2.5\n1 - 2/3", "Report\n\"\"\n\"value\"\n1\n-2.5\n1/3", "a,b,c\n1,-2.5,1/3\n,,\n",
		},
		"1 + 2*sqrt(-1); 3":      {"1 + 2*I\n3", "{1 + 2 I, 3}", "[(1+2j), 3]", "1+2j 3", "[1\n + 2 I, 3]"},
		"8 + O(7^2); 1 + O(7^3)": {"[1 + 7 + O(7^2), 1 + O(7^3)]", "1 + 7 + O(7^2)\n1 + O(7^3)"},
	} {
		for _, input := range inputs {
			numbers, err := ParseNumbers(t.Context(), []byte(input), nil)
			var got []string
			for _, n := range numbers {
				got = append(got, describeNumber(n))
			}
			if strings.Join(got, "; ") != want {
				t.Errorf("%q reads as %q, %v, want %s", input, got, err, want)
			}
		}
	}
	for input, want := range map[string]string{
		"[]":                     "column 1: the list is empty",
		"1,5;2,5":                "column 4: numbers are separated by both commas and semicolons",
		"1,5\n-2,5":              "column 4: numbers are separated by both commas and spaces",
		"1 - 2 3":                "column 3: spaces both separate",
		"- 1.5\n- 2.5":           "column 1: a sign must touch",
		"[1.5 +2.j 3.]":          "column 6: this may be a number or a part",
		"3.14159 26535 89793":    "column 9: these digits may continue",
		"[1, 2, ..., 9]":         "column 8: terms were left out",
		"[1, 2":                  "column 1: this [ is never closed",
		"1,(2.5)":                "column 3: brackets may mark a negative number",
		"value\n-\n1.5":          "line 2, column 1: a sign must touch",
		"value\nNaN\n1.5":        `line 2, column 1: expected a number, found "NaN"`,
		"value\nabout 0.69\n1.5": `line 2, column 1: expected a number, found "about"`,
		"1,,2":                   "column 3: expected a number",
		"0." + strings.Repeat("3", 68) + "\n333333": "line 2, column 1: these digits may continue",
	} {
		if _, err := ParseNumbers(t.Context(), []byte(input), nil); !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", input, err, want)
		}
	}
	for _, input := range []string{"[1,2] [3,4]", "[1 2], 3+4i", "[[1,2],[3,4]]", "1+2*w\n[3, 4]"} {
		numbers, err := ParseNumbers(t.Context(), []byte(input), &NumberOptions{D: minusOne})
		if err != nil || len(numbers) != 2 || describeNumber(numbers[0]) != "1 + 2*sqrt(-1)" || describeNumber(numbers[1]) != "3 + 4*sqrt(-1)" {
			t.Errorf("%q: got %v, %v", input, numbers, err)
		}
	}
	numbers, err := ParseNumbers(t.Context(), []byte("# é\n−1, 2,\r\n 3.0"), nil)
	if err != nil || numbers[1].Start != (Position{2, 5}) || numbers[2].Start != (Position{3, 2}) || len(numbers[0].Notes) != 1 {
		t.Errorf("got %+v, %v", numbers, err)
	}
}

// Whatever the decimals of an expression stand for, its value lies in the result.
func TestErrorsAreCarriedAlong(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		var decimals, extremes []any
		for range 5 {
			n := rng.IntN(400) - 200
			decimals = append(decimals, fmt.Sprintf("(%de-2)", n))
			extremes = append(extremes, fmt.Sprintf("(%d/100)", n+2*rng.IntN(2)-1))
		}
		form := []string{"(%s + %s*I)*(%s - %s*I) - %s/3", "(%s + %s*I)^3/(2-I) + %s*%s^2*%s", "%s - %s + %s*I - (%s*I)*(%s*I)"}[rng.IntN(3)]
		ball := readBack(t, ParseNumber, fmt.Sprintf(form, decimals...), nil)
		point := readBack(t, ParseNumber, fmt.Sprintf(form, extremes...), nil)
		for _, part := range [][2]*big.Int{{ball.A, point.A}, {ball.B, point.B}} {
			miss := new(big.Rat).SetFrac(part[0], ball.Den)
			if miss.Abs(miss.Sub(miss, new(big.Rat).SetFrac(part[1], point.Den))).Cmp(new(big.Rat).SetFrac(ball.Radius, ball.Den)) > 0 {
				t.Fatalf("%s = %s misses %s", fmt.Sprintf(form, decimals...), describeNumber(ball), describeNumber(point))
			}
		}
	}
}
