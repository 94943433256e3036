package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
)

// polynomial lists coefficients, the constant first. The arithmetic here is
// schoolbook, so that the workloads owe nothing to the code they measure.
type polynomial []*big.Int

func zeros(length int) polynomial {
	f := make(polynomial, length)
	for i := range f {
		f[i] = new(big.Int)
	}
	return f
}

func polynomialOf(coefficients ...int64) polynomial {
	f := zeros(len(coefficients))
	for i, c := range coefficients {
		f[i].SetInt64(c)
	}
	return f
}

func product(factors ...polynomial) polynomial {
	f := polynomialOf(1)
	for _, g := range factors {
		h, term := zeros(len(f)+len(g)-1), new(big.Int)
		for i, a := range f {
			for j, b := range g {
				h[i+j].Add(h[i+j], term.Mul(a, b))
			}
		}
		f = h
	}
	return f
}

// plus returns f + c·g.
func (f polynomial) plus(c int64, g polynomial) polynomial {
	h := zeros(max(len(f), len(g)))
	for i, b := range g {
		h[i].Mul(big.NewInt(c), b)
	}
	for i, a := range f {
		h[i].Add(h[i], a)
	}
	return h
}

// compose returns f(g).
func (f polynomial) compose(g polynomial) polynomial {
	h := f[len(f)-1:]
	for _, c := range slices.Backward(f[:len(f)-1]) {
		h = product(h, g).plus(1, polynomial{c})
	}
	return h
}

// swinnertonDyer returns the minimal polynomial of the sum of the square roots
// of the first n primes. If f(x+√p) = a + b√p, the next one is a² − p·b².
func swinnertonDyer(n int) polynomial {
	x := polynomialOf(0, 1)
	f := x
	for p := int64(2); n > 0; p++ {
		if !big.NewInt(p).ProbablyPrime(0) {
			continue
		}
		a, b := f[len(f)-1:], zeros(0)
		for _, c := range slices.Backward(f[:len(f)-1]) {
			a, b = product(a, x).plus(p, b).plus(1, polynomial{c}), product(b, x).plus(1, a)
		}
		f = product(a, a).plus(-p, product(b, b))
		n--
	}
	return f
}

// chebyshev returns T_n, for n ≥ 1.
func chebyshev(n int) polynomial {
	previous, f := polynomialOf(1), polynomialOf(0, 1)
	for range n - 1 {
		previous, f = f, product(f, polynomialOf(0, 2)).plus(-1, previous)
	}
	return f
}

// wilkinson returns (x − 1)⋯(x − n).
func wilkinson(n int) polynomial {
	factors := make([]polynomial, n)
	for i := range factors {
		factors[i] = polynomialOf(int64(-i-1), 1)
	}
	return product(factors...)
}

// binomial returns x^n + c.
func binomial(n int, c int64) polynomial {
	f := zeros(n + 1)
	f[0].SetInt64(c)
	f[n].SetInt64(1)
	return f
}

func randomPolynomial(s *gen.Source, degree, bits int) polynomial {
	f := make(polynomial, degree+1)
	for i := range f {
		f[i] = signed(s, bits)
	}
	for f[degree].Sign() == 0 {
		f[degree] = signed(s, bits)
	}
	return f
}

func randomProduct(s *gen.Source, count, degree, bits int) polynomial {
	factors := make([]polynomial, count)
	for i := range factors {
		factors[i] = randomPolynomial(s, degree, bits)
	}
	return product(factors...)
}

// parseCoefficients reads their number, then the coefficients, the constant first.
func parseCoefficients(text string) (polynomial, error) {
	words := strings.Fields(text)
	if len(words) < 2 || words[0] != fmt.Sprint(len(words)-1) {
		return nil, errors.New("the file does not start with its number of coefficients")
	}
	f := zeros(len(words) - 1)
	for i, word := range words[1:] {
		if _, ok := f[i].SetString(word, 10); !ok {
			return nil, fmt.Errorf("coefficient %d is not an integer", i)
		}
	}
	return f, nil
}

// expression writes a nonzero f as a sum of terms in x.
func (f polynomial) expression() string {
	var text strings.Builder
	for i, c := range slices.Backward(f) {
		if c.Sign() == 0 {
			continue
		}
		if c.Sign() > 0 && text.Len() > 0 {
			text.WriteByte('+')
		}
		text.WriteString(c.String())
		if i > 0 {
			fmt.Fprintf(&text, "*x^%d", i)
		}
	}
	return text.String()
}
