package relation

import (
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/prime"
)

// Number is a number that is known up to an error. The decimal 1.41421 is
//
//	Number{Re: big.NewInt(141421), Radius: big.NewInt(1), Denominator: big.NewInt(100000)}
//
// The fractions need not be in lowest terms. A nil field counts as 0, but a nil
// Denominator as 1.
type Number struct {
	// The centre is (Re + Im·i)/Denominator.
	Re, Im, Denominator *big.Int
	// Radius/Denominator bounds the error of each part. It is 0 for an exact number.
	Radius *big.Int

	// Prime, unless nil, makes it the p-adic number Re/Denominator + O(Prime^Precision).
	Prime     *big.Int
	Precision int
}

var zero, one = new(big.Int), big.NewInt(1)

// maxBits bounds the integers of a number, so that products of a few still fit a lattice.
const maxBits = dyadic.MaxBits / 4

// checked returns x without nil fields, Prime aside.
func (x Number) checked(t *par.Team) (Number, error) {
	if x.Denominator == nil {
		x.Denominator = one
	}
	for _, field := range []**big.Int{&x.Re, &x.Im, &x.Denominator, &x.Radius} {
		if *field == nil {
			*field = zero
		} else if (*field).BitLen() > maxBits {
			return x, errTooLong
		}
	}
	switch {
	case x.Denominator.Sign() <= 0:
		return x, fmt.Errorf("%w: the denominator is not positive", ErrNumber)
	case x.Radius.Sign() < 0:
		return x, fmt.Errorf("%w: the radius is negative", ErrNumber)
	case x.Prime == nil:
		return x, nil
	case x.Im.Sign() != 0 || x.Radius.Sign() != 0:
		return x, fmt.Errorf("%w: a p-adic number has no imaginary part and no radius", ErrNumber)
	case math.Abs(float64(x.Precision))*log2(x.Prime) > maxBits:
		return x, errTooLong
	case x.Prime.Sign() <= 0 || !prime.IsProbable(t, x.Prime):
		return x, fmt.Errorf("%w: the base of a p-adic number must be prime", ErrNumber)
	}
	return x, nil
}

// tooLarge is [ErrTooLarge] for a limit of this package.
type tooLarge string

const errTooLong = tooLarge("the work would need integers of more than 2^24 bits")

func (e tooLarge) Error() string { return "too large: " + string(e) }
func (tooLarge) Unwrap() error   { return ErrTooLarge }

func checkAll(t *par.Team, numbers []Number) ([]Number, error) {
	if len(numbers) == 0 {
		return nil, fmt.Errorf("%w: there are no numbers", ErrParameter)
	}
	if len(numbers) >= limit.MaxSquare {
		return nil, tooLarge(fmt.Sprintf("there are %d numbers, and the limit is %d", len(numbers), limit.MaxSquare-1))
	}
	xs := make([]Number, len(numbers))
	for i, x := range numbers {
		var err error
		if xs[i], err = x.checked(t); err != nil {
			return nil, fmt.Errorf("number %d: %w", i+1, err)
		}
	}
	return xs, nil
}

func (x Number) isExact() bool   { return x.Prime == nil && x.Radius.Sign() == 0 }
func (x Number) isComplex() bool { return x.Im.Sign() != 0 }
func (x Number) isPAdic() bool   { return x.Prime != nil }

// vanishes reports whether x is zero as far as is known. A one in the last digit
// alone does not count as that.
func (x Number) vanishes() bool { return x.lacks(x.Re) && x.lacks(x.Im) }

func (x Number) lacks(part *big.Int) bool { return part.Sign() == 0 || part.CmpAbs(x.Radius) < 0 }

// log2Size returns log₂ of the size of the centre. A number that vanishes has no
// size of its own and is compared with 1, so that its decimals count as digits.
func (x Number) log2Size() float64 {
	if x.vanishes() {
		return 0
	}
	return log2Abs(x.Re, x.Im) - log2(x.Denominator)
}

func (x Number) log2Radius() float64 { return log2(x.Radius) - log2(x.Denominator) }

// log2Error bounds the distance of x from its centre.
func (x Number) log2Error(parts int) float64 {
	return x.log2Radius() + math.Log2(float64(parts))/2 + logSlack
}

// parts returns 2 if one of the numbers is complex, and otherwise 1.
func parts(xs ...Number) int {
	for _, x := range xs {
		if x.isComplex() {
			return 2
		}
	}
	return 1
}

// tellingParts is parts, where an imaginary part within the error does not count: it
// has no digits that could support anything.
func tellingParts(xs ...Number) int {
	for _, x := range xs {
		if !x.lacks(x.Im) {
			return 2
		}
	}
	return 1
}
