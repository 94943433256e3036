package format

import (
	"errors"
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
		want[Default] = plain
		for _, style := range []Style{Default, PARI, Python, Sage, Mathematica, Magma, CSV, LaTeX} {
			text, err := AppendAlgebraic(nil, r.Value, style)
			if expected, ok := want[style]; err != nil || ok && string(text) != expected {
				t.Errorf("%v: got %q, %v; want %q", style, text, err, expected)
			}
			if style == LaTeX {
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
