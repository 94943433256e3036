package format_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
)

func TestMatrixLimits(t *testing.T) {
	deep := func(open string) string { return strings.Repeat(open, 2000) }
	cases := map[string]string{
		"matrix(10^9,10^9)":                  "column 8: too large: a matrix may have at most 16777216 rows",
		"matrix(ZZ, 0, 10**400)":             "column 15: too large: a matrix may have at most 16777216 rows",
		"matrix(99999999999999999999999, 0)": "at most 16777216 rows",
		"matrix(99999,99999)":                "not written out may have at most 16777216 entries",
		"Matrix(9000, 9000, [1])":            "at most 67108864 entries",
		"array([], shape=(0, 99999999))":     "at most 16777216 rows",
		"1000000000 1000000000  1 2":         "at most 16777216 rows and as many columns (the double space",
		"1000000 1000000  1 2":               "at most 67108864 entries",
		deep("["):                            "column 1001: too large: brackets are nested more than 1000 deep",
		deep("{ "):                           "nested more than 1000 deep",
		deep("<"):                            "nested more than 1000 deep",
		"matrix(" + deep("("):                "nested more than 1000 deep",
		`{"a":` + deep(`{"a":`):              "nested more than 1000 deep",
	}
	if !testing.Short() {
		cases["1 "+strings.Repeat("7", 20201783)+" 2 3"] = "column 3: too large: an entry may have at most 20201782 digits"
	}
	for text, want := range cases {
		_, err := format.ParseMatrix(t.Context(), []byte(text), nil)
		if _, placed := errors.AsType[*format.SyntaxError](err); !placed || !errors.Is(err, format.ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{"[1e999999999999999999999]", "[1e-5000000]", "vector(10^9)"} {
		if _, err := format.ParseVector(t.Context(), []byte(text), nil); !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

// Each of these would take many minutes if any scan began anew at each repetition.
func TestRepetitionTakesLinearTime(t *testing.T) {
	const n = 1 << 20
	if testing.Short() {
		t.Skip("it needs long texts")
	}
	for _, parts := range [][3]string{
		{"[1]", "; ", ""}, {"[1]", "\n,", ""}, {"", "a=", "1"}, {"", "a,", "\n1"}, {"1", "\\\r", ""}, {"1", " ", "\n2"}, {"1,2", ",", ""},
	} {
		if in := parseMatrix(t, parts[0]+strings.Repeat(parts[1], n)+parts[2], nil); in.Matrix.At(0, 0).Int64() != 1 {
			t.Errorf("%q read as %v", parts, in.Matrix)
		}
	}
}
