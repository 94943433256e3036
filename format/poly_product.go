package format

import (
	"bytes"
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
	header := p.tableHeader()
	if i := p.column(header, "multiplicity"); i > 0 {
		return polySum{}, p.errorf(header[i].start, "the multiplicity must be the first column")
	}
	for i, cell := range header[1:] {
		p.pos = cell.start
		name := p.identifier()
		if name == "" || !p.accept('^') || string(p.digits()) != strconv.Itoa(i) || p.pos != cell.end {
			return polySum{}, p.errorf(cell.start, "expected the heading of the power %d", i)
		}
		if err := p.declare(name, cell.start); err != nil {
			return polySum{}, err
		}
	}
	var factors []polyPower
	err := p.tableRows(len(header), func(cells []monomial, at int) error {
		k, err := p.integer(ordered(cells[:1], false), at, "a multiplicity")
		if err == nil && k.Sign() <= 0 {
			err = fault("a multiplicity must be positive")
		}
		factors = append(factors, polyPower{ordered(cells[1:], false), k})
		return err
	})
	if err != nil {
		return polySum{}, err
	}
	value, err := p.productOf(factors)
	return value, p.placed(start, err)
}

// polyPower is a factor and its multiplicity.
type polyPower struct {
	base polySum
	k    *big.Int
}

// productOf multiplies one or more factors, unless their sizes forecast a limit.
func (p *polyParser) productOf(factors []polyPower) (polySum, error) {
	f := newForecast(p.parser, variableSize)
	bases := make([]collected, len(factors))
	_, err := balanced(0, len(factors), f.mul, func(i int) (s size, err error) {
		if bases[i], err = p.collect(factors[i].base); err != nil {
			return s, err
		}
		return f.pow(bases[i].size(), factors[i].k)
	})
	if err != nil {
		return polySum{}, err
	}
	return balanced(0, len(factors), p.product, func(i int) (polySum, error) { return p.expand(bases[i], factors[i].k) })
}

// balanced multiplies the factors with indices in [from, to) by halves.
func balanced[V any](from, to int, mul func(a, b V) (V, error), factor func(i int) (V, error)) (V, error) {
	if to-from == 1 {
		return factor(from)
	}
	a, err := balanced(from, (from+to)/2, mul, factor)
	if err != nil {
		return a, err
	}
	b, err := balanced((from+to)/2, to, mul, factor)
	if err != nil {
		return b, err
	}
	return mul(a, b)
}

// atObject reports whether a JSON object follows.
func (p *parser) atObject() bool {
	start := p.pos
	defer func() { p.pos = start }()
	return p.accept('{') && p.acceptAfterSpace('"') && isLetter(p.peek())
}

// productObject multiplies out a factorisation in the rooster command's JSON, or
// reads the coefficients that minpoly prints.
func (p *polyParser) productObject() (polySum, error) {
	start := p.pos
	type factor struct {
		Coefficients []string
		Multiplicity uint32
	}
	var object struct {
		Content, Modulus *string
		Factors          []factor
		Found            bool
		Coefficients     []string
	}
	decoder := json.NewDecoder(bytes.NewReader(p.text[start:]))
	if err := decoder.Decode(&object); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return polySum{}, p.errorf(start+int(syntax.Offset)-1, "%v", err)
		}
		object.Content = nil
	} else if object.Found && object.Content == nil && object.Factors == nil {
		object.Content, object.Factors = new("1"), []factor{{object.Coefficients, 1}}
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
	factors := []polyPower{{numbers(*object.Content), bigOne}}
	for _, f := range object.Factors {
		if valid = valid && f.Multiplicity > 0 && len(f.Coefficients) > 0; !valid {
			break
		}
		factors = append(factors, polyPower{numbers(f.Coefficients...), big.NewInt(int64(f.Multiplicity))})
	}
	if object.Modulus != nil {
		m := numbers(*object.Modulus).terms[0]
		valid = valid && m.den == bigOne && p.setModulus(start, m.num) == nil
	}
	if !valid {
		return polySum{}, malformed
	}
	p.pos += int(decoder.InputOffset())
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
