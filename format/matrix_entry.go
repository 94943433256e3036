package format

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// The constructors that Python's libraries print around a number.
var (
	integerTypes = []string{
		"np.int64", "np.int32", "np.int16", "np.int8", "np.uint64", "np.uint32", "np.uint16", "np.uint8", "mpz", "fmpz", "Integer",
	}
	decimalTypes  = []string{"np.float64", "mpf", "Decimal"}
	fractionTypes = []string{"Fraction", "Rational", "mpq", "fmpq"}
)

func isNumberType(name string) bool {
	return slices.Contains(integerTypes, name) || slices.Contains(decimalTypes, name) || slices.Contains(fractionTypes, name)
}

// entry reads one number, which may be quoted and may stand inside a constructor.
func (p *matrixParser) entry() error {
	start, constructor, quote := p.pos, "", byte(0)
	if p.cells.n >= maxEntries {
		return p.tooManyEntries(start)
	}
	if isLetter(p.peek()) {
		if constructor = p.name(); !isNumberType(constructor) || !p.accept('(') {
			return p.badEntry(start)
		}
	}
	if c := p.peek(); c == '"' || c == '\'' {
		quote = c
		p.pos++
		p.skipBlanks()
	}
	x, ok := p.numeral(quote == 0 && slices.Contains(fractionTypes, constructor))
	if !ok {
		return p.badEntry(start)
	}
	for _, closer := range [...]byte{quote, ')'} {
		if closer == 0 || closer == ')' && constructor == "" {
			continue
		}
		if p.skipBlanks(); p.peek() == ',' && isDigit(p.byteAt(p.pos+1)) {
			return p.errorf(p.pos, "a comma inside a number may mark thousands or decimals: write the number without it")
		}
		if !p.accept(closer) {
			return p.expected("the closing " + string(closer))
		}
	}
	if c := p.peek(); !endsEntry(c) && !p.endsList(c) {
		return p.badEntry(start)
	}
	return p.add(&x)
}

// plainEntries is the fast path of entry. It reads bare integers for as long as
// the known separator, at most one more space and another bare integer follow,
// and returns their number. It stops before an entry, which it leaves to entry.
func (p *matrixParser) plainEntries() (n int) {
	text, separator := p.text, p.separator
	for room := maxEntries - p.cells.n; n < room; n++ {
		start := p.pos
		negative := start < len(text) && text[start] == '-'
		if negative {
			start++
		}
		end := digitsEnd(text, start)
		if uint(end-start-1) >= maxDigits || end+3 >= len(text) || text[end] != separator {
			break
		}
		next := end + 1
		if text[next] == ' ' {
			next++
		}
		if !isDigit(text[next]) && (text[next] != '-' || !isDigit(text[next+1])) {
			break
		}
		p.cells.add(negative, text[start:end])
		p.pos = next
	}
	return n
}

func endsEntry(c byte) bool {
	switch c {
	case ' ', ',', ']', '\n', '\r', '\t', '\f', '\v', ';', '|', ')', '}', 0:
		return true
	}
	return false
}

// endsList reports whether c ends the entries between two brackets.
func (p *matrixParser) endsList(c byte) bool {
	switch c {
	case ']', ')', '}', '>', ';', '|', 0:
		return true
	}
	return p.drawn && c >= utf8.RuneSelf
}

// startsEntry reports whether an entry may begin with the bytes c and next.
func startsEntry(c, next byte) bool {
	return isDigit(c) || isLetter(c) || c == '"' || c == '\'' || c == '.' && isDigit(next) || (c == '-' || c == '+') && !isBlank(next)
}

// atEllipsis reports whether a mark for entries that were not printed comes next.
func (p *matrixParser) atEllipsis() bool {
	ahead := p.scanner
	return slices.ContainsFunc([]string{"..", "…", "⋯", "⋮", "+++"}, ahead.acceptText) ||
		ahead.acceptText("<<") && len(ahead.digits()) > 0 && ahead.acceptText(">>") ||
		ahead.acceptText("x ") && bytes.Contains(bytes.ToLower(ahead.restOfLine()), []byte(" matrix"))
}

// badEntry explains why no entry stands at offset start.
func (p *matrixParser) badEntry(start int) error {
	stop, next := p.peek(), p.byteAt(p.pos+1)
	if p.pos == start {
		stop = 0 // nothing was read
	}
	p.pos = start
	switch c := p.peek(); {
	case p.atEllipsis():
		return p.errorf(start, "entries were left out when this %s was printed: print it in full", p.subject())
	case c == '(':
		return p.errorf(start, "expected an integer, found a bracket: write a negative number with a minus sign")
	case (c == '-' || c == '+') && isBlank(p.byteAt(start+1)):
		return p.errorf(start, "a sign must touch its digits: entries are numbers, not sums")
	case stop == '^' || stop == '*':
		return p.errorf(start, "%s is an expression: write out its value", p.found(start))
	case stop == '.' && isDigit(next):
		return p.errorf(start, "%s has two points: write it without marks for thousands", p.found(start))
	case p.isVector:
		return p.expected("an integer, a fraction or a decimal")
	}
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
