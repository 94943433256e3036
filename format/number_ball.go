package format

import (
	"cmp"
	"math/big"

	"github.com/rooster-math/rooster/internal/zx"
)

// The parts of an element of Q(i, √m). The bits of an index say which of i and √m
// the part multiplies. Other systems print √−5 as i·√5, so both are needed.
const (
	partI    = 1
	partRoot = 2
)

// parts are the integer coefficients of 1, i, √m and i·√m. They never change.
type parts [4]*big.Int

var noParts = parts{bigZero, bigZero, bigZero, bigZero}

// ball is a number each of whose parts lies within radius/den of centre/den.
type ball struct {
	centre, radius parts
	den            *big.Int
}

func exactBall(num, den *big.Int) ball {
	return ball{parts{num, bigZero, bigZero, bigZero}, noParts, den}
}

func (a parts) bits() int {
	return max(a[0].BitLen(), a[1].BitLen(), a[2].BitLen(), a[3].BitLen())
}

func (a parts) plus(b parts) parts {
	for k, x := range b {
		if a[k].Sign() == 0 {
			a[k] = x
		} else if x.Sign() != 0 {
			a[k] = new(big.Int).Add(a[k], x)
		}
	}
	return a
}

// negated changes the sign of the parts that flip selects.
func (a parts) negated(flip func(k int) bool) parts {
	for k, x := range a {
		if x.Sign() != 0 && flip(k) {
			a[k] = negated(x)
		}
	}
	return a
}

func (a parts) abs() parts { return a.negated(func(k int) bool { return a[k].Sign() < 0 }) }

func (a ball) isExact() bool { return a.radius.bits() == 0 }

func (a ball) isRational() bool {
	return a.isExact() && a.centre[1].Sign() == 0 && a.centre[2].Sign() == 0 && a.centre[3].Sign() == 0
}

func (a ball) bits() int { return max(a.centre.bits(), a.radius.bits()) }

// product returns a·b, with i² = square, which is −1 or 1.
func (f *balls) product(a, b parts, square int) parts {
	sum := noParts
	for j, x := range a {
		for k, y := range b {
			if x.Sign() == 0 || y.Sign() == 0 {
				continue
			}
			term := noParts
			z := f.times(x, y)
			if j&k&partRoot != 0 {
				z = f.times(z, f.m)
			}
			if j&k&partI != 0 && square < 0 {
				z = negated(z)
			}
			term[j^k] = z
			sum = sum.plus(term)
		}
	}
	return sum
}

func (f *balls) neg(a ball) ball {
	a.centre = a.centre.negated(func(int) bool { return true })
	return a
}

func (f *balls) add(a, b ball) (ball, error) {
	den, err := f.lcm(a.den, b.den)
	if err != nil {
		return a, err
	}
	sum := ball{noParts, noParts, den}
	for _, x := range [...]ball{a, b} {
		if err := f.charge(1, float64(x.bits()+den.BitLen()-x.den.BitLen())); err != nil {
			return a, err
		}
		if x.den != den {
			scale := exactBall(f.quo(den, x.den), bigOne).centre
			x.centre, x.radius = f.product(x.centre, scale, 1), f.product(x.radius, scale, 1)
		}
		sum.centre, sum.radius = sum.centre.plus(x.centre), sum.radius.plus(x.radius)
	}
	return sum, nil
}

func (f *balls) mul(a, b ball) (ball, error) {
	products := 0
	for j := range a.centre {
		for k := range b.centre {
			if (a.centre[j].Sign() != 0 || a.radius[j].Sign() != 0) && (b.centre[k].Sign() != 0 || b.radius[k].Sign() != 0) {
				products++
			}
		}
	}
	size := a.bits() + b.bits() + a.den.BitLen() + b.den.BitLen()
	if f.m != nil {
		size += f.m.BitLen()
	}
	if err := cmp.Or(f.charge(1, float64(size)), f.spend(float64(max(0, products-1)*(size/64)))); err != nil {
		return a, err
	}
	z := ball{f.product(a.centre, b.centre, -1), noParts, f.times(a.den, b.den)}
	if !a.isExact() || !b.isExact() {
		z.radius = f.product(a.centre.abs().plus(a.radius), b.radius, 1).plus(f.product(a.radius, b.centre.abs(), 1))
	}
	return z, nil
}

// invert multiplies by conjugates until the denominator is rational.
func (f *balls) invert(a ball) (_ ball, err error) {
	switch {
	case !a.isExact():
		return a, fault("division by an inexact decimal: write an integer or a fraction, or pass --exact")
	case a.bits() == 0:
		return a, errDivisionByZero
	}
	top := exactBall(a.den, bigOne)
	a.den = bigOne
	for _, part := range [...]int{partI, partRoot} {
		conjugate := ball{a.centre.negated(func(k int) bool { return k&part != 0 }), noParts, bigOne}
		if conjugate.centre == a.centre {
			continue
		}
		if top, err = f.mul(top, conjugate); err == nil {
			a, err = f.mul(a, conjugate)
		}
		if err != nil {
			return a, err
		}
	}
	if top.den = new(big.Int).Abs(a.centre[0]); a.centre[0].Sign() < 0 {
		top = f.neg(top)
	}
	return top, nil
}

func (f *balls) pow(a ball, k *big.Int) (_ ball, err error) {
	const maxExponentBits = 1 << 12 // only a root of unity gets near
	if k.Sign() < 0 {
		if a, err = f.invert(a); err != nil {
			return a, err
		}
	}
	switch {
	case k.Sign() == 0:
		return exactBall(bigOne, bigOne), nil
	case !a.isRational() && k.BitLen() > maxExponentBits:
		return a, errSizeLimit
	case !a.isRational():
		return power(a, new(big.Int).Abs(k), f.mul)
	}
	num, err := f.powInt(a.centre[0], k)
	if err != nil {
		return a, err
	}
	den, err := f.powInt(a.den, k)
	return exactBall(num, den), err
}

// sqrt returns the root of a rational number that is positive, or i times that.
// The first irrational one fixes m.
func (f *balls) sqrt(a ball) (ball, error) {
	switch {
	case !a.isRational():
		return a, fault("only an integer or a fraction can stand under a root")
	case !f.roots && a.centre[0].CmpAbs(a.den) != 0:
		return a, fault("a root cannot be read here: give its digits")
	}
	if err := f.spend(sqrtCost * float64(1+(a.bits()+a.den.BitLen())/64)); err != nil {
		return a, err
	}
	// √(x/den) = √(x·den)/den.
	n, part := new(big.Int).Abs(f.times(a.centre[0], a.den)), 0
	if a.centre[0].Sign() < 0 {
		part = partI
	}
	z := ball{noParts, noParts, a.den}
	if root := zx.ExactSqrt(f.team, n); root != nil {
		z.centre[part] = root
		return z, nil
	}
	if f.m == nil {
		f.m, z.centre[part|partRoot] = n, bigOne
		return z, nil
	}
	if err := f.spend(sqrtCost * float64(1+f.m.BitLen()/64)); err != nil {
		return a, err
	}
	// √n = √(n·m)·√m/m.
	root := zx.ExactSqrt(f.team, f.times(n, f.m))
	if root == nil {
		return a, f.outside()
	}
	z.centre[part|partRoot], z.den = root, f.times(a.den, f.m)
	return z, nil
}

// sqrtCost is about the number of products that a square root takes.
const sqrtCost = 8
