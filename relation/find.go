package relation

import (
	"context"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// Relation is the outcome of [Find].
type Relation struct {
	// Coefficients are the m_i with Σ m_i·x_i = 0, or nil if none were found. They
	// are coprime, and the first nonzero one is positive.
	Coefficients []*big.Int
	// Exact means that the relation involves exact numbers only, and so is proved.
	Exact bool
	// SpareDigits are the decimal digits that an inexact relation has to spare.
	SpareDigits int

	// ExcludedBelow is a proved lower bound on the Euclidean length of every relation
	// among any numbers within the errors. It is nil if there is none of any length.
	ExcludedBelow *big.Int
	// NearMiss may be set if nothing was found.
	NearMiss *NearMiss
}

// Find looks for an integer relation among real and complex numbers, or among
// p-adic and rational ones. Each may have its own precision: a relation is judged
// by the numbers that it involves. Of several it returns a short one, which need
// not be the shortest.
func Find(ctx context.Context, numbers []Number, opts *Options) (r *Relation, err error) {
	o := opts.orDefault()
	err = par.Run(ctx, o.Threads, func(t *par.Team) error {
		xs, err := checkAll(t, numbers)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(xs, Number.isPAdic) {
			r, err = findPAdic(t, o, xs)
			return err
		}
		r = findComplex(t, o, xs)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// exactZero returns the relation that an exact zero among the numbers is, or nil.
func exactZero(xs []Number) *Relation {
	i := slices.IndexFunc(xs, func(x Number) bool { return x.isExact() && x.vanishes() })
	if i < 0 {
		return nil
	}
	m := zx.New(len(xs))
	m[i].SetInt64(1)
	return &Relation{Coefficients: m, Exact: true, ExcludedBelow: big.NewInt(1)}
}

// normalised divides m ≠ 0 by its content and makes its first nonzero entry positive.
func normalised(t *par.Team, m []*big.Int) []*big.Int {
	content := zero
	for _, x := range m {
		content = bigint.GCD(t, content, x)
	}
	if m[slices.IndexFunc(m, func(x *big.Int) bool { return x.Sign() != 0 })].Sign() < 0 {
		content.Neg(content)
	}
	result := make([]*big.Int, len(m))
	for i, x := range m {
		result[i], _ = bigint.QuoRem(t, x, content)
	}
	return result
}

// keep makes the candidate r's relation, unless that is no longer.
func (r *Relation) keep(candidate Relation) {
	if r.Coefficients == nil || zx.Poly(candidate.Coefficients).NormSquared().Cmp(zx.Poly(r.Coefficients).NormSquared()) < 0 {
		r.Coefficients, r.Exact, r.SpareDigits = candidate.Coefficients, candidate.Exact, candidate.SpareDigits
	}
}

// finished completes r with log₂ of its bound, and with the near miss if it is empty.
func (r *Relation) finished(t *par.Team, bound float64, near *NearMiss) *Relation {
	if r.Coefficients == nil {
		r.NearMiss = near
	}
	if bound != unbounded {
		r.ExcludedBelow = roundedDown(t, bound)
	}
	return r
}

// combination returns Σ m_i·x_i exactly, with the least radius that holds it for
// all numbers within the errors.
func combination(t *par.Team, m []*big.Int, xs []Number) Number {
	sum := Number{Re: new(big.Int), Im: new(big.Int), Radius: new(big.Int), Denominator: big.NewInt(1)}
	var term big.Int
	for i, x := range xs {
		if t.Check(); m[i].Sign() == 0 {
			continue
		}
		common := bigint.GCD(t, sum.Denominator, x.Denominator)
		missing, _ := bigint.QuoRem(t, x.Denominator, common)
		times, _ := bigint.QuoRem(t, sum.Denominator, common)
		for _, part := range []*big.Int{sum.Re, sum.Im, sum.Radius, sum.Denominator} {
			bigint.Mul(t, part, part, missing)
		}
		bigint.Mul(t, times, times, m[i])
		sum.Re.Add(sum.Re, bigint.Mul(t, &term, times, x.Re))
		sum.Im.Add(sum.Im, bigint.Mul(t, &term, times, x.Im))
		sum.Radius.Add(sum.Radius, bigint.Mul(t, &term, times.Abs(times), x.Radius))
	}
	return sum
}

// tell reports a stage.
func (o Options) tell(stage func() string) {
	if o.Progress != nil {
		o.Progress(stage())
	}
}
