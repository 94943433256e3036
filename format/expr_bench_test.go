package format

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomDigits(rng *rand.Rand, n int) string {
	digits := make([]byte, n)
	for i := range digits {
		digits[i] = '1' + byte(rng.IntN(9))
	}
	return string(digits)
}

func BenchmarkParsePolynomial(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{200_000, 3}, {10_000, 1000}} {
		var text strings.Builder
		for i := shape[0]; i >= 0; i-- {
			fmt.Fprintf(&text, " %c %s*x^%d", "+-"[rng.IntN(2)], randomDigits(rng, shape[1]), i)
		}
		b.Run(fmt.Sprintf("degree=%d/digits=%d", shape[0], shape[1]), func(b *testing.B) {
			data := []byte(text.String())
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				if _, err := ParsePolynomial(b.Context(), data, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkParseNumber(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, digits := range []int{1e5, 1e6, 1e7} {
		data := []byte("1." + randomDigits(rng, digits))
		b.Run(fmt.Sprint("digits=", digits), func(b *testing.B) {
			for b.Loop() {
				if _, err := ParseNumber(b.Context(), data, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkExpand computes about half a million words, by the expander's account.
func BenchmarkExpand(b *testing.B) {
	for _, text := range []string{"3^(2*10^7)", "(x+1)^4000", "(3^500000+1)/(5^340000+2)"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				if _, err := ParsePolynomial(b.Context(), []byte(text), &PolynomialOptions{Threads: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
