package format

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// ErrTooLarge reports a well-formed expression, such as 9^9^9^9, whose expansion
// is beyond the limits: a degree of [MaxDegree], and 128 MiB of coefficients.
var ErrTooLarge = errors.New("too large")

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

// Position is a place in a text, counted as in a [SyntaxError].
type Position struct{ Line, Column int }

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
	src, err := newSource(data)
	if err != nil {
		return nil, err
	}
	p := &polyParser{scanner: scanner{source: src}, opts: opts, result: &Polynomial{}}
	err = par.Run(ctx, opts.Threads, func(team *par.Team) error {
		// Whatever is written out in full is within the budget.
		p.expander = expander{team: team, budget: maxWorkWords + 32*float64(len(data))}
		return p.document()
	})
	if err != nil {
		return nil, err
	}
	return p.result, nil
}

type polyParser struct {
	scanner
	expander
	opts   *PolynomialOptions
	result *Polynomial
	listed bool // the text is a list of coefficients

	depth      int               // of nested subexpressions
	exponents  int               // how many of those subexpressions are exponents
	scientific map[string][2]int // the extent of a number with an exponent, by its letter
}

func (p *polyParser) document() error {
	p.skipLines(p.opts.SkipRows)
	p.skipTitles()
	label := p.pos
	p.skipPrompts()
	p.skipDefinition()
	start := p.pos
	if p.atEnd() {
		return p.errorf(p.pos, "the input is empty: expected a polynomial such as x^2 - 2")
	}
	p.result.Start = p.place(start)
	value, err := p.body()
	if err = cmp.Or(p.refuseAmbiguousNumbers(), err); err != nil {
		return err
	}
	end := p.pos
	if p.acceptAfterSpace(';'); p.peekAfterSpace() != 0 {
		return p.leftover(start)
	}
	name := bytes.TrimSpace(bytes.TrimRight(p.text[label:start], ":= \t\r\n"))
	if len(name) > 0 && string(name) == p.result.Variable {
		return p.errorf(label, "this is an equation in %s: move every term to one side", name)
	}
	if p.opts.LeadingFirst && !p.listed {
		p.note("this is not a list of coefficients, so --leading-first does not apply")
	}
	if lines := lineBreaks(bytes.TrimSpace(p.text[start:end])); lines > 0 && !p.listed {
		p.note(fmt.Sprintf("read %d lines as one polynomial; --batch takes one a line", lines+1))
	}
	return p.finish(value, start)
}

// skipTitles passes over space, and over lines of words above the polynomial.
func (p *polyParser) skipTitles() {
	for p.skipSpace(); p.atName() || p.peek() == ',' || p.peek() == ';'; p.skipSpace() {
		start, line := p.pos, bytes.TrimSpace(p.restOfLine())
		p.skipLine()
		if len(bytes.Trim(line, ",; ")) == 0 {
			continue
		}
		if line[0] == ',' || line[0] == ';' || !isPolynomialTitle(line, p.peekAfterSpace()) {
			p.pos = start
			return
		}
		p.note("skipped the line " + excerpt(line))
	}
}

// isPolynomialTitle reports whether a line cannot be the start of a polynomial
// that goes on with the byte next.
func isPolynomialTitle(line []byte, next byte) bool {
	if next == 0 || bytes.ContainsAny(line, "^*+=([{") {
		return next != 0 && len(line) == 5 && bytes.HasPrefix(line, []byte("sep="))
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
	start := p.pos
	if err := p.refuseRaisedExponents(); err != nil {
		return polySum{}, err
	}
	switch {
	case p.at(productHeader):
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
	closer := ""
	for _, pair := range [...][2]string{{"$$", "$$"}, {"$", "$"}, {`\(`, `\)`}, {`\[`, `\]`}, {`"`, `"`}, {"'", "'"}} {
		if closer == "" && p.peek() == pair[0][0] && !p.at("$.") && p.acceptText(pair[0]) {
			closer = pair[1]
		}
	}
	value, err := p.sum()
	if err != nil {
		return value, err
	}
	if p.acceptAfterSpace('=') {
		p.accept('=')
		if at := p.pos; !p.acceptAfterSpace('0') || isDigit(p.peek()) {
			return value, p.errorf(at, "the right side of an equation must be 0: move every term to the left")
		}
	}
	if p.skipSpace(); !p.acceptText(closer) {
		return value, p.errorf(start, "this %s is never closed", closer)
	}
	return value, nil
}

func (p *polyParser) acceptAfterSpace(c byte) bool {
	p.skipSpace()
	return p.accept(c)
}

// leftover explains the text after a polynomial that began at offset start.
func (p *polyParser) leftover(start int) error {
	before := bytes.TrimRight(p.text[start:p.pos], " \t")
	switch c := p.peek(); {
	case bytes.HasSuffix(before, []byte("\n")) || bytes.HasSuffix(before, []byte(";")):
		return p.errorf(p.pos, "more text follows the polynomial: pass --batch for one polynomial a line, or --skip-rows to pass over a title")
	case c == ')' || c == ']' || c == '}':
		return p.errorf(p.pos, "this %c closes nothing", c)
	case c == ',' && isDigit(p.byteAt(p.pos-1)) && isDigit(p.byteAt(p.pos+1)):
		return p.errorf(p.pos, "a comma inside a number may mark thousands or decimals: write it without, or as a fraction")
	}
	return p.expected("an operator or the end of the polynomial")
}

// refuseRaisedExponents recognises exponents that stand on a line of their own,
// each just right of a letter on the line below.
func (p *polyParser) refuseRaisedExponents() error {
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

// finish stores the value, in lowest terms.
func (p *polyParser) finish(value polySum, start int) error {
	c, err := p.collect(value)
	if err != nil {
		return p.placed(start, err)
	}
	var f zx.Poly
	if len(c.terms) > 0 {
		f = c.dense(0)
	}
	den := c.den
	if den.Cmp(bigOne) != 0 {
		_, scaled := zx.Primitive(p.team, append(f, den))
		f, den = scaled[:len(f)], scaled[len(f)]
	}
	p.result.Numerator, p.result.Denominator = zpoly.Poly(f.Clone()), new(big.Int).Set(den)
	return nil
}

// placed gives an error of the expander its place in the text.
func (p *polyParser) placed(offset int, err error) error {
	if cause, ok := errors.AsType[overLimit](err); ok {
		line, column := p.position(offset)
		return fmt.Errorf("line %d, column %d: %w: %s", line, column, ErrTooLarge, string(cause))
	}
	return err
}

func (p *polyParser) note(text string) { p.result.Notes = append(p.result.Notes, text) }

// setModulus records the modulus that the text names at the given offset.
func (p *polyParser) setModulus(offset int, m *big.Int) error {
	if old := p.result.Modulus; old == nil {
		p.result.Modulus, p.result.ModulusStart = m, p.place(offset)
	} else if old.Cmp(m) != 0 {
		return p.errorf(offset, "this modulus differs from the one before it")
	}
	return nil
}

func (p *polyParser) place(offset int) Position {
	line, column := p.position(offset)
	return Position{line, column}
}
