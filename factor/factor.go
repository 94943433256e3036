// Package factor factors polynomials over the integers and the rationals.
//
// Every result is proved, whatever the [Method]. Each factor is confirmed by
// exact division or follows from an identity, and is called irreducible only on
// an exact argument or a proved bound. For prime fields see package modpoly.
package factor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/zpoly"
)

// Errors that the functions of this package wrap.
var (
	ErrZero    = errors.New("the zero polynomial has no factorisation")
	ErrOptions = errors.New("invalid options")
	// ErrTooLarge reports that the lattice of [LLL82] or [Root] would need more
	// than 1 GiB, or entries of more than 2^26 bits.
	ErrTooLarge = intmat.ErrTooLarge
)

// Factor is an irreducible polynomial and the power to which it divides another.
type Factor struct {
	Poly         zpoly.Poly // coprime coefficients, the leading one positive
	Multiplicity int
}

// Factorization is a polynomial written as Content times the powers in Factors.
type Factorization struct {
	Content *big.Rat // with the sign
	Factors []Factor // by degree, then by coefficients from the constant term up
	// Method is the one that was asked for. For [Auto] it is [Novocin] if some
	// step needed a lattice, and otherwise [Zassenhaus].
	Method Method
}

// Polynomial returns the factorisation of f, or [ErrZero]. If ctx ends first,
// the error wraps ctx.Err().
func Polynomial(ctx context.Context, f zpoly.Poly, opts *Options) (*Factorization, error) {
	j := &job{ctx: ctx, Options: *cmp.Or(opts, &Options{})}
	if err := j.check(); err != nil {
		return nil, err
	}
	g := zx.From(f)
	if len(g) == 0 {
		return nil, ErrZero
	}
	var result *Factorization
	err := par.Run(ctx, j.Threads, func(t *par.Team) (err error) {
		j.team = t
		result, err = j.factor(g)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("factor: %w", err)
	}
	return result, nil
}

// Rational is [Polynomial] for rational coefficients, constant term first. A nil
// coefficient counts as zero.
func Rational(ctx context.Context, coefficients []*big.Rat, opts *Options) (*Factorization, error) {
	denominator := big.NewInt(1)
	var part big.Int
	for _, c := range coefficients {
		if err := ctx.Err(); err != nil {
			return nil, fmt.Errorf("factor: %w", err)
		}
		if c != nil {
			denominator.Mul(denominator, part.Quo(c.Denom(), part.GCD(nil, nil, denominator, c.Denom())))
		}
	}
	f := zx.New(len(coefficients))
	for i, c := range coefficients {
		if c != nil {
			f[i].Mul(c.Num(), part.Quo(denominator, c.Denom()))
		}
	}
	result, err := Polynomial(ctx, zpoly.Poly(f), opts)
	if err == nil {
		result.Content.SetFrac(result.Content.Num(), denominator)
	}
	return result, err
}

// job is one call of [Polynomial].
//
// Its methods take polynomials that are squarefree, primitive and of positive
// lead and degree, and return their irreducible factors in any order.
type job struct {
	Options
	ctx         context.Context
	team        *par.Team
	usedLattice atomic.Bool
}

func (j *job) factor(f zx.Poly) (*Factorization, error) {
	content, f := zx.Primitive(j.team, f)
	if j.Explain != nil {
		j.say("content %v, primitive part %v", content, j.show(f))
	}
	result := &Factorization{Content: new(big.Rat).SetInt(content), Method: j.Method}
	// A single x stays in its squarefree part, which may be symmetric only with it.
	var parts []zx.Power
	if k := f.Valuation(); k > 1 {
		parts, f = append(parts, zx.Power{Poly: zx.X(), Multiplicity: k}), f[k:]
	}
	for _, part := range append(parts, zx.Squarefree(j.team, f)...) {
		if j.Explain != nil {
			j.say("squarefree part of multiplicity %d: %v", part.Multiplicity, j.show(part.Poly))
		}
		factors, err := j.irreducibles(part.Poly)
		if err != nil {
			return nil, err
		}
		for _, g := range factors {
			result.Factors = append(result.Factors, Factor{zpoly.Poly(g.Clone()), part.Multiplicity})
		}
	}
	slices.SortFunc(result.Factors, func(a, b Factor) int { return zx.Compare(zx.Poly(a.Poly), zx.Poly(b.Poly)) })
	if j.usedLattice.Load() && j.Method == Auto {
		result.Method = Novocin
	}
	result.Method = cmp.Or(result.Method, Zassenhaus)
	return result, nil
}

func (j *job) irreducibles(f zx.Poly) ([]zx.Poly, error) {
	switch {
	case j.Method == Auto:
		return j.auto(f)
	case f.Degree() == 1:
		return j.found(f, "it is linear"), nil
	case f[0].Sign() == 0:
		factors, err := j.irreducibles(f[1:])
		return append(factors, j.found(zx.X(), "it is linear")...), err
	case j.Method == LLL82:
		return j.lll82(f)
	case j.Method == Root:
		return j.byRoots(f)
	}
	s := j.sieve(f)
	switch {
	case s.irreducible():
		return j.found(f, s.proof()), nil
	case j.Method == Zassenhaus:
		return j.zassenhaus(f, s.degrees, j.split(f, s.best)), nil
	}
	policy := map[Method]policy{VanHoeij: vanHoeij, Belabas: belabas, Novocin: novocin}[j.Method]
	return j.knapsack(f, j.split(f, s.best), policy)
}

// each applies step to the polynomials and joins the results in order. It runs
// them at once unless they are explained.
func (j *job) each(polys []zx.Poly, step func(zx.Poly) ([]zx.Poly, error)) ([]zx.Poly, error) {
	results, errs := make([][]zx.Poly, len(polys)), make([]error, len(polys))
	j.orderedTeam().For(len(polys), func(i int) { results[i], errs[i] = step(polys[i]) })
	return slices.Concat(results...), cmp.Or(errs...)
}

func (j *job) orderedTeam() *par.Team {
	if j.Explain != nil {
		return nil
	}
	return j.team
}
