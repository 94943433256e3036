package format

import (
	"bytes"
	"math/big"
	"strconv"

	"github.com/rooster-math/rooster/internal/bigint"
)

// number reads an unsigned integer or decimal.
//
// A decimal may be a rounded value. Without the option Exact it must therefore be
// an integer below 2^53 that is printed down to its units, as 2.0 is.
func (p *polyParser) number() (polySum, error) {
	start := p.pos
	whole := p.digits()
	var fraction []byte
	decimal := p.peek() == '.' && p.byteAt(p.pos+1) != '.'
	if decimal {
		p.pos++
		fraction = p.digits()
	}
	end := p.pos
	exponent := p.decimalExponent()
	if exponent != nil {
		if p.scientific == nil {
			p.scientific = map[string][2]int{}
		}
		p.scientific[string(bytes.TrimSpace(p.text[end:p.pos])[:1])] = [2]int{start, p.pos}
	}
	if !decimal && exponent == nil {
		if len(whole) <= 9 {
			n, _ := strconv.Atoi(string(whole))
			return p.small(uint32(n), 0), nil
		}
		n, _ := bigint.Parse(p.team, whole)
		return constantSum(n, bigOne), nil
	}
	text := excerpt(p.text[start:p.pos])
	shift := big.NewInt(-int64(len(fraction)))
	if exponent != nil {
		shift.Add(shift, exponent)
	}
	digits, _ := bigint.Parse(p.team, bytes.Join([][]byte{whole, fraction}, nil))
	if !p.opts.Exact && shift.Sign() > 0 {
		return polySum{}, p.errorf(start, "%s was probably rounded: write all its digits, or pass --exact", text)
	}
	if !p.opts.Exact && exponent == nil && len(fraction) == 3 && len(whole) > 0 && len(whole) <= 3 && whole[0] != '0' {
		return polySum{}, p.errorf(start, "the point in %s may mark thousands or decimals: write the integer without it, or pass --exact", text)
	}
	value, err := p.raise(constantSum(big.NewInt(10), bigOne), constantSum(shift, bigOne), start, start)
	if err == nil {
		value, err = p.product([]polySum{constantSum(digits, bigOne), value})
	}
	if err != nil || p.opts.Exact {
		return value, p.placed(start, err)
	}
	n, err := p.integer(value, start, "an exponent")
	if err != nil && p.exponents > 0 {
		return value, err
	}
	if err != nil || n.BitLen() > 53 {
		return value, p.errorf(start, "the decimal %s may be rounded: write an integer or a fraction, or pass --exact", text)
	}
	return constantSum(n, bigOne), nil
}

// refuseAmbiguousNumbers reports a number such as 20e-1 in a polynomial in e.
func (p *polyParser) refuseAmbiguousNumbers() error {
	name := p.result.Variable
	if extent, ok := p.scientific[name]; ok {
		return p.errorf(extent[0], "%s may be one number or hold the variable: write * before the variable %s, and numbers in full",
			excerpt(p.text[extent[0]:extent[1]]), name)
	}
	return nil
}

// decimalExponent consumes the e-3 of 1.5e-3, if one follows. PARI puts a space
// before it.
func (p *polyParser) decimalExponent() *big.Int {
	start := p.pos
	if p.accept('e') || p.accept('E') || p.acceptText(" E") || p.acceptText("*^") {
		negative := p.accept('-')
		if !negative {
			p.accept('+')
		}
		if k, ok := bigint.Parse(p.team, p.digits()); ok {
			if negative {
				k.Neg(k)
			}
			return k
		}
	}
	p.pos = start
	return nil
}
