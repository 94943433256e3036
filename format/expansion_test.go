package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
)

func TestParseExpansion(t *testing.T) {
	for want, texts := range map[string][]string{
		"{[4 -2 12] [] false}": {
			"[4; -2, 12]", "[4;-2,12]", "[4 -2 12]", "4,-2,12", "4;-2;12", "4.0,-2,12\n,,\n", "4\n-2\n12\n", "{4, −2, 12}", "(4, -2, 12,)", "%1 = [4, -2, 12]~;",
			"\ufeff[4; -2, 12]\r\n", `["4","-2","12"]`, `{"terms":["4",-2,"12"],"period":[]}`, "[[4, -2, 12], []]",
		},
		"{[2 -3] [] true}":      {"[2; -3, ...]", "[2; -3, …]", "2 -3 ...", `{"terms":["2","-3"],"truncated":true}`},
		"{[] [] true}":          {"[...]"},
		"{[2] [-3 3] false}":    {"[2; (-3, 3)]", "{2, {-3, 3}}", "[[2] [-3 3]]", "[(2,), (-3, 3)]", `{"terms":["2"],"period":["-3","3"]}`},
		"{[-1 14] [8 1] false}": {"[-1; 14, (8,1)]"},
	} {
		for _, text := range texts {
			if e, err := format.ParseExpansion(t.Context(), []byte(text), nil); err != nil || fmt.Sprint(*e.Expansion) != want {
				t.Errorf("%q: got %v (%v), want %s", text, e, err, want)
			}
		}
	}
}

func TestParseExpansionNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"":                  "expected the terms",
		"1, 2.5":            "column 4: expected an integer",
		"[]":                "expected the terms",
		"[1; 2.5]":          `column 5: expected an integer, found "2.5"`,
		"[1; 2, x]":         "column 8: expected an integer",
		"[1 - 2]":           "column 4: expected an integer",
		"[1; 2; 3]":         "column 6: expected the closing ]",
		"[1; 2, 3":          "expected the closing ]",
		"[1; 2 345, 6]":     "both spaces and commas",
		"[1; (2), 3]":       "column 8: expected the closing ]",
		"[1; 2, ..., 3]":    "expected the closing ]",
		"[[1, 2]]":          "a lone inner list",
		"[1; 2] 3":          "leftover text",
		`{"terms":["1.5"]}`: "no integer",
		`{"terms":3}`:       "expected a JSON object",
	} {
		if _, err := format.ParseExpansion(t.Context(), []byte(text), nil); !errors.Is(err, format.ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
