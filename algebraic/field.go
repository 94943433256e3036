package algebraic

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// maxDegree limits the degree of a field over the rationals.
const maxDegree = 1 << 16

// Field is the rationals extended by a tower of named generators. It never
// changes, and is safe for concurrent use. A nil or zero Field is the rationals.
//
// Inside, each generator x is replaced by the algebraic integer y = scale·x. The
// polynomials in these with integer coefficients form a ring, the order.
type Field struct {
	names     []string
	levels    []level // one for each name; the rationals have one of degree 1
	first     zx.Poly // the first generator's polynomial, primitive
	monic     zx.Poly // that of the first y
	longest   int64   // the bits of the longest coefficient in any tail
	conductor int     // that of monic
	digest    [sha256.Size]byte
}

// level describes the integral generator y.
type level struct {
	scale  *big.Int
	tail   []integral // the coefficients of its monic polynomial, but for the leading one
	root   integral   // y itself
	width  int        // as in [stage]; 0 for the first
	height *big.Int   // as in [heights]
}

// NewField returns the field that the polynomials define. Each brings in one new
// generator as its root, and may mention those before it, as in a^2−2, b^2−a−1.
// It need be neither monic nor integral.
//
// A polynomial that is not irreducible over the earlier generators gives a
// [*ReducibleError]; any other that is unfit gives [ErrDefinition] or
// [ErrDivisionByZero]. A degree above 65536 in all gives [ErrTooLarge].
func NewField(ctx context.Context, polynomials []*Expr, opts *Options) (*Field, error) {
	o, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	f := rationals()
	err = par.Run(ctx, o.Threads, func(t *par.Team) (err error) {
		for _, e := range polynomials {
			if f, err = f.adjoin(ctx, t, orZero(e)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

// Generators returns the names of the generators, in the order of their polynomials.
func (f *Field) Generators() []string { return slices.Clone(f.orRationals().names) }

// Degree returns the degree of the field over the rationals.
func (f *Field) Degree() int {
	d := 1
	for _, l := range f.orRationals().levels {
		d *= len(l.tail)
	}
	return d
}

func rationals() *Field {
	return &Field{levels: []level{{scale: one, tail: []integral{nil}, height: zero}}, first: zx.X(), monic: zx.X()}
}

func (f *Field) orRationals() *Field {
	if f == nil || f.levels == nil {
		return rationals()
	}
	return f
}

// adjoin returns f extended by a root of e.
func (f *Field) adjoin(ctx context.Context, t *par.Team, e *Expr) (*Field, error) {
	fresh := slices.DeleteFunc(e.Generators(), func(name string) bool { return slices.Contains(f.names, name) })
	switch {
	case len(fresh) == 0:
		return nil, fmt.Errorf("%w: %s has no new name in it", ErrDefinition, e.brief())
	case len(fresh) > 1:
		return nil, fmt.Errorf("%w: %s has the new names %q and %q, so one needs a polynomial before it",
			ErrDefinition, e.brief(), fresh[0], fresh[1])
	}
	name := fresh[0]
	p, err := compile(e, append(f.Generators(), name))
	if err != nil {
		return nil, err
	}
	a := newExact(t, f, maxBits)
	g, err := a.expand(p)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", e.brief(), err)
	}
	if len(g) < 2 {
		return nil, fmt.Errorf("%w: %s does not depend on %s", ErrDefinition, e.brief(), name)
	}
	k := &polynomials{exact: a}
	if g = k.monic(g); k.err != nil {
		return nil, k.err
	}
	next, err := a.extend(name, g)
	if err != nil {
		return nil, err
	}
	next.digest = p.digest(f.digest)
	return next, k.checkIrreducible(ctx, next, g, e)
}

// extend returns the ring with one more generator, a root of the monic g.
func (a *exact) extend(name string, g []element) (*Field, error) {
	f, d := a.field, len(g)-1
	l := level{scale: a.commonDenominator(g), tail: make([]integral, d), height: zero}
	next := &Field{names: append(f.Generators(), name), first: f.first, monic: f.monic, longest: f.longest, conductor: f.conductor}
	var size int64
	for k, factor := 1, one; k <= d; k++ {
		factor = times(a.team, factor, l.scale)
		c := a.scale(g[d-k].num, quo(a.team, factor, g[d-k].den))
		longest, total := measure(c)
		if size += total; size > a.limit {
			return nil, fmt.Errorf("%w: the monic form of the polynomial of %s has over 80 million digits", ErrTooLarge, name)
		}
		l.tail[d-k], next.longest = c, max(next.longest, longest)
		// Fujiwara: no root exceeds twice the largest k-th root of such a coefficient.
		h := new(big.Int).Quo(image(heights{f}, f, c), big.NewInt(int64(k)))
		if h.Add(h, big.NewInt(2)).Cmp(l.height) > 0 {
			l.height = h
		}
	}
	if len(f.names) == 0 {
		next.first, next.monic = make(zx.Poly, d+1), make(zx.Poly, d+1)
		next.first[d], next.monic[d] = l.scale, one
		for i, c := range g[:d] {
			next.first[i] = times(a.team, constantOf(c.num), quo(a.team, l.scale, c.den))
			next.monic[i] = constantOf(l.tail[i])
		}
		l.root, next.conductor = integral{zx.X()}, conductor(a.team, next.monic)
	} else {
		next.levels, l.width = slices.Clone(f.levels), f.Degree()/f.monic.Degree()
		l.root = join([]integral{nil, constant(one)}, l.width)
	}
	if d == 1 {
		l.root = a.order.neg(l.tail[0])
	}
	next.levels = append(next.levels, l)
	return next, nil
}

// levelOf returns the level of the last generator in x, or −1 for an integer.
func (f *Field) levelOf(x integral) int {
	if len(x) == 0 || len(x) == 1 && len(x[0]) == 1 {
		return -1
	}
	level := len(f.levels) - 1
	for f.levels[level].width >= len(x) {
		level--
	}
	return level
}

// coefficients returns those of x in the generator of a level not below its own.
func (f *Field) coefficients(x integral, level int) (blocks []integral) {
	if level > 0 || len(x) == 0 {
		return split(x, max(f.levels[level].width, 1))
	}
	for _, c := range x[0] {
		blocks = append(blocks, constant(c))
	}
	return blocks
}

// flat returns all Degree coefficients of x, with earlier exponents running faster.
func (f *Field) flat(x integral) []*big.Int {
	all := zx.Zeros(f.Degree())
	for i, a := range x {
		copy(all[i*f.monic.Degree():], a)
	}
	return all
}

// monomials returns the products of powers of the values, one for each level, in
// the order of [Field.flat].
func (f *Field) monomials(value func(level int) *big.Int, mul func(x, y *big.Int) *big.Int) []*big.Int {
	all := []*big.Int{one}
	for i, l := range f.levels {
		v, width := value(i), len(all)
		for j := range width * (len(l.tail) - 1) {
			all = append(all, mul(all[j], v))
		}
	}
	return all
}
