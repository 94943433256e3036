package format

import (
	"bytes"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rooster-math/rooster/internal/bigint"
)

// maxDepth bounds the nesting of an expression, and with it the stack.
const maxDepth = 100_000

// The grammar, with a factor implied only before a name or a bracket on the same line:
//
//	sum    = term {("+" | "-") term}
//	term   = signed {("*" | "/" | nothing) signed}
//	signed = {"+" | "-"} atom [("^" | "**") signed | superscripts]
//	atom   = number | variable | "(" sum ")" | "{" sum "}" | call

func (p *polyParser) sum() (polySum, error) {
	value, err := p.term()
	for err == nil {
		end := p.pos
		if c := p.peekAfterSpace(); c != '+' && c != '-' {
			p.pos = end
			break
		}
		var next polySum
		next, err = p.term() // which reads the sign
		value = value.add(next)
	}
	return value, err
}

func (p *polyParser) term() (polySum, error) {
	p.skipSpace()
	start := p.pos
	var few [2]polySum
	factors := few[:0]
	for divide := false; ; {
		p.skipSpace()
		at := p.pos
		value, err := p.signed()
		if err == nil && divide {
			value, err = p.reciprocal(value, at)
		}
		if err != nil {
			return value, err
		}
		factors = append(factors, value)
		var more bool
		if more, divide, err = p.multiplication(); err != nil {
			return value, err
		} else if !more {
			break
		}
	}
	value, err := p.product(factors)
	return value, p.placed(start, err)
}

// multiplication consumes the operator before a further factor, if there is one.
func (p *polyParser) multiplication() (more, divide bool, err error) {
	end := p.pos
	p.skipSpace()
	switch c := p.peek(); {
	case c == '+' || c == '-' || c == ')' || c == 0:
	case c == '*' || c == '/':
		p.pos++
		return true, c == '/', nil
	case slices.ContainsFunc([]string{"·", "⋅", "×", "∗", `\cdot`, `\times`, `\,`}, p.acceptText):
		return true, false, nil
	case bytes.IndexByte(p.text[end:p.pos], '\n') >= 0:
	case isDigit(c):
		return false, false, p.errorf(p.pos, "an operator is missing before %s", p.found(p.pos))
	case c == '(' || c == '{' || p.at("$.") || p.at(`\`) && isLetter(p.byteAt(p.pos+1)) && !p.at(`\right`) || p.atName():
		return true, false, nil
	}
	p.pos = end
	return false, false, nil
}

func (p *polyParser) at(text string) bool { return bytes.HasPrefix(p.text[p.pos:], []byte(text)) }

func (p *polyParser) signed() (polySum, error) {
	if p.depth++; p.depth > maxDepth {
		return polySum{}, p.placed(p.pos, overLimit("the expression is nested more than 100000 deep"))
	}
	defer func() { p.depth-- }()
	negative := false
	for c := p.peekAfterSpace(); c == '+' || c == '-'; c = p.peekAfterSpace() {
		negative = negative != (c == '-')
		p.pos++
	}
	start := p.pos
	value, err := p.atom()
	if err != nil {
		return value, err
	}
	end := p.pos
	exponent, raised := p.superscripts()
	at := end
	if p.skipSpace(); !raised && (p.accept('^') || p.acceptText("**")) {
		p.skipSpace()
		at, raised = p.pos, true
		p.exponents++
		exponent, err = p.signed()
		if p.exponents--; err != nil {
			return value, err
		}
	} else if !raised {
		p.pos = end
	}
	if raised {
		value, err = p.raise(value, exponent, start, at)
	}
	if negative {
		value = value.neg()
	}
	return value, err
}

// superscripts reads an exponent such as ²³.
func (p *polyParser) superscripts() (polySum, bool) {
	if p.peek() < utf8.RuneSelf {
		return polySum{}, false
	}
	start := p.pos
	negative := p.acceptText("⁻")
	var digits []byte
	for {
		r, size := utf8.DecodeRune(p.text[p.pos:])
		d := slices.Index([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹"), r)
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

// raise returns base^exponent, which stand at the two offsets.
func (p *polyParser) raise(base, exponent polySum, start, at int) (polySum, error) {
	k, err := p.integer(exponent, at, "an exponent")
	if err != nil {
		return base, err
	}
	if base.isPowerOfX() && !base.negative && k.IsUint64() && k.Uint64() <= MaxDegree {
		if degree := int64(base.shift+base.terms[0].exp) * k.Int64(); degree <= MaxDegree {
			base.shift = int(degree) - base.terms[0].exp
			return base, nil
		}
	}
	c, err := p.collect(base)
	if err == nil && k.Sign() < 0 {
		if c.degree() > 0 {
			return base, p.errorf(at, "a negative exponent: this is not a polynomial")
		}
		if base, err = p.reciprocal(c.sum(), start); err == nil {
			c, err = p.collect(base)
		}
		k = new(big.Int).Neg(k)
	}
	if err == nil {
		base, err = p.pow(c, k)
	}
	return base, p.placed(start, err)
}

// integer returns the value of what must be an integer, at the given offset.
func (p *polyParser) integer(value polySum, at int, what string) (*big.Int, error) {
	if t := value.terms; len(t) == 1 && t[0].exp+value.shift == 0 && t[0].den == bigOne && !value.negative {
		return t[0].num, nil
	}
	c, err := p.collect(value)
	switch {
	case err != nil:
		return nil, p.placed(at, err)
	case len(c.terms) == 0:
		return new(big.Int), nil
	case c.degree() > 0:
		return nil, p.errorf(at, "%s cannot hold the variable", what)
	case c.den == bigOne:
		return c.terms[0].num, nil
	}
	q, r := bigint.QuoRem(p.team, c.terms[0].num, c.den)
	if r.Sign() != 0 {
		return nil, p.errorf(at, "%s cannot be a fraction", what)
	}
	return q, nil
}

// reciprocal inverts what must be a nonzero number, at the given offset.
func (p *polyParser) reciprocal(value polySum, at int) (polySum, error) {
	c, err := p.collect(value)
	switch {
	case err != nil:
		return value, p.placed(at, err)
	case len(c.terms) == 0:
		return value, p.errorf(at, "division by zero")
	case c.degree() > 0:
		return value, p.errorf(at, "division by the variable: this is not a polynomial")
	}
	inverse := constantSum(c.den, new(big.Int).Abs(c.terms[0].num))
	inverse.negative = c.terms[0].num.Sign() < 0
	return inverse, nil
}

func (p *polyParser) atom() (polySum, error) {
	start := p.pos
	switch c := p.peek(); {
	case isDigit(c) || c == '.' && isDigit(p.byteAt(p.pos+1)):
		return p.number()
	case c == '(':
		return p.enclosed("(", ")")
	case c == '{':
		return p.enclosed("{", "}")
	case p.at(`\left(`):
		return p.enclosed(`\left(`, `\right)`)
	case p.acceptText(`\frac`) || p.acceptText(`\dfrac`) || p.acceptText(`\tfrac`):
		return p.fraction()
	case p.at("...") || p.at("…") || p.at(`\cdots`) || p.at(`\ldots`) || p.at(`\dots`):
		return polySum{}, p.errorf(start, "terms were left out: write the polynomial in full")
	case p.acceptText("$.1") && !isDigit(p.peek()):
		return p.variable("x", start) // Magma's unnamed variable
	}
	p.pos = start
	name := p.identifier()
	switch {
	case name == "":
		return polySum{}, p.expected("a number, a variable or (")
	case p.peek() == '(' && name != p.result.Variable && utf8.RuneCountInString(strings.TrimRight(name, "0123456789_")) > 1:
		return p.call(name, start)
	}
	return p.variable(name, start)
}

func (p *polyParser) enclosed(opener, closer string) (polySum, error) {
	start := p.pos
	if !p.acceptText(opener) {
		return polySum{}, p.expected(opener)
	}
	value, err := p.sum()
	if err != nil {
		return value, err
	}
	return value, p.closing(start, opener, closer)
}

// closing consumes the partner of the opener at offset start.
func (p *polyParser) closing(start int, opener, closer string) error {
	switch p.skipSpace(); {
	case p.acceptText(closer):
		return nil
	case p.atEnd():
		return p.errorf(start, "this %s is never closed", opener)
	}
	return p.expected("an operator or " + closer)
}

// fraction reads the two arguments of LaTeX's \frac.
func (p *polyParser) fraction() (polySum, error) {
	start := p.pos
	top, err := p.enclosed("{", "}")
	if err != nil {
		return top, err
	}
	p.skipSpace()
	at := p.pos
	bottom, err := p.enclosed("{", "}")
	if err == nil {
		bottom, err = p.reciprocal(bottom, at)
	}
	if err == nil {
		top, err = p.product([]polySum{top, bottom})
	}
	return top, p.placed(start, err)
}

func startsName(r rune) bool { return unicode.IsLetter(r) }

func (p *polyParser) atName() bool {
	r, _ := utf8.DecodeRune(p.text[p.pos:])
	return startsName(r)
}

// greekLetters are the LaTeX commands that can name a variable.
var greekLetters = strings.Fields("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega")

// identifier consumes a name of letters, digits and underscores, or returns "".
func (p *polyParser) identifier() string {
	start := p.pos
	if p.accept('\\') {
		for isLetter(p.peek()) {
			p.pos++
		}
		if name := string(p.text[start+1 : p.pos]); slices.Contains(greekLetters, name) {
			return name
		}
		p.pos = start
		return ""
	}
	for {
		r, size := utf8.DecodeRune(p.text[p.pos:])
		if !startsName(r) && (p.pos == start || r != '_' && !isDigit(p.peek())) {
			return string(p.text[start:p.pos])
		}
		p.pos += size
	}
}

// variable returns the variable, whose name stands at the given offset.
func (p *polyParser) variable(name string, at int) (polySum, error) {
	if old := p.result.Variable; old != "" && old != name {
		hint := ""
		if strings.TrimRight(name, "0123456789") == strings.TrimRight(old, "0123456789") {
			hint = " (a power is written with ^)"
		}
		return polySum{}, p.errorf(at, "a second variable, %s beside %s: only one is allowed%s", excerpt([]byte(name)), excerpt([]byte(old)), hint)
	}
	p.result.Variable = name
	return p.small(1, 1), nil
}
