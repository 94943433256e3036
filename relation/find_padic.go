package relation

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
)

// pAdicFinder looks for a relation among p-adic and rational numbers.
type pAdicFinder struct {
	team       *par.Team
	p          *big.Int
	xs         []Number
	values     []pAdic
	precisions []int // noValuation for an exact number
	rivals     rivals
	misses     bestMiss
	result     Relation
}

// findPAdic searches among the numbers that are known modulo p^k, for each of the
// precisions k in rising order.
func findPAdic(t *par.Team, o Options, xs []Number) (*Relation, error) {
	f := &pAdicFinder{team: t, p: xs[slices.IndexFunc(xs, Number.isPAdic)].Prime, xs: xs}
	var rational []int
	for i, x := range xs {
		precision := x.Precision
		switch {
		case x.isExact() && !x.isComplex():
			rational, precision = append(rational, i), noValuation
		case !x.isPAdic():
			return nil, fmt.Errorf("number %d: %w: beside a p-adic number it must be p-adic or an exact fraction", i+1, ErrNumber)
		case x.Prime.Cmp(f.p) != 0:
			return nil, fmt.Errorf("number %d: %w: its prime differs from that of an earlier one", i+1, ErrNumber)
		}
		f.values, f.precisions = append(f.values, pAdicOf(t, x, f.p)), append(f.precisions, precision)
	}
	if r := exactZero(xs); r != nil {
		return r, nil
	}
	// Every relation holds modulo the lowest precision, so that search gives the bound.
	var bound float64
	for tier, k := range slices.Compact(slices.Sorted(slices.Values(f.precisions))) {
		if k == noValuation || f.result.Coefficients != nil {
			break
		}
		if l := f.search(o, k); tier == 0 {
			bound = slices.Min(l.Log2Norms())
		}
	}
	if f.result.Coefficients == nil && f.misses.best != nil {
		// If it comes from common leading digits, those alone show a better one.
		lowest := slices.MinFunc(f.values, func(x, y pAdic) int { return cmp.Compare(x.valuation, y.valuation) })
		f.search(o, min(lowest.valuation+f.heldBack(), slices.Min(f.precisions)))
	}
	if f.result.Coefficients == nil && len(rational) > 1 {
		pair := findComplex(t, o, []Number{xs[rational[0]], xs[rational[1]]})
		f.result.keep(Relation{Coefficients: spread(pair.Coefficients, rational, len(xs)), Exact: true})
	}
	return f.result.finished(t, bound, f.misses.best), nil
}

// spread returns n zeros with the entries of m at the given places.
func spread(m []*big.Int, places []int, n int) []*big.Int {
	full := zx.New(n)
	for i, x := range m {
		full[places[i]] = x
	}
	return full
}

// search works at rising precision up to p^k, and returns its last lattice.
func (f *pAdicFinder) search(o Options, k int) relate.Lattice {
	members := slices.DeleteFunc(indices(len(f.xs)), func(i int) bool { return f.precisions[i] < k })
	slices.SortStableFunc(members, func(i, j int) int { return cmp.Compare(f.values[i].valuation, f.values[j].valuation) })
	t, n, pivot, digit := f.team, len(members), f.values[members[0]], log2(f.p)
	digits := max(k-pivot.valuation, 0)
	l, sizes, column := relate.Whole(t, n), make([]float64, n), make([]*big.Int, n)
	pause := digits - f.heldBack()
	for bits, known := 0, 0; ; {
		bits = nextPrecision(bits, int(math.Ceil(float64(digits)*digit)), n)
		next := min(int(math.Ceil(float64(bits)/digit)), digits)
		if known < pause && pause < next {
			next, bits = pause, int(float64(pause)*digit)
		}
		if next > known {
			o.tell(func() string { return fmt.Sprintf("%d digits", next) })
			for i, member := range members {
				column[i] = f.values[member].over(t, pivot).residue(t, f.p, next)
			}
			l, known = l.Congruent(column, zx.PowInt(t, f.p, known), zx.PowInt(t, f.p, next-known)), next
		}
		for row := range n {
			// Without digits, all the numbers vanish, and each is a relation by itself.
			if l.Log2Row(sizes, row); digits == 0 || vectorCost(sizes) < float64(bits) {
				f.judge(spread(l.Row(row), members, len(f.xs)), known <= pause)
			}
		}
		if known == digits || f.result.Coefficients != nil {
			return l
		}
	}
}

// heldBack returns that constant in digits.
func (f *pAdicFinder) heldBack() int { return int(math.Ceil(heldBack / log2(f.p))) }

// judge tests m against all digits. It is early if it was found without those held back.
func (f *pAdicFinder) judge(m []*big.Int, early bool) {
	m = normalised(f.team, m)
	// The sum is known modulo p^known, and its largest inexact term has the valuation term.
	known, term := noValuation, noValuation
	for i, x := range f.xs {
		if v, _ := valuation(f.team, m[i], f.p); v != noValuation && x.isPAdic() {
			size := f.values[i].valuation
			if size >= x.Precision {
				size = 0 // as in [Number.log2Size]
			}
			known, term = min(known, v+x.Precision), min(term, v+size)
		}
	}
	v := pAdicOf(f.team, combination(f.team, m, f.xs), f.p).valuation
	e := evidence{1, float64(min(v, known)-term) * log2(f.p), vectorCost(log2All(m))}
	if v < known && known-v <= f.heldBack() {
		f.rivals.note(e)
	}
	switch {
	case known == noValuation:
		if v == noValuation {
			f.result.keep(Relation{Coefficients: m, Exact: true})
		}
	case !e.suffices():
	case v < known:
		f.misses.offer(&NearMiss{m, known - v}, e)
	case early || !f.rivals.refute(e):
		f.result.keep(Relation{Coefficients: m, SpareDigits: e.spareDigits()})
	}
}
