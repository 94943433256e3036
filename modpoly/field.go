// Package modpoly is arithmetic on polynomials over the field of integers
// modulo a prime of any size, and their factorisation.
//
// Results are exact and, provided that the modulus is prime (see
// [Field.Proved]), proved. They do not depend on random choices or on the
// number of threads. No function modifies its arguments.
package modpoly

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/intmat"
)

// Errors that the functions of this package wrap.
var (
	ErrNotPrime = errors.New("the modulus is not prime")
	ErrZero     = errors.New("the polynomial is zero modulo the prime")
	ErrInvalid  = errors.New("invalid argument")
	// ErrTooLarge reports that the matrix of [Berlekamp] would need more than 1 GiB.
	ErrTooLarge = intmat.ErrTooLarge
)

// Poly lists the coefficients of a polynomial from the constant term up.
//
// In an argument they may be any integers, and nil counts as 0. In a result
// they lie in [0, p) and the last is not 0, so zero is the empty list.
type Poly = []*big.Int

// Field is the field of integers modulo a prime p. It is made by [NewField],
// and is safe for concurrent use.
type Field struct {
	p *big.Int
}

// NewField returns the field with p elements, or an error that wraps
// [ErrNotPrime] or ctx.Err(). The test takes milliseconds for a thousand bits, and
// time more than quadratic in the length of p, so make a field once and keep it.
func NewField(ctx context.Context, p *big.Int) (*Field, error) {
	err := par.Run(ctx, 1, func(t *par.Team) error {
		if p == nil || !prime.IsProbable(t, p) {
			return ErrNotPrime
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &Field{new(big.Int).Set(p)}, nil
}

// Prime returns p, or nil if k was not made by [NewField].
func (k *Field) Prime() *big.Int {
	if k == nil || k.p == nil {
		return nil
	}
	return new(big.Int).Set(k.p)
}

// Proved reports whether p is proved to be prime, as it is below 2^64. A larger
// p is a probable prime: it has passed the Baillie–PSW test, which no known
// composite number does.
func (k *Field) Proved() bool { return k != nil && k.p != nil && k.p.IsUint64() }

// run calls f with the ring of polynomials over k.
func (k *Field) run(ctx context.Context, threads int, f func(*polymod.Ring) error) error {
	if k == nil || k.p == nil {
		return fmt.Errorf("%w: the field was not made by NewField", ErrInvalid)
	}
	return par.Run(ctx, threads, func(t *par.Team) error { return f(polymod.NewRing(t, k.p)) })
}

// reduce converts a to the form that r computes with.
func reduce(r *polymod.Ring, a Poly) polymod.Poly {
	var zero big.Int
	filled := make(Poly, len(a))
	for i, c := range a {
		if filled[i] = c; c == nil {
			filled[i] = &zero
		}
	}
	return r.FromBig(filled)
}
