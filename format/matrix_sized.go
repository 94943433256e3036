package format

import (
	"bytes"
	"fmt"
)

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
		if c := p.peek(); c != 0 && c != '\n' && c != ';' && !isBlank(c) {
			return p.expected("a space")
		}
	}
	p.separator = ' '
	if err := p.flatEntries(sizes[0], sizes[1]); err != nil {
		return err
	}
	return p.end()
}

func (p *matrixParser) mayBeSized() bool {
	return p.opts.From == Default && p.opts.SkipColumns <= 0 && p.separator == ' ' && !p.isVector
}

// looksSized reports whether the input is the single given line, and has FLINT's
// double space after two sizes and nowhere else.
func (p *matrixParser) looksSized(line []byte) bool {
	if !p.mayBeSized() {
		return false
	}
	sizes, rest, _ := bytes.Cut(line, []byte("  "))
	rest = bytes.Trim(rest, " \t\r;")
	ahead := p.scanner
	ahead.skipLine()
	ahead.skipEmptyRows()
	return len(rest) > 0 && bytes.Count(sizes, []byte(" ")) == 1 && !bytes.Contains(rest, []byte("  ")) && ahead.atEnd()
}

// presumedFLINT is flint for input that only looks like it.
func (p *matrixParser) presumedFLINT() error {
	err := withHint(p.flint(), " (the double space suggests FLINT's format; pass --from table if this is one row)")
	p.note(fmt.Sprintf("read as FLINT's format, with the sizes %d×%d first; pass --from table if they are entries", p.rows, p.cols))
	return err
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

// emptyTableText is the comment that stands for a table with no entries, since
// empty text cannot be told from a program that failed.
const emptyTableText = "# empty %dx%d matrix"

// emptyTable reads that comment, if it comes next.
func (p *matrixParser) emptyTable() bool {
	ahead := p.scanner
	for c := ahead.peek(); c == '\n' || isBlank(c); c = ahead.peek() {
		ahead.pos++
	}
	if !bytes.HasPrefix(p.text[ahead.pos:], []byte("# empty ")) {
		return false
	}
	var rows, cols int
	line := string(bytes.TrimSpace(ahead.restOfLine()))
	_, err := fmt.Sscanf(line, emptyTableText, &rows, &cols)
	if err != nil || min(rows, cols) != 0 || max(rows, cols) > maxSize || line != fmt.Sprintf(emptyTableText, rows, cols) {
		return false
	}
	p.rows, p.cols, p.pos = rows, cols, ahead.pos
	return true
}
