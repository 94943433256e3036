//nolint:unused // the linter misses that evaluate calls the methods of a generic type
package algebraic

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// fraction is num/den. If it is whole, den is not set and counts as 1.
type fraction[T any] struct {
	num, den T
	whole    bool
}

// fractions evaluates a program in a ring without ever dividing or cancelling.
// So each numerator is the image of one element of the order, the same in every
// ring, and a prime that happens to divide a divisor does no harm.
type fractions[T any] struct {
	ring  ring[T]
	field *Field
	// divisor, unless nil, hears the numerator of each divisor in turn.
	divisor func(num T)
}

// signature returns the value of p in r.
func signature[T any](t *par.Team, f *Field, p *program, r ring[T], divisor func(num T)) fraction[T] {
	value, _ := evaluate(t, p, &fractions[T]{r, f, divisor}) // fractions never fail
	return value
}

func (a *fractions[T]) integer(n *big.Int) fraction[T] {
	return fraction[T]{num: a.ring.integer(n), whole: true}
}

func (a *fractions[T]) generator(level int) fraction[T] {
	x := fraction[T]{num: a.ring.root(level), whole: true}
	if scale := a.field.levels[level].scale; !isOne(scale) {
		x.den, x.whole = a.ring.integer(scale), false
	}
	return x
}

func (a *fractions[T]) neg(x fraction[T]) fraction[T] {
	x.num = a.ring.neg(x.num)
	return x
}

// timesDen returns v times the denominator of x.
func (a *fractions[T]) timesDen(v T, x fraction[T]) T {
	if x.whole {
		return v
	}
	return a.ring.mul(v, x.den)
}

// over returns num over the product of the denominators of x and y.
func (a *fractions[T]) over(num T, x, y fraction[T]) fraction[T] {
	if x.whole {
		return fraction[T]{num, y.den, y.whole}
	}
	return fraction[T]{num: num, den: a.timesDen(x.den, y)}
}

func (a *fractions[T]) add(x, y fraction[T]) (fraction[T], error) {
	return a.over(a.ring.add(a.timesDen(x.num, y), a.timesDen(y.num, x)), x, y), nil
}

func (a *fractions[T]) mul(x, y fraction[T]) (fraction[T], error) {
	return a.over(a.ring.mul(x.num, y.num), x, y), nil
}

func (a *fractions[T]) pow(x fraction[T], n *big.Int) (fraction[T], error) {
	if x.num = a.ring.pow(x.num, n); !x.whole {
		x.den = a.ring.pow(x.den, n)
	}
	return x, nil
}

func (a *fractions[T]) inverse(x fraction[T]) (fraction[T], error) {
	if a.divisor != nil {
		a.divisor(x.num)
	}
	if x.whole {
		x.den = a.ring.integer(one)
	}
	return fraction[T]{num: x.den, den: x.num}, nil
}
