// Package relation recognises numbers from their digits. It finds integer
// relations, minimal polynomials and simultaneous rational approximations.
//
// # What is proved
//
// Digits cannot prove a relation, so a result that is not marked exact is a
// candidate. It is returned only if it passes two tests.
//
//   - It fits: it holds for some numbers within the error of the input. That is
//     checked against all digits: exactly, but for the root of a polynomial at a
//     real or complex number, where the error is widened by a thousandth.
//   - It has digits to spare. These are the digits that it matches, less those that
//     it takes to single it out among all vectors as simple as it is. With s to
//     spare, random digits would let 10^−s such vectors fit as closely. An input
//     of d digits needs 4 + d/8, and never more than 8.
//
// A complex number has twice the digits of either part. Its parts may be tied to
// each other, as on the unit circle, and then far more fits by chance. So a result
// that needs the digits of both must also stand out from its lattice by that margin.
// Numbers with common leading digits are tied too. So a relation that only the last
// 8 digits single out must have no simpler rival that fits all the others.
//
// The bound ExcludedBelow is proved, for all numbers within the error at once.
//
// Every function leaves its arguments unchanged, is safe for concurrent use, and
// gives the same result for any number of threads. If the context ends first, the
// error is ctx.Err().
package relation

import (
	"errors"
	"math/big"

	"github.com/rooster-math/rooster/intmat"
)

// The causes of bad input, for errors.Is.
var (
	ErrNumber    = errors.New("unsuitable number")
	ErrParameter = errors.New("parameter out of range")
	ErrTooLarge  = intmat.ErrTooLarge
)

// Options adjusts a search. A nil pointer or zero field means the default.
type Options struct {
	Threads int // at most this many; default all cores

	// Progress is told, in a few words that may change, of each lattice before it
	// is reduced. It must return quickly.
	Progress func(stage string)
}

func (o *Options) orDefault() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

// NearMiss is a relation or polynomial that the leading digits support, but that
// the last ones contradict. Either those are wrong, as they often are after a
// computation, or it is not true.
type NearMiss struct {
	Coefficients []*big.Int
	// Digits is the number of last digits to drop. They are in base p for p-adic numbers.
	Digits int
}
