package format

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
)

// ParseVector reads one vector: a list in any kind of brackets, as the systems of
// [Style] print it, or bare entries. An entry is an integer, a fraction a/b or a
// decimal, which is taken exactly. Malformed text gives a [SyntaxError].
func ParseVector(data []byte) ([]*big.Rat, error) {
	src, err := newSource(data)
	if err != nil {
		return nil, err
	}
	s := scanner{source: src}
	if s.skipPrompts(); s.atEnd() {
		return nil, s.expected("a vector")
	}
	return s.lastVector()
}

// lastVector reads a vector that ends the input.
func (s *scanner) lastVector() ([]*big.Rat, error) {
	var closers []byte
	s.skipSpace()
	if s.acceptText("vector(") || s.acceptText("Vector(") || s.acceptText("array(") {
		if closers = append(closers, ')'); slices.ContainsFunc(integerRings, s.acceptText) || s.acceptText("QQ") {
			s.accept(',')
		}
	}
	for s.skipSpace(); closerOf(s.peek()) != 0 || s.peek() == '<'; s.skipSpace() {
		closer := closerOf(s.peek())
		if closer == 0 {
			closer = '>'
		}
		closers = append(closers, closer)
		s.pos++
	}
	v, commas := []*big.Rat{}, false
	for !endsList(s.peek()) && s.peek() != '>' {
		x, err := s.rational()
		if err != nil {
			return nil, err
		}
		v = append(v, x)
		at := s.pos
		s.skipSpace()
		comma := s.accept(',')
		if s.skipSpace(); len(v) == 1 {
			commas = comma
		} else if comma != commas && !endsList(s.peek()) && s.peek() != '>' {
			return nil, s.errorf(at, "entries are separated by both spaces and commas: use one separator throughout")
		}
	}
	for _, closer := range slices.Backward(closers) {
		if s.skipSpace(); !s.accept(closer) {
			return nil, s.expected("the closing " + string(closer) + " of the vector")
		}
	}
	s.accept('~')
	s.accept(';')
	if s.skipSpace(); !s.atEnd() {
		return nil, s.errorf(s.pos, "leftover text after the vector: %s", s.found(s.pos))
	}
	return v, nil
}

// rational reads a vector's entry: bare, quoted or inside one of integerTypes.
func (s *scanner) rational() (*big.Rat, error) {
	start, closer := s.pos, byte(0)
	bad := func() (*big.Rat, error) {
		s.pos = start
		return nil, s.expected("an integer, a fraction or a decimal")
	}
	if c := s.peek(); c == '"' || c == '\'' {
		closer = c
		s.pos++
	} else if isLetter(c) {
		if closer = ')'; !slices.Contains(integerTypes, s.name()) || !s.accept('(') {
			return bad()
		}
	}
	negative := s.accept('-')
	if !negative {
		s.accept('+')
	}
	top, bottom := s.digits(), []byte("1")
	if s.accept('/') {
		bottom = s.digits()
	} else if s.accept('.') {
		fraction := s.digits()
		top, bottom = slices.Concat(top, fraction), append(bottom, slices.Repeat([]byte("0"), len(fraction))...)
	}
	if len(top) == 0 || len(bottom) == 0 || closer != 0 && !s.accept(closer) || !endsEntry(s.peek()) && s.peek() != '>' {
		return bad()
	}
	numerator, _ := bigint.Parse(nil, top)
	denominator, _ := bigint.Parse(nil, bottom)
	if denominator.Sign() == 0 {
		return nil, s.errorf(start, "the denominator is zero")
	}
	if negative {
		numerator.Neg(numerator)
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

// AppendVector appends v to text, on one line and with no line break at the end.
// [ParseVector] reads every style but [LaTeX] back, and [ParseMatrix] reads
// several such lines as rows.
func AppendVector(text []byte, v []*big.Int, style Style) []byte {
	open, between, end := "[", " ", "]"
	switch style {
	case PARI, Python, Magma:
		between = ", "
	case Sage:
		if open, between, end = "(", ", ", ")"; len(v) == 1 {
			end = ",)"
		}
	case Mathematica:
		open, between, end = "{", ", ", "}"
	case CSV:
		open, between, end = "", ",", ""
	case Table:
		open, end = "", ""
	case LaTeX:
		open, between, end = `\left(`, ", ", `\right)`
	case JSON:
		if len(v) > 0 {
			open, between, end = `["`, `","`, `"]`
		}
	}
	text = append(text, open...)
	for i, x := range v {
		if i > 0 {
			text = append(text, between...)
		}
		text = bigint.Append(nil, text, x)
	}
	return append(text, end...)
}
