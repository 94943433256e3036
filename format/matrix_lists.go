package format

import (
	"bytes"
	"fmt"
)

// closerOf returns the bracket that closes c, or 0 if c opens no list.
func closerOf(c byte) byte {
	switch c {
	case '[':
		return ']'
	case '(':
		return ')'
	case '{':
		return '}'
	}
	return 0
}

// atExpression reports whether a bracket of any kind or a constructor call comes next.
func (p *matrixParser) atExpression() bool {
	return closerOf(p.peek()) != 0 || p.peek() == '<' || p.atFrame() != nil || p.atCall()
}

// inside returns the first significant byte after the opening bracket that comes next.
func (p *matrixParser) inside() byte {
	ahead := p.scanner
	ahead.pos++
	ahead.skipEmptyRows()
	return ahead.peek()
}

// expression reads a matrix written with brackets, up to the end of the input.
// It follows a prompt of PARI if pari is set.
func (p *matrixParser) expression(pari bool) error {
	err := p.checkNesting()
	switch c := p.peek(); {
	case err != nil:
	case isLetter(c):
		err = p.call()
	case c == '<':
		err = p.angles()
	case closerOf(c) == 0:
		err = p.framedRows()
	case c == '{' && p.inside() == '"':
		err = p.object()
	case closerOf(p.inside()) == 0:
		err = p.displayedRows(pari)
	default:
		err = p.lists()
	}
	if err != nil {
		return err
	}
	p.tilde()
	if p.skipClosing(); p.opts.Target && !p.isVector && !p.atEnd() {
		return p.target()
	}
	return p.end()
}

// tilde reads PARI's sign for the transpose, if it comes next.
func (p *matrixParser) tilde() {
	if ahead := p.scanner; ahead.peekAfterSpace() == '~' {
		p.pos = ahead.pos + 1
		p.in.transposed = !p.in.transposed
		p.noteOrientation()
	}
}

func (p *matrixParser) noteOrientation() {
	switch {
	case p.isVector:
	case p.opts.Transpose:
		p.note("PARI syntax: the columns are taken as the vectors")
	default:
		p.note("PARI syntax: the rows are taken as the vectors; pass --columns for PARI's convention")
	}
}

// lists reads a list of rows, or PARI's [a, b; c, d], or one row.
func (p *matrixParser) lists() error {
	open, closer := p.pos, closerOf(p.peek())
	if closer == 0 {
		return p.expected("a list")
	}
	if err := p.checkNesting(); err != nil {
		return err
	}
	first := p.inside()
	p.pos++
	p.skipEmptyRows()
	switch {
	case closerOf(first) != 0:
		for closerOf(p.peek()) != 0 {
			if err := p.bracketedRow(); err != nil {
				return err
			}
			p.skipComma()
		}
	case first == closer || first == ';':
		p.accept(';')
	default:
		for {
			if err := p.row(); err != nil {
				return err
			}
			if !p.accept(';') {
				break
			}
			p.noteOrientation()
			if p.skipEmptyRows(); p.peek() == closer {
				break
			}
		}
	}
	return p.close(open)
}

// skipComma passes over the space between two bracketed rows, and one comma.
func (p *matrixParser) skipComma() {
	if p.skipEmptyRows(); p.accept(',') {
		p.skipEmptyRows()
	}
}

// bracketedRow reads a row that has brackets of its own.
func (p *matrixParser) bracketedRow() error {
	open := p.pos
	p.pos++
	n, err := p.entries(nil)
	if err == nil {
		err = p.close(open)
	}
	if err == nil {
		err = p.endRow(open, n)
	}
	return err
}

// row reads a row that has none.
func (p *matrixParser) row() error {
	start := p.pos
	n, err := p.entries(nil)
	if err != nil || p.atEnd() { // the caller reports the open bracket
		return err
	}
	return p.endRow(start, n)
}

// entries reads numbers up to a bracket, a semicolon, a bar or the end, and
// returns their count. If before is not nil it is called ahead of each, with its index.
func (p *matrixParser) entries(before func(k int)) (n int, err error) {
	for p.skipSpace(); !p.endsList(p.peek()) && closerOf(p.peek()) == 0; n++ {
		if before != nil {
			before(n)
		} else {
			n += p.plainEntries()
		}
		if err := p.entry(); err != nil {
			return 0, err
		}
		at, separator := p.pos, byte(' ')
		if p.skipSpace(); p.accept(',') {
			separator = ','
			p.skipSpace()
		}
		if separator != p.separator && startsEntry(p.peek(), p.byteAt(p.pos+1)) {
			if err := p.separate(at, separator); err != nil {
				return 0, err
			}
		}
	}
	return n, nil
}

// flatEntries reads the entries of a rows×cols matrix, row after row.
func (p *matrixParser) flatEntries(rows, cols int) error {
	start, want := p.pos, int64(rows)*int64(cols)
	if want > maxEntries {
		return p.tooManyEntries(start)
	}
	n, err := p.entries(func(k int) {
		if int64(k) < want && k%cols == 0 {
			p.rowStarts = append(p.rowStarts, p.pos)
		}
	})
	if err == nil && int64(n) != want {
		return p.errorf(start, "found %s where a %d×%d matrix has %d", count(n, "entry", "entries"), rows, cols, want)
	}
	p.rows, p.cols = rows, cols
	return err
}

// close consumes the bracket that matches the one at offset open.
func (p *matrixParser) close(open int) error {
	opener, closer := p.text[open], closerOf(p.text[open])
	if opener == '<' {
		closer = '>'
	}
	switch p.skipSpace(); {
	case p.accept(closer):
		return nil
	case p.atEnd():
		return p.errorf(open, "unclosed bracket: the input ends before this %c has its %c", opener, closer)
	case p.atEllipsis():
		return p.badEntry(p.pos)
	}
	line, column := p.position(open)
	place := fmt.Sprintf("column %d", column)
	if here, _ := p.position(p.pos); here != line {
		place = fmt.Sprintf("line %d, %s", line, place)
	}
	return p.errorf(p.pos, "unclosed bracket: expected %c for the %c at %s, found %s", closer, opener, place, p.found(p.pos))
}

// spansLines reports whether the entries between the bracket at offset open and
// the one just read stand on several lines.
func (p *matrixParser) spansLines(open int) bool {
	return bytes.IndexByte(bytes.TrimSpace(p.text[open+1:p.pos-1]), '\n') >= 0
}
