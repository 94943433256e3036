package format

import (
	"bytes"
	"slices"
	"strings"
)

// The tables that the writers print as CSV may have been through a spreadsheet,
// which changes separators, quotes and case, moves columns, and adds empty cells.

// tableHeader returns the cells of the line that comes next. It consumes nothing.
func (p *parser) tableHeader() (cells []span) {
	const padding = " \r\""
	line := bytes.TrimRight(p.restOfLine(), padding+",;\t")
	for from := 0; from <= len(line); {
		n := bytes.IndexAny(line[from:], ",;\t")
		if n < 0 {
			n = len(line) - from
		}
		rest := bytes.TrimLeft(line[from:from+n], padding)
		start, cell := p.pos+from+n-len(rest), bytes.TrimRight(rest, padding)
		cells, from = append(cells, span{start, start + len(cell)}), from+n+1
	}
	return cells
}

// column returns the index of the first cell with the given heading, or −1.
func (p *parser) column(header []span, heading string) int {
	return slices.IndexFunc(header, func(cell span) bool { return bytes.EqualFold(p.text[cell.start:cell.end], []byte(heading)) })
}

// atTable reports whether a header comes next that has the given comma-separated
// headings, in any order, and two cells or more.
func (p *parser) atTable(headings string) bool {
	const longest = 256 // of a first heading, so that a long expression is not scanned
	if !p.atName() && p.peek() != '"' || !bytes.ContainsAny(p.text[p.pos:min(p.pos+longest, len(p.text))], ",;\t") {
		return false
	}
	header := p.tableHeader()
	for heading := range strings.SplitSeq(strings.TrimSuffix(headings, ","), ",") {
		if p.column(header, heading) < 0 {
			return false
		}
	}
	return len(header) > 1
}

// tableRows passes over the rest of the header, and calls row for each of the one
// or more lines of numbers below it, with the line's offset.
func (p *parser) tableRows(width int, row func(cells []monomial, at int) error) error {
	p.skipLine()
	if p.skipEmptyRows(); p.atEnd() {
		return p.expected("a row below the header")
	}
	for ; !p.atEnd(); p.skipEmptyRows() {
		at, text := p.pos, p.text
		p.text = text[:at+len(p.restOfLine())]
		cells, err := p.coefficients(0)
		if p.text = text; err != nil {
			return err
		}
		if len(cells) != width {
			return p.errorf(at, "this row has %s where the header has %d", count(len(cells), "cell", "cells"), width)
		}
		if err := row(cells, at); err != nil {
			return p.placed(at, err)
		}
	}
	return nil
}
