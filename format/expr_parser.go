package format

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rooster-math/rooster/internal/par"
)

// Position is a place in a text, counted as in a [SyntaxError].
type Position struct{ Line, Column int }

// parser is what the readers of polynomials, numbers and expressions share.
type parser struct {
	scanner
	expander
	noun  string // what is being read, for messages
	exact bool   // a decimal is the fraction that it spells
	padic bool   // O is a function
	notes []string

	// forecast, if set, tells with a new parser whether the text is beyond a limit.
	forecast func(*parser) error

	poly       grammar[polySum] // of polynomials, and so of exponents
	list       *numberList      // set where space can end an expression
	depth      int              // of nested subexpressions
	exponents  int              // how many of those subexpressions are exponents
	scientific map[byte]span    // a number with a signed exponent, by its letter
}

// span is the extent of a piece of the text.
type span struct{ start, end int }

// parse gives read a parser at the start of data, first with the quick budget. If
// that runs out, and the reader has set a forecast that finds nothing beyond the
// limits, it starts again with the full budget.
func parse[T any](ctx context.Context, data []byte, threads int, noun string, read func(*parser) (T, error)) (T, error) {
	var result, none T
	src, err := newSource(data)
	if err != nil {
		return none, err
	}
	err = par.Run(ctx, threads, func(team *par.Team) (err error) {
		fresh := func(budget float64) *parser {
			p := &parser{scanner: scanner{source: src}, expander: expander{team: team, budget: budget}, noun: noun, scientific: map[byte]span{}}
			p.poly = grammar[polySum]{parser: p, algebra: rationals{p}}
			return p
		}
		first := fresh(quickBudget(len(data)))
		if result, err = read(first); first.budget >= 0 || first.forecast == nil {
			return err
		}
		if err := first.forecast(fresh(quickBudget(len(data)))); err != nil {
			return err
		}
		result, err = read(fresh(fullBudget(len(data))))
		return err
	})
	if err != nil {
		return none, err
	}
	return result, nil
}

// forecastFromHere says that expressions start here, in which a name has the given
// size. Without a variable they may form a list.
func (p *parser) forecastFromHere(name size) {
	start, exact := p.pos, p.exact
	p.forecast = func(q *parser) error {
		if q.pos, q.exact = start, exact; name.degree == 0 {
			q.list = &numberList{bracketed: true}
		}
		return newForecast(q, name).run()
	}
}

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
	for p.skipSpace(); p.atName() || p.peek() == ',' || p.peek() == ';'; p.skipSpace() {
		start, line := p.pos, bytes.TrimSpace(p.restOfLine())
		p.skipLine()
		if len(bytes.Trim(line, ",; ")) == 0 {
			continue
		}
		if line[0] == ',' || line[0] == ';' || !isExpressionTitle(line, p.peekAfterSpace()) && !p.isHeading(line) {
			p.pos = start
			return
		}
		p.note("skipped the line " + excerpt(line))
	}
}

// isExpressionTitle reports whether a line cannot be the start of an expression
// that goes on with the byte next.
func isExpressionTitle(line []byte, next byte) bool {
	if next == 0 || bytes.ContainsAny(line, "^*+=([{") {
		return next != 0 && len(line) == 5 && bytes.HasPrefix(line, []byte("sep="))
	}
	if slices.Contains([]string{"nan", "inf", "infinity", "pi"}, string(bytes.ToLower(line))) {
		return false
	}
	words := bytes.FieldsFunc(line, func(r rune) bool { return !startsName(r) && !unicode.IsDigit(r) })
	words = slices.DeleteFunc(words, func(w []byte) bool { return isDigit(w[0]) })
	letters := 2 // that some word must have
	if bytes.ContainsAny(line, "-/") {
		letters = 4
	}
	switch words = slices.CompactFunc(words, bytes.Equal); {
	case !slices.ContainsFunc(words, func(w []byte) bool { return utf8.RuneCount(w) >= letters }):
		return false
	case len(words) > 1 && !bytes.HasPrefix(line, []byte("sage:")) || bytes.HasSuffix(line, []byte(":")):
		return true
	}
	return len(line) == len(words[0]) && strings.IndexByte("+-*/^=:", next) < 0
}

// isHeading reports whether a line names the cells of the numbers that come next.
func (p *parser) isHeading(line []byte) bool {
	cells := bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t", r) })
	if c := p.peek(); !isDigit(c) && c != '-' && c != '.' && c != '"' || len(cells) == 1 && p.noun != "list" {
		return false
	}
	return !slices.ContainsFunc(cells, func(cell []byte) bool {
		r, _ := utf8.DecodeRune(bytes.TrimSpace(cell))
		return !startsName(r) || bytes.ContainsAny(cell, "^*+-/=([{") || len(cells) == 1 && len(cell) == 1 && strings.ContainsRune("Iijw", r)
	})
}

// quoted calls read, between quotes or LaTeX's delimiters if they come next.
func quoted[V any](p *parser, read func() (V, error)) (V, error) {
	start := p.pos
	for _, pair := range [...][2]string{{"$$", "$$"}, {"$", "$"}, {`\(`, `\)`}, {`\[`, `\]`}, {`"`, `"`}, {"'", "'"}} {
		if p.peek() == pair[0][0] && !p.at("$.") && p.acceptText(pair[0]) {
			value, err := read()
			if err == nil {
				err = p.closing(start, pair[0], pair[1])
			}
			return value, err
		}
	}
	return read()
}

// end makes sure that nothing but wrapping follows what began at offset start.
func (p *parser) end(start int) error {
	if p.acceptAfterSpace(';'); p.peekAfterSpace() == 0 {
		return nil
	}
	before := bytes.TrimRight(p.text[start:p.pos], " \t")
	switch c := p.peek(); {
	case len(bytes.Trim(p.text[p.pos:], ",; \t\r\n")) == 0: // a spreadsheet's empty cells
		return nil
	case bytes.HasSuffix(before, []byte("\n")) || bytes.HasSuffix(before, []byte(";")):
		return p.errorf(p.pos, "more text follows the %s: pass --batch for one %[1]s a line, or --skip-rows to pass over a title", p.noun)
	case c == ')' || c == ']' || c == '}':
		return p.errorf(p.pos, "this %c closes nothing", c)
	case c == ',' && isDigit(p.byteAt(p.pos-1)) && isDigit(p.byteAt(p.pos+1)):
		return p.errorf(p.pos, "a comma inside a number may mark thousands or decimals: write it without, or with a decimal point")
	}
	return p.expected("an operator or the end of the " + p.noun)
}

// noteLines tells the user if the text from offset start on was read as one
// expression over several lines.
func (p *parser) noteLines(start int) {
	if lines := lineBreaks(bytes.TrimSpace(p.text[start:p.pos])); lines > 0 {
		p.note(fmt.Sprintf("read %d lines as one %s; --batch takes one a line", lines+1, p.noun))
	}
}

// refuseRaisedExponents recognises exponents that stand on a line of their own,
// each just right of a letter on the line below.
func (p *parser) refuseRaisedExponents() error {
	from := bytes.LastIndexByte(p.text[:p.pos], '\n') + 1
	above, rest, _ := bytes.Cut(p.text[from:], []byte("\n"))
	below, _, _ := bytes.Cut(rest, []byte("\n"))
	if len(below) == 0 || len(bytes.Trim(above, "0123456789 \r")) > 0 {
		return nil
	}
	column := p.pos - from
	for ; column > 1 && len(below) > 0; column-- {
		_, size := utf8.DecodeRune(below)
		below = below[size:]
	}
	if r, _ := utf8.DecodeRune(below); column == 1 && (startsName(r) || r == ')') {
		return p.errorf(p.pos, "exponents are printed on a line of their own: give the one-line form, such as x^2 - 2")
	}
	return nil
}

func (p *parser) at(text string) bool { return bytes.HasPrefix(p.text[p.pos:], []byte(text)) }

func (p *parser) acceptAfterSpace(c byte) bool {
	p.skipSpace()
	return p.accept(c)
}

// note records a reading that was chosen. Only the first few are kept.
func (p *parser) note(text string) {
	const maxNotes = 10
	if len(p.notes) < maxNotes && !slices.Contains(p.notes, text) {
		p.notes = append(p.notes, text)
	}
}

// fault is the cause of a [SyntaxError] that has no place yet.
type fault string

func (e fault) Error() string { return string(e) }

// placed gives a fault or an overLimit its place in the text.
func (p *parser) placed(offset int, err error) error {
	if err == nil {
		return nil
	}
	switch cause := err.(type) { //nolint:errorlint // neither is ever wrapped
	case fault:
		return p.errorf(offset, "%s", string(cause))
	case overLimit:
		return p.tooLargef(offset, "%s", string(cause))
	}
	return err
}

func (p *parser) place(offset int) Position {
	line, column := p.position(offset)
	return Position{line, column}
}

// placeAfter is place for an offset that follows another, whose place is known.
// It costs only the distance between the two.
func (p *parser) placeAfter(known Position, from, offset int) Position {
	between := p.original[p.originalOffset(from):p.originalOffset(offset)]
	if lines := lineBreaks(between); lines > 0 {
		return Position{known.Line + lines, 1 + utf8.RuneCount(between[bytes.LastIndexAny(between, "\r\n")+1:])}
	}
	return Position{known.Line, known.Column + utf8.RuneCount(between)}
}
