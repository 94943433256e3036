package format

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rooster-math/rooster/zpoly"
)

// PolynomialOptions adjusts [ParsePolynomial]. A nil pointer or zero field means
// the default.
type PolynomialOptions struct {
	// From settles what a row of bare numbers means: [FLINT] for a length and
	// then the coefficients, [Table] or [CSV] for coefficients alone.
	From         Style
	SkipRows     int  // lines to ignore at the top
	LeadingFirst bool // a list starts with the leading coefficient, not the constant
	Exact        bool // a decimal such as 0.5 is the fraction that it spells
	Threads      int  // default: all cores
}

// Polynomial is a polynomial over the rationals, as it was written.
type Polynomial struct {
	Numerator   zpoly.Poly
	Denominator *big.Int // positive, and coprime to the content of Numerator
	Variable    string   // "" if the text names none
	Modulus     *big.Int // nil unless the text names one; nothing is reduced by it
	Notes       []string // for the user: readings chosen

	// Where the polynomial and its modulus, if any, start in the text. A caller
	// that refuses their values can say where they stand.
	Start, ModulusStart Position
}

// ParsePolynomial reads one polynomial in one variable, written as
//
//   - an expression with + - * / ^ ** ( ), implied multiplication and rational
//     numbers, as PARI/GP, Sage, SymPy, Mathematica, Magma, Maple or LaTeX print it;
//   - a list of coefficients in brackets, constant first, as NTL prints it;
//   - FLINT's length, modulus if any, two spaces and coefficients;
//   - a factorisation as [AppendProduct] or the rooster command prints it.
//
// Malformed or ambiguous text gives a [SyntaxError]. The result does not refer
// to data, which is left unchanged.
func ParsePolynomial(ctx context.Context, data []byte, opts *PolynomialOptions) (*Polynomial, error) {
	opts = cmp.Or(opts, &PolynomialOptions{})
	if !opts.From.valid() {
		return nil, fmt.Errorf("%w: cannot read %v", ErrStyle, opts.From)
	}
	return parse(ctx, data, opts.Threads, "polynomial", func(shared *parser) (*Polynomial, error) {
		p := &polyParser{parser: shared, opts: opts, result: &Polynomial{}}
		p.exact, p.poly.algebra = opts.Exact, polynomials{rationals{shared}, p}
		p.poly.shortcut = p.plainTerms
		return p.result, p.document()
	})
}

type polyParser struct {
	*parser
	opts          *PolynomialOptions
	result        *Polynomial
	listed        bool // the text is a list of coefficients
	declared      bool // the text says which name is the variable
	variableStart int
}

func (p *polyParser) document() error {
	label, err := p.skipPreamble(p.opts.SkipRows, "a polynomial such as x^2 - 2")
	if err != nil {
		return err
	}
	p.skipDefinition()
	start := p.pos
	p.result.Start = p.place(start)
	p.forecastFromHere(variableSize)
	value, err := p.body()
	name := p.result.Variable
	if name == "" && !p.listed && err == nil {
		name = "e" // of which 20e-1 may be the only use
	}
	if err = cmp.Or(p.refuseAmbiguousNumbers(name), err); err != nil {
		return err
	}
	if !p.listed {
		p.noteLines(start)
	}
	whole := p.text[start:p.pos]
	if err := cmp.Or(p.end(start), p.refuseEquation(label, p.result.Variable), p.checkVariable(whole)); err != nil {
		return err
	}
	if p.opts.LeadingFirst && !p.listed {
		p.note("this is not a list of coefficients, so --leading-first does not apply")
	}
	p.result.Notes = p.notes
	return p.finish(value, start)
}

// checkVariable doubts a variable of several characters that the text does not
// declare: xy is rather a product, x2 a power that lost its place on the way from a
// web page, and a lone word the name of a missing file.
func (p *polyParser) checkVariable(whole []byte) error {
	name := p.result.Variable
	stem, _, _ := strings.Cut(name, "_")
	if p.declared || utf8.RuneCountInString(stem) <= 1 || slices.Contains(greekLetters, stem) {
		return nil
	}
	letters := slices.Sorted(slices.Values([]rune(name)))
	switch {
	case len(slices.Compact(letters)) == len(letters) && letters[len(letters)-1]-letters[0] <= 3:
		return p.errorf(p.variableStart, "%s may be one variable or a product of several: only one is allowed, so give it one letter", excerpt([]byte(name)))
	case string(bytes.TrimSpace(whole)) == name:
		return p.errorf(p.variableStart, "expected a polynomial, found the word %s", excerpt([]byte(name)))
	}
	p.note("took " + excerpt([]byte(name)) + " for the name of the variable")
	return nil
}

// skipDefinition passes over the start of f(x) = … or f[x_] := ….
func (p *polyParser) skipDefinition() {
	start := p.pos
	if p.name() != "" && (p.accept('(') || p.accept('[')) && p.identifier() != "" && (p.accept(')') || p.accept(']')) {
		if p.skipBlanks(); p.acceptText(":=") || p.accept('=') && p.peek() != '=' {
			if p.skipSpace(); string(bytes.Trim(p.text[p.pos:], " \t\r\n;")) != "0" {
				return
			}
		}
	}
	p.pos = start
}

func (p *polyParser) body() (polySum, error) {
	if err := p.refuseRaisedExponents(); err != nil {
		return polySum{}, err
	}
	switch {
	case p.atTable(productHeader):
		p.listed = true
		return p.productTable()
	case p.atObject():
		p.listed = true
		return p.productObject()
	case p.opts.From == FLINT || p.opts.From == Table || p.opts.From == CSV || p.atBareNumbers() || p.atRow():
		return p.bareList()
	case p.atList():
		return p.wholeList()
	}
	return quoted(p.parser, func() (polySum, error) {
		value, err := p.poly.sum()
		end := p.pos
		if err != nil || !p.acceptAfterSpace('=') {
			p.pos = end
			return value, err
		}
		p.accept('=')
		if at := p.pos; !p.acceptAfterSpace('0') || isDigit(p.peek()) {
			return value, p.errorf(at, "the right side of an equation must be 0: move every term to the left")
		}
		return value, nil
	})
}

// finish stores the value, in lowest terms.
func (p *polyParser) finish(value polySum, start int) error {
	c, err := p.collect(value)
	if err != nil {
		return p.placed(start, err)
	}
	common := c.den
	for i := 0; i < len(c.terms) && common.Cmp(bigOne) != 0; i++ {
		if common, err = p.gcd(common, c.terms[i].num); err != nil {
			return p.placed(start, err)
		}
	}
	for i := 0; i < len(c.terms) && common.Cmp(bigOne) != 0; i++ {
		p.team.Check()
		c.terms[i].num = p.quo(c.terms[i].num, common)
	}
	if len(c.terms) > 0 {
		p.result.Numerator = zpoly.Poly(c.dense(0).Clone())
	}
	p.result.Denominator = new(big.Int).Set(p.quo(c.den, common))
	return nil
}

// setModulus records the modulus that the text names at the given offset.
func (p *polyParser) setModulus(offset int, m *big.Int) error {
	if old := p.result.Modulus; old == nil {
		p.result.Modulus, p.result.ModulusStart = new(big.Int).Set(m), p.place(offset)
	} else if old.Cmp(m) != 0 {
		return p.errorf(offset, "this modulus differs from the one before it")
	}
	return nil
}
