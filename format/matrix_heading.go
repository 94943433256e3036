package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// emptyRowBytes are all that a spreadsheet writes for a row with no values.
const emptyRowBytes = " \t\r,;|\""

// header is the last heading above a matrix.
type header struct {
	text     []byte
	labelled bool // its first cell is empty, which marks a column of labels
}

// headings passes over prompts, titles and a header, and notes the lines it skipped.
func (p *matrixParser) headings() (h header, err error) {
	var skipped []int
	for !h.labelled {
		p.cells.team.Check()
		if p.skipPrompts(); p.atEnd() || p.atExpression() {
			break
		}
		line := bytes.TrimSpace(p.restOfLine())
		if len(bytes.Trim(line, emptyRowBytes)) == 0 {
			p.skipLine()
			continue
		}
		labelled := p.firstCellEmpty(line)
		if !isHeading(line) && (!labelled || !isIndex(line)) {
			break
		}
		h, skipped = header{line, labelled}, append(skipped, p.pos)
		p.skipLine()
	}
	if len(skipped) == 0 {
		return h, nil
	}
	if ahead := p.scanner; ahead.peekAfterSpace() == 0 {
		p.pos = skipped[0]
		return h, p.expected("a matrix")
	}
	lines := p.lines(skipped)
	note := fmt.Sprintf("skipped line %d as a heading", lines[0])
	if len(lines) > 1 {
		note = fmt.Sprintf("skipped lines %d to %d as headings", lines[0], lines[len(lines)-1])
	}
	if h.labelled {
		note += ", and the first column as labels"
	}
	p.note(note)
	return h, nil
}

// firstCellEmpty reports whether the line that comes next, given trimmed, starts
// with an empty cell. A tab makes one only if the line below has a cell more.
func (p *matrixParser) firstCellEmpty(line []byte) bool {
	if c := bytes.TrimPrefix(line, []byte(`""`))[0]; c == ',' || c == ';' {
		return true
	}
	if p.opts.From == Table || p.leadingTabs() != 1 {
		return false
	}
	below := p.scanner
	below.skipLine()
	tabs := func(line []byte) int { return bytes.Count(bytes.TrimSpace(line), []byte("\t")) }
	return below.peek() != '\t' && tabs(below.restOfLine()) == tabs(line)+1
}

// cellsOf returns the cells of line that are not empty.
func cellsOf(line []byte) [][]byte {
	return bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;|\t", r) })
}

// isIndex reports whether the cells of line are 0, 1, 2, …, as pandas names columns.
func isIndex(line []byte) bool {
	for i, cell := range cellsOf(bytes.TrimPrefix(line, []byte(`""`))) {
		if string(bytes.Trim(cell, ` "`)) != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// isHeading reports whether line is a title or header rather than a row with a
// fault. It is if no cell looks like a value, or if it is a phrase: one that
// starts with a word and has more words than numbers.
func isHeading(line []byte) bool {
	if isValue(line) || bytes.ContainsAny(line, "[{") && bytes.ContainsAny(line, "]}") && bytes.ContainsAny(line, "0123456789") {
		return false
	}
	cells := cellsOf(line)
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
