package roots

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// slackBits is what each long Newton step gains less than twice the one before,
// so that the next is ever less likely to miss its cell.
const slackBits = 16

// Refine narrows v, which isolates a root of f, until it is exact or its Scale
// is at least the given one. The result is a cell of v. Convergence is quadratic
// in the end, and the time quasi-linear in the scale.
func (v Interval) Refine(t *par.Team, f zx.Poly, scale int) Interval {
	if v.Exact || v.Scale >= scale {
		return v
	}
	r := refiner{team: t, f: f, df: f.Derivative()}
	// The end may be another, simple root.
	if r.left = r.sign(v.Num, v.Scale); r.left == 0 {
		slope, _ := value(t, r.df, v.Num, v.Scale, 0, 1)
		r.left = slope.Sign()
	}
	leap, high := 1, false
	for most := max(2, v.Num.BitLen()-2*slackBits); v.Scale < scale && !v.Exact; {
		t.Check()
		gain := plan(scale-v.Scale, most)
		if w, ok := r.newton(v, gain); ok {
			v, most = w, 2*gain
			continue
		}
		most = max(2, gain/2)
		// Newton's method crawls toward a cluster. The cluster is often at an end of
		// the cell, such as 0, so a run of choices of one half is followed in leaps.
		leap = min(leap, scale-v.Scale)
		w, ok := r.toward(v, high, leap)
		switch {
		case ok:
			v, leap = w, 2*leap
		case leap > 1:
			leap /= 2
		default:
			high = !high
			v = v.end(high, 1)
		}
	}
	return v
}

// plan returns a gain of up to most bits, from which doubling ends at rest in all.
func plan(rest, most int) int {
	if rest <= most || most <= 4*slackBits {
		return min(rest, most)
	}
	parts := 3
	for rest/parts+slackBits > most {
		parts = 2*parts + 1
	}
	return rest/parts + slackBits
}

// end returns the lowest or highest of the 2^k cells of v.
func (v Interval) end(high bool, k int) Interval {
	num := new(big.Int)
	if high {
		num.Add(v.Num, one).Lsh(num, uint(k)).Sub(num, one)
	} else {
		num.Lsh(v.Num, uint(k))
	}
	return Interval{Num: num, Scale: v.Scale + k}
}

// refiner narrows the intervals of one root of f.
type refiner struct {
	team  *par.Team
	f, df zx.Poly
	left  int // the sign of f just left of the root
}

func (r *refiner) sign(num *big.Int, scale int) int {
	y, _ := value(r.team, r.f, num, scale, scale, 1)
	return y.Sign()
}

// toward returns v.end(high, k), or its inner end, if the root is there.
func (r *refiner) toward(v Interval, high bool, k int) (Interval, bool) {
	w := v.end(high, k)
	inner, want := w.Num, r.left
	if !high {
		inner, want = new(big.Int).Add(inner, one), -want
	}
	s := r.sign(inner, w.Scale)
	if s == 0 {
		return Interval{inner, w.Scale, true}, true
	}
	return w, s == want
}

// newton cuts v into 2^gain cells and returns the one that Newton's step from
// the middle lands in, if the signs at its ends prove that the root is there.
func (r *refiner) newton(v Interval, gain int) (Interval, bool) {
	const guard = 48
	mid := v.end(true, 1)
	var y, slope *big.Int
	var yScale, slopeScale int
	r.both(gain,
		func() { y, yScale = value(r.team, r.f, mid.Num, mid.Scale, mid.Scale, gain+guard) },
		func() { slope, slopeScale = value(r.team, r.df, mid.Num, mid.Scale, 0, gain+guard) })
	if y.Sign() == 0 {
		return Interval{mid.Num, mid.Scale, true}, true
	} else if slope.Sign() == 0 {
		return v, false
	}
	// The step is in units of 2^-(mid.Scale+gain+guard).
	drop := max(0, slope.BitLen()-gain-2*guard)
	y = shift(y, mid.Scale+gain+guard-yScale+slopeScale-drop)
	if y.BitLen()-slope.BitLen()+drop > gain+guard+1 {
		return v, false // it leaves v
	}
	step, _ := bigint.QuoRem(r.team, y, slope.Rsh(slope, uint(drop)))
	lo := shift(mid.Num, gain+guard)
	lo.Sub(lo, step).Rsh(lo, guard+1)
	w := Interval{Num: lo, Scale: v.Scale + gain}
	if shift(lo, -gain).Cmp(v.Num) != 0 {
		return v, false
	}
	var below, above int
	r.both(gain,
		func() { below = r.sign(lo, w.Scale) },
		func() { above = r.sign(new(big.Int).Add(lo, one), w.Scale) })
	return w, below == r.left && above == -r.left
}

// both runs two evaluations, at once if they are long.
func (r *refiner) both(gain int, first, second func()) {
	if gain < 10_000 {
		first()
		second()
		return
	}
	r.team.Both(first, second)
}
