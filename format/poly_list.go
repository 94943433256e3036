package format

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/zx"
)

// atList reports whether a list in brackets follows. Round and curly ones also
// group, so they need a comma and no variable.
func (p *polyParser) atList() bool {
	rest := p.text[p.pos:]
	if c := p.peek(); c == '(' || c == '{' {
		return bytes.IndexByte(rest, ',') >= 0 && len(bytes.Trim(rest[1:], "0123456789+-/.,;)} \t\r\n")) == 0
	}
	return p.peek() == '['
}

// atRow reports whether a spreadsheet's row of three or more cells follows,
// whatever they hold.
func (p *polyParser) atRow() bool {
	line, _, _ := bytes.Cut(p.restOfLine(), []byte(" #"))
	line = bytes.TrimRight(line, ",; \t\r")
	return bytes.Count(line, []byte(","))+bytes.Count(line, []byte(";")) >= 2 && !bytes.ContainsAny(line, "([{^*\\")
}

// atBareNumbers reports whether two numbers follow with only a separator between
// them, and nothing but numbers on the line of the second.
func (p *polyParser) atBareNumbers() bool {
	const numeric = `0123456789+-/.eE"'`
	start := p.pos
	defer func() { p.pos = start }()
	atNumber := func() bool {
		_ = p.accept('"') || p.accept('\'')
		p.accept('-')
		return isDigit(p.peek())
	}
	if !atNumber() {
		return false
	}
	for strings.IndexByte(numeric, p.peek()) >= 0 {
		p.pos++
	}
	end := p.pos
	_ = p.acceptAfterSpace(',') || p.accept(';')
	p.skipSpace()
	return p.pos > end && atNumber() && len(bytes.Trim(p.restOfLine(), numeric+",; \t\r")) == 0
}

// wholeList reads a polynomial that is a list in brackets.
func (p *polyParser) wholeList() (polySum, error) {
	value, err := p.coefficientList(p.opts.LeadingFirst)
	p.accept('~')
	if err == nil {
		p.echo(value, p.opts.LeadingFirst)
	}
	return value, err
}

// coefficientList reads coefficients in brackets.
func (p *polyParser) coefficientList(leadingFirst bool) (polySum, error) {
	start := p.pos
	closer := map[byte]byte{'[': ']', '(': ')', '{': '}'}[p.peek()]
	p.pos++
	terms, err := p.coefficients(closer)
	if err != nil {
		return polySum{}, err
	}
	if !p.accept(closer) {
		return polySum{}, p.errorf(start, "this %c is never closed", p.text[start])
	}
	return ordered(terms, leadingFirst), nil
}

func ordered(terms []monomial, leadingFirst bool) polySum {
	if leadingFirst {
		slices.Reverse(terms)
	}
	for i := range terms {
		terms[i].exp = i
	}
	return polySum{terms: terms}
}

// coefficients reads numbers up to closer or the end. One separator, a comma,
// semicolon or space, must serve throughout.
func (p *parser) coefficients(closer byte) ([]monomial, error) {
	var terms []monomial
	var long []longNumber
	var separator byte
	for p.skipSpace(); p.peek() != closer && !p.atEnd(); {
		if p.team.Check(); len(terms) > MaxDegree+1 { // one may be FLINT's modulus
			return nil, p.placed(p.pos, errDegreeLimit)
		}
		m, digits, err := p.coefficient()
		if err != nil {
			return nil, err
		}
		if terms = append(terms, m); digits != nil {
			long = append(long, longNumber{m.num, digits})
		}
		end := p.pos
		next := p.separator(closer)
		p.skipSpace()
		switch last := p.peek() == closer || p.atEnd(); {
		case last:
		case p.pos == end:
			return nil, p.expected("a space or a comma")
		case len(terms) > 1 && next != separator:
			return nil, p.errorf(end, "coefficients are separated by both %s and %s, and one may mark thousands or decimals: use one separator",
				separatorNames[separator], separatorNames[next])
		}
		separator = next
	}
	p.team.For(len(long), func(i int) { long[i].convert() })
	return terms, nil
}

// longNumber is an integer whose digits are converted later, beside others. Until
// then its value is its sign.
type longNumber struct {
	value  *big.Int
	digits []byte
}

func (n longNumber) convert() {
	x, _ := bigint.Parse(nil, n.digits)
	n.value.Mul(n.value, x)
}

// coefficient reads a signed number or fraction, perhaps quoted. If it returns
// digits, the numerator is still to be multiplied by their value.
func (p *parser) coefficient() (m monomial, digits []byte, err error) {
	const longDigits, hugeDigits = 100, 100_000 // a huge number is converted by all threads
	start, quote := p.pos, p.peek()
	quoted := p.accept('"') || p.accept('\'')
	sign := int64(1)
	if p.accept('-') {
		sign = -1
	} else {
		p.accept('+')
	}
	at := p.pos
	if digits = p.digits(); len(digits) >= longDigits && len(digits) < hugeDigits && !quoted && endsEntry(p.peek()) {
		return monomial{num: big.NewInt(sign), den: bigOne}, digits, nil
	}
	p.pos = at
	var value polySum
	switch name := p.name(); {
	case name != "" && p.peek() == '(':
		if err = p.descend(); err == nil {
			value, err = p.poly.call(name, at)
			p.depth--
		}
	case name == "" && p.atNumber():
		value, err = p.exactNumber()
	case name == "" && at > start && isBlank(p.peek()):
		return m, nil, p.errorf(start, "a sign must touch its digits: coefficients in a list are numbers, not sums")
	case name == "" && (p.at("...") || p.at("…")):
		return m, nil, p.errorf(at, "coefficients were left out when this list was printed: print it in full")
	default:
		p.pos = at
		return m, nil, p.expected("a coefficient")
	}
	if err == nil && p.peek() == '/' && isDigit(p.byteAt(p.pos+1)) {
		p.pos++
		value, err = p.poly.over(value, p.exactNumber)
	}
	if err == nil && quoted && !p.accept(quote) {
		err = p.expected("the closing quote")
	}
	if err != nil {
		return m, nil, p.placed(start, err)
	}
	value.negative = value.negative != (sign < 0)
	c, err := p.collect(value)
	switch {
	case err != nil:
		return m, nil, p.placed(start, err)
	case c.degree() > 0:
		return m, nil, p.errorf(start, "a coefficient cannot hold the variable")
	case len(c.terms) == 0:
		return monomial{num: new(big.Int), den: bigOne}, nil, nil
	}
	return c.terms[0], nil, nil
}

// bareList reads numbers without brackets: FLINT's form, or coefficients alone.
func (p *polyParser) bareList() (polySum, error) {
	start := p.pos
	// FLINT puts two spaces after the length, or after the modulus that follows it.
	header, _, marked := bytes.Cut(bytes.TrimRight(p.restOfLine(), " \r"), []byte("  "))
	sizes := len(bytes.Fields(header))
	marked = marked && sizes <= 2 && len(bytes.Trim(header, "0123456789 ")) == 0
	delimited := bytes.ContainsAny(bytes.TrimRight(p.restOfLine(), "; \t\r"), ",;\t")
	if p.opts.From == Table || p.opts.From == CSV || delimited && p.opts.From != FLINT {
		terms, err := p.coefficients(0)
		value := ordered(terms, p.opts.LeadingFirst)
		if err == nil {
			p.echo(value, p.opts.LeadingFirst)
		}
		return value, err
	}
	if !marked && p.opts.From != FLINT {
		return polySum{}, p.errorf(start, "the first of these numbers may be a length or a coefficient: pass --from flint or --from table, or put the coefficients in [ ]")
	}
	digits := p.digits()
	length, err := strconv.Atoi(string(digits))
	if err != nil {
		return polySum{}, p.errorf(start, "expected the number of coefficients, found %s", p.found(start))
	}
	p.skipSpace()
	second := p.pos
	terms, err := p.coefficients(0)
	if err != nil {
		return polySum{}, err
	}
	if marked && sizes == 2 {
		if err := p.setModulus(second, terms[0].num); err != nil {
			return polySum{}, err
		}
		terms = terms[1:]
	}
	if len(terms) != length {
		return polySum{}, p.errorf(start, "FLINT's format announces %s here, but %d follow; pass --from table if all these numbers are coefficients",
			count(length, "coefficient", "coefficients"), len(terms))
	}
	if p.opts.From != FLINT {
		p.note(fmt.Sprintf("took the first number, %d, for the length, as FLINT writes it", length))
	}
	value := ordered(terms, p.opts.LeadingFirst)
	p.echo(value, p.opts.LeadingFirst)
	return value, nil
}

// echo notes which end a list was read from, with the polynomial if it is short.
func (p *polyParser) echo(list polySum, leadingFirst bool) {
	const shownTerms, shownBits = 12, 64
	p.listed = true
	order := "constant term first (see --leading-first)"
	if leadingFirst {
		order = "leading coefficient first"
	}
	var f zx.Poly
	for _, m := range list.terms {
		if len(f) == shownTerms || m.num.BitLen() > shownBits || m.den.Cmp(bigOne) != 0 {
			p.note(fmt.Sprintf("read %d coefficients, %s", len(list.terms), order))
			return
		}
		f = append(f, m.num)
	}
	p.note(fmt.Sprintf("read the list as %v, %s", zx.Trim(f), order))
}
