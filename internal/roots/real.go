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

// Refine narrows v, which isolates a root of f, until it is exact or its Scale
// is at least the given one. Convergence is quadratic in the end.
func (v Interval) Refine(t *par.Team, f zx.Poly, scale int) Interval {
	if v.Exact {
		return v
	}
	df := f.Derivative()
	// Left of the root f has this sign. The end may be another, simple root.
	left := value(t, f, v.Num, v.Scale).Sign()
	if left == 0 {
		left = value(t, df, v.Num, v.Scale).Sign()
	}
	for gain := 2; v.Scale < scale && !v.Exact; {
		t.Check()
		gain = min(gain, scale-v.Scale)
		if w, ok := v.newton(t, f, df, left, gain); ok {
			v, gain = w, 2*gain
			continue
		}
		gain = max(2, gain/2)
		mid := v.midpoint()
		s := value(t, f, mid, v.Scale+1).Sign()
		if s == -left {
			mid.Sub(mid, one)
		}
		v = Interval{mid, v.Scale + 1, s == 0}
	}
	return v
}

// midpoint returns the middle of v at scale v.Scale+1.
func (v Interval) midpoint() *big.Int {
	mid := new(big.Int).Lsh(v.Num, 1)
	return mid.Add(mid, one)
}

// newton cuts v into 2^gain cells and returns the one that Newton's step from
// the middle lands in, if the signs at its ends prove that the root is there.
func (v Interval) newton(t *par.Team, f, df zx.Poly, left, gain int) (Interval, bool) {
	mid, scale := v.midpoint(), v.Scale+1
	slope := value(t, df, mid, scale)
	if scale < 0 || slope.Sign() == 0 {
		return v, false
	}
	// value's scalings make this quotient the step in units of 2^-scale.
	step := value(t, f, mid, scale)
	step, _ = bigint.QuoRem(t, step.Lsh(step, uint(gain)), slope)
	lo := mid.Sub(mid.Lsh(mid, uint(gain)), step)
	lo.Rsh(lo, 1)
	w := Interval{Num: lo, Scale: v.Scale + gain}
	return w, new(big.Int).Rsh(lo, uint(gain)).Cmp(v.Num) == 0 &&
		value(t, f, lo, w.Scale).Sign() == left &&
		value(t, f, new(big.Int).Add(lo, one), w.Scale).Sign() == -left
}

// value returns f(num/2^scale)·2^(deg f·max(scale, 0)), which is an integer.
func value(t *par.Team, f zx.Poly, num *big.Int, scale int) *big.Int {
	return gaussian{num, new(big.Int)}.value(t, f, scale).re
}
