package format

import (
	"bytes"
	"math/big"
	"strconv"

	"github.com/rooster-math/rooster/internal/bigint"
)

// approximation returns the numbers that a literal may stand for.
//
// A plain decimal may be off by a whole unit of its last digit, since it may have
// been cut rather than rounded, or printed from a rounded binary value.
func (f *balls) approximation(l *literal) (ball, error) {
	digits, shift := f.decimal(l)
	if l.isInteger() {
		return exactBall(digits, bigOne), nil
	}
	stated, isStated := bigint.Parse(f.team, l.markDigits)
	radius, place := bigOne, shift // the error is radius·10^place
	switch l.mark {
	case unmarked:
		f.note("took decimals for approximations, within one unit of their last digit; --exact takes them for fractions")
		// Mathematica, Maple and numpy print 2.0 as "2.". Only from six digits on
		// may they have rounded to a whole number.
		if len(l.fraction) == 0 && l.exponent == nil && len(l.whole) < 6 {
			place = minusOne
		}
		if f.isSavedDouble(l) {
			f.note("took 19 digits that spell a double for numpy's saved form, of which only about 16 are significant")
			radius = new(big.Int).Add(new(big.Int).Rsh(digits, 52), bigOne)
		}
	case markTruncated:
		f.note("took trailing dots for digits that were cut off, not rounded")
		radius = big.NewInt(5)
		digits.Add(digits.Mul(digits, big.NewInt(10)), radius)
		shift.Sub(shift, bigOne)
	case markError:
		if isStated {
			radius = stated
		}
	case markPrecision:
		if digits.Sign() == 0 {
			return ball{}, fault("a zero has no significant digits: give its accuracy, as in 0``20")
		}
		if !isStated {
			stated = big.NewInt(machineDigits)
		}
		significant := len(bytes.TrimLeft(l.whole, "0")) + len(l.fraction)
		if significant == len(l.fraction) {
			significant = len(bytes.TrimLeft(l.fraction, "0"))
		}
		place = big.NewInt(int64(significant))
		place.Sub(place.Add(place, shift), stated)
	case markAccuracy:
		if !isStated {
			return ball{}, f.expected("the number of places")
		}
		place = stated.Neg(stated)
	}
	return f.decimalBall(digits, shift, radius, place)
}

// isSavedDouble reports whether l, which ends here, is exactly how numpy saves some
// double. That prints three digits more than a double holds.
func (p *parser) isSavedDouble(l *literal) bool {
	if len(l.whole) != 1 || len(l.fraction) != 18 || l.exponent == nil {
		return false
	}
	text := string(p.text[l.start:p.pos])
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && strconv.FormatFloat(x, 'e', 18, 64) == text
}

// machineDigits is the precision that Mathematica means by a bare backtick.
const machineDigits = 15

// decimalBall returns digits·10^shift ± radius·10^place.
func (f *balls) decimalBall(digits, shift, radius, place *big.Int) (ball, error) {
	lowest := bigZero
	for _, k := range [...]*big.Int{shift, place} {
		if k.Cmp(lowest) < 0 {
			lowest = k
		}
	}
	var scales [3]*big.Int
	for i, k := range [...]*big.Int{shift, place, bigZero} {
		var err error
		if scales[i], _, err = f.powerOfTen(new(big.Int).Sub(k, lowest)); err != nil {
			return ball{}, err
		}
	}
	z := exactBall(f.times(digits, scales[0]), scales[2])
	z.radius[0] = f.times(radius, scales[1])
	return z, nil
}

// interval reads "1.41 +/- 0.01", or "+/- 0.01" for one around zero. It reports
// false, and consumes nothing, if something else follows.
func (f *balls) interval() (z ball, ok bool, err error) {
	start := f.pos
	plusMinus := func() bool {
		f.skipBlanks()
		return f.acceptText("+/-") || f.acceptText("±") || f.acceptText(`\pm`)
	}
	centre, negative := literal{whole: []byte("0")}, false
	if !plusMinus() {
		if negative = f.accept('-'); f.atNumber() {
			centre, err = f.literal()
			ok = err == nil && plusMinus()
		}
		if !ok {
			f.pos = start
			return z, false, nil
		}
	}
	if f.skipBlanks(); !f.atNumber() {
		return z, true, f.expected("the size of the error")
	}
	radius, err := f.literal()
	switch {
	case err != nil:
		return z, true, err
	case f.exact || f.d != nil:
		return z, true, f.errorf(start, "this number is marked as an approximation, so it cannot be exact")
	case centre.mark != unmarked || radius.mark != unmarked:
		return z, true, f.errorf(start, "the error of this number is stated twice")
	}
	digits, shift := f.decimal(&centre)
	if negative {
		digits.Neg(digits)
	}
	size, place := f.decimal(&radius)
	z, err = f.decimalBall(digits, shift, size, place)
	return z, true, err
}
