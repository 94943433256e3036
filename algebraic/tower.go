package algebraic

import (
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/zx"
)

// poly is a polynomial in the first generator. It is empty if it is zero.
type poly interface{ zx.Poly | polymod.Poly }

// stage is a generator after the first.
type stage[P poly] struct {
	width int   // the product of the degrees between the first and this one
	tail  [][]P // the coefficients of its monic polynomial, but for the leading one
}

// tower is arithmetic in a ring with several generators, over Z or modulo a prime.
//
// An element lists one polynomial in the first generator for each monomial in the
// others, with earlier exponents running faster. It has no zeros at the end, so its
// length tells the last generator in it. Elements are never changed.
type tower[P poly] struct {
	team             *par.Team
	addBase, mulBase func(a, b P) P
	negBase          func(a P) P
	stages           []stage[P]
}

func trim[P poly](x []P) []P {
	for len(x) > 0 && len(x[len(x)-1]) == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// each applies f to the nonzero parts of x.
func each[P, Q poly](x []P, f func(P) Q) []Q {
	y := make([]Q, len(x))
	for i, a := range x {
		if len(a) > 0 {
			y[i] = f(a)
		}
	}
	return trim(y)
}

// split returns the coefficients of x in the generator of the given width.
func split[P poly](x []P, width int) (blocks [][]P) {
	for block := range slices.Chunk(x, width) {
		blocks = append(blocks, trim(block))
	}
	return blocks
}

// join undoes split.
func join[P poly](blocks [][]P, width int) []P {
	x := make([]P, len(blocks)*width)
	for i, block := range blocks {
		copy(x[i*width:], block)
	}
	return trim(x)
}

func (r *tower[P]) isZero(x []P) bool { return len(x) == 0 }

func (r *tower[P]) neg(x []P) []P { return each(x, r.negBase) }

func (r *tower[P]) add(x, y []P) []P {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) == 0 {
		return x
	}
	sum := slices.Clone(x)
	for i, b := range y {
		if len(sum[i]) == 0 {
			sum[i] = b
		} else if len(b) > 0 {
			sum[i] = r.addBase(sum[i], b)
		}
	}
	return trim(sum)
}

func (r *tower[P]) mul(x, y []P) []P {
	if len(x) < len(y) {
		x, y = y, x
	}
	switch len(y) {
	case 0:
		return nil
	case 1:
		r.team.Check()
		return each(x, func(a P) P { return r.mulBase(a, y[0]) })
	}
	top := len(r.stages) - 1
	for r.stages[top].width >= len(x) {
		top--
	}
	s := r.stages[top]
	xs, ys := split(x, s.width), split(y, s.width)
	product := make([][]P, len(xs)+len(ys)-1)
	for i, a := range xs {
		for j := 0; j < len(ys) && len(a) > 0; j++ {
			product[i+j] = r.add(product[i+j], r.mul(a, ys[j]))
		}
	}
	d := len(s.tail)
	for k := len(product) - 1; k >= d; k-- {
		q := r.neg(product[k])
		for j := 0; j < d && len(q) > 0; j++ {
			product[k-d+j] = r.add(product[k-d+j], r.mul(q, s.tail[j]))
		}
	}
	return join(product[:min(d, len(product))], s.width)
}
