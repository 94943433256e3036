package format

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"math/big"
	"strings"

	"github.com/rooster-math/rooster/cfrac"
	"github.com/rooster-math/rooster/internal/bigint"
)

// ExpansionInput is a continued fraction as it was read.
type ExpansionInput struct {
	Expansion *cfrac.Expansion
	Notes     []string // for the user: lines skipped and readings chosen
}

// ParseExpansion reads a continued fraction: a list of integers, in any brackets
// or none, whose first separator may be a semicolon.
//
//	[3; 7, 15, ...]                   trailing dots mark it as truncated
//	[1; (1, 2)]  or  {1, {1, 2}}      a last, inner list is the period
//	[[1], [1, 2]]                     and so is the second of two
//	{"terms":["1"],"period":["2"]}    "truncated" is read too
//
// Terms without brackets may also be in any form that [ParseVector] reads. It
// does not check that they can occur in an expansion. Malformed text gives a
// [SyntaxError].
func ParseExpansion(ctx context.Context, data []byte, opts *ReadOptions) (*ExpansionInput, error) {
	src, err := newSource(data)
	if err != nil {
		return nil, err
	}
	p := expansionParser{scanner: scanner{source: src}}
	if opts != nil {
		p.skipLines(opts.SkipRows)
	}
	p.skipPrompts()
	bare := closerOf(p.peek()) == 0
	if err = p.whole(); err == nil {
		return &ExpansionInput{Expansion: &p.e}, nil
	} else if !bare {
		return nil, err
	}
	in, tableErr := ParseVector(ctx, data, opts)
	if tableErr != nil || len(in.Vector) == 0 {
		return nil, cmp.Or(ctx.Err(), err)
	}
	terms := make([]*big.Int, len(in.Vector))
	for i, x := range in.Vector {
		if terms[i] = x.Num(); !x.IsInt() {
			return nil, err
		}
	}
	return &ExpansionInput{&cfrac.Expansion{Terms: terms}, in.Notes}, nil
}

type expansionParser struct {
	scanner
	e cfrac.Expansion
}

// whole reads the rest of the input.
func (p *expansionParser) whole() (err error) {
	start := p.pos
	closer := closerOf(p.peek())
	if closer != 0 {
		p.pos++
	}
	if closer == '}' && p.peekAfterSpace() == '"' {
		err = p.object(start)
	} else {
		err = p.list(closer)
	}
	if err != nil {
		return err
	}
	p.accept('~')
	p.accept(';')
	switch p.skipSpace(); {
	case !p.atEnd():
		return p.errorf(p.pos, "leftover text after the expansion: %s", p.found(p.pos))
	case len(p.e.Terms) == 0 && len(p.e.Period) == 0 && !p.e.Truncated:
		return p.errorf(start, "expected the terms of a continued fraction, such as [4; -2, -12, 4]")
	}
	return nil
}

// list reads up to and including closer, which is 0 without brackets.
func (p *expansionParser) list(closer byte) (err error) {
	if start := p.pos; closerOf(p.peekAfterSpace()) == 0 {
		p.e.Terms, err = p.integers()
	} else if p.e.Terms, err = p.group(); err == nil {
		p.skipSpace()
		if p.accept(','); closerOf(p.peekAfterSpace()) == 0 {
			return p.errorf(start, "a lone inner list may be the terms or the period: drop its brackets, or put the first term before it")
		}
	}
	if err == nil && closerOf(p.peek()) != 0 {
		p.e.Period, err = p.group()
	} else if p.acceptText("...") || p.acceptText("…") {
		p.e.Truncated = true
	}
	if err != nil {
		return err
	}
	return p.closeWith(closer)
}

func (p *expansionParser) closeWith(closer byte) error {
	if p.skipSpace(); closer != 0 && !p.accept(closer) {
		return p.expected("the closing " + string(closer))
	}
	return nil
}

// group reads a list in the brackets that start here.
func (p *expansionParser) group() ([]*big.Int, error) {
	closer := closerOf(p.peek())
	p.pos++
	terms, err := p.integers()
	if err != nil {
		return nil, err
	}
	return terms, p.closeWith(closer)
}

// integers reads terms, each with its separator, up to a bracket or dots.
func (p *expansionParser) integers() ([]*big.Int, error) {
	var terms []*big.Int
	more := func() bool {
		c := p.peekAfterSpace()
		return !p.atEnd() && !strings.ContainsRune("[](){};", rune(c)) && !p.atDots()
	}
	var commas, spaces bool
	for more() {
		a, err := p.term()
		if err != nil {
			return nil, err
		}
		terms = append(terms, a)
		at := p.pos
		if p.skipSpace(); len(terms) == 1 && p.accept(';') {
			continue
		}
		comma := p.accept(',')
		if !more() {
			break
		}
		if commas, spaces = commas || comma, spaces || !comma; commas && spaces {
			return nil, p.errorf(at, "terms are separated by both spaces and commas: use one separator throughout")
		}
	}
	return terms, nil
}

func (p *expansionParser) atDots() bool {
	rest := p.text[p.pos:]
	return bytes.HasPrefix(rest, []byte("...")) || bytes.HasPrefix(rest, []byte("…"))
}

// term reads an integer, which may be in double quotes.
func (p *expansionParser) term() (*big.Int, error) {
	start, quoted := p.pos, p.accept('"')
	negative := p.accept('-')
	if !negative {
		p.accept('+')
	}
	a, ok := bigint.Parse(nil, p.digits())
	if !ok || quoted && !p.accept('"') || !endsEntry(p.peek()) {
		p.pos = start
		return nil, p.expected("an integer")
	} else if negative {
		a.Neg(a)
	}
	return a, nil
}

// object reads the JSON object that starts at the given offset.
func (p *expansionParser) object(start int) error {
	var fields struct {
		Terms, Period []json.Number
		Truncated     bool
	}
	if err := json.Unmarshal(p.text[start:], &fields); err != nil {
		return p.errorf(start, `expected a JSON object with integers under "terms" and "period": %v`, err)
	}
	p.pos, p.e.Truncated = len(p.text), fields.Truncated
	for i, list := range [...]*[]*big.Int{&p.e.Terms, &p.e.Period} {
		for _, text := range [...][]json.Number{fields.Terms, fields.Period}[i] {
			digits, negative := bytes.CutPrefix([]byte(text), []byte("-"))
			a, ok := bigint.Parse(nil, digits)
			if !ok {
				return p.errorf(start, "the term %s is no integer", excerpt([]byte(text)))
			} else if negative {
				a.Neg(a)
			}
			*list = append(*list, a)
		}
	}
	return nil
}
