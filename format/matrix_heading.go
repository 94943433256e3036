package format

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"unicode"

	"github.com/rooster-math/rooster/internal/pasted"
)

// header is what stands above a matrix.
type header struct {
	text       []byte // of the last heading, or nil
	labelled   bool   // its first cell is empty, which marks a column of labels
	pariPrompt bool
	empty      bool // the comment for an empty table follows, and has been read
}

// headings passes over prompts, titles and a header, and notes the lines it skipped.
func (p *matrixParser) headings() (h header, err error) {
	first, last := -1, -1
	for !h.labelled {
		p.cells.team.Check()
		if h.empty = p.emptyTable(); h.empty {
			break
		}
		p.skipEmptyRows()
		h.pariPrompt = h.pariPrompt || p.peek() == '%' && isDigit(p.byteAt(p.pos+1))
		if p.skipPrompts(); p.atEnd() || p.atExpression() {
			break
		}
		line := bytes.TrimSpace(p.restOfLine())
		if pasted.IsEmptyRow(line) {
			p.skipLine()
			continue
		}
		heading := p.isHeading(line)
		if !heading && !isIndex(line) {
			break
		}
		labelled := p.firstCellEmpty(line)
		if !heading && !labelled {
			break
		}
		if h.text, h.labelled, last = line, labelled, p.pos; first < 0 {
			first = p.pos
		}
		p.skipLine()
	}
	if first < 0 {
		return h, nil
	}
	ahead := p.scanner
	if ahead.skipEmptyRows(); ahead.atEnd() && !h.empty {
		p.pos = first
		return h, p.expected("a " + p.subject())
	}
	lines := p.lines([]int{first, last})
	note := fmt.Sprintf("skipped line %d as a heading", lines[0])
	if last > first {
		note = fmt.Sprintf("skipped lines %d to %d as headings", lines[0], lines[1])
	}
	if h.labelled {
		note += ", and the first column as labels"
	}
	p.note(note)
	return h, nil
}

// firstCellEmpty reports whether the line that comes next, given trimmed, starts
// with an empty cell. Blanks make one only if the line below has a cell more.
func (p *matrixParser) firstCellEmpty(line []byte) bool {
	if c := bytes.TrimPrefix(line, []byte(`""`))[0]; c == ',' || c == ';' || c == '\t' {
		return true
	}
	below := p.lineBelow()
	row := bytes.TrimSpace(below.restOfLine())
	if p.leadingTabs() == 0 {
		return !below.atExpression() && headsColumns(line, row, len(p.indentation())-len(below.indentation()))
	}
	tab := []byte("\t")
	return p.opts.From != Table && p.leadingTabs() == 1 && below.leadingTabs() == 0 && bytes.Count(row, tab) == bytes.Count(line, tab)+1
}

// headsColumns reports whether the words of line, which starts shift bytes further
// right, end where those of row do but for its first, as pandas and R print them.
func headsColumns(line, row []byte, shift int) bool {
	label := bytes.IndexByte(row, ' ')
	if label < 0 || shift <= label || shift+len(line) != len(row) {
		return false
	}
	endsWord := func(text []byte, i int) bool {
		return i >= 0 && text[i] != ' ' && (i+1 == len(text) || text[i+1] == ' ')
	}
	for i := label; i < len(row); i++ {
		if endsWord(row, i) != endsWord(line, i-shift) {
			return false
		}
	}
	return true
}

// cellsOf returns the pieces of line between its separators.
func cellsOf(line []byte) iter.Seq[[]byte] {
	return bytes.FieldsFuncSeq(line, func(r rune) bool { return r == ',' || r == ';' || r == '|' || r == '\t' })
}

// countCells counts the cells of line that are not blank.
func countCells(line []byte) (n int) {
	for cell := range cellsOf(line) {
		if len(bytes.TrimSpace(cell)) > 0 {
			n++
		}
	}
	return n
}

// isIndex reports whether line counts 0, 1, 2, …, as pandas names columns.
func isIndex(line []byte) bool {
	for n := 0; ; n++ {
		if line = bytes.TrimLeft(line, pasted.Delimiters); len(line) == 0 {
			return true
		}
		end := digitsEnd(line, 0)
		if string(line[:end]) != strconv.Itoa(n) {
			return false
		}
		line = line[end:]
	}
}

// isHeading reports whether line is a title or header rather than a row with a
// fault. It is if no cell looks like a value, or if it is a phrase: one that
// starts with a word and has more words than numbers, or as many, like "Table 1",
// and not the shape of the row below.
func (p *matrixParser) isHeading(line []byte) bool {
	if isValue(line) || bytes.HasPrefix(line, []byte("/*")) ||
		bytes.ContainsAny(line, "[{(<⎡⎛") && bytes.ContainsAny(line, "]}>⎤⎞") && bytes.ContainsAny(line, "0123456789") {
		return false
	}
	cells := 0
	for cell := range cellsOf(line) {
		if cells++; isValue(cell) {
			return false
		}
	}
	words, numbers := countWords(line)
	if cells > 1 || words != 2*numbers {
		return cells > 1 || words > 2*numbers
	}
	below := p.lineBelow()
	row := below.restOfLine()
	entries, _ := countWords(row)
	return below.atExpression() || countCells(row) > 1 && bytes.IndexByte(row, '\t') < 0 || entries > words
}

// countWords counts the words of line, and those of them that are values.
func countWords(line []byte) (words, values int) {
	for word := range bytes.FieldsSeq(line) {
		if words++; isValue(word) {
			values++
		}
	}
	return words, values
}

// lineBelow returns a parser that stands at the next line that is not empty.
func (p *matrixParser) lineBelow() *matrixParser {
	below := &matrixParser{scanner: p.scanner}
	below.skipLine()
	below.skipEmptyRows()
	return below
}

// isValue reports whether cell starts like a number, in any script and after any
// signs, or marks a missing one.
func isValue(cell []byte) bool {
	rest := bytes.TrimLeftFunc(cell, func(r rune) bool { return r != '#' && !unicode.IsLetter(r) && !unicode.IsNumber(r) })
	if len(rest) == 0 {
		return bytes.Contains(cell, []byte("...")) || bytes.Contains(cell, []byte("…"))
	}
	if rest[0] == '#' || bytes.IndexFunc(rest[:min(len(rest), 4)], unicode.IsNumber) == 0 {
		return true
	}
	word := bytes.TrimRight(rest, " \"'")
	if name, _, call := bytes.Cut(word, []byte("(")); call {
		return isNumberType(string(name))
	}
	return slices.ContainsFunc([]string{"nan", "inf", "na", "n/a", "null", "none"}, func(missing string) bool {
		return bytes.EqualFold(word, []byte(missing))
	})
}
