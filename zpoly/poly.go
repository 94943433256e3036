// Package zpoly is arithmetic on polynomials with integer coefficients:
// products, exact division, gcds, resultants and Hensel lifting.
//
// All results are exact and proved. No function changes its arguments, and no
// result shares memory with them. The functions that take a context use all
// cores, and return an error that wraps ctx.Err() if it ends first.
package zpoly

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// Errors that the functions of this package wrap.
var (
	ErrZero         = errors.New("the polynomial is zero")
	ErrNotDivisible = errors.New("the division is not exact")
)

// Poly lists the coefficients of a polynomial from the constant term up.
//
// In an argument nil counts as 0, and there may be leading zeros. In a result
// the last coefficient is not 0, so zero is the empty list.
type Poly []*big.Int

// FromInt64 returns the polynomial with the given coefficients, constant first.
func FromInt64(coefficients ...int64) Poly { return Poly(zx.FromInt64(coefficients...)) }

// Degree returns the degree of f, which is -1 for zero.
func (f Poly) Degree() int { return zx.From(f).Degree() }

// Equal reports whether f and g are the same polynomial.
func (f Poly) Equal(g Poly) bool { return zx.Equal(zx.From(f), zx.From(g)) }

// String returns f as an expression in x, such as "3*x^2 - 1".
func (f Poly) String() string { return zx.From(f).String() }

// Add returns f + g.
func Add(f, g Poly) Poly { return Poly(zx.Add(zx.From(f), zx.From(g))) }

// Sub returns f - g.
func Sub(f, g Poly) Poly { return Poly(zx.Sub(zx.From(f), zx.From(g))) }

// Derivative returns f′.
func Derivative(f Poly) Poly { return export(zx.From(f).Derivative()) }

// Primitive returns c and g with f = c·g, where the coefficients of g are
// coprime and the leading one is positive. For zero both are zero.
func Primitive(f Poly) (c *big.Int, g Poly) {
	c, primitive := zx.Primitive(nil, zx.From(f))
	return c, export(primitive)
}

// Mul returns the product of the factors, in quasi-linear time.
func Mul(ctx context.Context, factors ...Poly) (Poly, error) {
	return run(ctx, func(t *par.Team) (Poly, error) {
		polys := make([]zx.Poly, len(factors))
		for i, f := range factors {
			polys[i] = zx.From(f)
		}
		return export(zx.Product(t, polys)), nil
	})
}

// Shift returns f(x + c).
func Shift(ctx context.Context, f Poly, c *big.Int) (Poly, error) {
	return run(ctx, func(t *par.Team) (Poly, error) { return export(zx.Shift(t, zx.From(f), c)), nil })
}

// Div returns f/g. It gives [ErrZero] if g is zero, and [ErrNotDivisible] unless
// the quotient is a polynomial with integer coefficients.
func Div(ctx context.Context, f, g Poly) (Poly, error) {
	return run(ctx, func(t *par.Team) (Poly, error) {
		if g.Degree() < 0 {
			return nil, fmt.Errorf("cannot divide: %w", ErrZero)
		}
		q, ok := zx.Divide(t, zx.From(f), zx.From(g))
		if !ok {
			return nil, ErrNotDivisible
		}
		return export(q), nil
	})
}

// GCD returns the greatest common divisor of f and g in Z[x], content included,
// with a positive leading coefficient. It is zero if both are.
func GCD(ctx context.Context, f, g Poly) (Poly, error) {
	return run(ctx, func(t *par.Team) (Poly, error) { return export(zx.GCD(t, zx.From(f), zx.From(g))), nil })
}

// Power is a polynomial raised to a positive exponent.
type Power struct {
	Poly         Poly
	Multiplicity int
}

// Squarefree writes the g of [Primitive] as a product of powers of coprime,
// squarefree and primitive polynomials with positive leading coefficients, in
// order of increasing multiplicity. It gives [ErrZero] for zero.
func Squarefree(ctx context.Context, f Poly) ([]Power, error) {
	return run(ctx, func(t *par.Team) (parts []Power, err error) {
		_, g := zx.Primitive(t, zx.From(f))
		if len(g) == 0 {
			return nil, ErrZero
		}
		for _, part := range zx.Squarefree(t, g) {
			parts = append(parts, Power{export(part.Poly), part.Multiplicity})
		}
		return parts, nil
	})
}

// Resultant returns the determinant of the Sylvester matrix of f and g. It is 0
// if either is zero, and 1 for two other constants.
func Resultant(ctx context.Context, f, g Poly) (*big.Int, error) {
	return run(ctx, func(t *par.Team) (*big.Int, error) { return zx.Resultant(t, zx.From(f), zx.From(g)), nil })
}

// Discriminant returns (-1)^(n(n-1)/2)·Resultant(f, f′) divided by the leading
// coefficient, for f of degree n ≥ 1, and 0 for a constant.
func Discriminant(ctx context.Context, f Poly) (*big.Int, error) {
	return run(ctx, func(t *par.Team) (*big.Int, error) { return zx.Discriminant(t, zx.From(f)), nil })
}

func export(f zx.Poly) Poly { return Poly(f.Clone()) }

func run[T any](ctx context.Context, work func(*par.Team) (T, error)) (result T, err error) {
	err = par.Run(ctx, 0, func(t *par.Team) (err error) {
		result, err = work(t)
		return err
	})
	if err != nil {
		return result, fmt.Errorf("zpoly: %w", err)
	}
	return result, nil
}
