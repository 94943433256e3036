package cfrac

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/roots"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// RootOptions adjusts [Root]. A nil pointer or zero field means the default.
type RootOptions struct {
	Near    *big.Rat // take the real root nearest to this; default: the largest
	Threads int      // default: all cores
}

// Root returns a real root of f, which may be reducible and have repeated roots.
// It factors f, so a rational root has a finite expansion and a quadratic one a
// period. It gives [ErrNotReal] if there is no real root.
func Root(ctx context.Context, f zpoly.Poly, opts *RootOptions) (*Number, error) {
	opts = cmp.Or(opts, new(RootOptions))
	if f.Degree() < 0 {
		return nil, invalid("every number is a root of the zero polynomial")
	}
	product, err := factor.Polynomial(ctx, f, &factor.Options{Threads: opts.Threads})
	if err != nil {
		return nil, err
	}
	var x *Number
	err = par.Run(ctx, opts.Threads, func(t *par.Team) error {
		found := make([][]root, len(product.Factors))
		t.For(len(found), func(i int) {
			g := zx.From(product.Factors[i].Poly)
			if opts.Near == nil {
				if v, ok := roots.Largest(t, g); ok {
					found[i] = []root{{f: g, v: v}}
				}
				return
			}
			intervals := roots.Real(t, g)
			for k, v := range intervals {
				found[i] = append(found[i], root{g, v, k, len(intervals) - 1 - k})
			}
		})
		r, err := choose(t, slices.Concat(found...), opts.Near)
		if err == nil {
			x, err = r.number(t)
		}
		return err
	})
	return x, err
}

// root is a real root of an irreducible, primitive f with a positive lead.
type root struct {
	f     zx.Poly
	v     roots.Interval
	below int // the number of smaller real roots of f, if it was chosen by nearness
	above int // the number of larger ones
}

// number returns r in its simplest form.
func (r root) number(t *par.Team) (*Number, error) {
	switch f := r.f; f.Degree() {
	case 1:
		return Fraction(new(big.Int).Neg(f[0]), f[1])
	case 2:
		sign := big.NewInt(int64(1 - 2*r.above))
		return newSurd(t, new(big.Int).Neg(f[1]), sign, zx.Discriminant(t, f), new(big.Int).Lsh(f[2], 1))
	}
	return &Number{root: &r}, nil
}

// choose returns the candidate nearest to near, or the largest if that is nil.
func choose(t *par.Team, candidates []root, near *big.Rat) (root, error) {
	if len(candidates) == 0 {
		return root{}, fmt.Errorf("the polynomial's roots are %w", ErrNotReal)
	}
	for scale := 8; len(candidates) > 1; scale *= 2 {
		if near != nil && len(candidates) == 2 && scale > 64 && mirrored(t, candidates[0], candidates[1], near) {
			return root{}, ErrAmbiguous
		}
		// Each score is less than 1 from the root's distance, or from its negative.
		scores := make([]*big.Int, len(candidates))
		t.For(len(candidates), func(i int) {
			c := &candidates[i]
			c.v = c.v.Refine(t, c.f, scale)
			scores[i] = floorAt(c.v, scale)
		})
		var target big.Int
		if near != nil {
			target.Div(target.Lsh(near.Num(), uint(scale)), near.Denom())
		}
		for _, score := range scores {
			if score.Sub(&target, score); near != nil {
				score.Abs(score)
			}
		}
		bound := new(big.Int).Add(slices.MinFunc(scores, (*big.Int).Cmp), one)
		var kept []root
		for i, c := range candidates {
			if scores[i].Cmp(bound) <= 0 {
				kept = append(kept, c)
			}
		}
		candidates = kept
	}
	return candidates[0], nil
}

// mirrored reports whether centre lies midway between a and b. Then reflection
// maps the conjugates of a to those of b, in reverse order.
func mirrored(t *par.Team, a, b root, centre *big.Rat) bool {
	if a.below != b.above || a.f.Degree() != b.f.Degree() {
		return false
	}
	// With centre = p/q, these have the roots 2p − q·a and q·b.
	f := zx.Shift(t, zx.Dilate(t, a.f, one, centre.Denom()), new(big.Int).Lsh(centre.Num(), 1)).Reflect()
	_, f = zx.Primitive(t, f)
	_, g := zx.Primitive(t, zx.Dilate(t, b.f, one, centre.Denom()))
	return zx.Equal(f, g)
}

// floorAt returns the lower end of v times 2^scale, rounded down.
func floorAt(v roots.Interval, scale int) *big.Int {
	if scale < v.Scale {
		return new(big.Int).Rsh(v.Num, uint(v.Scale-scale))
	}
	return new(big.Int).Lsh(v.Num, uint(scale-v.Scale))
}

// byHalving yields the regular terms without end, in quasi-linear time. Newton's
// method narrows the root's interval, and a half-gcd finds the terms that its
// ends share. The first interval should suffice for the number expected.
func (r *root) byHalving(t *par.Team, expected int, yield sink) {
	v := r.v.Refine(t, r.f, precisionFor(expected))
	e := bigint.NewEuclid(v.Num, new(big.Int).Lsh(one, uint(v.Scale)), one)
	for e.Run(t, yield) {
		w := v.Refine(t, r.f, 2*v.Scale)
		index := floorAt(v, w.Scale)
		e.Narrow(t, w.Scale-v.Scale, index.Sub(w.Num, index))
		v = w
	}
}

// precisionFor returns the bits that nearly always determine n terms. Almost all
// numbers need 3.424 a term (Lochs), give or take a few times √n.
func precisionFor(n int) int {
	const most = 1 << 22 // so that the first terms of a long run come soon
	n = min(n, most)
	return 3*n + n/7*3 + 12*int(new(big.Int).Sqrt(big.NewInt(int64(n))).Int64()) + 64
}
