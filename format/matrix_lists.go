package format

import (
	"bytes"
	"slices"
	"strconv"
)

// maxSize bounds a declared number of rows or columns, and the number of
// entries of a matrix that is declared but not written out.
const maxSize = 1 << 24

var (
	constructors = []string{"Mat", "matrix", "Matrix", "array", "np.array", "numpy.array", "sympy.Matrix"}
	integerRings = []string{"ZZ", "Integers()", "IntegerRing()"}
)

// closerOf returns the bracket that closes c, or 0 if c opens none.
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

// atExpression reports whether a list, object or constructor call comes next.
func (p *matrixParser) atExpression() bool {
	ahead := p.scanner
	return closerOf(p.peek()) != 0 || slices.Contains(constructors, ahead.name()) && ahead.peek() == '('
}

// inside returns the first significant byte after the opening bracket that comes next.
func (p *matrixParser) inside() byte {
	ahead := p.scanner
	ahead.pos++
	ahead.skipSpace()
	return ahead.peek()
}

// expression reads a matrix written with brackets, up to the end of the input.
func (p *matrixParser) expression() error {
	var err error
	switch c := p.peek(); {
	case isLetter(c):
		err = p.call()
	case c == '{' && p.inside() == '"':
		err = p.object()
	default:
		err = p.lists(true)
	}
	if err != nil {
		return err
	}
	if p.skipSpace(); p.accept('~') { // PARI's transpose
		p.in.transposed = !p.in.transposed
		p.noteOrientation()
	}
	if p.opts.Target {
		if p.skipSpace(); p.accept(';') {
			p.skipSpace()
		}
		if !p.atEnd() {
			p.in.Target, err = p.lastVector()
			return err
		}
	}
	return p.end()
}

// end checks that at most a semicolon is left.
func (p *matrixParser) end() error {
	if p.skipSpace(); p.accept(';') {
		p.skipSpace()
	}
	if !p.atEnd() {
		return p.errorf(p.pos, "leftover text after the matrix: %s", p.found(p.pos))
	}
	return nil
}

func (p *matrixParser) noteOrientation() {
	note := "PARI syntax: the rows are taken as the vectors; pass --columns for PARI's convention"
	if p.opts.Transpose {
		note = "PARI syntax: the columns are taken as the vectors"
	}
	if !slices.Contains(p.in.Notes, note) {
		p.note(note)
	}
}

// lists reads a list of rows, or PARI's [a, b; c, d], or one row. If displayed
// is set, further bracketed rows may follow a first, as Sage displays them.
func (p *matrixParser) lists(displayed bool) error {
	open, closer := p.pos, closerOf(p.peek())
	switch first := p.inside(); {
	case closer == 0:
		return p.expected("a list")
	case closerOf(first) != 0:
		p.pos++
		if err := p.bracketedRows(); err != nil {
			return err
		}
		return p.close(open)
	case first == closer || first == ';':
		p.pos++
		p.skipSpace()
		p.accept(';')
		return p.close(open)
	}
	p.pos++
	for {
		p.skipSpace()
		if err := p.row(p.pos); err != nil {
			return err
		}
		if !p.accept(';') {
			break
		}
		p.noteOrientation()
	}
	if err := p.close(open); err != nil {
		return err
	}
	written := p.text[open+1 : p.pos-1]
	if displayed && p.rows == 1 {
		if p.skipSpace(); p.accept(',') && closerOf(p.peekAfterSpace()) == 0 {
			return p.expected("another row")
		}
		if err := p.bracketedRows(); err != nil {
			return err
		}
	}
	if p.rows == 1 && p.separator == ' ' && p.opts.From == Default && bytes.IndexByte(bytes.TrimSpace(written), '\n') >= 0 {
		return p.errorf(open, "this bracket spans lines, which may be one row or several: bracket each row, or pass --from fplll for one row")
	}
	return nil
}

// bracketedRows reads any number of rows, each in its own brackets.
func (p *matrixParser) bracketedRows() error {
	for closerOf(p.peekAfterSpace()) != 0 {
		open := p.pos
		p.pos++
		n, err := p.entries(nil)
		if err == nil {
			err = p.close(open)
		}
		if err == nil {
			err = p.endRow(open, n)
		}
		if err != nil {
			return err
		}
		p.skipSpace()
		p.accept(',')
	}
	return nil
}

// row reads a row that has no brackets of its own.
func (p *matrixParser) row(start int) error {
	n, err := p.entries(nil)
	if err != nil || p.atEnd() { // the caller reports the open bracket
		return err
	}
	return p.endRow(start, n)
}

// entries reads integers up to a bracket, a semicolon or the end, and returns
// their number. If before is not nil it is called ahead of each, with its index.
func (p *matrixParser) entries(before func(k int)) (n int, err error) {
	for p.skipSpace(); !endsList(p.peek()); n++ {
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

func endsList(c byte) bool {
	switch c {
	case ']', ')', '}', '[', '(', '{', ';', 0:
		return true
	}
	return false
}

// startsEntry reports whether an entry may begin with the bytes c and next.
func startsEntry(c, next byte) bool {
	return isDigit(c) || isLetter(c) || c == '"' || c == '\'' || (c == '-' || c == '+') && !isBlank(next)
}

// close consumes the bracket that matches the one at offset open.
func (p *matrixParser) close(open int) error {
	closer := closerOf(p.text[open])
	if p.skipSpace(); p.accept(closer) {
		return nil
	}
	if p.atEnd() {
		return p.errorf(open, "unclosed bracket: the input ends before this %c has its %c", p.text[open], closer)
	}
	if bytes.HasPrefix(p.text[p.pos:], []byte("...")) {
		return p.badEntry(p.pos)
	}
	line, column := p.position(open)
	return p.errorf(p.pos, "unclosed bracket: expected %c for the %c at line %d, column %d, found %s",
		closer, p.text[open], line, column, p.found(p.pos))
}

// call reads a constructor of PARI, Sage, Magma, SymPy or numpy, in the shape
// name([ring,] [rows, [cols,]] [entries] [, dtype=…]).
func (p *matrixParser) call() error {
	name := p.name()
	open := p.pos
	p.pos++
	p.skipSpace()
	if name == "Mat" {
		p.noteOrientation()
		if c := p.peek(); closerOf(c) == 0 {
			if err := p.row(p.pos); err != nil {
				return err
			}
			return p.close(open)
		} else if closerOf(p.inside()) != 0 {
			return p.errorf(p.pos, "PARI reads nested lists in Mat in its own way: write [a, b; c, d]")
		}
	}
	if slices.ContainsFunc(integerRings, p.acceptText) {
		p.nextArgument()
	}
	var sizes []int
	for len(sizes) < 2 && isDigit(p.peek()) {
		size, err := p.size()
		if err != nil {
			return err
		}
		sizes = append(sizes, size)
		p.nextArgument()
	}
	if err := p.contents(sizes); err != nil {
		return err
	}
	if p.nextArgument(); p.acceptText("dtype=") {
		p.name()
	}
	return p.close(open)
}

// size reads a declared number of rows or columns.
func (p *matrixParser) size() (int, error) {
	start := p.pos
	size, err := strconv.Atoi(string(p.digits()))
	if err != nil || size > maxSize {
		return 0, p.errorf(start, "a size above the limit of %d", maxSize)
	}
	return size, nil
}

func (p *matrixParser) nextArgument() {
	p.skipSpace()
	p.accept(',')
	p.skipSpace()
}

// contents reads the entries in a constructor that has declared the given sizes.
func (p *matrixParser) contents(sizes []int) error {
	open := p.pos
	switch {
	case closerOf(p.peek()) == 0 && p.peek() != ')':
		return p.expected("a list of integers")
	case len(sizes) == 0:
		return p.lists(false)
	case p.peek() == ')':
		p.rows, p.cols = sizes[0], sizes[len(sizes)-1]
		if p.cols > 0 && p.rows > maxSize/p.cols {
			return p.errorf(open, "a zero matrix above the limit of %d entries", maxSize)
		}
		return nil
	case closerOf(p.inside()) != 0:
		if len(sizes) == 2 {
			p.cols = sizes[1]
		}
		if err := p.lists(false); err != nil {
			return err
		}
		if p.rows != sizes[0] {
			return p.errorf(open, "the list has %s where %d were declared", count(p.rows, "row", "rows"), sizes[0])
		}
		return nil
	case len(sizes) == 1:
		return p.errorf(open, "a flat list needs the numbers of both rows and columns")
	}
	p.pos++
	if err := p.flatEntries(sizes[0], sizes[1]); err != nil {
		return err
	}
	return p.close(open)
}

// flatEntries reads the entries of a rows×cols matrix, row after row.
func (p *matrixParser) flatEntries(rows, cols int) error {
	start := p.pos
	n, err := p.entries(func(k int) {
		if cols > 0 && k%cols == 0 {
			p.rowStarts = append(p.rowStarts, p.pos)
		}
	})
	if want := int64(rows) * int64(cols); err == nil && int64(n) != want {
		return p.errorf(start, "found %s where a %d×%d matrix has %d", count(n, "entry", "entries"), rows, cols, want)
	}
	p.rows, p.cols = rows, cols
	return err
}
