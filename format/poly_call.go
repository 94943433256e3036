package format

import (
	"bytes"

	"github.com/rooster-math/rooster/internal/bigint"
)

// constructor reads the arguments of one of the functions that other systems
// print a polynomial with.
func (p *polyParser) constructor(name string) (value polySum, err error) {
	switch name {
	case "Mod":
		return p.residue()
	case "Poly":
		return p.sympyPoly()
	case "Pol", "Polrev":
		if p.peekAfterSpace() != '[' {
			return value, p.expected("a list of coefficients")
		}
		if value, err = p.coefficientList(name == "Pol"); err == nil {
			err = p.variableArgument()
		}
		return value, err
	}
	return value, unknownFunction(name, "a polynomial has only + - * / ^ and brackets")
}

// residue reads the arguments of PARI's Mod(a, m).
func (p *polyParser) residue() (polySum, error) {
	value, err := p.poly.sum()
	if err != nil {
		return value, err
	}
	if !p.acceptAfterSpace(',') {
		return value, p.expected("a comma")
	}
	p.skipSpace()
	at := p.pos
	modulus, err := p.poly.sum()
	if err != nil {
		return value, err
	}
	m, err := p.integer(modulus, at, "a modulus")
	if err != nil {
		return value, err
	}
	return value, p.setModulus(at, m)
}

// variableArgument reads ", x" if it follows.
func (p *polyParser) variableArgument() error {
	end := p.pos
	if p.acceptAfterSpace(',') {
		p.acceptAfterSpace('\'')
		at := p.pos
		if name := p.identifier(); name != "" && p.peekAfterSpace() != '=' {
			return p.declare(name, at)
		}
	}
	p.pos = end
	return nil
}

// sympyPoly reads the arguments of Poly(x**2 - 2, x, domain='ZZ').
func (p *polyParser) sympyPoly() (value polySum, err error) {
	if p.peekAfterSpace() == '[' {
		value, err = p.coefficientList(true)
	} else {
		value, err = p.poly.sum()
	}
	if err == nil {
		err = p.variableArgument()
	}
	for err == nil && p.acceptAfterSpace(',') {
		p.skipSpace()
		at := p.pos
		key := p.identifier()
		if key != "" && !p.acceptAfterSpace('=') {
			err = p.declare(key, at)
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

// declare records that the name at the given offset is said to be the variable.
func (p *polyParser) declare(name string, at int) error {
	p.declared = true
	_, err := p.poly.algebra.name(name)
	return p.placed(at, err)
}
