package relation

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/intmat"
)

// Approximation is the outcome of [Approximate].
type Approximation struct {
	// Q ≥ 1 and the P_i are proved to satisfy |P_i − Q·x_i| ≤ ε for all numbers x_i
	// within the errors. Both are nil if the digits ran out first.
	Q *big.Int
	P []*big.Int
	// Decimals is then a number of correct decimals that is sure to suffice.
	Decimals int
}

// Approximate finds fractions P_i/Q with one denominator that are within ε/Q of the
// n real numbers x_i, for ε > 0. For exact numbers and ε < 1 it always succeeds, with
// Q ≤ 2^⌈n(n+1)/4⌉/ε^n, and mostly with far less. Q need not be the least.
func Approximate(ctx context.Context, numbers []Number, epsilon *big.Rat, opts *Options) (r *Approximation, err error) {
	if epsilon == nil || epsilon.Sign() <= 0 {
		return nil, fmt.Errorf("%w: ε must be positive", ErrParameter)
	}
	o := opts.orDefault()
	err = par.Run(ctx, o.Threads, func(t *par.Team) error {
		xs, err := checkAll(t, numbers)
		if err != nil {
			return err
		}
		for i, x := range xs {
			if x.isComplex() || x.isPAdic() {
				return fmt.Errorf("number %d: %w: it is not real", i+1, ErrNumber)
			}
		}
		r, err = approximator{t, xs, epsilon.Num(), epsilon.Denom()}.run(o)
		return err
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

type approximator struct {
	team     *par.Team
	xs       []Number
	num, den *big.Int // of ε
}

// run reduces the lattice of the vectors (p_i − q·x_i, …, q·ε/Q), for rising Q. Those
// of length at most ε are solutions. By Dirichlet's theorem they appear near Q = ε^−n,
// and LLL is sure to find one by Q = K·ε^−n, with K = 2^⌈n(n+1)/4⌉ (Lenstra, Lenstra
// and Lovász, 1982, (1.39)). All amounts are logarithms.
func (a approximator) run(o Options) (*Approximation, error) {
	if r := a.try(one); r != nil {
		return r, nil
	}
	n := len(a.xs)
	fine := max(log2(a.den)-log2(a.num), 0) // 1/ε
	k := math.Ceil(float64(n*(n+1)) / 4)
	// For ε/2 that bound is 2^n times as large. The other half covers q times the error.
	sure := k + float64(n)*(fine+1)
	room := unbounded // beyond it, q times the error alone exceeds ε
	for _, x := range a.xs {
		room = min(room, -fine-x.log2Radius())
	}
	last, step := min(sure, room+2), max(1, n/4)
	if last+fine > maxBits {
		return nil, errTooLong
	}
	none := &Approximation{Decimals: int(math.Ceil((sure + fine + 2) / bitsPerDigit))}
	if room < 0 {
		return none, nil
	}
	first := min(min(k, 2)+float64(n)*fine, room-4)
	steps := int(math.Ceil((last - first) / float64(step)))
	// The weight of q falls to 2^(2·guard), which still dwarfs the rounding of the x_i.
	l := a.lattice(first + fine + float64(steps*step+2*guard))
	for i := range steps + 1 {
		o.tell(func() string { return fmt.Sprintf("q of %.0f digits", (first+float64(i*step))/bitsPerDigit) })
		weights := make([]int, n+1)
		weights[0] = (steps-i)*step + 2*guard
		l = l.Measured(weights).Reduced()
		for row := range n + 1 {
			if r := a.try(l.Row(row)[0]); r != nil {
				return r, nil
			}
		}
	}
	return none, nil
}

// lattice returns that of the vectors (q, S·(q·x_1 − p_1), …), for S near 2^scale.
func (a approximator) lattice(scale float64) relate.Lattice {
	t, n := a.team, len(a.xs)
	whole, fraction := math.Modf(scale)
	s := shifted(big.NewInt(int64(math.Exp2(fraction+2*guard))), int(whole)-2*guard)
	b := intmat.New(n+1, n+1)
	b.At(0, 0).SetInt64(1)
	for i, x := range a.xs {
		t.Check()
		_, rest := bigint.QuoRem(t, x.Re, x.Denominator)
		entry, _ := bigint.QuoRem(t, bigint.Mul(t, rest, rest, s), x.Denominator)
		b.At(0, i+1).Set(entry)
		b.At(i+1, i+1).Set(s)
	}
	return relate.Spanned(t, b)
}

// try returns the approximation with the denominator q if it is one, or nil.
func (a approximator) try(q *big.Int) *Approximation {
	if q.Sign() == 0 {
		return nil
	}
	t := a.team
	product := func(x, y *big.Int) *big.Int { return bigint.Mul(t, new(big.Int), x, y) }
	r := &Approximation{Q: new(big.Int).Abs(q)}
	for _, x := range a.xs {
		t.Check()
		p, rest := bigint.QuoRem(t, product(r.Q, x.Re), x.Denominator)
		if shifted(rest, 1).CmpAbs(x.Denominator) > 0 {
			p.Add(p, big.NewInt(int64(rest.Sign())))
			rest.Sub(x.Denominator, rest.Abs(rest))
		}
		worst := rest.Add(rest.Abs(rest), product(r.Q, x.Radius))
		if product(worst, a.den).Cmp(product(a.num, x.Denominator)) > 0 {
			return nil
		}
		r.P = append(r.P, p)
	}
	return r
}
