// Package roots encloses real and complex roots of integer polynomials. All
// enclosures are proved by exact arithmetic.
package roots

import (
	"math/big"
	"slices"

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
	var middle []Interval
	if f[0].Sign() == 0 {
		middle, f = []Interval{{Num: new(big.Int), Exact: true}}, f[1:]
	}
	negative := positive(t, f.Reflect())
	slices.Reverse(negative)
	for _, v := range negative {
		if v.Num.Neg(v.Num); !v.Exact {
			v.Num.Sub(v.Num, one)
		}
	}
	return slices.Concat(negative, middle, positive(t, f))
}

// positive isolates the positive roots by bisection under Descartes' rule of
// signs (Collins and Akritas).
func positive(t *par.Team, f zx.Poly) []Interval {
	// The roots of g in (0, 1) correspond to those of f in the cell.
	type cell struct {
		Interval
		g zx.Poly
	}
	b := f.RootBits()
	stack := []cell{{Interval{Num: new(big.Int), Scale: -b}, dilate(f, b)}}
	var found []Interval
	for len(stack) > 0 {
		t.Check()
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		changes := 1
		if !c.Exact {
			changes = signChanges(zx.Shift(t, c.g.Reverse(), one))
		}
		if changes <= 1 {
			if changes == 1 {
				found = append(found, c.Interval)
			}
			continue
		}
		left := cell{Interval{Num: new(big.Int).Lsh(c.Num, 1), Scale: c.Scale + 1}, dilate(c.g, -1)}
		right := cell{Interval{Num: new(big.Int).Add(left.Num, one), Scale: c.Scale + 1}, zx.Shift(t, left.g, one)}
		stack = append(stack, right)
		if right.g[0].Sign() == 0 {
			stack = append(stack, cell{Interval: Interval{new(big.Int).Set(right.Num), right.Scale, true}})
		}
		stack = append(stack, left)
	}
	return found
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
