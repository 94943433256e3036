package format

import (
	"bytes"
	"context"
	"fmt"
	"slices"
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
	maxDepth   int
	exponents  int           // how many of those subexpressions are exponents
	scientific map[byte]span // a number with a signed exponent, by its letter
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
			p := &parser{scanner: scanner{source: src}, expander: expander{team: team, budget: budget}, noun: noun, maxDepth: maxDepth, scientific: map[byte]span{}}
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
	case len(bytes.Trim(p.text[p.pos:], ",;\" \t\r\n")) == 0: // a spreadsheet's empty cells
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
