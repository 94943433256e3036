package reduce

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/segment"
)

// chain is a product of unimodular matrices that grows on the left. The latest
// factors stay in float64 for as long as their product is exact there.
//
// Its value is D·recent·D⁻¹·earlier, for the diagonal D = 2^levels. The levels
// never fall, and recent is block lower triangular where they rise, so the
// conjugate is an integer matrix too.
type chain struct {
	team    *par.Team
	scratch fmat.Scratch
	recent  fmat.Matrix   // empty for the identity
	levels  []int         // nil if all are equal
	earlier dyadic.Matrix // empty for the identity
	product dyadic.Matrix // the value, if it has been asked for
}

func (c *chain) isIdentity() bool { return c.recent.Rows == 0 && c.earlier.Rows() == 0 }

// push multiplies by D·m·D⁻¹, for D = 2^levels.
func (c *chain) push(m fmat.Matrix, levels []int) {
	if c.recent.Rows > 0 && c.relevel(levels) && segment.Apply(c.team, m, c.recent, fmat.Set) {
		c.product = dyadic.Matrix{}
		return
	}
	c.flush()
	c.recent, c.levels = c.scratch.Clone(m), levels
}

// open returns recent if row operations may go straight into it, and else an empty matrix.
func (c *chain) open() fmat.Matrix {
	if c.levels != nil {
		return fmat.Matrix{}
	}
	c.product = dyadic.Matrix{}
	return c.recent
}

// relevel rewrites recent for other levels, if it then still holds integers.
func (c *chain) relevel(levels []int) bool {
	if slices.Equal(levels, c.levels) {
		return true
	}
	n := c.recent.Rows
	shift := make([]int, n)
	copy(shift, c.levels)
	for i, level := range levels {
		shift[i] -= level
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	moved := scratch.Clone(c.recent)
	for i := range n {
		row := moved.Row(i)
		for j, x := range row {
			if x != 0 && shift[i] != shift[j] {
				x *= fmat.Pow2(shift[i] - shift[j])
				if size := math.Abs(x); size < 1 || size > 0x1p52 || x != math.RoundToEven(x) {
					return false
				}
				row[j] = x
			}
		}
	}
	c.recent.Set(moved)
	c.levels = levels
	return true
}

// flush moves recent into earlier.
func (c *chain) flush() {
	if c.recent.Rows > 0 {
		c.earlier = c.value()
		c.release()
	}
	c.product = dyadic.Matrix{}
}

// release frees recent.
func (c *chain) release() {
	c.recent = fmat.Matrix{}
	c.scratch.Release()
}

// append multiplies by the value of other; see [dyadic.MulGraded] for the grades.
func (c *chain) append(other *chain, grades []int) {
	switch {
	case other.earlier.Rows() == 0:
		if other.recent.Rows > 0 {
			c.push(other.recent, other.levels)
		}
	case c.isIdentity():
		c.earlier = other.value()
	default:
		c.flush()
		c.earlier = dyadic.MulGraded(c.team, other.value(), c.earlier, grades)
	}
}

// times returns the value times a; see [dyadic.MulGraded] for the grades. It may run beside
// an append of c, once share has been called.
func (c *chain) times(a dyadic.Matrix, grades []int) dyadic.Matrix {
	switch {
	case c.isIdentity():
		return a
	case c.earlier.Rows() == 0 && c.levels == nil:
		return dyadic.MulIntegers(c.team, c.recent, a, grades)
	}
	return dyadic.MulGraded(c.team, c.value(), a, grades)
}

// share computes what times and an append of c both need.
func (c *chain) share() {
	if c.earlier.Rows() > 0 {
		c.value()
	}
}

// timesShort returns the value times a, if float64 alone can
// compute that. At rank 256 it takes a third of the time of [dyadic.Mul].
func (c *chain) timesShort(a dyadic.Matrix) (dyadic.Matrix, bool) {
	if c.recent.Rows == 0 || c.earlier.Rows() > 0 || c.levels != nil || !a.IntegersBelow(48) {
		return a, false
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	f := scratch.Matrix(a.Rows(), a.Cols())
	if a.ToFloats(c.team, f, dyadic.Exponents{}); !segment.Apply(c.team, c.recent, f, fmat.Set) {
		return a, false
	}
	return dyadic.FromIntegers(c.team, f), true
}

// value returns the product, or the empty matrix for the identity. Only its
// first call after a change writes to c.
func (c *chain) value() dyadic.Matrix {
	if c.recent.Rows == 0 {
		return c.earlier
	}
	if c.product.Rows() > 0 {
		return c.product
	}
	switch {
	case c.levels != nil:
		scale := dyadic.Exponents{Row: c.levels, Col: make([]int, len(c.levels))}
		for j, level := range c.levels {
			scale.Col[j] = -level
		}
		if c.product = dyadic.FromFloats(c.team, c.recent, scale); c.earlier.Rows() > 0 {
			c.product = dyadic.MulGraded(c.team, c.product, c.earlier, c.levels)
		}
	case c.earlier.Rows() > 0:
		c.product = dyadic.MulIntegers(c.team, c.recent, c.earlier, nil)
	default:
		c.product = dyadic.FromIntegers(c.team, c.recent)
	}
	return c.product
}
