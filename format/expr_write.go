package format

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/internal/bigint"
)

// termsHeader starts the CSV form of a polynomial in several generators.
const termsHeader = "numerator,denominator"

// AppendAlgebraic appends p to buf as an expression in the given style, such as
// (a^2*b - 3)/2, which [ParseExpression] reads back. A nil p is 0. The
// generators are named by [Style.Names].
//
// [CSV] gives a header, and then a line for each term: its numerator, the common
// denominator, and the exponent of each generator. [JSON], [Table] and [FLINT]
// give [ErrStyle].
func AppendAlgebraic(buf []byte, p *algebraic.Polynomial, style Style) ([]byte, error) {
	renamed := *cmp.Or(p, &algebraic.Polynomial{})
	renamed.Generators, p = style.Names(renamed.Generators), &renamed
	switch style {
	case Default, FPLLL, PARI, Sage, Magma, Mathematica:
		return append(buf, p.String()...), nil
	case Python:
		text := p.String()
		if top, bottom, ok := strings.Cut(text, "/"); ok && strings.Trim(top, "-0123456789") == "" {
			return fmt.Appendf(buf, "Rational(%s, %s)", top, bottom), nil // 1/2 would be a float
		}
		return append(buf, strings.ReplaceAll(text, "^", "**")...), nil
	case LaTeX:
		return append(buf, latexOf(p)...), nil
	case CSV:
		return appendTerms(buf, p), nil
	}
	return buf, fmt.Errorf("%w: cannot write an expression as %v", ErrStyle, style)
}

// latexOf rewrites the plain text, in which a factor is a number or a name with
// perhaps an exponent, and only a numerator has brackets.
func latexOf(p *algebraic.Polynomial) string {
	top, bottom, isFraction := strings.Cut(p.String(), "/")
	words := strings.Fields(strings.ReplaceAll(strings.Trim(top, "()"), "*", " "))
	for i, word := range words {
		unsigned := strings.TrimPrefix(word, "-")
		name, exponent, raised := strings.Cut(unsigned, "^")
		words[i] = word[:len(word)-len(unsigned)] + latexName(name)
		if raised {
			words[i] += "^{" + exponent + "}"
		}
	}
	if top = strings.Join(words, " "); isFraction {
		return `\frac{` + top + "}{" + bottom + "}"
	}
	return top
}

// latexName writes alpha as \alpha, and both b12 and b_12 as b_{12}.
func latexName(name string) string {
	letters, index := name, ""
	if i := strings.IndexAny(name, "_0123456789"); i > 0 {
		letters, index = name[:i], strings.TrimPrefix(name[i:], "_")
	}
	escape := strings.NewReplacer("_", `\_`).Replace
	if letters = escape(letters); slices.Contains(greekLetters, letters) {
		letters = `\` + letters
	}
	if index == "" {
		return letters
	}
	return letters + "_{" + escape(index) + "}"
}

func appendTerms(buf []byte, p *algebraic.Polynomial) []byte {
	buf = append(buf, strings.Join(slices.Concat([]string{termsHeader}, p.Generators), ",")...)
	den := bigint.String(nil, cmp.Or(p.Denominator, bigOne))
	terms := p.Terms
	if len(terms) == 0 {
		terms = []algebraic.Term{{}}
	}
	for _, term := range terms {
		buf = bigint.Append(nil, append(buf, '\n'), cmp.Or(term.Coefficient, new(big.Int)))
		buf = append(append(buf, ','), den...)
		exponents := make([]int, len(p.Generators))
		copy(exponents, term.Exponents)
		for _, n := range exponents {
			buf = strconv.AppendInt(append(buf, ','), int64(n), 10)
		}
	}
	return buf
}
