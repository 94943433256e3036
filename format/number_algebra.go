package format

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
)

// balls is the algebra of real and complex numbers, exact or with an error.
type balls struct {
	*parser
	grammar grammar[ball]
	roots   bool     // irrational square roots are allowed
	m       *big.Int // not a square; nil until a root has been taken

	// Where the field is fixed beforehand as Q(√d), every number is exact.
	d     *big.Int
	omega ball
}

func newBalls(p *parser, opts *NumberOptions) *balls {
	f := &balls{parser: p, roots: opts.Roots || opts.D != nil}
	f.grammar = grammar[ball]{parser: p, algebra: f}
	return f
}

func (f *balls) fixField(d *big.Int) (err error) {
	if f.omega, err = f.sqrt(exactBall(d, bigOne)); err != nil || f.m == nil && d.Cmp(minusOne) != 0 {
		return fault("a square")
	}
	if f.d = d; d.Bit(0) == 1 && d.Bit(1) == 0 {
		f.omega.centre[0], f.omega.den = bigOne, big.NewInt(2)
	}
	return nil
}

var minusOne = big.NewInt(-1)

// read reads one whole number.
func (f *balls) read() (*Number, error) {
	if f.d == nil {
		f.m = nil
	}
	value, ok, err := f.interval()
	if !ok && err == nil {
		value, err = f.grammar.sum()
	}
	if err != nil {
		return nil, err
	}
	return f.finish(value)
}

func (f *balls) finish(a ball) (*Number, error) {
	b, d := bigZero, minusOne
	for k, x := range a.centre {
		switch {
		case k&partRoot != 0 && (a.radius[k].Sign() != 0 || x.Sign() != 0 && !a.isExact()):
			return nil, fault("a root beside an inexact decimal: write fractions, or pass --exact")
		case k == 0 || x.Sign() == 0:
			continue
		case b.Sign() != 0:
			return nil, f.outside()
		case k == partRoot:
			d = f.m
		case k == partRoot|partI:
			d = new(big.Int).Neg(f.m)
		}
		b = x
	}
	if f.d != nil {
		if b.Sign() != 0 && d.Cmp(f.d) != 0 {
			return nil, f.outside()
		}
		d = f.d
	}
	re, im := a.radius[0], a.radius[partI]
	if re.Cmp(im) < 0 {
		re, im = im, re
	}
	if im.Sign() != 0 && re.BitLen() > im.BitLen()+16 {
		f.note("one part of a complex number has far fewer digits, and limits the precision: if it is exact, write it as a fraction")
	}
	return f.newNumber(a.centre[0], b, d, a.den, re)
}

func (f *balls) outside() error {
	if f.d == nil {
		return fault("this number lies in no one quadratic field: use one square root")
	}
	return fault("this number is not in the field of sqrt(" + bigint.String(f.team, f.d) + ")")
}

func (f *balls) number() (ball, error) {
	if f.exact || f.d != nil {
		value, err := f.exactNumber()
		if err != nil {
			return ball{}, err
		}
		return exactBall(value.terms[0].num, value.terms[0].den), nil
	}
	l, err := f.literal()
	if err != nil {
		return ball{}, err
	}
	return f.approximation(&l)
}

func (f *balls) other() (ball, error) {
	start := f.pos
	switch c := f.peek(); c {
	case '"', '\'':
		return f.grammar.enclosed(string(c), string(c))
	case '[':
		f.pos++
		f.skipSpace()
		if value, ok, err := f.interval(); err != nil {
			return value, err
		} else if ok {
			return value, f.closing(start, "[", "]")
		}
		f.pos = start
	}
	return ball{}, f.expected("a number")
}

var (
	realTypes    = []string{"mpf", "mpfr", "arb", "Decimal", "Float", "float", "np.float64", "np.float32", "np.longdouble", "np.complex128"}
	complexTypes = []string{"mpc", "acb", "complex", "Complex"}
)

func (f *balls) call(name string) (ball, error) {
	switch {
	case slices.Contains(realTypes, name):
		return f.grammar.sum()
	case !slices.Contains(complexTypes, name):
		return ball{}, unknownFunction(name, "give the digits of the number")
	}
	f.skipSpace()
	f.acceptText("real=")
	re, err := f.grammar.sum()
	if err != nil || !f.acceptAfterSpace(',') {
		return re, err
	}
	f.skipSpace()
	f.acceptText("imag=")
	im, err := f.grammar.sum()
	if err == nil {
		im, err = f.mul(im, imaginaryUnit)
	}
	if err != nil {
		return re, err
	}
	return f.add(re, im)
}

var imaginaryUnit = ball{parts{bigZero, bigOne, bigZero, bigZero}, noParts, bigOne}

func (*balls) knows(string) bool { return false }

func (f *balls) name(name string) (ball, error) {
	switch {
	case name == "I" || name == "i" || name == "im" || f.d == nil && (name == "j" || name == "J"):
		return imaginaryUnit, nil
	case f.d == nil:
		return ball{}, fault("expected a number, found " + excerpt([]byte(name)) + ": a constant must be given by its digits")
	case name == "w" || name == "ω" || name == "omega":
		return f.omega, nil
	}
	return ball{}, fault("unknown name " + excerpt([]byte(name)) + ": write a + b*w, [a, b], or use sqrt")
}
