package format_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
)

func FuzzParseExpansion(f *testing.F) {
	for _, seed := range []string{
		"[3; 7, 15, ...]", "[1; (1, 2)]", "{1, {1, 2}}", "[[-1], [1, 2]]", `{"terms":["1"],"period":["2"],"truncated":false}`, "3\n−7\n15", "%1 = [0, 010]",
	} {
		f.Add(seed)
	}
	read := func(t *testing.T, text string) string {
		in, err := format.ParseExpansion(t.Context(), []byte(text), nil)
		if err != nil {
			return ""
		}
		return fmt.Sprint(*in.Expansion)
	}
	quoted := func(xs []*big.Int) string {
		return strings.ReplaceAll(fmt.Sprintf("%q", strings.Fields(strings.Trim(fmt.Sprint(xs), "[]"))), " ", ",")
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, err := format.ParseExpansion(t.Context(), []byte(text), nil)
		if err != nil {
			checkPlace(t, text, err)
		} else if slices.ContainsFunc(in.Expansion.Terms, func(x *big.Int) bool { return x.BitLen() > 4000 }) {
			return
		}
		checkWrappings(t, text, func(text string) string { return read(t, text) })
		if err != nil {
			return
		}
		e := in.Expansion
		json := fmt.Sprintf(`{"terms":%s,"period":%s,"truncated":%v}`, quoted(e.Terms), quoted(e.Period), e.Truncated)
		if got, want := read(t, json), fmt.Sprint(*e); got != want {
			t.Fatalf("%s reads as %q, want %q", json, got, want)
		}
		if !passedOver(in.Notes) {
			checkNothingLost(t, text, signedInteger.FindAllString(fmt.Sprint(e.Terms, e.Period), -1))
		}
	})
}
