package format

import (
	"errors"
	"math"
	"math/big"
)

// size estimates a value without computing it.
type size struct {
	low, degree float64 // the exponents of its terms lie between these
	terms       float64
	bits        float64 // log₂ of the sum of the numerators' magnitudes
	denBits     float64
	words       float64 // of the numerators together
}

var variableSize = size{low: 1, degree: 1, terms: 1}

func constantSize(bits float64) size { return size{terms: 1, bits: bits, words: bits / 64} }

func (c collected) size() size {
	if len(c.terms) == 0 {
		return constantSize(0)
	}
	s := size{low: float64(c.terms[0].exp), degree: float64(c.degree()), terms: float64(len(c.terms)), bits: log2(c.terms[0].num), denBits: log2(c.den)}
	for _, m := range c.terms[1:] {
		s.bits = logSum(s.bits, log2(m.num))
	}
	return s
}

// logSum returns log₂(2^a + 2^b).
func logSum(a, b float64) float64 { return max(a, b) + math.Log2(1+math.Exp2(-math.Abs(a-b))) }

// forecast is the algebra of sizes. It finds out in one pass over the text whether
// an expansion would run into a limit, which the expansion itself might take many
// seconds to do. It is only a shortcut: the expander enforces the limits.
type forecast struct {
	*parser
	grammar grammar[size]
	named   size    // the size of every name
	work    float64 // words that are left
}

func newForecast(p *parser, named size) *forecast {
	f := &forecast{parser: p, named: named, work: fullBudget(len(p.text))}
	f.grammar = grammar[size]{parser: p, algebra: f}
	return f
}

// run looks at all expressions from here on, whatever stands between them, up to
// the first malformed one. It reports only an [ErrTooLarge].
func (f *forecast) run() error {
	var total size
	for f.peekAfterSpace() != 0 {
		start := f.pos
		s, err := f.grammar.sum()
		if total.words += s.words + s.denBits/64; err == nil {
			// The result is brought to lowest terms.
			_, err = f.spent(total, gcdCost(s.bits, s.denBits))
		}
		if err = f.placed(start, err); errors.Is(err, ErrTooLarge) {
			return err
		} else if err != nil {
			break
		}
	}
	return nil
}

// spent accounts for the work of computing a value.
func (f *forecast) spent(s size, work float64) (size, error) {
	switch f.work -= work; {
	case s.degree > MaxDegree:
		return s, errDegreeLimit
	case max(s.words, s.terms*s.denBits/64) > maxValueWords+float64(len(f.text))/8:
		return s, errSizeLimit
	case f.work < 0:
		return s, errWorkLimit
	}
	return s, nil
}

// computed accounts for a value all of whose terms are new, at cost times its size.
func (f *forecast) computed(s size, cost float64) (size, error) {
	s.terms = min(s.terms, s.degree-s.low+1)
	s.words = s.terms * s.bits / 64
	return f.spent(s, cost*(s.words+s.denBits/64+2*termWords*s.terms))
}

func (f *forecast) number() (size, error) {
	const digitBits = math.Ln10 / math.Ln2
	l, err := f.literal()
	if err != nil {
		return size{}, err
	}
	bits := digitBits * float64(len(l.whole)+len(l.fraction))
	if l.isInteger() && len(l.whole) < 19 {
		n := 0.0
		for _, c := range l.whole {
			n = 10*n + float64(c-'0')
		}
		bits = math.Log2(max(1, n))
	}
	shift := -float64(len(l.fraction))
	if l.exponent != nil {
		shift += magnitude(l.exponent) * float64(l.exponent.Sign())
	}
	s := constantSize(bits + digitBits*max(0, shift))
	s.denBits = digitBits * max(0, -shift)
	return f.spent(s, digitBits*math.Abs(shift)/64)
}

// other passes over punctuation.
func (f *forecast) other() (size, error) {
	if c := f.peek(); c == 0 || c == '*' {
		return size{}, f.expected("a number")
	}
	f.pos++
	return constantSize(0), nil
}

// call takes the arguments for the terms of a sum.
func (f *forecast) call(string) (s size, err error) {
	for err == nil && f.peekAfterSpace() != ')' && !f.atEnd() {
		var next size
		if next, err = f.grammar.sum(); err == nil {
			s, err = f.add(s, next)
		}
	}
	return s, err
}

func (*forecast) knows(string) bool { return false }

func (f *forecast) name(string) (size, error) { return f.named, nil }

func (*forecast) neg(a size) size { return a }

// add supposes that one denominator divides the other, as in most long sums.
func (f *forecast) add(a, b size) (size, error) {
	den := max(a.denBits, b.denBits)
	s := size{
		low: min(a.low, b.low), degree: max(a.degree, b.degree), denBits: den,
		bits: logSum(a.bits+den-a.denBits, b.bits+den-b.denBits), words: a.words + b.words,
	}
	s.terms = min(a.terms+b.terms, s.degree-s.low+1)
	return f.spent(s, gcdCost(min(a.denBits, b.denBits), min(a.denBits, b.denBits)))
}

func (s size) isPowerOfX() bool { return s.terms == 1 && s.bits == 0 && s.denBits == 0 }

func (f *forecast) mul(a, b size) (size, error) {
	s := size{a.low + b.low, a.degree + b.degree, a.terms * b.terms, a.bits + b.bits, a.denBits + b.denBits, a.words + b.words}
	if a.isPowerOfX() || b.isPowerOfX() {
		return f.spent(s, 0)
	}
	return f.computed(s, 1)
}

func (*forecast) invert(a size) (size, error) {
	s := constantSize(a.denBits)
	s.denBits = a.bits
	return s, nil
}

func (f *forecast) pow(a size, k *big.Int) (size, error) {
	if k.Sign() < 0 {
		a, _ = f.invert(a)
	}
	n := magnitude(k)
	s := size{low: n * a.low, degree: n * a.degree, terms: 1, bits: n * a.bits, denBits: n * a.denBits}
	if a.terms <= 1 || n == 1 {
		s.terms = a.terms
		return f.computed(s, 1)
	}
	// Products of n out of t terms number at most (n+1)^(t−1), and at most t^n.
	s.terms = min(math.Pow(n+1, a.terms-1), math.Pow(a.terms, n))
	return f.computed(s, 3) // for the squarings on the way
}

func (f *forecast) sqrt(a size) (size, error) {
	work := sqrtCost * (a.bits + a.denBits) / 64
	a.bits = (a.bits + a.denBits) / 2
	return f.spent(a, work)
}
