package main

import "testing"

func TestPolynomials(t *testing.T) {
	parsed, err := parseCoefficients("3  -2 0 1\n")
	if err != nil {
		t.Fatal(err)
	}
	for want, f := range map[string]polynomial{
		"1*x^2-2":                          parsed,
		"1*x^8-40*x^6+352*x^4-960*x^2+576": swinnertonDyer(3),
		"1*x^2-4*x^1+2":                    swinnertonDyer(1).compose(polynomialOf(-2, 1)),
		"16*x^5-20*x^3+5*x^1":              chebyshev(5),
		"1*x^3-6*x^2+11*x^1-6":             wilkinson(3),
		"1*x^6-1":                          product(binomial(3, 1), binomial(3, -1)),
	} {
		if got := f.expression(); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
	for _, text := range []string{"", "3 1 2", "2 1 x"} {
		if _, err := parseCoefficients(text); err == nil {
			t.Errorf("no error for %q", text)
		}
	}
}
