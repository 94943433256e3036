package format

import (
	"bytes"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
)

// call reads the arguments of one of the constructors that other systems print.
// Its name stands at offset start, and its bracket comes next.
func (p *polyParser) call(name string, start int) (value polySum, err error) {
	open := p.pos
	p.pos++
	switch {
	case name == "Mod":
		value, err = p.residue()
	case name == "Rational" || name == "Fraction":
		value, err = p.quotient()
	case name == "Poly":
		value, err = p.sympyPoly()
	case name == "Pol" || name == "Polrev":
		if p.skipSpace(); p.peek() != '[' {
			return value, p.expected("a list of coefficients")
		}
		if value, err = p.list(name == "Pol"); err == nil {
			err = p.variableArgument()
		}
	case slices.Contains(integerTypes, name):
		value, err = p.sum()
	default:
		return value, p.errorf(start, "unknown function %s: a polynomial has only + - * / ^ and brackets", excerpt([]byte(name)))
	}
	if err != nil {
		return value, err
	}
	return value, p.closing(open, "(", ")")
}

// pair reads two arguments, and returns the offset of the second too.
func (p *polyParser) pair() (first, second polySum, at int, err error) {
	if first, err = p.sum(); err != nil {
		return first, second, 0, err
	}
	if !p.acceptAfterSpace(',') {
		return first, second, 0, p.expected("a comma")
	}
	p.skipSpace()
	at = p.pos
	second, err = p.sum()
	return first, second, at, err
}

// residue reads the arguments of PARI's Mod(a, m).
func (p *polyParser) residue() (polySum, error) {
	value, modulus, at, err := p.pair()
	if err != nil {
		return value, err
	}
	m, err := p.integer(modulus, at, "a modulus")
	if err != nil {
		return value, err
	}
	return value, p.setModulus(at, m)
}

func (p *polyParser) quotient() (polySum, error) {
	top, bottom, at, err := p.pair()
	if err == nil {
		bottom, err = p.reciprocal(bottom, at)
	}
	if err == nil {
		top, err = p.product([]polySum{top, bottom})
	}
	return top, p.placed(at, err)
}

// variableArgument reads ", x" if it follows.
func (p *polyParser) variableArgument() error {
	end := p.pos
	if p.acceptAfterSpace(',') {
		p.acceptAfterSpace('\'')
		at := p.pos
		if name := p.identifier(); name != "" && p.peekAfterSpace() != '=' {
			_, err := p.variable(name, at)
			return err
		}
	}
	p.pos = end
	return nil
}

// sympyPoly reads the arguments of Poly(x**2 - 2, x, domain='ZZ').
func (p *polyParser) sympyPoly() (value polySum, err error) {
	if p.peekAfterSpace() == '[' {
		value, err = p.list(true)
	} else {
		value, err = p.sum()
	}
	if err == nil {
		err = p.variableArgument()
	}
	for err == nil && p.acceptAfterSpace(',') {
		p.skipSpace()
		at := p.pos
		key := p.identifier()
		if key != "" && !p.acceptAfterSpace('=') {
			_, err = p.variable(key, at)
			continue
		}
		p.skipSpace()
		quoted := p.accept('\'') || p.accept('"')
		at = p.pos
		switch {
		case key == "domain" && (p.acceptText("ZZ") || p.acceptText("QQ")):
		case key == "modulus" || key == "domain" && p.acceptText("GF("):
			m, ok := bigint.Parse(p.team, p.digits())
			if !ok || key == "domain" && !p.accept(')') {
				return value, p.expected("a modulus")
			}
			err = p.setModulus(at, m)
		default:
			return value, p.errorf(at, "expected domain='ZZ', domain='QQ' or modulus=P")
		}
		if quoted && bytes.IndexByte([]byte(`'"`), p.peek()) >= 0 {
			p.pos++
		}
	}
	return value, err
}
