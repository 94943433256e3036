package cfrac

import (
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// Number is a real number, or an interval that holds one. It never changes, and
// is safe for concurrent use. The zero value is invalid.
type Number struct {
	// Exactly one is set.
	interval *interval
	surd     *surd
	root     *root
}

// Fraction returns num/den, which need not be in lowest terms.
func Fraction(num, den *big.Int) (*Number, error) {
	return Approximation(num, den, new(big.Int))
}

// Approximation returns a number of which it is only known that it lies between
// (num − radius)/den and (num + radius)/den, both included.
func Approximation(num, den, radius *big.Int) (*Number, error) {
	switch {
	case num == nil || den == nil || radius == nil:
		return nil, invalid("an integer is nil")
	case den.Sign() == 0:
		return nil, invalid("the denominator is zero")
	case radius.Sign() < 0:
		return nil, invalid("the radius is negative")
	}
	low := new(big.Int).Set(num)
	if den.Sign() < 0 {
		low.Neg(low)
	}
	return &Number{interval: &interval{low.Sub(low, radius), new(big.Int).Abs(den), new(big.Int).Lsh(radius, 1)}}, nil
}

// Surd returns (a + b·√d)/c. If b is zero or d a square, that is a fraction.
// Otherwise a negative d gives [ErrNotReal].
func Surd(ctx context.Context, a, b, d, c *big.Int) (*Number, error) {
	switch {
	case a == nil || b == nil || d == nil || c == nil:
		return nil, invalid("an integer is nil")
	case b.Sign() == 0 || d.Sign() == 0 || c.Sign() == 0:
		return Fraction(a, c)
	case d.Sign() < 0:
		return nil, fmt.Errorf("the square root of a negative number is %w", ErrNotReal)
	}
	var x *Number
	err := par.Run(ctx, 1, func(t *par.Team) (err error) {
		x, err = newSurd(t, a, b, d, c)
		return err
	})
	return x, err
}

// Degree returns the degree of the minimal polynomial of x: 1 for a fraction, 2
// for a surd, whose expansion is periodic, and more for a number whose expansion
// neither ends nor repeats. It is 0 for an approximation.
func (x *Number) Degree() int {
	switch {
	case x == nil:
	case x.root != nil:
		return x.root.f.Degree()
	case x.surd != nil:
		return 2
	case x.interval != nil && x.interval.width.Sign() == 0:
		return 1
	}
	return 0
}

// sink takes one term, which it must not keep or change, and reports whether it
// wants another.
type sink = func(*big.Int) bool

var one = big.NewInt(1)

func invalid(cause string) error { return fmt.Errorf("%w: %s", ErrInvalid, cause) }
