// Package cfrac expands real numbers into continued fractions.
//
// A [Number] is a fraction, an approximation, a quadratic surd or a real root of
// a polynomial. [Terms] streams its terms, and [Expand] collects them and finds
// the period of a surd. Every term is proved: an approximation yields only those
// that all its possible values share.
//
// The terms a₀, a₁, … stand for a₀ + 1/(a₁ + 1/(…)). They come from the step
// x ← 1/(x − a), which stops when x = a. A regular expansion takes a = ⌊x⌋, so
// later terms are positive and a finite one never ends in a later 1. A
// nearest-integer expansion takes a = ⌈x − 1/2⌉, so later terms have either sign
// and are at least 2 in size.
//
// No function changes its arguments, and no result shares memory with them. If
// the context ends first, the error wraps ctx.Err().
package cfrac

import "errors"

// Errors that the functions of this package wrap.
var (
	// ErrInvalid reports a missing or senseless argument, such as a zero denominator.
	ErrInvalid = errors.New("invalid argument")
	// ErrNotReal reports a complex number, or a polynomial without real roots.
	ErrNotReal = errors.New("not real")
	// ErrAmbiguous reports two roots that are equally near to [RootOptions.Near].
	ErrAmbiguous = errors.New("two roots are equally near")
	// ErrEndless reports an expansion with neither end nor period, and no [Options.Terms].
	ErrEndless = errors.New("the expansion is endless")
	// ErrTooLong reports more terms than [Expand] will hold. [Terms] has no such limit.
	ErrTooLong = errors.New("too many terms")
)
