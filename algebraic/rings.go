package algebraic

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/zx"
)

// ring is a homomorphic image of the order of a [Field]. No method changes its
// operands.
type ring[T any] interface {
	integer(n *big.Int) T
	root(level int) T // the image of that level's integral generator
	neg(x T) T
	add(x, y T) T
	mul(x, y T) T
	pow(x T, n *big.Int) T // n ≥ 0
	isZero(x T) bool
}

// power returns x^n for n ≥ 0.
func power[T any](r ring[T], x T, n *big.Int) T {
	if n.Sign() == 0 {
		return r.integer(one)
	}
	y := x
	for i := n.BitLen() - 2; i >= 0; i-- {
		if y = r.mul(y, y); n.Bit(i) == 1 {
			y = r.mul(y, x)
		}
	}
	return y
}

// horner returns the sum of coefficient(i)·x^i over i < n.
func horner[T any](r ring[T], x T, n int, coefficient func(i int) T) T {
	if n == 0 {
		return r.integer(zero)
	}
	sum := coefficient(n - 1)
	for i := n - 2; i >= 0; i-- {
		sum = r.add(r.mul(sum, x), coefficient(i))
	}
	return sum
}

// valueAt returns f(x).
func valueAt[T any](r ring[T], f zx.Poly, x T) T {
	return horner(r, x, len(f), func(i int) T { return r.integer(f[i]) })
}

// image returns the image of x in r. It asks only for the roots that x mentions.
func image[T any](r ring[T], f *Field, x integral) T {
	level := f.levelOf(x)
	if level < 0 {
		return r.integer(constantOf(x))
	}
	blocks := f.coefficients(x, level)
	return horner(r, r.root(level), len(blocks), func(i int) T { return image(r, f, blocks[i]) })
}

// words is a prime field that fits in a limb, with a root for each level.
type words struct {
	field, exponents polymod.Word // modulo p and p−1
	roots            []uint64
}

func newWords(p *big.Int, roots []*big.Int) *words {
	r := &words{field: polymod.NewWord(p.Uint64()), exponents: polymod.NewWord(p.Uint64() - 1)}
	for _, root := range roots {
		r.roots = append(r.roots, root.Uint64())
	}
	return r
}

func (r *words) integer(n *big.Int) uint64 { return r.field.ReduceBig(n) }
func (r *words) root(level int) uint64     { return r.roots[level] }
func (r *words) neg(x uint64) uint64       { return r.field.Sub(0, x) }
func (r *words) add(x, y uint64) uint64    { return r.field.Add(x, y) }
func (r *words) mul(x, y uint64) uint64    { return r.field.Mul(x, y) }
func (r *words) isZero(x uint64) bool      { return x == 0 }

func (r *words) pow(x uint64, n *big.Int) uint64 {
	if x == 0 && n.Sign() > 0 {
		return 0
	}
	return r.field.Pow(x, r.exponents.ReduceBig(n))
}

// residues is the integers modulo any n ≥ 2, with a root for each level. Values
// lie between −n and n, so that short negative ones stay short.
type residues struct {
	team    *par.Team
	n       *big.Int
	divisor *bigint.Divisor
	roots   []*big.Int
}

func newResidues(t *par.Team, n *big.Int, roots []*big.Int) *residues {
	return &residues{t, n, bigint.NewDivisor(t, n), roots}
}

func (r *residues) integer(n *big.Int) *big.Int {
	if n.CmpAbs(r.n) < 0 {
		return n
	}
	return r.divisor.Mod(r.team, new(big.Int), n)
}

func (r *residues) root(level int) *big.Int    { return r.roots[level] }
func (r *residues) neg(x *big.Int) *big.Int    { return new(big.Int).Neg(x) }
func (r *residues) add(x, y *big.Int) *big.Int { return r.integer(new(big.Int).Add(x, y)) }
func (r *residues) isZero(x *big.Int) bool     { return x.Sign() == 0 }
func (r *residues) pow(x, n *big.Int) *big.Int { return power(r, x, n) }

func (r *residues) mul(x, y *big.Int) *big.Int {
	r.team.Check()
	return r.integer(times(r.team, x, y))
}

// positive returns x in [0, n).
func (r *residues) positive(x *big.Int) *big.Int {
	if x.Sign() < 0 {
		return new(big.Int).Add(x, r.n)
	}
	return x
}

// quo returns x/y for a unit y.
func (r *residues) quo(x, y *big.Int) *big.Int {
	_, inverse, _ := bigint.Bezout(r.team, r.positive(y), r.n)
	return r.mul(x, inverse)
}

// quotient is the whole order modulo a prime. It needs no root, so any prime serves.
type quotient struct {
	tower[polymod.Poly]
	field *Field
	ring  *polymod.Ring
}

func newQuotient(t *par.Team, f *Field, p *big.Int) *quotient {
	ring := polymod.NewRing(t, p)
	m := ring.NewModulus(ring.FromBig(f.monic))
	r := &quotient{field: f, ring: ring, tower: tower[polymod.Poly]{team: t, addBase: ring.Add, negBase: ring.Neg}}
	r.mulBase = func(a, b polymod.Poly) polymod.Poly {
		if ring.Deg(a)+ring.Deg(b) < m.Degree() {
			return ring.Mul(a, b)
		}
		return m.Mul(a, b)
	}
	for _, l := range f.levels[1:] {
		s := stage[polymod.Poly]{width: l.width}
		for _, c := range l.tail {
			s.tail = append(s.tail, r.reduce(c))
		}
		r.stages = append(r.stages, s)
	}
	return r
}

func (r *quotient) reduce(x integral) []polymod.Poly {
	return each(x, func(a zx.Poly) polymod.Poly { return r.ring.FromBig(a) })
}

func (r *quotient) integer(n *big.Int) []polymod.Poly               { return r.reduce(constant(n)) }
func (r *quotient) root(level int) []polymod.Poly                   { return r.reduce(r.field.levels[level].root) }
func (r *quotient) pow(x []polymod.Poly, n *big.Int) []polymod.Poly { return power(r, x, n) }

// heights follows a computation in the order with bounds in place of values: h
// stands for an element whose conjugates are all at most 2^h in size. A bound
// of [unbounded] stands for any element.
type heights struct{ field *Field }

// unbounded is too high a bound for any prime that can be drawn.
var unbounded = new(big.Int).Lsh(one, maxPrimeBits)

func saturate(h *big.Int) *big.Int {
	if h.Cmp(unbounded) > 0 {
		return unbounded
	}
	return h
}

func (r heights) integer(n *big.Int) *big.Int { return big.NewInt(int64(n.BitLen())) }
func (r heights) root(level int) *big.Int     { return r.field.levels[level].height }
func (r heights) neg(h *big.Int) *big.Int     { return h }
func (r heights) mul(g, h *big.Int) *big.Int  { return saturate(new(big.Int).Add(g, h)) }
func (r heights) pow(h, n *big.Int) *big.Int  { return saturate(new(big.Int).Mul(h, n)) }
func (r heights) isZero(*big.Int) bool        { return false }

func (r heights) add(g, h *big.Int) *big.Int {
	if g.Cmp(h) > 0 {
		h = g
	}
	return r.mul(h, one)
}
