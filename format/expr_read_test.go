package format

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestExpressions(t *testing.T) {
	for want, inputs := range map[string][]string{
		"(a^2 + 3)/(2*b - 5)":                   {"(a^2+3)/(2b-5)", "(a**2 + 3)/(2*b - 5);", `$\frac{a^{2} + 3}{2 b - 5}$`, "r = (a² + 3)/(2·b − 5)"},
		"a^100000000000000000000 - zeta_5^(-2)": {"a^(10^20) - zeta_5^-2", "a^10^20 - zeta_5⁻²"},
		"alpha*(b2 + 1)":                        {"alpha(b2+1)", `\alpha (b2+1)`},
		"1/0":                                   {"1/0"},
	} {
		for _, input := range inputs {
			if e, err := ParseExpression(t.Context(), []byte(input), nil); err != nil || e.Expr.String() != want {
				t.Errorf("%q: got %+v, %v, want %s", input, e, err, want)
			}
		}
	}
	for input, want := range map[string]string{"b^2 = a+1": "b^2 - (a + 1)", "b == a^2": "b - a^2", "b = a^2": "b - a^2", "f := b^2-a": "b^2 - a"} {
		e, err := ParseExpression(t.Context(), []byte(input), &ExpressionOptions{Equation: true})
		if err != nil || e.Expr.String() != want || !slices.Equal(e.Names, []string{"b", "a"}) {
			t.Errorf("%q: got %+v, %v, want %s", input, e, err, want)
		}
	}
}

func TestExpressionFaults(t *testing.T) {
	for input, want := range map[string]string{
		"a+c":     `column 3: "c" is not a generator: define it`,
		"ab+1":    "write * between factors",
		"a2+1":    "write a power with ^",
		"a^b":     "column 3: an exponent cannot hold the variable",
		"a^(1/2)": "column 3: a root needs a name",
		"sqrt(2)": "column 1: a root needs a name",
		"a = b":   "column 1: this is an equation in a",
		"a^2 = b": "column 5: expected an operator",
		"0.5*a":   "--exact",
		"20e-1":   "may be one number or hold the variable",
	} {
		_, err := ParseExpression(t.Context(), []byte(input), &ExpressionOptions{Generators: []string{"a", "b", "e"}})
		if !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", input, err, want)
		}
	}
}
