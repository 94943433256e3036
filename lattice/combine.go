package lattice

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/intmat"
)

// combiner forms integer combinations of the rows of a matrix.
type combiner struct {
	m     *intmat.Matrix
	words [][]int64 // the columns of m, if its entries are small
}

// smallBits bounds the factors and the number of terms of a sum in an int64.
const smallBits = 24

func newCombiner(m dyadic.Matrix, cols int) *combiner {
	if m.Rows() == 0 {
		m = dyadic.Zero(0, cols)
	}
	c := &combiner{m: toMatrix(m)}
	if m.MaxTop() <= smallBits && m.Rows() < 1<<(62-2*smallBits) {
		c.words = make([][]int64, cols)
		for j := range c.words {
			for i := range m.Rows() {
				c.words[j] = append(c.words[j], c.m.At(i, j).Int64())
			}
		}
	}
	return c
}

// entry sets z to entry j of sign·p.
func (c *combiner) entry(z *big.Int, p enum.Point, sign, j int) *big.Int {
	if c.words != nil && p.Origin == nil {
		sum, spread, column := int64(0), uint64(0), c.words[j][:len(p.X)]
		for i, x := range p.X {
			sum, spread = sum+x*column[i], spread|uint64(x+1<<smallBits)
		}
		if spread < 2<<smallBits {
			return z.SetInt64(int64(sign) * sum)
		}
	}
	var factor, term big.Int
	z.SetInt64(0)
	for i, x := range p.X {
		if factor.SetInt64(x); p.Origin != nil {
			factor.Add(&factor, p.Origin[i])
		}
		z.Add(z, term.Mul(&factor, c.m.At(i, j)))
	}
	if sign < 0 {
		z.Neg(z)
	}
	return z
}

// combine returns sign·p.
func (c *combiner) combine(p enum.Point, sign int) []*big.Int {
	n := c.m.Cols()
	list, values, words := make([]*big.Int, n), make([]big.Int, n), make([]big.Word, n)
	for j := range list {
		list[j] = c.entry(values[j].SetBits(words[j:j:j+1]), p, sign, j)
	}
	return list
}

// sign returns that of the first nonzero entry of p.
func (c *combiner) sign(p enum.Point) int {
	var z big.Int
	for j := range c.m.Cols() {
		if sign := c.entry(&z, p, 1, j).Sign(); sign != 0 {
			return sign
		}
	}
	return 0
}

// before reports whether signA·a precedes signB·b lexicographically.
func (c *combiner) before(a enum.Point, signA int, b enum.Point, signB int) bool {
	var x, y big.Int
	for j := range c.m.Cols() {
		if sign := c.entry(&x, a, signA, j).Cmp(c.entry(&y, b, signB, j)); sign != 0 {
			return sign < 0
		}
	}
	return false
}
