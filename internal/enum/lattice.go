package enum

import (
	"math"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// Lattice is an exact search problem: a basis and perhaps a target. The norm of a
// point is its squared distance from that target, or from the origin. Results are
// right for any basis, but only a reduced one makes them quick. It is not safe
// for concurrent use.
type Lattice struct {
	// Forecast, unless nil, hears of each search's predicted number of nodes.
	Forecast func(nodes float64)
	// Progress, unless nil, hears of the share of the tree done, one call at a time.
	Progress func(fraction float64)
	// Walk, unless nil, is where the next search starts, and follows it.
	Walk *Walk
	// Mark, unless nil, is called often, on any thread but one call at a time. Walk
	// then rests and is fit to save, as it is when a search is over or abandoned.
	Mark func()
	// Visited, unless nil, counts the nodes.
	Visited *int64

	team   *par.Team
	n      int
	target bool
	// These hold lower halves, whose row n belongs to the target. The minors are
	// the Gram determinants d_i on the diagonal, and d_j·μ_ij below it.
	gram, minors [][]*big.Int
	norms        []*big.Rat // the B_i, then the target's norm outside the span
	scale        *big.Int   // by which projection has multiplied gram and norms
}

// Point is the lattice point with the coordinates Origin + X.
type Point struct {
	Origin []*big.Int // nil if there is no target
	X      []int64
	Norm   *big.Int
}

// New returns the problem for the vectors of f, which are independent. If target
// is set, the last of them is the target instead, and may be any vector.
func New(t *par.Team, f gso.Form, target bool) *Lattice {
	size, product := f.Len(), f.Products(t)
	l := &Lattice{team: t, n: size, target: target, scale: big.NewInt(1)}
	if target {
		l.n--
	}
	l.gram = make([][]*big.Int, size)
	for i := range size {
		t.Check()
		l.gram[i] = make([]*big.Int, i+1)
		for j := range l.gram[i] {
			l.gram[i][j] = product(i, j)
		}
	}
	g := exact.NewGramSchmidt(t, size, l.product)
	l.minors, l.norms = g.Minors(), make([]*big.Rat, size)
	for i := range size {
		t.Check()
		l.norms[i] = g.Norm(i)
	}
	return l
}

func (l *Lattice) product(i, j int) *big.Int { return l.gram[max(i, j)][min(i, j)] }
func (l *Lattice) pivot(i int) *big.Int      { return l.minors[i][i] }

// Project drops the first vector, and projects the others away from it. Norms are
// then multiplied by the Gram determinant of all dropped vectors, which keeps them
// integers. There must be no target.
func (l *Lattice) Project() {
	first := l.gram[0][0]
	factor := new(big.Rat).SetFrac(first, l.scale)
	l.gram, l.scale, l.n = exact.Project(l.team, l.gram, l.scale), first, l.n-1
	l.minors, l.norms = l.minors[1:], l.norms[1:]
	for i := range l.n {
		l.team.Check()
		l.minors[i] = l.minors[i][1:]
		l.norms[i].Mul(l.norms[i], factor)
	}
}

// probe is a lattice point, seen from the target.
type probe struct {
	origin []*big.Int
	tau    []*big.Int // the target less the point, along the b*_i of the open levels, times d_i
	used   *big.Rat   // the norm outside those levels
}

func (l *Lattice) start() probe {
	p := probe{used: l.Outside()}
	for i := range l.n {
		p.origin, p.tau = append(p.origin, new(big.Int)), append(p.tau, l.minors[l.n][i])
	}
	return p
}

func (p probe) clone() probe { return probe{slices.Clone(p.origin), slices.Clone(p.tau), p.used} }

// move adds q to coordinate i. It replaces numbers and changes none.
func (l *Lattice) move(p probe, i int, q *big.Int) {
	if q.Sign() == 0 {
		return
	}
	p.origin[i] = new(big.Int).Add(p.origin[i], q)
	for j := range l.minors[i] {
		l.team.Check()
		term := new(big.Int).Mul(q, l.minors[i][j])
		p.tau[j] = term.Sub(p.tau[j], term)
	}
}

// settle closes the levels from lo up.
func (l *Lattice) settle(p probe, lo int) probe {
	used, term := new(big.Rat).Set(p.used), new(big.Rat)
	for i := lo; i < len(p.tau); i++ {
		l.team.Check()
		term.SetFrac(p.tau[i], l.pivot(i))
		used.Add(used, term.Mul(term.Mul(term, term), l.norms[i]))
	}
	return probe{p.origin, p.tau[:lo], used}
}

// nearestPlane rounds the open levels, halves upwards.
func (l *Lattice) nearestPlane(p probe) probe {
	p = p.clone()
	for i := len(p.tau) - 1; i >= 0; i-- {
		q := new(big.Int).Rsh(l.pivot(i), 1)
		l.move(p, i, q.Div(q.Add(q, p.tau[i]), l.pivot(i)))
	}
	return p
}

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

// Babai returns the point that the nearest plane method finds for the target.
func (l *Lattice) Babai() Point {
	p := l.nearestPlane(l.start())
	return Point{p.origin, make([]int64, l.n), floor(l.settle(p, 0).used)}
}

// Outside returns the part of every norm that lies outside the lattice's span.
func (l *Lattice) Outside() *big.Rat { return l.norms[l.n] }

// log2 returns log₂ x to within 1, for x > 0.
func log2(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// Scaled returns x/2^unit, within 2 units in the last place.
func Scaled(x *big.Rat, unit int) float64 { return quotient(x.Num(), x.Denom(), unit) }

func quotient(a, b *big.Int, unit int) float64 {
	if a.BitLen() <= 53 && b.BitLen() <= 53 {
		return math.Ldexp(float64(a.Int64())/float64(b.Int64()), -unit)
	}
	top, bottom := new(big.Float).SetPrec(64).SetInt(a), new(big.Float).SetPrec(64).SetInt(b)
	f, _ := top.SetMantExp(top.Quo(top, bottom), -unit).Float64()
	return f
}
