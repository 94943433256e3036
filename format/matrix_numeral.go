package format

import (
	"bytes"
	"math/big"
	"slices"
	"strconv"

	"github.com/rooster-math/rooster/internal/bigint"
)

// numeral is an entry as written: ±whole.places·10^exponent, or ±whole/below.
type numeral struct {
	start                int
	negative             bool
	whole, places, below []byte
	exponent             int
	decimal, scientific  bool // it has a point or an exponent; it has the latter
}

// fraction is an entry of a vector that the cells cannot hold.
type fraction struct {
	index int
	value *big.Rat
}

// numeral reads a number. If pair is set, a comma stands for the fraction bar.
func (p *matrixParser) numeral(pair bool) (x numeral, ok bool) {
	x.start = p.pos
	if x.negative = p.accept('-'); !x.negative {
		p.accept('+')
	}
	x.whole = p.digits()
	if len(x.whole) > 0 && (p.accept('/') || pair && (p.acceptText(", ") || p.accept(','))) {
		x.below = p.digits()
		return x, len(x.below) > 0
	}
	if x.decimal = p.accept('.'); x.decimal {
		x.places = p.digits()
	}
	if len(x.whole)+len(x.places) == 0 {
		return x, false
	}
	if x.decimal && p.peek() == '`' { // Mathematica's precision changes no digit
		p.mark(new(literal))
	}
	if digits, negative := p.exponentDigits(x.decimal); len(digits) > 0 {
		exponent, _ := strconv.ParseInt(string(digits), 10, 30) // saturated if out of range
		if x.exponent, x.decimal, x.scientific = int(exponent), true, true; negative {
			x.exponent = -x.exponent
		}
	}
	return x, true
}

// add appends x to the entries.
func (p *matrixParser) add(x *numeral) (err error) {
	digits := x.whole
	switch {
	case !x.decimal && x.below == nil:
		digits, err = p.significant(x.start, digits)
	case (p.separator == ';' || p.separator == '\t') && x.mayMarkThousands():
		return p.thousandsError(x)
	case p.isVector:
		digits, err = nil, p.addFraction(x)
	default:
		digits, err = p.wholeDigits(x)
	}
	if err == nil {
		p.cells.add(x.negative, digits)
	}
	return err
}

// mayMarkThousands reports whether x is like 12.000, as half of Europe writes 12000.
func (x *numeral) mayMarkThousands() bool {
	return !x.scientific && len(x.places) == 3 && 0 < len(x.whole) && len(x.whole) <= 3 && x.whole[0] != '0'
}

func (p *matrixParser) thousandsError(x *numeral) error {
	hint := "write the number without it, or with another count of decimals"
	if p.separator == '\t' {
		hint = "pass --from table if it marks decimals"
	}
	return p.errorf(x.start, "the point in %s may mark thousands or decimals: %s", p.found(x.start), hint)
}

// wholeDigits returns the digits of x, which must be an integer that no rounding
// can have changed: a decimal is below 2^53, and printed down to its units.
func (p *matrixParser) wholeDigits(x *numeral) ([]byte, error) {
	written := func() string { return excerpt(p.text[x.start:p.pos]) }
	if x.below != nil {
		return nil, p.errorf(x.start, "%s is a fraction: multiply the matrix by a common denominator", written())
	}
	digits := slices.Concat(x.whole, x.places)
	units := len(x.whole) + x.exponent
	if units > len(digits) {
		return nil, p.errorf(x.start, "%s was probably rounded, as by a spreadsheet: write all its digits", written())
	}
	if units = max(units, 0); len(bytes.TrimLeft(digits[units:], "0")) > 0 {
		return nil, p.errorf(x.start, "%s is not an integer", written())
	}
	digits = bytes.TrimLeft(digits[:units], "0")
	if len(digits) > 16 || len(digits) == 16 && string(digits) >= "9007199254740992" {
		return nil, p.errorf(x.start, "%s is a floating-point number of 2^53 or more, so it was probably rounded: write it as an integer", written())
	}
	return digits, nil
}

// addFraction records the exact value of x for the entry that is added next.
func (p *matrixParser) addFraction(x *numeral) error {
	if p.exponents += max(x.exponent, -x.exponent); p.exponents > maxExponents {
		return p.tooLargef(x.start, "the exponents in a vector may add up to at most %d", maxExponents)
	}
	top, bottom := slices.Concat(x.whole, x.places), x.below
	if x.decimal {
		scale := len(x.places) - x.exponent
		top = append(top, bytes.Repeat([]byte("0"), max(-scale, 0))...)
		bottom = append([]byte("1"), bytes.Repeat([]byte("0"), max(scale, 0))...)
	}
	var parts [2]*big.Int
	for i, digits := range [...][]byte{top, bottom} {
		digits, err := p.significant(x.start, digits)
		if err != nil {
			return err
		}
		if parts[i] = new(big.Int); len(digits) > 0 {
			parts[i], _ = bigint.Parse(p.cells.team, digits) // the scanner saw only digits
		}
	}
	if parts[1].Sign() == 0 {
		return p.errorf(x.start, "the denominator is zero")
	}
	// big.Rat would cancel in quadratic time, and could not be interrupted.
	common := bigint.GCD(p.cells.team, parts[0], parts[1])
	for i := range parts {
		parts[i], _ = bigint.QuoRem(p.cells.team, parts[i], common)
	}
	if x.negative {
		parts[0].Neg(parts[0])
	}
	value := new(big.Rat).SetInt(parts[0])
	value.Denom().Set(parts[1])
	if x.decimal && (!value.IsInt() || x.exponent > len(x.places)) {
		p.note("the decimals in the vector are taken as exact")
	}
	p.fractions = append(p.fractions, fraction{p.cells.n, value})
	return nil
}
