package factor

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/modfactor"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/roots"
	"github.com/rooster-math/rooster/internal/zx"
)

// relations returns a lattice for a root α of f, known to the given number of
// bits. Every g of degree at most m with g(α) = 0 is the start of one of its
// vectors, of length at most 2^log2Stretch·|g|.
type relations func(m, bits int) (l relate.Lattice, log2Stretch float64)

// byRoots splits off the minimal polynomial of one root after another.
func (j *job) byRoots(f zx.Poly) ([]zx.Poly, error) {
	if err := j.checkLattice(float64(f.Degree()), 0); err != nil {
		return nil, err
	}
	var factors []zx.Poly
	for f.Degree() > 1 {
		g, rest, proved, err := j.minimalPolynomial(f)
		switch {
		case err != nil:
			return nil, err
		case g == nil:
			return append(factors, j.found(f, "its root satisfies nothing of lower degree within the bound")...), nil
		case proved:
			factors = append(factors, j.found(g, "it is the minimal polynomial of the root, and divides")...)
		default:
			parts, err := j.byRoots(g)
			if err != nil {
				return nil, err
			}
			factors = append(factors, parts...)
		}
		f = rest
	}
	return append(factors, j.found(f, "it is linear")...), nil
}

// minimalPolynomial returns a proper factor g of f and f/g, or nil if f is
// irreducible. It reports whether g is proved irreducible.
//
// Let q be the minimal polynomial of the root. If deg q ≤ m then q is within
// Mignotte's bound, and so a combination of the rows that [relate.Lattice.Within] keeps.
// No rows therefore means deg q > m, and otherwise a nonconstant common divisor
// of the rows is q. With enough precision only multiples of q stay short, so
// one of the two happens.
func (j *job) minimalPolynomial(f zx.Poly) (g, rest zx.Poly, proved bool, err error) {
	var lattice relations
	if j.RootIn == PAdic {
		lattice = j.pAdicRoot(f)
	} else {
		lattice = j.numericalRoot(f)
	}
	n := f.Degree()
	for m := 1; ; m = min(2*m, n-1) {
		bound := f.FactorBits(m)
		for bits := (m + 1) * (bound + m/8 + 8); ; bits *= 2 {
			if err := j.checkLattice(float64(m+1), 2*float64(bits)); err != nil {
				return nil, nil, false, err
			}
			l, stretch := lattice(m, bits)
			rows := l.Reduced().Within(float64(bound) + stretch)
			j.say("degree at most %d, bound 2^%d, root to %d bits: kept %d of %d reduced vectors", m, bound, bits, len(rows), m+1)
			if len(rows) == 0 {
				break
			}
			g = j.commonDivisor(rows)
			if rest, ok := zx.Divide(j.team, f, g); ok && g.Degree() > 0 {
				// For m = n-1 this division shows that deg q ≤ m.
				return g, rest, m == n-1 || g.Degree() == 1, nil
			}
		}
		if m == n-1 {
			return nil, nil, false, nil
		}
	}
}

// numericalRoot picks a real or complex root of f.
func (j *job) numericalRoot(f zx.Poly) relations {
	var intervals []roots.Interval
	if j.RootIn == Real {
		if intervals = roots.Real(j.team, f); len(intervals) == 0 {
			j.say("%v has no real root, so a complex one is taken", j.show(f))
		}
	}
	var disc *roots.Disc
	refine := func(accuracy int) {
		var d roots.Disc
		if last := len(intervals) - 1; last >= 0 {
			intervals[last] = intervals[last].Refine(j.team, f, accuracy)
			d = intervals[last].Disc(accuracy)
		} else {
			d = roots.Complex(j.team, f, accuracy, disc)
		}
		disc = &d
	}
	refine(64)
	j.say("a root of %v is near %v", j.show(f), disc)
	return func(m, bits int) (relate.Lattice, float64) {
		// Refining may move to a nearby root, so the demand is checked afterwards.
		for disc.Accuracy < roots.PowerAccuracy(disc.Size(), m, bits) {
			refine(roots.PowerAccuracy(disc.Size(), m, bits))
		}
		columns := make([][]*big.Int, 2)
		if columns[0], columns[1] = disc.Powers(j.team, m, bits); len(intervals) > 0 {
			columns = columns[:1]
		}
		return relate.Whole(j.team, m+1).Measured(make([]int, m+1), columns...), math.Log2(float64(1+(m+1)*len(columns)))/2 + 1e-6
	}
}

// pAdicRoot picks a simple root of f modulo the least good prime that has one.
// Such primes exist, by Chebotarev's theorem.
func (j *job) pAdicRoot(f zx.Poly) relations {
	for primes := j.goodPrimes(f, 1); ; {
		m := primes.next()
		found := modfactor.Roots(m.field, m.monic)
		if len(found) == 0 {
			continue
		}
		j.say("a root of %v is %v mod %d", j.show(f), found[0], m.field.Word())
		linear := m.field.FromBig([]*big.Int{found[0].Neg(found[0]), one})
		tree := hensel.New(f, m.field, []polymod.Poly{linear, m.field.Div(m.monic, linear)})
		return func(degree, bits int) (relate.Lattice, float64) {
			tree.Lift(exponentAbove(tree, bits))
			return relate.Spanned(j.team, relate.Multiples(j.team, tree.Ring().Big(tree.Factors()[0]), tree.Ring().Modulus(), degree)), 0
		}
	}
}
