package format_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
)

// vectorText returns the entries of the vector in text, or the error.
func vectorText(t testing.TB, text string) string {
	in, err := format.ParseVector(t.Context(), []byte(text), nil)
	if err != nil {
		return err.Error()
	}
	return ratsText(in.Vector)
}

func ratsText(v []*big.Rat) string {
	entries := make([]string, len(v))
	for i, x := range v {
		entries[i] = x.RatString()
	}
	return fmt.Sprint(entries)
}

func TestVectorEntries(t *testing.T) {
	for text, want := range map[string]string{
		"[.25 -1/3 6/4 -0/5 010]":                     "[1/4 -1/3 3/2 0 10]",
		"1e3;1.5e-03;.15e-2;-1.5D-3":                  "[1000 3/2000 3/2000 -3/2000]",
		"[1.5 E-3, 0.E-38]~":                          "[3/2000 0]",
		"{1.5*^-3, 1.25`9., 2.}":                      "[3/2000 5/4 2]",
		"[Fraction(22, 7), mpf('1.5'), Decimal('2')]": "[22/7 3/2 2]",
		"Matrix([[Rational(-1, 2)], [3]])":            "[-1/2 3]",
		"[np.float64(0.5), np.float64(1e+16)]":        "[1/2 10000000000000000]",
		"[1 2\n 3]":                                   "[1 2 3]",
		"1 1 5":                                       "[1 1 5]",
		"vector(3)":                                   "[0 0 0]",
		"[]":                                          "[]",
		"()":                                          "[]",
	} {
		if got := vectorText(t, text); got != want {
			t.Errorf("%q read as %s, want %s", text, got, want)
		}
	}
}

func TestVectorErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":               "line 1, column 1: the input is empty",
		"[1 2":           "line 1, column 1: unclosed bracket",
		"[1 2] 3":        "line 1, column 7: leftover text after the vector",
		"[1/0]":          "column 2: the denominator is zero",
		"[1,5 2,5]":      "thousands or decimals",
		"1,5;2,5":        "thousands or decimals",
		"1.500;2":        "thousands or decimals",
		"[1 - 2]":        "a sign must touch its digits",
		"[x]":            "expected an integer, a fraction or a decimal",
		"[.]":            "expected an integer, a fraction or a decimal",
		"[1e]":           `found "1e"`,
		"[1/2/3]":        `found "1/2/3"`,
		"[1.5/2]":        `found "1.5/2"`,
		"[1.41... 2]":    `found "1.41..."`,
		"[1,,2]":         "column 4: expected an integer",
		"[1, 2, ..., 9]": "entries were left out when this vector was printed",
		"[[1 2]\n[3 4]]": "line 2, column 1: expected a vector, found a 2×2 matrix",
		"Vector(3, [1])": "found 1 entry where a 1×3 matrix has 3",
	} {
		_, err := format.ParseVector(t.Context(), []byte(text), nil)
		if !errors.Is(err, format.ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestVectorNotes(t *testing.T) {
	for text, want := range map[string]string{
		"[1/2 2.0]~": "",
		"[0.5 0.25]": "the decimals in the vector are taken as exact",
		"1.23E+15":   "the decimals in the vector are taken as exact",
		"t\n1\n2":    "skipped line 1 as a heading",
	} {
		if in, err := format.ParseVector(t.Context(), []byte(text), nil); err != nil || strings.Join(in.Notes, "\n") != want {
			t.Errorf("%q: got %v (%v), want %q", text, in, err, want)
		}
	}
}

func TestVectorsReadBack(t *testing.T) {
	for _, style := range readableStyles {
		for _, v := range [][]*big.Int{{}, {big.NewInt(-7)}, {big.NewInt(3), big.NewInt(-400), big.NewInt(0)}} {
			line := string(format.AppendVector(nil, v, style))
			if got := vectorText(t, line); got != fmt.Sprint(v) {
				t.Errorf("%s read as %s", line, got)
			}
			if len(v) == 0 {
				continue
			}
			if in, err := format.ParseMatrix(t.Context(), []byte(line+"\n"+line+"\n"), nil); err != nil || in.Matrix.String() != fmt.Sprint([][]*big.Int{v, v}) {
				t.Errorf("%s twice: %v, %v", line, in, err)
			}
		}
	}
}
