package algebraic

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// maxLatticeDegree limits the fields in which a lattice is reduced.
const maxLatticeDegree = 512

// latticeLift lifts the signature S at any place, modulo a power n of its prime.
//
// With m_i the signatures of the monomials, the vectors (c, q) with Σ c_i·m_i ≡ q·S
// form a lattice of determinant n. It holds the value's coefficients and
// denominator. Any vector that is no multiple of theirs gives a nonzero element
// whose norm n divides, so theirs is by far the shortest once n is large.
type latticeLift struct {
	ctx     context.Context
	field   *Field
	program *program
	at      *residues
}

// newLatticeLift needs a program whose divisors are not zero.
func newLatticeLift(ctx context.Context, t *par.Team, f *Field, p *program) (*latticeLift, error) {
	if f.Degree() > maxLatticeDegree {
		return nil, fmt.Errorf("%w: lifting by LLL is for fields of degree up to %d", ErrTooLarge, maxLatticeDegree)
	}
	l := &latticeLift{ctx: ctx, field: f, program: p}
	for l.at = range f.places(t) {
		r := newWords(l.at.n, l.at.roots)
		value := signature(t, f, p, r, nil)
		usable := value.whole || value.den != 0
		for _, level := range f.levels {
			usable = usable && r.integer(level.scale) != 0
		}
		if usable {
			break
		}
	}
	for l.nextBits() < int64(64+4*f.Degree()) {
		l.at = f.refine(l.at)
	}
	return l, nil
}

func (l *latticeLift) nextBits() int64 { return 2 * int64(l.at.n.BitLen()) }

func (l *latticeLift) next() (*Polynomial, error) {
	f, d := l.field, l.field.Degree()
	l.at = f.refine(l.at)
	r := l.at
	value := signature(r.team, f, l.program, r, nil)
	if !value.whole {
		value.num = r.quo(value.num, value.den)
	}
	monomials := f.monomials(func(i int) *big.Int { return r.quo(r.roots[i], r.integer(f.levels[i].scale)) }, r.mul)
	basis := intmat.Identity(d + 1)
	for i, m := range monomials {
		basis.At(i, 0).Neg(m)
	}
	basis.At(0, 0).Set(r.n)
	basis.At(d, 0).Set(value.num)
	reduced, err := lattice.Reduce(l.ctx, basis, &lattice.Options{Threads: r.team.Threads()})
	if errors.Is(err, intmat.ErrTooLarge) {
		return nil, fmt.Errorf("%w: %w", ErrTooLarge, err)
	} else if err != nil {
		return nil, err
	}
	vector, longest := make([]*big.Int, d+1), 0
	for i := range vector {
		vector[i] = reduced.Basis.At(0, i)
		longest = max(longest, vector[i].BitLen())
	}
	// Every such lattice has a vector with entries near n^(1/(d+1)).
	if vector[d].Sign() == 0 || longest*(d+1) >= r.n.BitLen() {
		return nil, nil
	}
	return f.polynomial(r.team, f.names, vector[:d], vector[d]), nil
}
