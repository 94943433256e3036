package format

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

func (g *grammar[V]) atom() (value V, err error) {
	start := g.pos
	switch c := g.peek(); {
	case g.atNumber():
		return g.algebra.number()
	case c == '(':
		return g.enclosed("(", ")")
	case c == '{':
		return g.enclosed("{", "}")
	case isLetter(c):
	case g.at(`\left(`):
		return g.enclosed(`\left(`, `\right)`)
	case g.acceptText(`\frac`) || g.acceptText(`\dfrac`) || g.acceptText(`\tfrac`):
		return g.fraction()
	case g.acceptText(`\sqrt`) || g.acceptText("√"):
		return g.radical()
	case g.at("...") || g.at("…") || g.at(`\cdots`) || g.at(`\ldots`) || g.at(`\dots`):
		return value, fault("terms were left out: write the " + g.noun + " in full")
	}
	name := g.identifier()
	if name == "" {
		return g.algebra.other()
	}
	if c := g.peek(); c == '(' || c == '[' || c == '.' {
		if function := g.function(name, start); function != "" && !g.algebra.knows(function) {
			return g.call(function, start)
		}
		g.pos = start
		g.identifier()
	}
	return g.algebra.name(name)
}

// function returns the name of the function that starts with the identifier
// just read, at offset start, or "". One letter before a bracket is a factor.
func (p *parser) function(name string, start int) string {
	if p.peek() == '.' {
		p.pos = start
		name = p.name()
	}
	long := utf8.RuneCountInString(strings.TrimRight(name, "0123456789_")) > 1 && !slices.Contains(greekLetters, name)
	if c := p.peek(); (long || name == "O" && p.padic) && c == '(' || long && c == '[' {
		return name
	}
	return ""
}

// call reads a function, whose name stands at offset start and whose bracket
// comes next.
func (g *grammar[V]) call(name string, start int) (value V, err error) {
	open, opener, closer := g.pos, "(", ")"
	if g.peek() == '[' {
		opener, closer = "[", "]"
	}
	g.pos++
	switch {
	case name == "Rational" || name == "Fraction":
		value, err = g.quotient()
	case name == "sqrt" || name == "Sqrt":
		if value, err = g.sum(); err == nil {
			value, err = g.algebra.sqrt(value)
		}
	case slices.Contains(integerTypes, name):
		value, err = g.sum()
	default:
		value, err = g.algebra.call(name)
	}
	if err != nil {
		return value, g.placed(start, err)
	}
	return value, g.closing(open, opener, closer)
}

func unknownFunction(name, why string) error {
	return fault("unknown function " + excerpt([]byte(name)) + ": " + why)
}

// quotient reads the arguments of Rational(a, b).
func (g *grammar[V]) quotient() (V, error) {
	top, err := g.sum()
	if err != nil || !g.acceptAfterSpace(',') {
		return top, err
	}
	return g.over(top, g.sum)
}

// fraction reads the two arguments of LaTeX's \frac.
func (g *grammar[V]) fraction() (V, error) {
	argument := func() (V, error) { return g.enclosed("{", "}") }
	top, err := argument()
	if err != nil {
		return top, err
	}
	return g.over(top, argument)
}

// over divides top by the value that read returns.
func (g *grammar[V]) over(top V, read func() (V, error)) (V, error) {
	g.skipSpace()
	at := g.pos
	bottom, err := read()
	if err == nil {
		bottom, err = g.algebra.invert(bottom)
	}
	if err == nil {
		top, err = g.algebra.mul(top, bottom)
	}
	return top, g.placed(at, err)
}

// radical reads what stands under a root sign: a signed atom.
func (g *grammar[V]) radical() (value V, err error) {
	if err := g.descend(); err != nil {
		return value, err
	}
	defer func() { g.depth-- }()
	if g.skipBlanks(); g.peek() == '[' {
		return value, fault("only square roots can be read")
	}
	negative := g.accept('-')
	if value, err = g.atom(); err != nil {
		return value, err
	}
	if negative {
		value = g.algebra.neg(value)
	}
	return g.algebra.sqrt(value)
}

func (g *grammar[V]) enclosed(opener, closer string) (value V, err error) {
	start := g.pos
	if !g.acceptText(opener) {
		return value, g.expected(opener)
	}
	if value, err = g.sum(); err != nil {
		return value, err
	}
	return value, g.closing(start, opener, closer)
}

// closing consumes the partner of the opener at offset start.
func (p *parser) closing(start int, opener, closer string) error {
	switch p.skipSpace(); {
	case p.acceptText(closer):
		return nil
	case p.atEnd():
		return p.errorf(start, "this %s is never closed", opener)
	}
	return p.expected("an operator or " + closer)
}

// startsName reports whether r is a letter on the line. The raised n of xⁿ is not.
func startsName(r rune) bool {
	if r < utf8.RuneSelf {
		return r != '_' && isLetter(byte(r))
	}
	return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && r != 'ª' && r != 'º'
}

func (p *parser) atName() bool {
	r, _ := utf8.DecodeRune(p.text[p.pos:])
	return startsName(r)
}

// greekLetters are the LaTeX commands that can name a variable.
var greekLetters = strings.Fields("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega")

// identifier consumes a name of letters, digits and underscores, or returns "".
// LaTeX's \zeta_{12} is zeta_12.
func (p *parser) identifier() string {
	start := p.pos
	from := start
	if p.accept('\\') {
		for from++; p.peek() != '_' && isLetter(p.peek()); {
			p.pos++
		}
		if !slices.Contains(greekLetters, string(p.text[from:p.pos])) {
			p.pos = start
			return ""
		}
		if p.peek() == '_' {
			p.skipWord()
		}
	} else if p.atName() || p.peek() == '_' && isLetter(p.byteAt(start+1)) {
		p.skipWord()
	}
	name := string(p.text[from:p.pos])
	if end := p.pos; strings.HasSuffix(name, "_") && p.accept('{') {
		if p.skipWord(); p.accept('}') {
			return name + string(p.text[end+1:p.pos-1])
		}
		p.pos = end - 1 // where the underscore is then refused
		return name[:len(name)-1]
	}
	return name
}

// skipWord passes over letters, digits and underscores.
func (p *parser) skipWord() {
	for {
		r, size := utf8.DecodeRune(p.text[p.pos:])
		if !startsName(r) && r != '_' && !isDigit(p.peek()) {
			return
		}
		p.pos += size
	}
}
