package certify

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// Kind is a way of not being reduced.
type Kind int

// The kinds of violation.
const (
	Size      Kind = iota // |μ[Row][Other]| > η
	Lovasz                // Row and Other = Row−1 fail Lovász's condition
	Dependent             // B[Row] ≤ 0
)

// Violation is a proved failure. Value approximates μ, or the largest δ that
// the pair meets.
type Violation struct {
	Kind       Kind
	Row, Other int
	Value      float64
}

// Goal is a pair (δ, η), exactly and rounded to nearest.
type Goal struct {
	Delta, Eta *big.Rat
	delta, eta float64
}

// NewGoal returns the goal for δ ≤ 1 and η < 1.
func NewGoal(delta, eta *big.Rat) Goal {
	d, _ := delta.Float64()
	e, _ := eta.Float64()
	return Goal{delta, eta, d, e}
}

// Floats returns δ and η, rounded.
func (g Goal) Floats() (delta, eta float64) { return g.delta, g.eta }

// Check returns nil if the vectors are proved independent and (δ, η)-reduced.
// Otherwise it returns the first violation: row by row, and within a row the
// sizes, then independence, then Lovász's condition.
func Check(t *par.Team, f gso.Form, goal Goal) *Violation {
	v, _ := climb(t, f, goal, false)
	return v
}

// Search is [Check] for vectors that are unlikely to be reduced. It tries growing
// prefixes, since such a basis tends to fail early and may be far worse
// conditioned later. If hasty, it gives up where float64 factors do not suffice.
func Search(t *par.Team, f gso.Form, goal Goal, hasty bool) (v *Violation, decided bool) {
	for rows := 4; 4*rows <= f.Len(); rows *= 4 {
		if v, decided := climb(t, f.Prefix(rows), goal, hasty); v != nil || !decided {
			return v, decided
		}
	}
	return climb(t, f, goal, hasty)
}

func climb(t *par.Team, f gso.Form, goal Goal, hasty bool) (v *Violation, decided bool) {
	if f.Len() == 0 {
		return nil, true
	}
	// A typical reduced basis has a condition number of 0.12 bits per vector, which
	// counts twice (qary-256, qary-512).
	l := newLadder(t, f, 72+f.Len()/4)
	defer l.release()
	c := checker{team: t, form: f, goal: goal, hasty: hasty}
	// Past this precision the intervals would have settled any basis whose rows
	// so far are reduced, unless it has a tie or a dependent row.
	enough := 256 + 8*f.Len()
	for !hasty || l.precision == 0 || l.canWhiten() && c.row > f.Len()/4 {
		c.evidence = nil // so that the next may have its room
		c.evidence = l.next()
		c.lastRung = l.precision >= enough
		for ; c.row < f.Len(); c.row++ {
			t.Check()
			violation, decided := c.checkRow()
			if !decided {
				break
			}
			if violation != nil {
				return violation, true
			}
		}
		if c.row == f.Len() {
			return nil, true
		}
	}
	return nil, false
}

// checker holds the state of [Check]. The rows before row are proved good.
type checker struct {
	team     *par.Team
	form     gso.Form
	goal     Goal
	row      int
	evidence *evidence // nil if there is none
	lastRung bool
	hasty    bool // never turn to integers
	integers *exact.GramSchmidt
}

// interval is a midpoint and a radius.
type interval struct{ mid, radius float64 }

var unknown = interval{0, math.Inf(1)}

// roundoff covers the relative error of a midpoint, and the rounding of δ and η.
const roundoff = 0x1p-46

// worthIntegers reports whether an open question about x should go to integer
// arithmetic, because more precision is unlikely to settle it.
func (c *checker) worthIntegers(x interval) bool {
	return !c.hasty && (c.lastRung || x.radius < 0x1p-36)
}

func (c *checker) exact() *exact.GramSchmidt {
	if c.integers == nil {
		c.integers = exact.NewGramSchmidt(c.team, c.form.Len(), c.form.Products(c.team))
	}
	return c.integers
}

func (c *checker) checkRow() (v *Violation, decided bool) {
	i, e := c.row, c.evidence
	mu, prefix := interval{}, 0.0
	for j := range i {
		mu, prefix = e.coefficient(i, j, prefix)
		switch size := math.Abs(mu.mid); {
		case size+mu.radius < c.goal.eta:
		case size-mu.radius > c.goal.eta && mu.radius < size/1024:
			return &Violation{Size, i, j, mu.mid}, true
		case !c.worthIntegers(mu):
			return nil, false
		case !c.exact().SizeReduced(i, j, c.goal.Eta):
			return &Violation{Size, i, j, c.exact().RoughMu(i, j)}, true
		}
	}
	if e == nil || !e.holds(i) {
		if !c.lastRung {
			return nil, false
		}
		if c.exact().Sign(i) <= 0 {
			return &Violation{Dependent, i, i, 0}, true
		}
	}
	if i == 0 {
		return nil, true
	}
	switch met := e.lovasz(i, mu); {
	case met.mid-met.radius > c.goal.delta:
	case met.mid+met.radius < c.goal.delta && met.radius < 0x1p-10:
		return &Violation{Lovasz, i, i - 1, met.mid}, true
	case !c.worthIntegers(met):
		return nil, false
	case !c.exact().Lovasz(i, c.goal.Delta):
		return &Violation{Lovasz, i, i - 1, c.exact().RoughDelta(i)}, true
	}
	return nil, true
}

// coefficient encloses μ[i][j]. It takes and returns a bound on the squared
// length of row i of W up to the previous column and up to j, in units of that
// column's 1/X_jj.
func (e *evidence) coefficient(i, j int, prefix float64) (interval, float64) {
	if e == nil || !e.holds(j) {
		return unknown, math.Inf(1)
	}
	mid, rho := e.mu.At(i, j), e.rho[j]
	rounding := e.floor + atLeast(e.slack[j].mantissa, e.slack[j].exponent+e.reach[i])
	if j > 0 {
		fall, exponent := e.fall(j)
		prefix *= atLeast(fall*fall, 2*exponent)
	}
	size := math.Abs(mid) + rounding
	prefix += size * size
	// μ is L_ij·X_jj/K_jj; and 1/(1 − ε) ≤ 8/7.
	numerator := rounding + e.leak[j]*8/7*math.Sqrt(prefix)
	return interval{mid, safety*8/7*(numerator+rho*size) + roundoff*(1+size)}, prefix
}

// lovasz encloses min(B_i/B_{i−1}, 4) + μ², or at least gets its side of 1 right.
func (e *evidence) lovasz(i int, mu interval) interval {
	if e == nil || !e.holds(i) {
		return unknown
	}
	fall, exponent := e.fall(i)
	ratio := min(fmat.Pow2(-2*exponent)/(fall*fall), 4)
	// The truth is ratio·(K_ii/K_{i−1,i−1})², and ((1+ρ)/(1−ρ))² − 1 < 5.3ρ.
	radius := 5.3*max(e.rho[i], e.rho[i-1])*ratio + mu.radius*(2*math.Abs(mu.mid)+mu.radius)
	mid := ratio + mu.mid*mu.mid
	return interval{mid, safety*radius + roundoff*(1+mid)}
}
