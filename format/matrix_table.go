package format

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/rooster-math/rooster/internal/pasted"
)

// table reads one row from each line that is not empty.
func (p *matrixParser) table(h header) error {
	indent := 0
	for p.skipSpace(); !p.atEnd(); p.skipSpace() {
		start, line := p.pos, p.restOfLine()
		if len(bytes.TrimLeft(line, emptyRowBytes)) == 0 {
			p.skipLine()
			continue
		}
		if p.rows == 0 {
			p.separator, indent = p.separatorOf(line), p.leadingTabs()
			if sized, err := p.looksSized(line); sized || err != nil {
				return err
			}
		}
		if tabs := p.leadingTabs(); p.separator == '\t' && tabs > indent {
			return p.errorf(start-1, "entry 1 of row %d is empty", p.rows+1)
		} else if p.separator == '\t' && tabs < indent {
			return p.errorf(p.rowStarts[0]-1, "entry 1 of row 1 is empty")
		}
		if h.labelled {
			if err := p.label(); err != nil {
				return err
			}
		}
		n, err := p.tableRow()
		if err == nil && p.rows == 0 && p.separator != ' ' && len(cellsOf(h.text)) > n &&
			bytes.HasSuffix(bytes.TrimRight(line, " \r"), []byte{p.separator}) {
			err = p.errorf(p.pos, "entry %d of row 1 is empty, though the header names it", n+1)
		}
		if err == nil {
			err = p.endRow(start, n)
		}
		if err != nil {
			return err
		}
	}
	return p.refuseSizes()
}

// refuseSizes refuses a table that may well start with its own sizes: one line
// whose first two entries count the rest, or "n 2" above n > 1 more rows.
func (p *matrixParser) refuseSizes() error {
	rows, cols := p.cells.size(0), p.cells.size(1)
	oneLine := p.rows == 1 && rows > 0 && cols > 0 && int64(rows)*int64(cols) == int64(p.cols-2)
	ownLine := p.cols == 2 && cols == 2 && rows > 1 && rows == p.rows-1
	if p.mayBeSized() && (oneLine || ownLine) {
		return p.errorf(p.rowStarts[0], "%d and %d may be sizes or entries: pass --from flint or --from table", rows, cols)
	}
	return nil
}

// leadingTabs counts the tabs before this place in its line. Where tabs separate,
// they are indentation only if all rows have as many.
func (p *matrixParser) leadingTabs() int {
	before := p.text[:p.pos]
	return bytes.Count(before[bytes.LastIndexByte(before, '\n')+1:], []byte("\t"))
}

// separatorOf returns the separator of a table's first row.
func (p *matrixParser) separatorOf(line []byte) byte {
	line, _, _ = bytes.Cut(line, []byte(" #"))
	line = bytes.TrimRight(line, emptyRowBytes)
	for _, c := range []byte(";|,\t") {
		if bytes.IndexByte(line, c) >= 0 && (c != '\t' || p.opts.From != Table) {
			return c
		}
	}
	return ' '
}

func (p *matrixParser) label() error {
	end := bytes.IndexByte(p.restOfLine(), p.separator)
	if end <= 0 {
		return p.errorf(p.pos, "the header's empty first cell announces a label in each row, but this row has none")
	}
	p.pos += end + 1
	return nil
}

// tableRow reads the rest of a line and returns its number of entries.
func (p *matrixParser) tableRow() (n int, err error) {
	for {
		for p.peek() == ' ' || p.peek() == '\t' && p.separator != '\t' {
			p.pos++
		}
		if p.peek() == p.separator {
			return 0, p.errorf(p.pos, "entry %d of row %d is empty", n+1, p.rows+1)
		}
		n += p.plainEntries()
		if err := p.entry(); err != nil {
			return 0, err
		}
		n++
		if p.endsRow() {
			return n, nil
		}
		at, separator := p.pos, byte(' ')
		for isBlank(p.peek()) && (p.peek() != '\t' || p.separator != '\t') {
			p.pos++
		}
		if c := p.peek(); c == ',' || c == ';' || c == '|' || c == '\t' {
			separator = c
			p.pos++
		} else if !startsEntry(c, p.byteAt(p.pos+1)) {
			return 0, p.badEntry(p.pos)
		}
		if err := p.separate(at, separator); err != nil {
			return 0, err
		}
	}
}

// endsRow consumes the rest of the line if it holds only separators, a comment
// or a closing semicolon.
func (p *matrixParser) endsRow() bool {
	ahead := p.scanner
	for c := ahead.peek(); isBlank(c) || c == p.separator || c == ';' && p.separator == ' '; c = ahead.peek() {
		ahead.pos++
	}
	if ahead.accept(';') {
		// Elsewhere than at the very end, it would make commas decimal commas.
		if ahead.peekAfterSpace() != 0 {
			return false
		}
	} else if !ahead.atEnd() && ahead.peek() != '\n' && !pasted.IsComment(ahead.text[ahead.pos:]) {
		return false
	}
	p.pos = ahead.pos
	return true
}

func (p *matrixParser) mayBeSized() bool { return p.opts.From == Default && p.separator == ' ' }

// looksSized reads the input as FLINT's if it is the single given line and has
// that library's double space after two sizes, and nowhere else.
func (p *matrixParser) looksSized(line []byte) (bool, error) {
	sizes, rest, ok := bytes.Cut(line, []byte("  "))
	rest = bytes.TrimSpace(rest)
	ahead := p.scanner
	ahead.skipLine()
	if !ok || !p.mayBeSized() || bytes.Count(sizes, []byte(" ")) != 1 || len(rest) == 0 ||
		bytes.Contains(rest, []byte("  ")) || ahead.peekAfterSpace() != 0 {
		return false, nil
	}
	err := p.flint()
	if syntax, ok := errors.AsType[*SyntaxError](err); ok {
		syntax.Cause += " (the double space suggests FLINT's format; pass --from table if this is one row)"
	}
	p.note(fmt.Sprintf("read as FLINT's format, with the sizes %d×%d first; pass --from table if they are entries", p.rows, p.cols))
	return true, err
}

// flint reads the numbers of rows and columns, then the entries.
func (p *matrixParser) flint() error {
	var sizes [2]int
	for k := range sizes {
		if !isDigit(p.peekAfterSpace()) {
			return p.expected("the numbers of rows and columns")
		}
		var err error
		if sizes[k], err = p.size(); err != nil {
			return err
		}
		if c := p.peek(); c != 0 && c != '\n' && !isBlank(c) {
			return p.expected("a space")
		}
	}
	p.separator = ' '
	if err := p.flatEntries(sizes[0], sizes[1]); err != nil {
		return err
	}
	return p.end()
}
