// Package roots encloses real and complex roots of integer polynomials. All
// enclosures are proved by exact arithmetic.
package roots

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// Interval isolates one real root of a squarefree polynomial: the root is
// Num/2^Scale if Exact, and otherwise the only one strictly between that and
// (Num+1)/2^Scale. Scale may be negative.
type Interval struct {
	Num   *big.Int
	Scale int
	Exact bool
}

var one = big.NewInt(1)

// Real returns an interval for each real root of the squarefree f ≠ 0, in
// increasing order.
func Real(t *par.Team, f zx.Poly) []Interval {
	var found []Interval
	search(t, f, false, func(v Interval) bool {
		found = append(found, v)
		return true
	})
	return found
}

// Largest returns the last interval of [Real], if any, without finding the others.
func Largest(t *par.Team, f zx.Poly) (last Interval, ok bool) {
	search(t, f, true, func(v Interval) bool {
		last, ok = v, true
		return false
	})
	return last, ok
}

// search yields the roots in increasing order, or in decreasing order if down.
func search(t *par.Team, f zx.Poly, down bool, yield func(Interval) bool) {
	zero := f[0].Sign() == 0
	if zero {
		f = f[1:]
	}
	side := func(negative bool) bool {
		if !negative {
			return positive(t, f, down, yield)
		}
		return positive(t, f.Reflect(), !down, func(v Interval) bool {
			if v.Num.Neg(v.Num); !v.Exact {
				v.Num.Sub(v.Num, one)
			}
			return yield(v)
		})
	}
	if side(!down) && (!zero || yield(Interval{Num: new(big.Int), Exact: true})) {
		side(down)
	}
}

// cell is an interval under search.
type cell struct {
	Interval
	g      zx.Poly // its roots in (0, 1) correspond to those of f in the interval
	parent int     // the count of the cell that this was cut from
	leap   int     // the bisections to skip, if the count is still that
}

// count returns Descartes' bound on the roots in c, which is exact if it is 0
// or 1. The bounds of the parts of a cell, and the roots between them, add up
// to no more than its own.
func (c cell) count(t *par.Team) int {
	if c.Exact {
		return 1
	}
	return signChanges(zx.Shift(t, c.g.Reverse(), one))
}

// part returns the one of 2^k equal parts of c with the given index.
func (c cell) part(t *par.Team, k int, index *big.Int) cell {
	num := shift(c.Num, k)
	return cell{Interval: Interval{Num: num.Add(num, index), Scale: c.Scale + k}, g: zx.Shift(t, dilate(c.g, -k), index)}
}

// cluster guesses which of 2^k parts of c holds a cluster of roots. It takes
// Newton's step from 0 for g/g′, to which a multiple root is a simple one.
func (c cell) cluster(t *par.Team, k int) *big.Int {
	mul := func(i, j int) *big.Int { return bigint.Mul(t, new(big.Int), c.g[i], c.g[j]) }
	den := shift(mul(0, 2), 1)
	if den.Sub(den, mul(1, 1)).Sign() == 0 {
		return den
	}
	index, _ := bigint.QuoRem(t, shift(mul(0, 1), k), den)
	if index.Sign() < 0 {
		index.SetInt64(0)
	} else if index.BitLen() > k {
		index.Sub(shift(one, k), one)
	}
	return index
}

// positive isolates the positive roots by bisection under Descartes' rule of
// signs (Collins and Akritas). Where bisections stop separating roots, it leaps
// to a small part that has the whole count, so a cluster is reached in a
// logarithmic number of steps. The intervals are those of plain bisection.
func positive(t *par.Team, f zx.Poly, down bool, yield func(Interval) bool) bool {
	const leastLeap = 4 // a try costs about as much as a bisection
	b := f.RootBits()
	stack := []cell{{Interval: Interval{Num: new(big.Int), Scale: -b}, g: dilate(f, b)}}
	for len(stack) > 0 {
		t.Check()
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		count, leap := c.count(t), c.leap
		if count <= 1 {
			if count == 1 && !yield(c.Interval) {
				return false
			}
			continue
		} else if count != c.parent {
			leap = 0
		}
		for ; leap >= leastLeap; leap *= 2 {
			part := c.part(t, leap, c.cluster(t, leap))
			if part.count(t) != count {
				leap /= 4
				break
			}
			c = part
		}
		left, right := c.part(t, 1, new(big.Int)), c.part(t, 1, one)
		left.parent, left.leap, right.parent, right.leap = count, leap+1, count, leap+1
		top := len(stack)
		stack = append(stack, right)
		if right.g[0].Sign() == 0 {
			stack = append(stack, cell{Interval: Interval{new(big.Int).Set(right.Num), right.Scale, true}})
		}
		if stack = append(stack, left); down {
			slices.Reverse(stack[top:])
		}
	}
	return true
}

// dilate returns f(2^b·x), times the power of two that makes it integral.
func dilate(f zx.Poly, b int) zx.Poly {
	g := zx.New(len(f))
	for i, c := range f {
		g[i].Lsh(c, uint(b*i-min(b, 0)*f.Degree()))
	}
	return g
}

func signChanges(f zx.Poly) int {
	changes, last := 0, 0
	for _, c := range f {
		if s := c.Sign(); s != 0 {
			if s == -last {
				changes++
			}
			last = s
		}
	}
	return changes
}
