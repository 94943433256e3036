package format

import (
	"bytes"
	"strconv"

	"github.com/rooster-math/rooster/internal/pasted"
)

// table reads one row from each line that is not empty.
func (p *matrixParser) table(h header) error {
	indent, labels, index := 0, max(p.opts.SkipColumns, 0), rowCounter{}
	if h.labelled {
		labels = max(labels, 1)
	}
	for p.skipSpace(); !p.atEnd(); p.skipSpace() {
		start, line := p.pos, p.restOfLine()
		if pasted.IsEmptyRow(line) {
			p.skipLine()
			continue
		}
		if p.rows == 0 {
			p.separator, indent = p.separatorOf(line), p.leadingTabs()
			if p.looksSized(line) {
				return p.presumedFLINT()
			}
		}
		if err := p.checkIndent(indent); err != nil {
			return err
		}
		for range labels {
			if err := p.label(); err != nil {
				return err
			}
		}
		index.see(p.rows, p.text[p.pos:])
		n, err := p.tableRow()
		if p.rows == 0 && err == nil {
			err = p.checkFirstRow(h, line, labels+n)
		} else if p.rows == 0 && !isValue(line) {
			err = withHint(err, "; pass --skip-rows if this line is a heading, or --skip-columns if it starts with a label")
		}
		if err == nil {
			err = p.endRow(start, n)
		}
		if err != nil {
			return err
		}
	}
	if h.text != nil && labels == 0 && p.rows > 1 && p.cols > 1 && index.counts {
		p.note("the first column is read as entries, though it counts the rows; pass --skip-columns 1 if it labels them")
	}
	return p.refuseSizes()
}

// rowCounter finds out whether the first column counts from 0 or 1.
type rowCounter struct {
	first  int
	counts bool
}

func (c *rowCounter) see(row int, text []byte) {
	if row == 0 {
		c.counts = true
		if bytes.HasPrefix(bytes.TrimLeft(text, `"`), []byte("1")) {
			c.first = 1
		}
	}
	if c.counts {
		text = bytes.TrimLeft(text, `"`)
		c.counts = string(text[:digitsEnd(text, 0)]) == strconv.Itoa(c.first+row)
	}
}

// checkFirstRow compares the first row, which has n cells, with what a header may say.
func (p *matrixParser) checkFirstRow(h header, line []byte, n int) error {
	line = bytes.TrimRight(line, " \r")
	switch last := line[len(line)-1]; {
	case (last == p.separator || n == 1 && last == ',') && countCells(h.text) > n:
		return p.errorf(p.pos, "entry %d of row 1 is empty, though the header names it", n+1)
	case h.text == nil && p.separator != ' ' && n > 2 && !p.isVector && isIndex(line):
		p.note("the first row is read as entries, though it counts the columns; pass --skip-rows if it is a header")
	}
	return nil
}

// checkIndent refuses an empty first cell. Where tabs separate, those that start
// a line are indentation only if all rows have as many.
func (p *matrixParser) checkIndent(indent int) error {
	if p.separator != '\t' {
		return nil
	}
	if tabs := p.leadingTabs(); tabs > indent {
		return p.errorf(p.pos-1, "entry 1 of row %d is empty", p.rows+1)
	} else if tabs < indent {
		return p.errorf(p.rowStarts[0]-1, "entry 1 of row 1 is empty")
	}
	return nil
}

// indentation returns the blanks before this place.
func (p *matrixParser) indentation() []byte {
	return p.text[len(bytes.TrimRight(p.text[:p.pos], " \t")):p.pos]
}

func (p *matrixParser) leadingTabs() int { return bytes.Count(p.indentation(), []byte("\t")) }

// separatorOf returns the separator of a table's first row.
func (p *matrixParser) separatorOf(line []byte) byte {
	line = bytes.TrimRight(withoutComment(line), pasted.Delimiters)
	line = line[quotedLength(line):] // a label may hold anything
	for _, c := range []byte(";|,\t") {
		if bytes.IndexByte(line, c) >= 0 && (c != '\t' || p.opts.From != Table) {
			return c
		}
	}
	return ' '
}

// withoutComment returns line up to a comment that follows a blank.
func withoutComment(line []byte) []byte {
	for _, mark := range [...]string{" #", " //", ` \\`} {
		line, _, _ = bytes.Cut(line, []byte(mark))
	}
	return line
}

// quotedLength returns the length of the quoted cell that starts line, or 0.
func quotedLength(line []byte) (n int) {
	for n < len(line) && line[n] == '"' { // a doubled quote stands for one
		end := bytes.IndexByte(line[n+1:], '"')
		if end < 0 {
			break
		}
		n += end + 2
	}
	return n
}

// label passes over a cell that is no entry, and its separator.
func (p *matrixParser) label() error {
	if p.separator == ' ' {
		p.skipBlanks()
	}
	start := p.pos
	for quoted := false; !p.atEnd() && p.peek() != '\n'; p.pos++ {
		c := p.peek()
		if quoted = quoted != (c == '"'); quoted || c != p.separator && (p.separator != ' ' || !isBlank(c)) {
			continue
		}
		if p.pos == start && p.opts.SkipColumns <= 0 {
			break
		}
		p.pos++
		return nil
	}
	if p.opts.SkipColumns > 0 {
		return p.errorf(start, "--skip-columns leaves nothing of row %d", p.rows+1)
	}
	return p.errorf(start, "the header's empty first cell announces a label in each row, but this row has none")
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
// or a closing semicolon. In a single column, a comma is a separator too.
func (p *matrixParser) endsRow() bool {
	ahead := p.scanner
	for c := ahead.peek(); isBlank(c) || c == p.separator || p.separator == ' ' && (c == ';' || c == ',' || c == '|'); c = ahead.peek() {
		ahead.pos++
	}
	if ahead.accept(';') {
		// Elsewhere than at the very end, it would make commas decimal commas.
		if ahead.skipEmptyRows(); !ahead.atEnd() {
			return false
		}
	} else if !ahead.atEnd() && ahead.peek() != '\n' && !pasted.IsComment(ahead.text[ahead.pos:]) {
		return false
	}
	p.pos = ahead.pos
	return true
}
