package modpoly

import (
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/polymod"
)

// Add returns a+b. With an empty b it just reduces a.
func (k *Field) Add(ctx context.Context, a, b Poly) (Poly, error) {
	return k.binary(ctx, a, b, (*polymod.Ring).Add)
}

// Sub returns a−b.
func (k *Field) Sub(ctx context.Context, a, b Poly) (Poly, error) {
	return k.binary(ctx, a, b, (*polymod.Ring).Sub)
}

// Mul returns a·b, in quasi-linear time.
func (k *Field) Mul(ctx context.Context, a, b Poly) (Poly, error) {
	return k.binary(ctx, a, b, (*polymod.Ring).Mul)
}

// GCD returns the monic greatest common divisor of a and b, or zero if both are.
func (k *Field) GCD(ctx context.Context, a, b Poly) (Poly, error) {
	return k.binary(ctx, a, b, (*polymod.Ring).GCD)
}

func (k *Field) binary(ctx context.Context, a, b Poly, op func(r *polymod.Ring, a, b polymod.Poly) polymod.Poly) (z Poly, err error) {
	err = k.run(ctx, 0, func(r *polymod.Ring) error {
		z = r.Big(op(r, reduce(r, a), reduce(r, b)))
		return nil
	})
	return z, err
}

// ExtendedGCD returns g as [Field.GCD] does, and the s and t of least degree
// with s·a + t·b = g.
func (k *Field) ExtendedGCD(ctx context.Context, a, b Poly) (g, s, t Poly, err error) {
	err = k.run(ctx, 0, func(r *polymod.Ring) error {
		gcd, u, v := r.XGCD(reduce(r, a), reduce(r, b))
		g, s, t = r.Big(gcd), r.Big(u), r.Big(v)
		return nil
	})
	return g, s, t, err
}

// DivRem returns q and rem with a = q·b + rem and rem of lower degree than b,
// or [ErrZero] if b is zero.
func (k *Field) DivRem(ctx context.Context, a, b Poly) (q, rem Poly, err error) {
	err = k.analyse(ctx, b, nil, func(r *polymod.Ring, b polymod.Poly) {
		quotient, remainder := r.DivRem(reduce(r, a), b)
		q, rem = r.Big(quotient), r.Big(remainder)
	})
	return q, rem, err
}

// PowMod returns the remainder of a^e by f for e ≥ 0, or [ErrZero] if f is zero.
func (k *Field) PowMod(ctx context.Context, a Poly, e *big.Int, f Poly) (z Poly, err error) {
	if e == nil || e.Sign() < 0 {
		return nil, fmt.Errorf("%w: the exponent is nil or negative", ErrInvalid)
	}
	err = k.analyse(ctx, f, nil, func(r *polymod.Ring, f polymod.Poly) {
		m := r.NewModulus(f)
		z = r.Big(m.Pow(m.Rem(reduce(r, a)), e))
	})
	return z, err
}
