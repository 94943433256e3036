package format

import (
	"errors"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/algebraic"
)

func TestAppendAlgebraic(t *testing.T) {
	read := func(text string) *algebraic.Expr {
		e, err := ParseExpression(t.Context(), []byte(text), nil)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		return e.Expr
	}
	field, err := algebraic.NewField(t.Context(), []*algebraic.Expr{read("alpha^3-2"), read("b_12^2-3")}, nil)
	if err != nil {
		t.Fatal(err)
	}
	const header = "numerator,denominator,alpha,b_12\n"
	for plain, want := range map[string]map[Style]string{
		"(-alpha^2*b_12 + 5*alpha - 3)/2": {
			Python: "(-alpha**2*b_12 + 5*alpha - 3)/2",
			LaTeX:  `\frac{-\alpha^{2} b_{12} + 5 \alpha - 3}{2}`,
			CSV:    header + "-3,2,0,0\n5,2,1,0\n-1,2,2,1",
		},
		"-15/7":    {Python: "Rational(-15, 7)", LaTeX: `\frac{-15}{7}`},
		"-12*b_12": {LaTeX: "-12 b_{12}"},
		"0":        {Python: "0", LaTeX: "0", CSV: header + "0,1,0,0"},
	} {
		r, err := field.Simplify(t.Context(), read(plain), nil)
		if err != nil {
			t.Fatal(err)
		}
		want[Default], want[Mathematica] = plain, strings.ReplaceAll(plain, "b_12", "x")
		for _, style := range []Style{Default, PARI, Python, Sage, Mathematica, Magma, CSV, LaTeX} {
			text, err := AppendAlgebraic(nil, r.Value, style)
			if expected, ok := want[style]; err != nil || ok && string(text) != expected {
				t.Errorf("%v: got %q, %v; want %q", style, text, err, expected)
			}
			if style == LaTeX || style == Mathematica {
				continue
			}
			if back, err := field.Simplify(t.Context(), read(string(text)), nil); err != nil || back.Value.String() != plain {
				t.Errorf("%q reads back as %+v, %v", text, back, err)
			}
		}
	}
	if _, err := AppendAlgebraic(nil, nil, JSON); !errors.Is(err, ErrStyle) {
		t.Errorf("got %v", err)
	}
	for _, rows := range []string{"", "1,2,3", "1,2,3,4,5", "1,2,x,0", "1,2,0,0.5"} {
		if _, err := ParseExpression(t.Context(), []byte(header+rows), nil); !errors.Is(err, ErrSyntax) {
			t.Errorf("%q: got %v", rows, err)
		}
	}
}

func TestSimplifiedValueReadsBack(t *testing.T) {
	for _, c := range []struct{ generators, text, want, fault string }{
		{"a b", "b,Denominator,a,numerator\n2,7,3,5", "5/7*b^2*a^3", ""},
		{"a b", "NUMERATOR;DENOMINATOR;A;B\n5;7;3;2", "5/7*a^3*b^2", ""},
		{"a A", "numerator,denominator,A,a\n5,7,3,2", "5/7*A^3*a^2", ""},
		{"a A", "NUMERATOR,DENOMINATOR,A\n5,7,3", "", "may be a or A"},
		{"a", "numerator,denominator,A\n5,7,3", "", "not a generator"},
		{"a", "numerator,denominator,a,a\n5,7,3,2", "", "column 25: \"a\" has a column already"},
		{"a", "numerator,denominator,a,Remarks\n5,7,3,good", "", "remove its column"},
		{"a", `{"coefficients":["1","1"],"denominator":"2","expression":"(a + 1)/2","proved":true}`, "(a + 1)/2", ""},
		{"a", "{\n \"expression\": \"2\",\n \"denominator\": \"1\"\n}\n", "2", ""},
		{"a", `{"generators":["b"],"expression":"b"}`, "", "column 35: \"b\" is not a generator"},
		{"a", `{"expression":"a"}` + "\n" + `{"expression":"a"}`, "", "--batch"},
		{"a", `{"expression":2}`, "", `the key "expression"`},
		{"a", `{"expression":"a"`, "", `the key "expression"`},
		{"a", `{"error":"division by zero"}`, "", `the key "expression"`},
	} {
		e, err := ParseExpression(t.Context(), []byte(c.text), &ExpressionOptions{Generators: strings.Fields(c.generators)})
		if c.fault != "" {
			if !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), c.fault) {
				t.Errorf("%q: got %v, want %q", c.text, err, c.fault)
			}
		} else if err != nil || e.Expr.String() != c.want {
			t.Errorf("%q: got %v, %v; want %s", c.text, e, err, c.want)
		}
	}
	_, err := ParsePolynomial(t.Context(), []byte("x^0,x^1,multiplicity\n3,1,2"), nil)
	if !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), "first column") {
		t.Errorf("a factorisation with moved columns: got %v", err)
	}
}
