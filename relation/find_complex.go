package relation

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
)

// finder looks for a relation among real or complex numbers.
//
// At the level b it treats each number as known to within 2^−b, or within its own
// error if that is larger, and weighs each coefficient by that error. As b rises,
// the less precise numbers drop out of the short vectors one after another. So one
// basis serves all precisions, and the search can stop at the first that suffices.
type finder struct {
	team  *par.Team
	xs    []Number
	parts int
	sizes []float64
	top   int   // 2^top exceeds every number
	last  []int // the level at which each number runs out of digits
	order []int // the numbers by falling radius
	// The exact numbers have a relation among themselves, so the search cannot fail.
	certain bool

	// bounds[k] is for the relations whose least precise number is order[k].
	bounds []float64
	rivals rivals
	misses bestMiss
	result Relation
}

// near is the distance within which levels find the same.
const near = 4

func findComplex(t *par.Team, o Options, xs []Number) *Relation {
	if r := exactZero(xs); r != nil {
		return r
	}
	f := newFinder(t, xs)
	l, stops := relate.Whole(t, len(xs)), f.stops()
	for level := -f.top; f.result.Coefficients == nil && (len(stops) > 0 || f.certain); {
		stop := len(stops) > 0
		if stop {
			next := nextPrecision(level+f.top, stops[0]+f.top, len(xs)) - f.top
			if pause := stops[0] - int(math.Ceil(heldBack)); level+near < pause {
				next = min(next, pause)
			}
			level = next
			if stop = level == stops[0]; stop {
				stops = stops[1:]
			}
		} else {
			level += max(level+f.top, 8*len(xs)+32)
		}
		o.tell(func() string { return fmt.Sprintf("%.0f digits", float64(level+f.top)/bitsPerDigit) })
		e := f.embed(l, level)
		if l = e.Lattice; f.examine(l, level) || stop {
			f.raiseBounds(e)
		}
	}
	if f.result.Coefficients == nil && f.misses.best != nil {
		// If it comes from common leading digits, those alone show a better one.
		level := int(math.Ceil(heldBack)) - f.top
		f.examine(f.embed(relate.Whole(t, len(xs)), level).Lattice, level)
	}
	return f.result.finished(t, slices.Min(f.bounds), f.misses.best)
}

func newFinder(t *par.Team, xs []Number) *finder {
	n := len(xs)
	f := &finder{
		team: t, xs: xs, parts: parts(xs...), sizes: make([]float64, n), top: math.MinInt,
		last: make([]int, n), order: indices(n), bounds: make([]float64, n),
	}
	var exact []Number
	for i, x := range xs {
		f.sizes[i] = x.log2Size()
		f.top = max(f.top, int(math.Ceil(f.sizes[i])))
		if f.last[i] = math.MaxInt; x.isExact() {
			exact = append(exact, x)
		} else {
			// With errors of 1/√n of the weights, the columns add little to a true relation.
			f.last[i] = int(math.Floor(-x.log2Error(f.parts) - math.Log2(float64(n))/2))
		}
	}
	slices.SortStableFunc(f.order, func(i, j int) int { return cmp.Compare(f.last[i], f.last[j]) })
	f.certain = len(exact) > 2 || len(exact) == 2 && parallel(t, exact[0], exact[1])
	f.boundBySize()
	for k := n - len(exact); k < n && !f.certain; k++ {
		f.bounds[k] = unbounded
	}
	return f
}

// boundBySize starts the bounds: the more precise numbers must cancel a multiple of
// the least precise, which takes large coefficients if that one is huge.
func (f *finder) boundBySize() {
	others := nothing // bounds the length of the vector of the more precise numbers
	for k, i := range slices.Backward(f.order) {
		size, err := f.sizes[i], f.xs[i].log2Error(f.parts)
		if !f.xs[i].vanishes() && err < size-1 {
			f.bounds[k] = max(0, size+math.Log2(1-math.Exp2(err-size))-others-4*logSlack)
		}
		others = logHypot(others, logAdd(size, err+1)) + logSlack
	}
}

func parallel(t *par.Team, x, y Number) bool {
	return bigint.Mul(t, new(big.Int), x.Re, y.Im).Cmp(bigint.Mul(t, new(big.Int), x.Im, y.Re)) == 0
}

// stops returns the levels that the search must visit, in rising order: those at
// which numbers run out of digits. An exact number counts as having as many digits
// as any other, which lets its coefficient be large if it is small.
func (f *finder) stops() []int {
	var stops []int
	digits := nothing
	for _, i := range f.order {
		level := f.last[i]
		if !f.xs[i].isExact() {
			digits = max(digits, float64(level)+f.sizes[i])
		} else if digits == nothing {
			break
		} else {
			level = int(digits - f.sizes[i])
		}
		stops = append(stops, level)
	}
	slices.Sort(stops)
	kept := stops[:0]
	for _, level := range stops {
		if len(kept) == 0 || level > kept[len(kept)-1]+near {
			kept = append(kept, level)
		}
	}
	return kept
}

func (f *finder) embed(l relate.Lattice, level int) embedding {
	numbers, weights := make([]ball, len(f.xs)), make([]int, len(f.xs))
	for i, x := range f.xs {
		f.team.Check()
		precision := max(int(f.sizes[i])+level, 0) + 2*guard
		numbers[i] = quotient(f.team, x.Re, x.Im, x.Denominator, precision).widened(x.log2Error(f.parts))
		weights[i] = level - min(level, f.last[i])
	}
	return embed(l, numbers, f.parts, weights, level)
}

// examine judges the rows that stand out at this level, and reports whether one passed.
func (f *finder) examine(l relate.Lattice, level int) bool {
	m, shortest := make([]float64, l.Len()), unbounded
	for row := range m {
		f.team.Check()
		l.Log2Row(m, row)
		term, blur, length := nothing, nothing, nothing
		for i, x := range m {
			term, blur = max(term, x+f.sizes[i]), max(blur, x-float64(min(level, f.last[i])))
			length = logHypot(length, x)
		}
		if length < shortest && (evidence{f.parts, term - blur, vectorCost(m)}).spare() > 0 {
			if f.judge(l, row, level); f.result.Coefficients != nil {
				shortest = log2(zx.Poly(f.result.Coefficients).NormSquared()) / 2
			}
		}
	}
	return f.result.Coefficients != nil
}

// judge tests a row from the given level against all digits.
func (f *finder) judge(l relate.Lattice, row, level int) {
	m := normalised(f.team, l.Row(row))
	sum, sizes := combination(f.team, m, f.xs), log2All(m)
	fits := sum.Re.CmpAbs(sum.Radius) <= 0 && sum.Im.CmpAbs(sum.Radius) <= 0
	if sum.isExact() {
		if fits {
			f.result.keep(Relation{Coefficients: m, Exact: true})
		}
		return
	}
	// Were the digits of the largest inexact term random, the sum would fit with the
	// probability radius/term.
	term, last := nothing, math.MaxInt
	var inexact []Number
	for i, x := range f.xs {
		if !x.isExact() && m[i].Sign() != 0 {
			term, last, inexact = max(term, sizes[i]+f.sizes[i]), min(last, f.last[i]), append(inexact, x)
		}
	}
	e := evidence{tellingParts(inexact...), term - sum.log2Radius(), vectorCost(sizes)}
	if fits {
		early := float64(last-level) >= heldBack
		if e.supports(l, row) && (early || !f.rivals.refute(e)) {
			f.result.keep(Relation{Coefficients: m, SpareDigits: e.spareDigits()})
		}
		return
	}
	excess := max(log2(sum.Re), log2(sum.Im)) - log2(sum.Radius)
	if e.matched -= excess; excess < heldBack+2*near {
		f.rivals.note(e)
	}
	if e.suffices() {
		f.misses.offer(&NearMiss{m, int(excess/bitsPerDigit) + 1}, e)
	}
}

// raiseBounds takes what one lattice proves. The bound for a number is at its best
// at that number's last level, where the less precise ones no longer hide it.
func (f *finder) raiseBounds(e embedding) {
	norms := e.Log2Norms()
	for k, i := range f.order {
		f.bounds[k] = max(f.bounds[k], e.Log2Least(norms, i)-e.stretch(f.order[k:]))
	}
}
