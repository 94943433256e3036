package format

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// skipPreamble passes over rows, titles and prompts. It returns the name that the
// text is assigned to, as in "f = …", if that could be one side of an equation.
func (p *parser) skipPreamble(rows int, example string) (label span, err error) {
	p.skipLines(rows)
	p.skipTitles()
	from := p.pos
	if p.skipPrompts(); p.atEnd() {
		return label, p.errorf(p.pos, "the input is empty: expected %s", example)
	}
	if before, ok := bytes.CutSuffix(bytes.TrimRight(p.text[from:p.pos], " \t\r\n"), []byte("=")); ok {
		before = bytes.TrimRight(before, " \t")
		name := before[len(bytes.TrimRightFunc(before, func(r rune) bool { return startsName(r) || r == '_' || unicode.IsDigit(r) })):]
		if len(name) > 0 && !isDigit(name[0]) {
			label = span{from + len(before) - len(name), from + len(before)}
		}
	}
	return label, nil
}

// refuseEquation reports "x = …" where x is one of the names on the right.
func (p *parser) refuseEquation(label span, names ...string) error {
	if name := string(p.text[label.start:label.end]); name != "" && slices.Contains(names, name) {
		return p.errorf(label.start, "this is an equation in %s: move every term to one side", name)
	}
	return nil
}

// skipTitles passes over space, and over lines of words above the input.
func (p *parser) skipTitles() {
	for p.skipEmptyRows(); p.atName() || p.peek() == '"' && isLetter(p.byteAt(p.pos+1)); {
		if p.atTable(productHeader) || p.atTable(termsHeader) {
			return
		}
		start, line := p.pos, bytes.Trim(p.restOfLine(), "\" \t\r")
		p.skipLine()
		if p.skipEmptyRows(); !p.isTitle(line) {
			p.pos = start
			return
		}
		p.note("skipped the line " + excerpt(line))
	}
}

// isTitle reports whether a line cannot be the start of what goes on here.
func (p *parser) isTitle(line []byte) bool {
	next := p.peek()
	if next == 0 || bytes.ContainsAny(line, "^*+=([{") {
		return next != 0 && len(line) == 5 && bytes.HasPrefix(line, []byte("sep="))
	}
	if line = bytes.TrimRight(line, `,;"`); p.noun == listNoun && isNumberLike(line) {
		return false
	}
	words := bytes.FieldsFunc(line, func(r rune) bool { return !startsName(r) && !unicode.IsDigit(r) })
	words = slices.DeleteFunc(words, func(w []byte) bool { return isDigit(w[0]) })
	letters := 2 // that some word must have
	if bytes.ContainsAny(line, "-/") {
		letters = 4
	} else if (isDigit(next) || strings.IndexByte(`-."`, next) >= 0) && p.isHeading(line) {
		return true
	}
	switch words = slices.CompactFunc(words, bytes.Equal); {
	case !slices.ContainsFunc(words, func(w []byte) bool { return utf8.RuneCount(w) >= letters }):
		return false
	case len(words) > 1 && !bytes.HasPrefix(line, []byte("sage:")) || bytes.HasSuffix(line, []byte(":")):
		return true
	}
	return len(line) == len(words[0]) && strings.IndexByte("+-*/^=:", next) < 0
}

// isHeading reports whether a line names the cells of a row, or the one column of a list.
func (p *parser) isHeading(line []byte) bool {
	cells := bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t", r) })
	return (len(cells) > 1 || p.noun == listNoun) && !slices.ContainsFunc(cells, func(cell []byte) bool {
		r, _ := utf8.DecodeRune(bytes.Trim(cell, `" `))
		return !startsName(r)
	})
}

// isNumberLike reports whether a line is rather an entry of a list, good or bad,
// than its title.
func isNumberLike(line []byte) bool {
	for i := 1; i+1 < len(line); i++ {
		if line[i] == '.' && isDigit(line[i-1]) && isDigit(line[i+1]) {
			return true
		}
	}
	return slices.Contains(strings.Fields("nan na inf infinity pi phi e i j w"), string(bytes.ToLower(line)))
}

// refuseRaisedExponents recognises exponents that stand on a line of their own.
// Each is just right of a letter on the line below, unless the paste has lost its
// indentation; then it is the only sign of any power.
func (p *parser) refuseRaisedExponents() error {
	from := bytes.LastIndexByte(p.text[:p.pos], '\n') + 1
	above, rest, _ := bytes.Cut(p.text[from:], []byte("\n"))
	below, _, _ := bytes.Cut(rest, []byte("\n"))
	if len(below) == 0 || len(bytes.Trim(above, "0123456789 \t\r")) > 0 {
		return nil
	}
	below, _, _ = bytes.Cut(below, []byte("#"))
	shifted := bytes.ContainsFunc(below, func(r rune) bool { return startsName(r) && r|0x20 != 'e' }) &&
		!bytes.ContainsAny(rest, "^²³") && !bytes.Contains(rest, []byte("**"))
	column := p.pos - from
	for ; column > 1 && len(below) > 0; column-- {
		_, size := utf8.DecodeRune(below)
		below = below[size:]
	}
	if r, _ := utf8.DecodeRune(below); shifted || column == 1 && (startsName(r) || r == ')') {
		return p.errorf(p.pos, "exponents are printed on a line of their own: give the one-line form, such as x^2 - 2")
	}
	return nil
}
