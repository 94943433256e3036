package format

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rooster-math/rooster/internal/bigint"
)

// grammar reads an expression and builds its value, of type V, in an algebra.
// Polynomials, numbers and algebraic expressions differ only in that algebra.
//
//	sum    = term {("+" | "-") term}
//	term   = signed {("*" | "/" | nothing) signed}
//	signed = {"+" | "-"} atom [("^" | "**") signed | superscripts]
//	atom   = number | name | call | root | fraction | "(" sum ")" | "{" sum "}"
//
// A factor is implied only before a name, a root or a bracket on the same line.
// An exponent is a rational number whatever V is.
type grammar[V any] struct {
	*parser
	algebra algebra[V]
	factors []V // partial products of the terms that are being read

	// shortcut, if set, adds to a sum some of the terms that follow.
	shortcut func(V) V
}

// algebra gives a grammar its meaning. An operation may reuse its operands. It
// may return a fault or an overLimit, to which the grammar adds the place.
type algebra[V any] interface {
	// number reads the unsigned number that comes next.
	number() (V, error)
	// other reads an atom that only this algebra knows, or says what it expected.
	other() (V, error)
	// call reads the arguments of a function, up to the closing bracket.
	call(name string) (V, error)
	// knows reports whether name stands for a value, and so for no function.
	knows(name string) bool
	name(name string) (V, error)

	neg(a V) V
	add(a, b V) (V, error)
	mul(a, b V) (V, error)
	invert(a V) (V, error)
	pow(a V, k *big.Int) (V, error)
	sqrt(a V) (V, error)
}

func (g *grammar[V]) sum() (V, error) {
	value, err := g.term()
	for err == nil && g.addition() {
		at := g.pos
		var next V
		if next, err = g.term(); err == nil { // which reads the sign
			value, err = g.algebra.add(value, next)
		}
		if err = g.placed(at, err); err == nil && g.shortcut != nil {
			value = g.shortcut(value)
		}
	}
	return value, err
}

// addition moves up to the sign of a further term, if there is one.
func (p *parser) addition() bool {
	end := p.pos
	c := p.peekAfterSpace()
	if c != '+' && c != '-' || p.depth == 0 && p.list != nil && p.list.endsAtSign(p, end) {
		p.pos = end
		return false
	}
	return true
}

// term multiplies in a balanced tree, which grows like a binary counter.
func (g *grammar[V]) term() (V, error) {
	g.skipSpace()
	start := g.pos
	for n, divide := uint(1), false; ; n++ {
		g.skipSpace()
		at := g.pos
		value, err := g.signed()
		if err == nil && divide {
			value, err = g.algebra.invert(value)
		}
		var more bool
		if err == nil {
			more, divide, err = g.multiplication()
		}
		if err != nil {
			return value, g.placed(at, err)
		}
		merges := bits.TrailingZeros(n)
		if !more {
			merges = bits.OnesCount(n - 1)
		}
		for range merges {
			last := len(g.factors) - 1
			if value, err = g.algebra.mul(g.factors[last], value); err != nil {
				return value, g.placed(start, err)
			}
			g.factors = g.factors[:last]
		}
		if !more {
			return value, nil
		}
		g.factors = append(g.factors, value)
	}
}

// multiplication consumes the operator before a further factor, if there is one.
func (p *parser) multiplication() (more, divide bool, err error) {
	end := p.pos
	if err := p.refuseDoubleSlash(); err != nil {
		return false, false, err
	}
	switch c := p.peekAfterSpace(); {
	case c == '+' || c == '-' || c == ')' || c == 0:
	case c == '*' || c == '/':
		p.pos++
		return true, c == '/', nil
	case slices.ContainsFunc([]string{"·", "⋅", "×", "∗", `\cdot`, `\times`, `\,`}, p.acceptOperator):
		return true, false, nil
	case bytes.IndexByte(p.text[end:p.pos], '\n') >= 0:
	case p.depth == 0 && p.list != nil && p.pos > end && p.list.endsAtSpace(p):
	case isDigit(c):
		return false, false, p.errorf(p.pos, "an operator is missing before %s", p.found(p.pos))
	case c == '(' || c == '{' || p.at("$.") || p.at("√") || c == '\\' && isLetter(p.byteAt(p.pos+1)) && !p.at(`\right`) || p.atName():
		return true, false, nil
	}
	p.pos = end
	return false, false, nil
}

func (p *parser) acceptOperator(text string) bool { return !p.at(`\cdots`) && p.acceptText(text) }

// refuseDoubleSlash passes over blanks, and reports the // of Julia's fractions and
// Python's division or the \\ of LaTeX's line breaks, which would pass for a comment.
func (p *parser) refuseDoubleSlash() error {
	end := p.pos
	p.skipBlanks()
	if c := p.peek(); c != '/' && c != '\\' || p.byteAt(p.pos+1) != c {
		return nil
	}
	next := p.pos + 2
	for isBlank(p.byteAt(next)) {
		next++
	}
	if c := p.byteAt(next); strings.IndexByte("0123456789(+-&", c) >= 0 || p.pos == end && next == p.pos+2 && isLetter(c) {
		return p.errorf(p.pos, "%s may be part of the %s or start a comment: write / to divide, and # before a comment", p.text[p.pos:p.pos+2], p.noun)
	}
	return nil
}

func (g *grammar[V]) signed() (value V, err error) {
	negative := false
	for c := g.peekAfterSpace(); c == '+' || c == '-'; c = g.peekAfterSpace() {
		negative = negative != (c == '-')
		g.pos++
		if err := g.refuseDoubleSlash(); err != nil {
			return value, err
		}
	}
	start := g.pos
	if err := g.descend(); err != nil {
		return value, err
	}
	if value, err = g.atom(); err == nil {
		value, err = g.raise(value, start)
	}
	if g.depth--; negative && err == nil {
		value = g.algebra.neg(value)
	}
	return value, g.placed(start, err)
}

// descend enters a subexpression, which the caller leaves by lowering p.depth.
func (p *parser) descend() error {
	p.team.Check()
	if p.depth++; p.depth > p.maxDepth {
		return p.tooLargef(p.pos, "the expression is nested more than %d deep", p.maxDepth)
	}
	return nil
}

// raise applies the exponent that follows the base at offset start, if one does.
func (g *grammar[V]) raise(base V, start int) (V, error) {
	exponent, at, err := g.exponent()
	if at == 0 || err != nil {
		return base, err
	}
	k, den, err := g.rational(exponent)
	if err == nil && den != bigOne {
		if err = errFractionalExponent; den.IsInt64() && den.Int64() == 2 {
			base, err = g.algebra.sqrt(base)
		}
	}
	if err == nil {
		base, err = g.algebra.pow(base, k)
	}
	if _, tooLarge := err.(overLimit); tooLarge || err == errDivisionByZero { //nolint:errorlint // neither is wrapped yet
		at = start
	}
	return base, g.placed(at, err)
}

const (
	errFractionalExponent = fault("an exponent cannot be a fraction")
	errDivisionByZero     = fault("division by zero")
)

// exponent reads an exponent and returns its offset, or 0 if none follows.
func (p *parser) exponent() (k polySum, at int, err error) {
	end := p.pos
	if k, ok := p.superscripts(); ok {
		return k, end, nil
	}
	if c := p.peekAfterSpace(); c == '*' && p.byteAt(p.pos+1) == '*' {
		p.pos++
	} else if c != '^' {
		p.pos = end
		return k, 0, nil
	}
	p.pos++
	p.skipSpace()
	at = p.pos
	p.exponents++
	k, err = p.poly.signed()
	p.exponents--
	return k, at, err
}

var superscriptDigits = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")

// superscripts reads an exponent such as ²³.
func (p *parser) superscripts() (polySum, bool) {
	if p.peek() < utf8.RuneSelf {
		return polySum{}, false
	}
	start := p.pos
	negative := p.acceptText("⁻")
	var digits []byte
	for {
		r, size := utf8.DecodeRune(p.text[p.pos:])
		d := slices.Index(superscriptDigits, r)
		if d < 0 {
			break
		}
		digits, p.pos = append(digits, '0'+byte(d)), p.pos+size
	}
	k, ok := bigint.Parse(p.team, digits)
	if !ok {
		p.pos = start
		return polySum{}, false
	}
	return polySum{terms: constantSum(k, bigOne).terms, negative: negative}, true
}

// equation reads a sum, and subtracts the right side if "=" follows.
func (g *grammar[V]) equation() (V, error) {
	left, err := g.sum()
	end := g.pos
	if err != nil || !g.acceptAfterSpace('=') {
		g.pos = end
		return left, err
	}
	g.accept('=')
	right, err := g.sum()
	if err == nil {
		left, err = g.algebra.add(left, g.algebra.neg(right))
	}
	return left, g.placed(end, err)
}
