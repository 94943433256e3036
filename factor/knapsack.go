package factor

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/knapsack"
	"github.com/rooster-math/rooster/internal/zx"
)

// policy is a way to feed the knapsack lattice.
type policy struct {
	// sliced feeds each column a few bits at a time.
	sliced bool
	// frugal starts far below Mignotte's bound, looks for small factors first,
	// and passes over columns that cannot make progress.
	frugal bool
}

var (
	vanHoeij = policy{}
	belabas  = policy{sliced: true}
	novocin  = policy{sliced: true, frugal: true}
)

// startBits returns the precision at which the frugal policy first reduces.
// Between r/2 and 2r bits beyond the bound, the benchmarks hardly differ.
func startBits(bounds []int, r int) int {
	return min(bounds[0], bounds[len(bounds)-1]) + 48 + 3*r/2
}

// recombination is the search for the factors of f among products of the factors
// in tree. Those need not be irreducible modulo p, but it is proved that every
// irreducible factor of f is a product of some of them.
type recombination struct {
	*job
	policy
	f       zx.Poly
	bounds  []int
	tree    *hensel.Tree
	lattice *knapsack.Lattice
	factors []zx.Poly // divided out of f
}

// knapsack recombines by van Hoeij's lattice, raising the precision until every
// factor is found. Belabas, van Hoeij, Klüners and Steel ("Factoring polynomials
// over global fields") show that a precision polynomial in the size of f is
// enough.
func (j *job) knapsack(f zx.Poly, tree *hensel.Tree, p policy) ([]zx.Poly, error) {
	s := &recombination{job: j, policy: p}
	s.restart(f, tree)
	bits := f.FactorBits(f.Degree()/2) + 1
	if p.frugal {
		// A few words show the factors that are small and irreducible modulo p.
		if early := startBits(s.bounds, 0); 2*early < startBits(s.bounds, s.count()) {
			j.lift(s.tree, early)
			s.peel()
		}
		if s.count() > 1 {
			bits = startBits(s.bounds, s.count())
		}
	} else {
		j.say("bound: a factor of at most half the degree, scaled to the same lead, has coefficients below 2^%d", bits-1)
		bits = max(bits, startBits(s.bounds, 0))
	}
	for patience := 3; s.count() > 1; patience *= 2 {
		j.lift(s.tree, bits)
		if s.peel(); s.count() <= 1 {
			break
		}
		settled, err := s.feed(patience)
		if err != nil {
			return nil, err
		}
		// With one class more than rows, the lattice says no more than the classes do.
		if classes := s.lattice.Classes(); len(classes) < s.count() && len(classes) <= s.lattice.Rows()+1 {
			s.merge(classes)
			s.peel()
		}
		if bits = 2 * bits; settled && s.count() > 1 {
			bits = max(s.likelyBits(), bits*5/8)
		}
	}
	if s.count() == 1 {
		s.factors = append(s.factors, j.found(s.f, "its modular factors are proved to belong together")...)
	}
	return s.factors, nil
}

// count returns the number of modular factors that are left.
func (s *recombination) count() int {
	if s.tree == nil {
		return 0
	}
	return len(s.tree.Factors())
}

func (s *recombination) restart(f zx.Poly, tree *hensel.Tree) {
	s.f, s.tree, s.lattice = f, tree, nil
	if s.count() > 1 {
		s.bounds = columnBounds(f)
	}
}

// feed gives the lattice the columns that the present precision offers. It stops
// early, and reports so, when the rows describe a partition of the modular
// factors that the given number of columns in a row agree with.
func (s *recombination) feed(patience int) (settled bool, err error) {
	r := s.count()
	if s.lattice == nil {
		s.lattice = knapsack.New(s.ctx, s.team, r)
		if s.Explain != nil {
			s.lattice.Trace = func(fed, before, after int) {
				s.say("  reduced with %d bits: kept %d of %d rows", fed, after, before)
			}
		}
	}
	minBits, limit := 16, s.tree.Ring().Modulus().BitLen()
	if s.frugal {
		minBits += r / 4
	}
	if !s.sliced {
		// The bits that a column needs to settle everything grow like r²; beyond
		// that they only slow the reduction.
		limit = patience * (32 + r + r*r/64)
	}
	var pending []*knapsack.Column
	flush := func() error {
		columns := pending
		if pending = nil; len(columns) == 0 {
			return nil
		}
		s.usedLattice.Store(true)
		return s.lattice.Feed(columns, limit, s.sliced)
	}
	agreed := 0
	partition := func() bool { return len(s.lattice.Classes()) <= s.lattice.Rows()+1 }
	for k, c := range s.columns(s.f, s.bounds, s.tree, minBits) {
		if agreed++; !s.lattice.Satisfies(c) {
			agreed = 0
		}
		if agreed > 0 && s.frugal {
			s.say("column x^%d: every row fits it already", k)
		} else {
			s.say("column x^%d of f*fi'/fi: below 2^%d for a true factor, so %d leading bits must cancel", k, c.BoundBits, c.Bits())
			pending = append(pending, c)
		}
		if len(pending) >= s.columnsAtOnce() || agreed >= patience {
			if err := flush(); err != nil {
				return false, err
			}
		}
		if s.lattice.Rows() == 0 || agreed >= patience && partition() {
			return true, nil
		}
	}
	if len(pending) > 0 {
		return false, flush()
	}
	return agreed > 0 && partition(), nil
}

// columnsAtOnce returns how many columns share their reductions. A slice of one
// column moves a large lattice so little that setting up would take most of the time.
func (s *recombination) columnsAtOnce() int {
	const rowsPerColumn = 64 // S7-S8-shifted
	if !s.frugal {
		return 1
	}
	return 1 + s.lattice.Rows()/rowsPerColumn
}

// merge replaces the modular factors by the product of each class.
func (s *recombination) merge(classes [][]int) {
	for i, class := range classes {
		s.say("the rows treat %v alike; call that product f%d", product(class), i+1)
	}
	s.restart(s.f, s.tree.Regroup(s.f, classes))
}

// peel divides out the modular factors that are factors over Z already. Each is
// irreducible, since no irreducible factor splits one.
func (s *recombination) peel() {
	if s.count() <= 1 {
		return
	}
	polys := make([]zx.Poly, s.count())
	source := newCandidates(s.team, s.f, s.tree)
	s.team.For(len(polys), func(i int) { polys[i] = source.candidate([]int{i}) })
	if !slices.ContainsFunc(polys, func(g zx.Poly) bool { return g != nil }) {
		return
	}
	screen := zx.NewScreen(s.team, s.f)
	s.team.For(len(polys), func(i int) {
		if polys[i] != nil && !screen.Passes(polys[i]) {
			polys[i] = nil
		}
	})
	rest := s.divideOut(s.f, polys)
	var groups [][]int
	for i, g := range polys {
		if g == nil {
			groups = append(groups, []int{i})
		} else {
			s.factors = append(s.factors, s.found(g, "it is "+product{i}.String()+" over Z, and divides")...)
		}
	}
	switch len(groups) {
	case len(polys):
	case 0:
		s.restart(rest, nil)
	default:
		s.restart(rest, s.tree.Regroup(rest, groups))
		if len(groups) > 1 {
			s.say("what is left is %v", s.show(rest))
			s.sayFactors("its factors", s.tree)
		}
	}
}

// divideOut divides f by as many of the coprime polys as it can, at once if
// possible, and sets the others to nil.
func (j *job) divideOut(f zx.Poly, polys []zx.Poly) zx.Poly {
	present := slices.DeleteFunc(slices.Clone(polys), func(g zx.Poly) bool { return g == nil })
	if len(present) == 0 {
		return f
	}
	if rest, ok := zx.Divide(j.team, f, zx.Product(j.team, present)); ok {
		return rest
	}
	if len(present) == 1 {
		clear(polys)
		return f
	}
	return j.divideOut(j.divideOut(f, polys[:len(polys)/2]), polys[len(polys)/2:])
}

// likelyBits guesses the precision at which all modular factors but the largest
// show as factors over Z, if the roots of f are spread evenly among them.
func (s *recombination) likelyBits() int {
	degrees := make([]int, s.count())
	for i, g := range s.tree.Factors() {
		degrees[i] = s.tree.Ring().Deg(g)
	}
	slices.Sort(degrees)
	share := float64(degrees[len(degrees)-2]) / float64(s.f.Degree())
	lead := s.f.Lead().BitLen()
	return lead + int(math.Ceil(1.05*share*float64(s.f.Bits()-lead))) + 32
}
