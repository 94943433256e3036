package algebraic

import "math/big"

// promptBits is the length up to which a divisor is inverted at once, so that short
// values stay in lowest terms (BenchmarkContinuedFraction).
const promptBits = 256

// pending is the value num, or num/den while that division is put off.
type pending struct {
	num element
	den *element // nonzero, or nil
}

// deferred is exact arithmetic that puts off long divisions. In degree d an inverse
// is d times as long as its argument and costs a gcd, while a continued fraction of
// any depth needs only one. Two denominators are never multiplied, nor is one raised
// to a power, so what fails to cancel grows only by the length of each operand.
type deferred struct{ *exact }

// value returns the value of p.
func (a *exact) value(p *program) (element, error) {
	x, err := evaluate(a.team, p, deferred{a})
	if err == nil {
		err = a.settle(x)
	}
	if err != nil {
		return element{}, err
	}
	return x.num, nil
}

// settle does the division of x in place, and so once for all its uses.
func (a *exact) settle(x *pending) error {
	if x.den == nil {
		return nil
	}
	inverse, err := a.inverse(*x.den)
	if err == nil {
		x.num, err = a.mul(x.num, inverse)
		x.den = nil
	}
	return err
}

// ordered returns x and y in such an order that the second is settled.
func (a deferred) ordered(x, y *pending) (first, second *pending, err error) {
	if x.divisorBits() < y.divisorBits() {
		x, y = y, x
	}
	return x, y, a.settle(y)
}

func (x *pending) divisorBits() (bits int64) {
	if x.den != nil {
		_, bits = x.den.measure()
	}
	return bits
}

func (a deferred) integer(n *big.Int) *pending  { return &pending{num: a.exact.integer(n)} }
func (a deferred) generator(level int) *pending { return &pending{num: a.exact.generator(level)} }
func (a deferred) neg(x *pending) *pending      { return &pending{a.exact.neg(x.num), x.den} }

func (a deferred) add(x, y *pending) (*pending, error) {
	x, y, err := a.ordered(x, y)
	term := y.num
	if err == nil && x.den != nil {
		term, err = a.exact.mul(term, *x.den)
	}
	if err != nil {
		return nil, err
	}
	num, err := a.exact.add(x.num, term)
	return &pending{num, x.den}, err
}

func (a deferred) mul(x, y *pending) (*pending, error) {
	x, y, err := a.ordered(x, y)
	if err != nil {
		return nil, err
	}
	num, err := a.exact.mul(x.num, y.num)
	return &pending{num, x.den}, err
}

func (a deferred) pow(x *pending, n *big.Int) (*pending, error) {
	if err := a.settle(x); err != nil {
		return nil, err
	}
	num, err := a.exact.pow(x.num, n)
	return &pending{num: num}, err
}

func (a deferred) inverse(x *pending) (*pending, error) {
	divisor := x.num
	y := &pending{a.exact.integer(one), &divisor}
	if x.den != nil {
		y.num = *x.den
	}
	if y.divisorBits() <= promptBits || a.field.levelOf(divisor.num) < 0 {
		return y, a.settle(y) // which also finds a division by zero
	}
	return y, nil
}
