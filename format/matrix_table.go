package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// preamble passes over prompts, titles and headers, and notes the lines it
// skipped. It reports whether a header marked the first column as labels, which
// it does by leaving its own first cell empty.
func (p *matrixParser) preamble() (labelled bool, err error) {
	var skipped []int
	for {
		p.cells.team.Check()
		lineStart := p.pos
		p.skipPrompts()
		if p.atEnd() || p.atExpression() || labelled {
			break
		}
		lineStart += bytes.LastIndexByte(p.text[lineStart:p.pos], '\n') + 1
		line := bytes.TrimSpace(p.restOfLine())
		if len(bytes.Trim(line, emptyRowBytes)) == 0 {
			p.skipLine()
			continue
		}
		afterTab := p.text[lineStart] == '\t' && p.opts.From != Table && p.labelsBelow()
		labelled = afterTab || bytes.IndexByte([]byte(",;"), bytes.TrimPrefix(line, []byte(`""`))[0]) >= 0
		if !labelled && !isHeading(line) {
			break
		}
		skipped = append(skipped, p.pos)
		if p.skipLine(); labelled {
			break
		}
	}
	if len(skipped) == 0 {
		return false, nil
	}
	if ahead := p.scanner; ahead.peekAfterSpace() == 0 {
		p.pos = skipped[0]
		return false, p.expected("a matrix")
	}
	lines := p.lines(skipped)
	note := fmt.Sprintf("skipped line %d as a heading", lines[0])
	if len(lines) > 1 {
		note = fmt.Sprintf("skipped lines %d to %d as headings", lines[0], lines[len(lines)-1])
	}
	if labelled {
		note += ", and the first column as labels"
	}
	p.note(note)
	return labelled, nil
}

// labelsBelow reports whether the next line has one cell more than this one and
// no leading tab, so that a tab before this line is an empty cell, not indentation.
func (p *matrixParser) labelsBelow() bool {
	ahead := p.scanner
	ahead.skipLine()
	tabs := func(line []byte) int { return bytes.Count(bytes.TrimSpace(line), []byte("\t")) }
	return ahead.peek() != '\t' && tabs(ahead.restOfLine()) == tabs(p.restOfLine())+1
}

// emptyRowBytes are all that a spreadsheet writes for a row with no values.
const emptyRowBytes = " \t\r,;|\""

// isHeading reports whether line is a title or header rather than a row with a
// fault. It is if no cell looks like a value, or if it is a phrase: one that
// starts with a word and has more words than numbers.
func isHeading(line []byte) bool {
	if isValue(line) || bytes.ContainsAny(line, "[{") && bytes.ContainsAny(line, "]}") && bytes.ContainsAny(line, "0123456789") {
		return false
	}
	cells := bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;|\t", r) })
	if slices.ContainsFunc(cells, isValue) {
		return false
	}
	balance := 0
	for word := range bytes.FieldsSeq(line) {
		if isValue(word) {
			balance--
		} else {
			balance++
		}
	}
	return balance > 0 || len(cells) > 1
}

// isValue reports whether cell starts like a number or marks a missing one.
func isValue(cell []byte) bool {
	cell = bytes.TrimLeft(cell, " \"'+-.([{<$=")
	word := bytes.TrimRight(cell, " \"'")
	return len(cell) > 0 && (isDigit(cell[0]) || cell[0] == '#') ||
		slices.ContainsFunc([]string{"nan", "inf", "na", "n/a", "null", "none"}, func(missing string) bool {
			return bytes.EqualFold(word, []byte(missing))
		})
}

// table reads one row from each line that is not empty.
func (p *matrixParser) table(labelled bool) error {
	for p.skipSpace(); !p.atEnd(); p.skipSpace() {
		start, line := p.pos, p.restOfLine()
		if len(bytes.TrimLeft(line, emptyRowBytes)) == 0 {
			p.skipLine()
			continue
		}
		if p.rows == 0 {
			p.separator = p.separatorOf(line)
			if sized, err := p.looksSized(line); sized || err != nil {
				return err
			}
		}
		if labelled {
			if err := p.label(); err != nil {
				return err
			}
		}
		n, err := p.tableRow()
		if err == nil {
			err = p.endRow(start, n)
		}
		if err != nil {
			return err
		}
	}
	if rows, cols := p.cells.size(0), p.cells.size(1); p.mayBeSized() && p.cols >= 2 && rows > 0 && cols > 0 &&
		int64(rows)*int64(cols) == int64(p.cells.n-2) {
		return p.errorf(p.rowStarts[0], "%d and %d may be sizes or entries: pass --from flint or --from table", rows, cols)
	}
	return nil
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
		if c := p.peek(); c == p.separator {
			return 0, p.errorf(p.pos, "entry %d of row %d is empty", n+1, p.rows+1)
		}
		if err := p.entry(); err != nil {
			return 0, err
		}
		n++
		if p.peek() == p.separator && isDigit(p.byteAt(p.pos+1)) { // the usual case
			p.pos++
			continue
		}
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
	} else if !ahead.atEnd() && ahead.peek() != '\n' && !isComment(ahead.text[ahead.pos:]) {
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
