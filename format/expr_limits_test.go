package format

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
)

func TestNumberLimits(t *testing.T) {
	for _, input := range []string{"9^9^9^9", "1e999999999999", "1.5e-999999999999", "0``999999999999", "w^(10^12)", "(1+2I)^(10^10)", "I^2^5000"} {
		opts := &NumberOptions{}
		if input[0] == 'w' {
			opts.D = big.NewInt(5)
		}
		if _, err := ParseNumbers(t.Context(), []byte("1, "+input), opts); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%q: error %v, want ErrTooLarge", input, err)
		}
	}
	for _, input := range []string{"a^9^9^9", "a^3^(10^8)", "1e999999999999*a"} {
		if _, err := ParseExpression(t.Context(), []byte(input), &ExpressionOptions{Exact: true}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%q: error %v, want ErrTooLarge", input, err)
		}
	}
}

// These outrun the quick budget, and the forecast must let them through.
func TestCostlyExpansions(t *testing.T) {
	const k = 40_000_000
	p, err := ParsePolynomial(t.Context(), fmt.Appendf(nil, "Poly(2^%d*x + Mod(1, 7), x, domain='ZZ')", k), nil)
	if err != nil || p.Numerator[1].BitLen() != k+1 || p.Modulus.Int64() != 7 {
		t.Errorf("error %v, or a wrong value", err)
	}
	numbers, err := ParseNumbers(t.Context(), fmt.Appendf(nil, "[mpf('1.5') [2 +/- 1] -2^%d]", k), nil)
	if err != nil || len(numbers) != 3 || numbers[2].A.BitLen() != k+1 || len(numbers[0].Notes) != 1 {
		t.Errorf("error %v, or a wrong value", err)
	}
}

// A p-adic number has only the quick budget, which is linear in the text.
func TestLongSeries(t *testing.T) {
	const n = 20_000
	var text strings.Builder
	digits := make([]byte, n)
	for i := range n {
		digits[n-1-i] = '0' + byte(i*i%11%7)
		fmt.Fprintf(&text, "%c*7^%d + ", digits[n-1-i], i)
	}
	want, _ := new(big.Int).SetString(string(digits), 7)
	x, err := ParseNumber(t.Context(), fmt.Appendf(nil, "%sO(7^%d)", &text, n), nil)
	if err != nil || x.A.Cmp(want) != 0 || x.Precision != n {
		t.Errorf("error %v, or a wrong value", err)
	}
}
