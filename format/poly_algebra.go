package format

import (
	"math/big"
	"strings"
)

// rationals is the algebra of exact numbers, as in an exponent. Its operations
// serve polynomials too, which only add a variable.
type rationals struct{ *parser }

func (r rationals) number() (polySum, error) { return r.exactNumber() }

func (r rationals) other() (polySum, error) { return polySum{}, r.expected("a number or (") }

func (rationals) call(name string) (polySum, error) {
	return polySum{}, unknownFunction(name, "an integer is needed here")
}

func (rationals) knows(string) bool { return false }

func (r rationals) name(name string) (polySum, error) {
	if r.exponents > 0 {
		return polySum{}, fault("an exponent cannot hold the variable " + excerpt([]byte(name)))
	}
	return polySum{}, fault("expected a number, found " + excerpt([]byte(name)))
}

func (rationals) neg(a polySum) polySum { return a.neg() }

func (r rationals) add(a, b polySum) (polySum, error) {
	if a = a.add(b); len(a.terms) <= maxLooseTerms {
		return a, nil
	}
	c, err := r.collect(a)
	return c.sum(), err
}

func (r rationals) mul(a, b polySum) (polySum, error) { return r.product(a, b) }

func (r rationals) invert(a polySum) (polySum, error) {
	c, err := r.collect(a)
	switch {
	case err != nil:
		return a, err
	case len(c.terms) == 0:
		return a, errDivisionByZero
	case c.degree() > 0:
		return a, fault("division by the variable: this is not a polynomial")
	}
	inverse := constantSum(c.den, new(big.Int).Abs(c.terms[0].num))
	inverse.negative = c.terms[0].num.Sign() < 0
	return inverse, nil
}

func (r rationals) pow(a polySum, k *big.Int) (polySum, error) {
	if a.isPowerOfX() && !a.negative && k.IsUint64() && k.Uint64() <= MaxDegree {
		if degree := int64(a.shift+a.terms[0].exp) * k.Int64(); degree <= MaxDegree {
			a.shift = int(degree) - a.terms[0].exp
			return a, nil
		}
	}
	c, err := r.collect(a)
	if err == nil && k.Sign() < 0 {
		if c.degree() > 0 {
			return a, fault("a negative exponent: this is not a polynomial")
		}
		if a, err = r.invert(c.sum()); err == nil {
			c, err = r.collect(a)
		}
		k = new(big.Int).Neg(k)
	}
	if err != nil {
		return a, err
	}
	return r.expand(c, k)
}

func (rationals) sqrt(a polySum) (polySum, error) {
	return a, fault("an exponent cannot be a fraction here, nor can a root be taken")
}

// rational returns a constant in lowest terms. If it is an integer, den is bigOne.
func (p *parser) rational(a polySum) (num, den *big.Int, err error) {
	if t := a.terms; len(t) == 1 && t[0].exp+a.shift == 0 && t[0].den == bigOne && !a.negative {
		return t[0].num, bigOne, nil
	}
	c, err := p.collect(a)
	switch {
	case err != nil:
		return nil, nil, err
	case len(c.terms) == 0:
		return new(big.Int), bigOne, nil
	case c.degree() > 0:
		return nil, nil, fault("a modulus cannot hold the variable") // nothing else may name it
	}
	g, err := p.gcd(c.terms[0].num, c.den)
	if err != nil {
		return nil, nil, err
	}
	if den = bigOne; g.Cmp(c.den) != 0 {
		den = p.quo(c.den, g)
	}
	return p.quo(c.terms[0].num, g), den, nil
}

// integer returns the value of what must be an integer, at the given offset.
func (p *parser) integer(a polySum, at int, what string) (*big.Int, error) {
	n, den, err := p.rational(a)
	if err == nil && den != bigOne {
		err = fault(what + " cannot be a fraction")
	}
	return n, p.placed(at, err)
}

// polynomials is the algebra of polynomials in one variable.
type polynomials struct {
	rationals
	reader *polyParser
}

func (a polynomials) other() (polySum, error) {
	start := a.pos
	if a.acceptText("$.1") && !isDigit(a.peek()) {
		return a.name("x") // Magma's unnamed variable
	}
	a.pos = start
	return polySum{}, a.expected("a number, a variable or (")
}

func (a polynomials) call(name string) (polySum, error) {
	if a.exponents > 0 {
		return a.rationals.call(name)
	}
	return a.reader.constructor(name)
}

func (a polynomials) knows(name string) bool { return name == a.reader.result.Variable }

func (a polynomials) name(name string) (polySum, error) {
	if a.exponents > 0 {
		return a.rationals.name(name)
	}
	old := a.reader.result.Variable
	if old != "" && old != name {
		hint := map[string]string{"mod": " (pass a modulus with --mod)", "O": " (this is a series: leave out the O term)"}[name]
		if strings.TrimRight(name, "0123456789") == strings.TrimRight(old, "0123456789") {
			hint = " (a power is written with ^)"
		}
		return polySum{}, fault("a second variable, " + excerpt([]byte(name)) + " beside " + excerpt([]byte(old)) + ": only one is allowed" + hint)
	}
	if old == "" {
		a.reader.result.Variable, a.reader.variableStart = name, a.pos-len(name)
	}
	return a.small(1, 1), nil
}
