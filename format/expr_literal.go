package format

import (
	"bytes"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// literal is an unsigned number as it is written: whole.fraction·10^exponent.
type literal struct {
	start           int
	whole, fraction []byte
	point           bool
	exponent        *big.Int // nil if there is none
	mark            mark
	markDigits      []byte // those that follow the mark
}

// mark is a suffix that says how inexact a decimal is.
type mark int

const (
	unmarked      mark = iota
	markTruncated      // 1.41...
	markError          // Sage's 1.41? and 1.414?12
	markPrecision      // Mathematica's 1.41`3., which counts significant digits
	markAccuracy       // Mathematica's 1.41``2., which counts places
)

func (l *literal) isInteger() bool { return !l.point && l.exponent == nil && l.mark == unmarked }

func (p *parser) atNumber() bool {
	c := p.peek()
	return isDigit(c) || c == '.' && isDigit(p.byteAt(p.pos+1))
}

// literal reads the number that comes next.
func (p *parser) literal() (literal, error) {
	l := literal{start: p.pos}
	l.whole = p.digits()
	if l.point = p.peek() == '.' && p.byteAt(p.pos+1) != '.'; l.point {
		p.pos++
		l.fraction = p.digits()
	}
	p.mark(&l)
	end := p.pos
	if l.exponent = p.decimalExponent(l.point); l.exponent != nil {
		if suffix := bytes.TrimSpace(p.text[end:p.pos]); suffix[0] != '*' && !isDigit(suffix[1]) && l.mark == unmarked {
			p.scientific[suffix[0]] = span{l.start, p.pos}
		}
	}
	next := p.byteAt(p.pos + 1)
	switch c := p.peek(); {
	case c == '.' && (next != '.' || !l.point):
		if next == '.' {
			return l, p.errorf(p.pos, "digits or terms were left out: write the %s in full", p.noun)
		}
		return l, p.errorf(p.pos, "a second point in a number: write it without marks for thousands")
	case c == '(' && l.point && isDigit(next) && p.byteAt(digitsEnd(p.text, p.pos+1)) == ')':
		return l, p.errorf(p.pos, "digits in brackets may be a period, an error or a factor: write a fraction, +/- or *")
	case p.pos == l.start+1 && l.whole[0] == '0' && bytes.IndexByte([]byte("xXbo"), c) >= 0 && isHexDigit(next):
		return l, p.errorf(l.start, "%s is not in base ten: write it in decimal", p.found(l.start))
	}
	return l, nil
}

func isHexDigit(c byte) bool { return isDigit(c) || (c|0x20)-'a' < 6 }

func (s *scanner) mark(l *literal) {
	switch c := s.peek(); {
	case len(l.fraction) > 0 && (s.acceptText("...") || s.acceptText("…") || s.acceptText(`\ldots`) || s.acceptText(`\dots`)):
		l.mark = markTruncated
	case c == '?':
		s.pos++
		l.mark, l.markDigits = markError, s.digits()
	case c == '`':
		s.pos++
		if l.mark = markPrecision; s.accept('`') {
			l.mark = markAccuracy
		}
		if l.markDigits = s.digits(); len(l.markDigits) > 0 && s.accept('.') {
			s.digits() // rounding the count down claims no more than is known
		}
	}
}

// exponentDigits consumes the e-3 of 1.5e-3, if one follows, and returns its digits
// and sign. PARI puts a space before it, and Fortran writes D after a point.
func (s *scanner) exponentDigits(point bool) (digits []byte, negative bool) {
	start := s.pos
	switch c, next := s.peek(), s.byteAt(start+1); {
	case c|0x20 == 'e', c|0x20 == 'd' && point:
		s.pos++
	case c == ' ' && (next == 'E' || next == 'e' && point), c == '*' && next == '^':
		s.pos += 2
	default:
		return nil, false
	}
	if negative = s.accept('-'); !negative {
		s.accept('+')
	}
	if digits = s.digits(); len(digits) == 0 {
		s.pos = start
	}
	return digits, negative
}

// decimalExponent is exponentDigits as a number, or nil if there is none.
func (p *parser) decimalExponent(point bool) *big.Int {
	digits, negative := p.exponentDigits(point)
	k, ok := bigint.Parse(p.team, digits)
	if ok && negative {
		k.Neg(k)
	}
	return k
}

// decimal returns the value of l as digits·10^shift.
func (p *parser) decimal(l *literal) (digits, shift *big.Int) {
	shift = big.NewInt(-int64(len(l.fraction)))
	if l.exponent != nil {
		shift.Add(shift, l.exponent)
	}
	digits, _ = bigint.Parse(p.team, append(l.whole[:len(l.whole):len(l.whole)], l.fraction...))
	return digits, shift
}

// exactNumber reads an unsigned number where no error is allowed.
//
// A decimal may be a rounded value. Without the option Exact it must therefore be
// an integer below 2^53 that is printed down to its units, as 2.0 is.
func (p *parser) exactNumber() (polySum, error) {
	l, err := p.literal()
	if err != nil {
		return polySum{}, err
	}
	if l.isInteger() {
		return p.integerOf(l.whole), nil
	}
	text := excerpt(p.text[l.start:p.pos])
	digits, shift := p.decimal(&l)
	switch {
	case l.mark != unmarked:
		return polySum{}, p.errorf(l.start, "%s is marked as an approximation, so it cannot be exact", text)
	case p.exact:
	case shift.Sign() > 0:
		return polySum{}, p.errorf(l.start, "%s was probably rounded: write all its digits, or pass --exact", text)
	case l.exponent == nil && len(l.fraction) == 3 && len(l.whole) > 0 && len(l.whole) <= 3 && l.whole[0] != '0':
		return polySum{}, p.errorf(l.start, "the point in %s may mark thousands or decimals: write the integer without it, or pass --exact", text)
	}
	num, den, err := p.powerOfTen(shift)
	if err != nil {
		return polySum{}, p.placed(l.start, err)
	}
	if bigint.Mul(p.team, digits, digits, num); p.exact {
		return constantSum(digits, den), nil
	}
	n, rest := bigint.QuoRem(p.team, digits, den)
	switch {
	case rest.Sign() != 0 && p.exponents > 0:
		return polySum{}, p.placed(l.start, errFractionalExponent)
	case rest.Sign() != 0 || n.BitLen() > 53:
		return polySum{}, p.errorf(l.start, "the decimal %s may be rounded: write an integer or a fraction, or pass --exact", text)
	}
	return constantSum(n, bigOne), nil
}

// refuseAmbiguousNumbers reports a number such as 20e-1 where e is a variable.
func (p *parser) refuseAmbiguousNumbers(names ...string) error {
	for _, name := range names {
		if len(name) != 1 {
			continue
		}
		if s, ok := p.scientific[name[0]]; ok {
			return p.errorf(s.start, "%s may be one number or hold the variable: write * before the variable %s, and numbers in full",
				excerpt(p.text[s.start:s.end]), name)
		}
	}
	return nil
}
