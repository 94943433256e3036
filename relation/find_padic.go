package relation

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/intmat"
)

// pAdicFinder looks for a relation among p-adic and rational numbers.
type pAdicFinder struct {
	team       *par.Team
	p          *big.Int
	xs         []Number
	values     []pAdic
	precisions []int // noValuation for an exact number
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
	if f.result.Coefficients == nil && len(rational) > 1 {
		pair := findComplex(t, o, []Number{xs[rational[0]], xs[rational[1]]})
		f.result.keep(Relation{Coefficients: spread(pair.Coefficients, rational, len(xs)), Exact: true})
	}
	return f.result.finished(t, bound), nil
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
	n, pivot, digit := len(members), f.values[members[0]], log2(f.p)
	full, sizes := k-pivot.valuation, make([]float64, n)
	if full <= 0 {
		l := relate.Whole(f.team, n)
		for row := range n {
			f.judge(spread(l.Row(row), members, len(f.xs)))
		}
		return l
	}
	for done := 0; ; {
		o.tell(func() string { return fmt.Sprintf("%d of %d digits", done, full) })
		done = nextPAdicPrecision(done, full, n, digit)
		b := intmat.New(n, n)
		b.At(0, 0).Set(zx.PowInt(f.team, f.p, done))
		for i := 1; i < n; i++ {
			b.At(i, 0).Neg(f.values[members[i]].over(f.team, pivot).residue(f.team, f.p, done))
			b.At(i, i).SetInt64(1)
		}
		l := relate.Spanned(f.team, b).Reduced(relate.Strong)
		for row := range n {
			if l.Log2Row(sizes, row); vectorCost(sizes) < float64(done)*digit {
				f.judge(spread(l.Row(row), members, len(f.xs)))
			}
		}
		if done == full || f.result.Coefficients != nil {
			return l
		}
	}
}

// nextPAdicPrecision is [nextPrecision] in digits of the given number of bits.
func nextPAdicPrecision(done, full, rank int, digit float64) int {
	fullBits := int(float64(full) * digit)
	bits := nextPrecision(int(float64(done+1)*digit), fullBits, rank)
	if bits == fullBits {
		return full
	}
	return max(int(float64(bits)/digit), done+1)
}

// judge tests m against all digits.
func (f *pAdicFinder) judge(m []*big.Int) {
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
	switch {
	case known == noValuation:
		if v == noValuation {
			f.result.keep(Relation{Coefficients: m, Exact: true})
		}
	case !e.suffices():
	case v >= known:
		f.result.keep(Relation{Coefficients: m, SpareDigits: e.spareDigits()})
	default:
		f.result.NearMiss = closer(f.result.NearMiss, &NearMiss{m, known - v})
	}
}
