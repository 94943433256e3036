package format

import (
	"bytes"
	"math/big"
)

// series is the algebra of p-adic numbers such as 3 + 7 + 2*7^2 + O(7^3).
//
// The powers of a long series together are quadratically longer than its value.
// So it is read as a polynomial in its base, and evaluated by halves.
type series struct {
	rationals
	start     int      // of the number
	base      *big.Int // what the variable stands for; nil until a power is met
	powers    map[int]*big.Int
	prime     *big.Int
	precision int
}

// series reads a number in a text that has an O term.
func (r *numberReader) series() (*Number, error) {
	s := &series{rationals: rationals{r.parser}, start: r.pos, powers: map[int]*big.Int{}}
	value, err := (&grammar[polySum]{parser: r.parser, algebra: s}).sum()
	if err == nil {
		value, err = s.evaluated(value)
	}
	if err != nil {
		return nil, err
	}
	num, den, err := r.rational(value)
	if err != nil {
		return nil, err
	}
	n, err := r.newNumber(num, bigZero, minusOne, bigOne, bigZero)
	if err == nil {
		n.Den.Set(den)
		n.Prime, n.Precision = s.prime, s.precision
	}
	return n, err
}

func (s *series) call(name string) (polySum, error) {
	if name != "O" {
		return polySum{}, unknownFunction(name, "a p-adic number is a sum that ends in O(p^k)")
	}
	before := bytes.TrimRight(s.text[s.start:s.pos-len("O(")], " \t\r\n")
	if s.prime != nil || s.depth > 1 || len(before) > 0 && !endsInPlus(before) {
		return polySum{}, errMisplacedO
	}
	s.skipSpace()
	at := s.pos
	if !s.atNumber() {
		return polySum{}, s.expected("the prime, as in O(7^4)")
	}
	base, err := s.exactNumber()
	if err != nil {
		return base, err
	}
	prime, err := s.integer(base, at, "the prime")
	if err != nil {
		return base, err
	}
	if prime.Cmp(bigOne) <= 0 {
		return base, s.errorf(at, "the prime must be at least 2")
	}
	k := bigOne
	exponent, at, err := s.exponent()
	if err == nil && at > 0 {
		k, err = s.integer(exponent, at, "the precision")
	}
	if err != nil {
		return base, err
	}
	if magnitude(k)*log2(prime) > 64*maxValueWords {
		return base, errSizeLimit
	}
	s.prime, s.precision = new(big.Int).Set(prime), int(k.Int64())
	end := s.pos
	if s.acceptAfterSpace(')') && bytes.IndexByte([]byte("+-,;]})>\"'$\x00"), s.peekAfterSpace()) < 0 && (s.list == nil || !s.atNumber() && !s.at("O(")) {
		return base, errMisplacedO
	}
	s.pos = end
	return polySum{}, nil
}

// endsInPlus reports whether text ends in a plus that is no sign.
func endsInPlus(text []byte) bool {
	text, ok := bytes.CutSuffix(text, []byte("+"))
	text = bytes.TrimRight(text, " \t\r\n")
	return ok && len(text) > 0 && bytes.IndexByte([]byte("*/"), text[len(text)-1]) < 0
}

const errMisplacedO = fault("a p-adic number has one O term, which is added to the others")

func (s *series) invert(a polySum) (polySum, error) {
	a, err := s.evaluated(a)
	if err != nil {
		return a, err
	}
	return s.rationals.invert(a)
}

func (s *series) pow(a polySum, k *big.Int) (polySum, error) {
	a, err := s.evaluated(a)
	if err != nil {
		return a, err
	}
	if t := a.terms; len(t) == 1 && t[0].den == bigOne && t[0].num.Cmp(bigOne) > 0 && k.IsUint64() && k.Uint64() <= MaxDegree {
		if s.base == nil {
			s.base = t[0].num
		}
		if s.base.Cmp(t[0].num) == 0 {
			return s.small(1, int(k.Int64())), nil
		}
	}
	return s.rationals.pow(a, k)
}

// evaluated returns the constant that a stands for.
func (s *series) evaluated(a polySum) (polySum, error) {
	c, err := s.collect(a)
	if err != nil || c.degree() == 0 {
		return c.sum(), err
	}
	value, err := s.sumFrom(c.terms, 0)
	return constantSum(value, c.den), err
}

// sumFrom returns the sum of the terms' numerators times base^(exp − low).
func (s *series) sumFrom(terms []monomial, low int) (sum *big.Int, err error) {
	first := terms[0].exp
	if sum = terms[0].num; len(terms) > 1 {
		if sum, err = s.sumFrom(terms[:len(terms)/2], first); err != nil {
			return nil, err
		}
		high, err := s.sumFrom(terms[len(terms)/2:], first)
		if err != nil {
			return nil, err
		}
		sum = new(big.Int).Add(sum, high)
	}
	k := first - low
	if s.powers[k] == nil {
		if s.powers[k], err = s.powInt(s.base, big.NewInt(int64(k))); err != nil {
			return nil, err
		}
	}
	if err := s.charge(1, float64(sum.BitLen()+s.powers[k].BitLen())); err != nil {
		return nil, err
	}
	return s.times(sum, s.powers[k]), nil
}
