package zpoly

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/modpoly"
)

// ErrLift reports a factorisation that Hensel's lemma does not apply to, or an
// exponent below 1.
var ErrLift = errors.New("cannot lift")

// LiftOptions adjusts a [Lifter]. A nil pointer or zero field means the default.
type LiftOptions struct {
	// Linear gains one power of the prime a step, as in the textbook. By default
	// lifting is quadratic, which gives the same factors much sooner.
	Linear  bool
	Threads int // default: all cores
}

// Lifter lifts a factorisation modulo a prime p to powers of p. It keeps its
// factor tree, so a higher power resumes from the highest so far, even after a
// cancelled call. It is safe for concurrent use; calls take turns.
type Lifter struct {
	threads int
	turn    chan struct{} // full while a call runs; unlike a mutex, a wait for it can end
	tree    *hensel.Tree  // nil if there are no factors
}

// NewLifter starts from f ≡ lc(f)·∏ factors modulo the prime of the field. The
// prime must not divide lc(f), and the factors must be monic, nonconstant and
// pairwise coprime modulo it; they need not be irreducible. Otherwise the error
// wraps [ErrLift].
func NewLifter(ctx context.Context, f Poly, field *modpoly.Field, factors []Poly, opts *LiftOptions) (*Lifter, error) {
	opts = cmp.Or(opts, &LiftOptions{})
	p := field.Prime()
	if p == nil {
		return nil, fmt.Errorf("%w: the field was not made by modpoly.NewField", ErrLift)
	}
	l := &Lifter{threads: opts.Threads, turn: make(chan struct{}, 1)}
	err := par.Run(ctx, opts.Threads, func(t *par.Team) error {
		r, g := polymod.NewRing(t, p), zx.From(f).Clone()
		image := r.FromBig(g)
		if len(g) == 0 || r.Len(image) < len(g) {
			return fmt.Errorf("%w: the prime divides the leading coefficient", ErrLift)
		}
		images := make([]polymod.Poly, len(factors))
		for i, h := range factors {
			if images[i] = r.FromBig(zx.From(h)); r.Deg(images[i]) < 1 || r.Compare(images[i], r.Monic(images[i])) != 0 {
				return fmt.Errorf("%w: factor %d is constant or not monic", ErrLift, i+1)
			}
		}
		product, coprime := coprimeProduct(r, images)
		switch {
		case !coprime:
			return fmt.Errorf("%w: the factors are not coprime modulo the prime", ErrLift)
		case r.Compare(product, r.Monic(image)) != 0:
			return fmt.Errorf("%w: the factors do not multiply to the polynomial modulo the prime", ErrLift)
		case len(images) > 0:
			l.tree = hensel.New(g, r, images)
			l.tree.Linear = opts.Linear
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return l, nil
}

func coprimeProduct(r *polymod.Ring, factors []polymod.Poly) (product polymod.Poly, coprime bool) {
	switch len(factors) {
	case 0:
		return r.One(), true
	case 1:
		return factors[0], true
	}
	a, left := coprimeProduct(r, factors[:len(factors)/2])
	b, right := coprimeProduct(r, factors[len(factors)/2:])
	return r.Mul(a, b), left && right && r.Deg(r.GCD(a, b)) == 0
}

// Lift returns the unique monic polynomials, with coefficients in [0, p^k), that
// are congruent to the factors modulo p, in their order, and whose product times
// lc(f) is f modulo p^k.
func (l *Lifter) Lift(ctx context.Context, k int) ([]Poly, error) {
	if k < 1 {
		return nil, fmt.Errorf("%w: the exponent %d is below 1", ErrLift, k)
	}
	if l.tree == nil {
		return nil, nil
	}
	select {
	case l.turn <- struct{}{}:
		defer func() { <-l.turn }()
	case <-ctx.Done():
		return nil, fmt.Errorf("zpoly: %w", ctx.Err())
	}
	var lifted []Poly
	err := par.Run(ctx, l.threads, func(t *par.Team) error {
		l.tree.Attach(t)
		l.tree.Lift(k)
		r := polymod.NewRing(t, zx.PowInt(t, l.tree.Prime(), k))
		for _, g := range l.tree.Factors() {
			lifted = append(lifted, export(r.Big(r.Convert(l.tree.Ring(), g))))
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("zpoly: %w", err)
	}
	return lifted, nil
}
