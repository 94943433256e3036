package format

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// Product is a rational number times powers of polynomials in one variable.
type Product struct {
	Content  *big.Rat // nil means 1
	Factors  []zpoly.Power
	Variable string // "" means x
}

// AppendProduct appends p to buf as an expression in the given style, such as
// -12*x^3*(x - 1)*(x + 1), which [ParsePolynomial] reads back. A single
// polynomial gets no brackets, and a nil p is 1.
//
// So that the system of the style can read it too, a variable that it reserves or
// cannot spell becomes x, and a very long sum or product is cut up by brackets.
//
// [CSV] gives a header, and then a line for each factor: its multiplicity, then its
// coefficients from the constant term up, padded with zeros to one width. A
// content other than 1 comes first, as a factor of degree 0. [JSON], [Table] and
// [FLINT] give [ErrStyle].
func AppendProduct(buf []byte, p *Product, style Style) ([]byte, error) {
	p = cmp.Or(p, &Product{})
	content := cmp.Or(p.Content, big.NewRat(1, 1))
	n, between := zx.Plain(variableIn(style, p.Variable)), "*"
	switch style {
	case Default, FPLLL, PARI, Sage, Magma, Mathematica:
	case Python:
		n.Open = "**"
	case LaTeX:
		n.Times, n.Open, n.Close, between = " ", "^{", "}", " "
		n.Variable = latexName(n.Variable)
	case CSV:
		return appendRows(buf, content, p.Factors, n.Variable), nil
	default:
		return buf, fmt.Errorf("%w: cannot write a polynomial as %v", ErrStyle, style)
	}
	unit := content.IsInt() && content.Num().CmpAbs(bigOne) == 0 && len(p.Factors) > 0
	alone := unit && content.Sign() > 0 && len(p.Factors) == 1 && p.Factors[0].Multiplicity == 1
	if !unit {
		buf = appendContent(buf, content, style)
	} else if content.Sign() < 0 {
		buf = append(buf, '-')
	}
	grouped := style != LaTeX && len(p.Factors) > longestChain(style)
	for i, power := range p.Factors {
		if i > 0 || !unit {
			buf = append(buf, between...)
		}
		if grouped && i%groupLength == 0 {
			buf = append(buf, '(')
		}
		if f := zx.From(power.Poly); alone || zx.Equal(f, zx.X()) {
			buf = groupTerms(n.Append(buf, f), len(buf), style)
		} else {
			buf = append(groupTerms(n.Append(append(buf, '('), f), len(buf)+1, style), ')')
		}
		if power.Multiplicity != 1 {
			buf = append(strconv.AppendInt(append(buf, n.Open...), int64(power.Multiplicity), 10), n.Close...)
		}
		if grouped && ((i+1)%groupLength == 0 || i+1 == len(p.Factors)) {
			buf = append(buf, ')')
		}
	}
	return buf, nil
}

func appendContent(buf []byte, c *big.Rat, style Style) []byte {
	if c.IsInt() {
		return bigint.Append(nil, buf, c.Num())
	}
	top, bottom := bigint.String(nil, new(big.Int).Abs(c.Num())), bigint.String(nil, c.Denom())
	if c.Sign() < 0 {
		buf = append(buf, '-')
	}
	switch style {
	case LaTeX:
		return fmt.Appendf(buf, `\frac{%s}{%s}`, top, bottom)
	case Python: // where 1/2 is a float
		return fmt.Appendf(buf, "Rational(%s, %s)", top, bottom)
	}
	return fmt.Appendf(buf, "%s/%s", top, bottom)
}

func appendRows(buf []byte, content *big.Rat, factors []zpoly.Power, variable string) []byte {
	width := 1
	for _, power := range factors {
		width = max(width, len(power.Poly))
	}
	buf = append(buf, productHeader...)
	for i := range width {
		buf = fmt.Appendf(buf, "%s^%d,", variable, i)
	}
	buf = buf[:len(buf)-1]
	if len(factors) == 0 || content.Cmp(big.NewRat(1, 1)) != 0 {
		buf = appendContent(append(buf, "\n1,"...), content, CSV)
		for range width - 1 {
			buf = append(buf, ",0"...)
		}
	}
	for _, power := range factors {
		buf = strconv.AppendInt(append(buf, '\n'), int64(power.Multiplicity), 10)
		for i, f := 0, zx.From(power.Poly); i < width; i++ {
			buf = bigint.Append(nil, append(buf, ','), f.At(i))
		}
	}
	return buf
}
