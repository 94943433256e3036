package format

import (
	"bytes"
	"strings"
)

// The tables that the writers print as CSV may have been through a spreadsheet,
// which changes separators, quotes and case, and adds empty cells.

// tableHeader returns the cells of the line that comes next, if it starts with
// the given comma-separated headings. It consumes nothing.
func (p *parser) tableHeader(headings string) (cells []span, ok bool) {
	const padding = " \r\""
	known := strings.Split(strings.TrimSuffix(headings, ","), ",")
	line := bytes.TrimRight(p.restOfLine(), padding+",;\t")
	for from := 0; from <= len(line); {
		n := bytes.IndexAny(line[from:], ",;\t")
		if n < 0 {
			n = len(line) - from
		}
		rest := bytes.TrimLeft(line[from:from+n], padding)
		start, cell := p.pos+from+n-len(rest), bytes.TrimRight(rest, padding)
		if i := len(cells); i < len(known) && !bytes.EqualFold(cell, []byte(known[i])) {
			return nil, false
		}
		cells, from = append(cells, span{start, start + len(cell)}), from+n+1
		if len(cell) == 0 {
			break // the caller refuses it
		}
	}
	return cells, len(cells) >= max(2, len(known))
}

func (p *parser) atTable(headings string) bool {
	if p.peek() != '"' && p.peek()|0x20 != headings[0] {
		return false
	}
	_, ok := p.tableHeader(headings)
	return ok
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
