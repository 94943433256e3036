package format

import (
	"bytes"
	"slices"
	"strconv"
)

// integerTypes are the constructors that Python's libraries print around an integer.
var integerTypes = []string{"np.int64", "np.int32", "mpz", "fmpz", "Integer"}

// entry reads one integer, bare, quoted or inside one of integerTypes.
func (p *matrixParser) entry() error {
	start, closer := p.pos, byte(0)
	switch c := p.peek(); {
	case c == '"' || c == '\'':
		closer = c
		p.pos++
		p.skipBlanks()
	case isLetter(c):
		if !slices.Contains(integerTypes, p.name()) || !p.accept('(') {
			return p.badEntry(start)
		}
		closer = ')'
	}
	number := p.pos
	negative := p.accept('-')
	if !negative {
		p.accept('+')
	}
	digits := p.digits()
	if len(digits) == 0 {
		return p.badEntry(start)
	}
	if c := p.peek(); c == '.' || c == 'e' || c == 'E' {
		var err error
		if digits, err = p.wholeFloat(number, digits); err != nil {
			return err
		}
	}
	if closer != 0 {
		if p.skipBlanks(); p.peek() == ',' && isDigit(p.byteAt(p.pos+1)) {
			return p.errorf(p.pos, "a comma inside a number may mark thousands or decimals: write the integer without it")
		}
		if !p.accept(closer) {
			return p.expected("the closing " + string(closer))
		}
	}
	if !endsEntry(p.peek()) {
		return p.badEntry(start)
	}
	p.cells.add(negative, digits)
	return nil
}

// plainEntries is the fast path of entry. It reads bare integers for as long as
// the known separator, at most one more space and another bare integer follow,
// and returns their number. It stops before an entry, which it leaves to entry.
func (p *matrixParser) plainEntries() (n int) {
	text, separator := p.text, p.separator
	for ; ; n++ {
		start := p.pos
		negative := start < len(text) && text[start] == '-'
		if negative {
			start++
		}
		end := digitsEnd(text, start)
		if end == start || end+3 >= len(text) || text[end] != separator {
			return n
		}
		next := end + 1
		if text[next] == ' ' {
			next++
		}
		if !isDigit(text[next]) && (text[next] != '-' || !isDigit(text[next+1])) {
			return n
		}
		p.cells.add(negative, text[start:end])
		p.pos = next
	}
}

func endsEntry(c byte) bool {
	switch c {
	case ' ', ',', ']', '\n', '\r', '\t', '\f', '\v', ';', '|', ')', '}', 0:
		return true
	}
	return false
}

// wholeFloat reads the fraction and exponent of the number at offset start,
// whose integer part is given, and returns the digits of its value. That must
// be an integer that no rounding can have changed: below 2^53, and printed down
// to its units.
func (p *matrixParser) wholeFloat(start int, whole []byte) ([]byte, error) {
	var fraction []byte
	if p.accept('.') {
		fraction = p.digits()
	}
	exponent, scientific := 0, p.accept('e') || p.accept('E')
	if scientific {
		from := p.pos
		_ = p.accept('+') || p.accept('-')
		p.digits()
		var err error
		if exponent, err = strconv.Atoi(string(p.text[from:p.pos])); err != nil || exponent < 0 {
			return nil, p.badEntry(start)
		}
	}
	switch {
	case !endsEntry(p.peek()) && p.peek() != '"' && p.peek() != '\'':
		return nil, p.badEntry(start)
	case exponent > len(fraction):
		return nil, p.errorf(start, "%s was probably rounded, as by a spreadsheet: write all its digits", p.found(start))
	case len(bytes.Trim(fraction[exponent:], "0")) > 0:
		return nil, p.errorf(start, "%s is not an integer", p.found(start))
	case p.separator == ';' && !scientific && len(whole) <= 3 && whole[0] != '0' && len(fraction) == 3:
		return nil, p.errorf(start, "the point in %s may mark thousands or decimals: write the integer without it", p.found(start))
	}
	digits := append(whole[:len(whole):len(whole)], fraction[:exponent]...)
	if _, err := strconv.ParseUint(string(digits), 10, 53); err != nil {
		return nil, p.errorf(start, "%s is a floating-point number of 2^53 or more, so it was probably rounded: write it as an integer", p.found(start))
	}
	return digits, nil
}

// badEntry explains why no integer stands at offset start.
func (p *matrixParser) badEntry(start int) error {
	p.pos = start
	switch c := p.peek(); {
	case p.acceptText("...") || p.acceptText("…") || p.acceptText("x ") && bytes.Contains(p.restOfLine(), []byte(" matrix over ")):
		return p.errorf(start, "entries were left out when this matrix was printed: print it in full")
	case c == '(':
		return p.errorf(start, "expected an integer, found a bracket: write a negative number with a minus sign")
	case (c == '-' || c == '+') && isBlank(p.byteAt(start+1)):
		return p.errorf(start, "a sign must touch its digits: entries are integers, not sums")
	}
	p.pos = start
	return p.expected("an integer")
}

// separate records the separator c at offset at. A matrix keeps to one, since a
// comma or space beside another separator may lie inside a number.
func (p *matrixParser) separate(at int, c byte) error {
	if p.separator == 0 {
		p.separator = c
	}
	if c == p.separator {
		return nil
	}
	hint := "use one separator throughout"
	switch {
	case c == ',' || p.separator == ',':
		hint = "a comma may then separate entries or mark thousands or decimals; " + hint
	case c == ' ' && p.separator == '\t':
		hint = "a space may then separate entries or mark thousands; pass --from table if it separates"
	}
	return p.errorf(at, "entries are separated by both %s and %s: %s", separatorNames[p.separator], separatorNames[c], hint)
}

var separatorNames = [...]string{' ': "spaces", '\t': "tabs", ',': "commas", ';': "semicolons", '|': "bars"}
