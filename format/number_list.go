package format

import (
	"bytes"
	"cmp"
	"context"
	"strings"
)

const listNoun = "list"

// ParseNumbers reads a list of one or more numbers, each as [ParseNumber] does.
// The list may be in brackets, and keeps to one separator: commas, semicolons, or
// spaces and line breaks. The first number holds the notes on them all.
func ParseNumbers(ctx context.Context, data []byte, opts *NumberOptions) ([]*Number, error) {
	opts = cmp.Or(opts, &NumberOptions{})
	return parse(ctx, data, opts.Threads, listNoun, func(p *parser) ([]*Number, error) {
		r, err := newNumberReader(p, opts)
		if err != nil {
			return nil, err
		}
		start := p.pos
		numbers, err := r.enclosedEntries()
		switch {
		case err != nil:
			return nil, err
		case len(numbers) == 0:
			return nil, p.errorf(start, "the list is empty: expected a number")
		}
		numbers[0].Notes = p.notes
		return numbers, p.end(start)
	})
}

// numberList is the state of a list in which space may separate numbers.
type numberList struct {
	bracketed bool
	loose     int // the offset of an operator with space around it in this entry, or 0
}

// endsAtSign reports whether the sign that comes next starts another number. The
// operand before it ends at offset end.
func (l *numberList) endsAtSign(p *parser, end int) bool {
	if p.pos == end {
		return false
	}
	next := p.byteAt(p.pos + 1)
	if !isBlank(next) && next != '\n' || !l.bracketed && bytes.IndexByte(p.text[end:p.pos], '\n') >= 0 {
		return true
	}
	l.loose = p.pos
	return false
}

// endsAtSpace reports whether what follows a space is another number. Only
// Mathematica's I is a factor.
func (l *numberList) endsAtSpace(p *parser) bool {
	if p.peek() != 'I' || isLetter(p.byteAt(p.pos+1)) {
		return true
	}
	l.loose = p.pos
	return false
}

// enclosedEntries reads a list, with its brackets and constructor if it has any.
func (r *numberReader) enclosedEntries() ([]*Number, error) {
	start, call := r.pos, -1
	if name := r.name(); r.peek() == '(' && strings.Contains(" array np.array vector Vector Vec ", " "+name+" ") {
		call = r.pos
		r.pos++
		r.skipSpace()
	} else {
		r.pos = start
	}
	open := r.pos
	closer := r.listCloser(call >= 0)
	if closer != 0 {
		r.pos++
	}
	numbers, err := r.entries(closer)
	if err == nil && closer != 0 {
		err = r.closing(open, string(r.text[open]), string(closer))
		r.accept('~')
	}
	if err == nil && call >= 0 {
		if r.acceptAfterSpace(',') {
			r.skipSpace()
			_ = r.acceptText("dtype=") && r.name() != ""
		}
		err = r.closing(call, "(", ")")
	}
	return numbers, err
}

// listCloser returns the partner of the bracket that comes next, if that encloses
// the whole list, and otherwise 0. It may instead belong to the first number.
func (r *numberReader) listCloser(called bool) byte {
	kind := strings.IndexByte("[({<", r.peek())
	if kind < 0 {
		return 0
	}
	start, opener, closer := r.pos, r.peek(), "])}>"[kind]
	defer func() { r.pos = start }()
	for depth := 0; !r.atEnd() && (depth > 0 || r.pos == start); r.skipSpace() {
		if r.at("(*") || r.at("/*") {
			return 0 // a comment that is never closed, whose end must be sought only once
		}
		switch r.peek() {
		case opener:
			depth++
		case closer:
			depth--
		}
		r.pos++
	}
	r.accept('~')
	if r.acceptAfterSpace(';'); called || r.peekAfterSpace() == 0 {
		return closer
	}
	return 0
}

// entries reads numbers up to closer or the end.
func (r *numberReader) entries(closer byte) (numbers []*Number, err error) {
	const maxNumbers = 1 << 20
	defer func(outer *numberList) { r.list = outer }(r.list)
	r.list = &numberList{bracketed: closer != 0}
	atEnd := func() bool {
		if closer == 0 {
			r.skipEmptyRows()
		}
		return r.peekAfterSpace() == closer || r.atEnd()
	}
	var separator byte
	beside := false // the entry is on the line of the one before, after a space
	for !atEnd() {
		start := r.pos
		switch c := r.peek(); {
		case len(numbers) == maxNumbers:
			return nil, r.placed(start, overLimit("the list has more than the limit of 1048576 numbers"))
		case (c == '-' || c == '+') && (isBlank(r.byteAt(start+1)) || r.byteAt(start+1) == '\n'):
			return nil, r.errorf(start, "a sign must touch its digits: this may be a number or the end of a sum")
		}
		r.list.loose = 0
		n, err := r.entry()
		if err != nil {
			return nil, err
		}
		if text := r.text[start:r.pos]; text[0] == '(' && string(bytes.TrimLeft(text[1:], "0123456789.")) == ")" {
			return nil, r.errorf(start, "brackets may mark a negative number, as in accounts: write it with a minus sign, or without them")
		}
		if beside && n.A.Sign() == 0 && n.B.Sign() != 0 && (r.text[start] == '-' || r.text[start] == '+') {
			return nil, r.errorf(start, "this may be a number or a part of the one before it: separate the numbers with commas")
		}
		numbers = append(numbers, n)

		end, wasBeside := r.pos, beside
		next := r.separator(closer)
		last := atEnd()
		beside = !last && next == ' ' && bytes.IndexByte(r.text[end:r.pos], '\n') < 0
		switch {
		case r.list.loose > 0 && (beside || wasBeside):
			return nil, r.errorf(r.list.loose, "spaces both separate numbers and stand inside one: separate them with commas")
		case last:
		case r.pos == end:
			return nil, r.expected("an operator, a comma or a space")
		case separator != 0 && next != separator:
			return nil, r.errorf(end, "numbers are separated by both %s and %s, and a comma may mark thousands or decimals: use one separator, and decimal points",
				separatorNames[separator], separatorNames[next])
		case next == ' ' && r.continuesDecimal(r.text[start:end], beside):
			return nil, r.errorf(r.pos, "these digits may continue the decimal before them: join them, or separate the numbers with commas")
		}
		separator = next
	}
	return numbers, nil
}

// separator consumes what follows an entry, and returns a comma, a semicolon or a space.
func (p *parser) separator(closer byte) byte {
	next := p.peekAfterSpace()
	if next != ',' && (next != ';' || closer != 0) {
		return ' '
	}
	p.pos++
	// A spreadsheet writes an empty row as its separators.
	if c := p.peekAfterSpace(); closer == 0 && (c == ',' || c == ';') && len(bytes.TrimLeft(p.text[p.pos:], ",; \t\r\n")) == 0 {
		p.pos = len(p.text)
	}
	return next
}

// continuesDecimal reports whether the digits that come next look like the rest of
// a decimal that is printed in groups, or was broken at the end of a line.
func (p *parser) continuesDecimal(decimal []byte, sameLine bool) bool {
	const longLine = 50
	point := bytes.IndexByte(decimal, '.')
	end := digitsEnd(p.text, p.pos)
	if point < 0 || digitsEnd(decimal, point+1) < len(decimal) || end == p.pos || !endsEntry(p.byteAt(end)) && !bytes.HasPrefix(p.text[end:], []byte("..")) {
		return false
	}
	places, digits := len(decimal)-point-1, end-p.pos
	if sameLine {
		return digits == places && (places == 3 || places == 5 || places == 10)
	}
	return places >= longLine && digits >= 5
}
