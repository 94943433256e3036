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
	// Progress, unless nil, hears of the share of subtrees done, one call at a time.
	Progress func(fraction float64)

	team   *par.Team
	n      int
	target bool
	gram   [][]big.Int // lower half; row n belongs to the target
	gs     *exact.GramSchmidt
	norms  []*big.Rat   // the B_i, then the target's norm outside the span
	mu     [][]*big.Rat // filled on demand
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
	l := &Lattice{team: t, n: size, target: target, gram: make([][]big.Int, size), mu: make([][]*big.Rat, size)}
	if target {
		l.n--
	}
	for i := range l.gram {
		t.Check()
		l.gram[i] = make([]big.Int, i+1)
		for j := range l.gram[i] {
			l.gram[i][j].Set(product(i, j))
		}
	}
	l.gs = exact.NewGramSchmidt(t, size, l.product)
	for i := range size {
		l.norms = append(l.norms, l.gs.Norm(i))
	}
	return l
}

func (l *Lattice) product(i, j int) *big.Int { return &l.gram[max(i, j)][min(i, j)] }

func (l *Lattice) muRow(i int) []*big.Rat {
	for j := len(l.mu[i]); j < i; j++ {
		l.team.Check()
		l.mu[i] = append(l.mu[i], l.gs.Mu(i, j))
	}
	return l.mu[i]
}

// position is a lattice point, seen from the target.
type position struct {
	x    []*big.Int
	tau  []*big.Rat // the target less the point, along the b*_i of the open levels
	used *big.Rat   // the norm outside those levels
}

func (l *Lattice) start() position {
	x := make([]*big.Int, l.n)
	for i := range x {
		x[i] = new(big.Int)
	}
	return position{x, l.muRow(l.n), l.norms[l.n]}
}

func (p position) clone() position { return position{slices.Clone(p.x), slices.Clone(p.tau), p.used} }

// move adds q to coordinate i. It replaces numbers and changes none.
func (l *Lattice) move(p position, i int, q *big.Int) {
	if q.Sign() == 0 {
		return
	}
	factor := new(big.Rat).SetInt(q)
	p.x[i], p.tau[i] = new(big.Int).Add(p.x[i], q), new(big.Rat).Sub(p.tau[i], factor)
	for j, mu := range l.muRow(i) {
		l.team.Check()
		term := new(big.Rat).Mul(factor, mu)
		p.tau[j] = term.Sub(p.tau[j], term)
	}
}

// settle closes the levels from lo up.
func (l *Lattice) settle(p position, lo int) position {
	used, term := new(big.Rat).Set(p.used), new(big.Rat)
	for i := lo; i < len(p.tau); i++ {
		l.team.Check()
		used.Add(used, term.Mul(term.Mul(p.tau[i], p.tau[i]), l.norms[i]))
	}
	return position{p.x, p.tau[:lo], used}
}

// nearestPlane rounds the open levels, halves upwards.
func (l *Lattice) nearestPlane(p position) position {
	p = p.clone()
	for i := len(p.tau) - 1; i >= 0; i-- {
		l.move(p, i, floor(new(big.Rat).Add(p.tau[i], big.NewRat(1, 2))))
	}
	return p
}

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

// Babai returns the point that the nearest plane method finds for the target.
func (l *Lattice) Babai() Point {
	p := l.nearestPlane(l.start())
	return Point{p.x, make([]int64, l.n), floor(l.settle(p, 0).used)}
}

// Outside returns the part of every norm that lies outside the lattice's span.
func (l *Lattice) Outside() *big.Rat { return l.norms[l.n] }

// log2 returns log₂ x to within 1, for x > 0.
func log2(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// Scaled returns x/2^unit, within 2 units in the last place.
func Scaled(x *big.Rat, unit int) float64 {
	top, bottom := new(big.Float).SetPrec(64).SetInt(x.Num()), new(big.Float).SetPrec(64).SetInt(x.Denom())
	f, _ := top.SetMantExp(top.Quo(top, bottom), -unit).Float64()
	return f
}

// maxRise is the most bits by which B may rise within one tree that has a target.
// Beyond it, the margin of the long levels would span many points of the short.
const maxRise = 20

// cut returns the first level of the tree that ends below hi. It cuts at the
// cleanest gaps, where few nodes cross.
func (l *Lattice) cut(hi int) (lo int) {
	for {
		rise, low := 0, math.MaxInt
		for _, b := range l.norms[lo:hi] {
			low = min(low, log2(b))
			rise = max(rise, log2(b)-low)
		}
		if rise <= maxRise {
			return lo
		}
		best, widest := 0, math.MinInt
		for s := lo + 1; s < hi; s++ {
			before, after := math.MinInt, math.MaxInt
			for _, b := range l.norms[lo:s] {
				before = max(before, log2(b))
			}
			for _, b := range l.norms[s:hi] {
				after = min(after, log2(b))
			}
			if after-before > widest {
				best, widest = s, after-before
			}
		}
		lo = best
	}
}

// regions covers the points of norm at most bound with regions that reach level
// 0, until visit returns false. It may lower the bound meanwhile, and if least is
// set so does this function, to the norm of any point that it passes.
func (l *Lattice) regions(bound *big.Int, least bool, visit func(*region) bool) error {
	if l.target {
		_, err := l.descend(l.start(), bound, least, visit)
		return err
	}
	// The last nonzero coordinate, at level i, costs at least B_i.
	hi, limit := l.n, new(big.Rat).SetInt(bound)
	for hi > 0 && l.norms[hi-1].Cmp(limit) > 0 {
		hi--
	}
	if hi == 0 {
		return nil
	}
	r, err := l.newRegion(position{used: new(big.Rat)}, 0, hi, bound)
	if err == nil {
		visit(r)
	}
	return err
}

// descend is regions for the open levels of p. Where their lengths are too far
// apart for one tree, each leaf of the upper tree is a new exact problem.
func (l *Lattice) descend(p position, bound *big.Int, least bool, visit func(*region) bool) (more bool, err error) {
	if p.used.Cmp(new(big.Rat).SetInt(bound)) > 0 {
		return true, nil
	}
	if p = l.nearestPlane(p); least {
		if norm := floor(l.settle(p, 0).used); norm.Cmp(bound) < 0 {
			bound.Set(norm)
		}
	}
	lo := l.cut(len(p.tau))
	r, err := l.newRegion(p, lo, len(p.tau), bound)
	if err != nil || lo == 0 {
		return err == nil && visit(r), err
	}
	l.announce(r)
	w, x := NewWalker(l.team, &r.Tree, nil), make([]int64, len(r.B))
	defer w.Release()
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		for leaf := range leaves {
			if w.Distance(leaf) > r.radius(bound) {
				continue
			}
			w.Coordinates(leaf, x)
			next := p.clone()
			for i, q := range x {
				l.move(next, lo+i, big.NewInt(q))
			}
			if more, err := l.descend(l.settle(next, lo), bound, least, visit); !more {
				return false, err
			}
			w.Shrink(r.radius(bound))
		}
	}
	return true, nil
}
