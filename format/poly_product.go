package format

import (
	"encoding/json"
	"errors"
	"math/big"
	"strconv"

	"github.com/rooster-math/rooster/internal/bigint"
)

// productHeader starts the table that [AppendProduct] writes as CSV.
const productHeader = "multiplicity,"

// productTable multiplies out that table.
func (p *polyParser) productTable() (polySum, error) {
	start := p.pos
	p.acceptText(productHeader)
	width := 0
	for more := true; more; more = p.accept(',') {
		at := p.pos
		name := p.identifier()
		if name == "" || !p.accept('^') || string(p.digits()) != strconv.Itoa(width) {
			return polySum{}, p.errorf(at, "expected the heading of the power %d", width)
		}
		if err := p.declare(name, at); err != nil {
			return polySum{}, err
		}
		width++
	}
	var factors []polySum
	for p.skipSpace(); !p.atEnd() || len(factors) == 0; p.skipSpace() {
		at, text := p.pos, p.text
		p.text = text[:at+len(p.restOfLine())]
		cells, err := p.coefficients(0)
		if p.text = text; err != nil {
			return polySum{}, err
		}
		if len(cells) != width+1 {
			return polySum{}, p.errorf(at, "this row has %s where the header has %d", count(len(cells), "cell", "cells"), width+1)
		}
		k, err := p.integer(ordered(cells[:1], false), at, "a multiplicity")
		if err != nil {
			return polySum{}, err
		}
		power, err := p.poly.algebra.pow(ordered(cells[1:], false), k)
		if err != nil {
			return polySum{}, p.placed(at, err)
		}
		factors = append(factors, power)
	}
	value, err := p.productOf(factors)
	return value, p.placed(start, err)
}

// productOf multiplies one or more factors in a balanced tree.
func (p *polyParser) productOf(factors []polySum) (polySum, error) {
	if len(factors) == 1 {
		return factors[0], nil
	}
	a, err := p.productOf(factors[:len(factors)/2])
	if err != nil {
		return a, err
	}
	b, err := p.productOf(factors[len(factors)/2:])
	if err != nil {
		return b, err
	}
	return p.product(a, b)
}

// atObject reports whether a JSON object follows.
func (p *polyParser) atObject() bool {
	start := p.pos
	defer func() { p.pos = start }()
	return p.accept('{') && p.acceptAfterSpace('"') && isLetter(p.peek())
}

// productObject multiplies out a factorisation in the rooster command's JSON.
func (p *polyParser) productObject() (polySum, error) {
	start := p.pos
	var object struct {
		Content, Modulus *string
		Factors          []struct {
			Coefficients []string
			Multiplicity uint32
		}
	}
	if err := json.Unmarshal(p.text[start:], &object); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return polySum{}, p.errorf(start+int(syntax.Offset)-1, "%v", err)
		}
		object.Content = nil
	}
	malformed := p.errorf(start, `expected the keys "content" and "factors", as rooster factor --json prints them`)
	if object.Content == nil || object.Factors == nil {
		return polySum{}, malformed
	}
	valid := true
	numbers := func(texts ...string) polySum {
		terms := make([]monomial, len(texts))
		for i, text := range texts {
			var ok bool
			terms[i], ok = p.fractionFrom(text)
			valid = valid && ok
		}
		return ordered(terms, false)
	}
	factors := []polySum{numbers(*object.Content)}
	for _, f := range object.Factors {
		if valid = valid && f.Multiplicity > 0 && len(f.Coefficients) > 0; !valid {
			break
		}
		power, err := p.poly.algebra.pow(numbers(f.Coefficients...), big.NewInt(int64(f.Multiplicity)))
		if err != nil {
			return polySum{}, p.placed(start, err)
		}
		factors = append(factors, power)
	}
	if object.Modulus != nil {
		m := numbers(*object.Modulus).terms[0]
		valid = valid && m.den == bigOne && p.setModulus(start, m.num) == nil
	}
	if !valid {
		return polySum{}, malformed
	}
	p.pos = len(p.text)
	value, err := p.productOf(factors)
	return value, p.placed(start, err)
}

// fractionFrom reads "a", "-a" or "a/b". If the text is none, it gives 0 and false.
func (p *polyParser) fractionFrom(text string) (monomial, bool) {
	s := scanner{source: &source{text: []byte(text)}}
	negative := s.accept('-')
	num, ok := bigint.Parse(p.team, s.digits())
	den := bigOne
	if ok && s.accept('/') {
		den, ok = bigint.Parse(p.team, s.digits())
	}
	if !ok || !s.atEnd() || den.Sign() == 0 {
		return monomial{num: new(big.Int), den: bigOne}, false
	}
	if negative {
		num.Neg(num)
	}
	return monomial{num: num, den: den}, true
}
