package enum

import (
	"math"
	"math/big"
	"sync"
)

// region is a widened tree on some levels, with what makes its leaves exact.
type region struct {
	Tree
	margin
	lattice *Lattice
	origin  []*big.Int
	used    *big.Rat // the norm that is not in the tree
	unit    int      // the tree's distances count 2^unit

	// Norms are integers, so one that is known to within 1/4 is known. If sharp,
	// a leaf's is whole plus the nearest integer to fraction + scale·distance.
	sharp           bool
	whole           *big.Int
	fraction, scale float64
	// Otherwise it is atOrigin + Σ x_i·(slopes_i + Σ x_j·G_ij).
	atOrigin *big.Int
	slopes   []big.Int
}

func (l *Lattice) newRegion(p position, lo, hi int, bound *big.Int) (r *region, err error) {
	r = &region{lattice: l, origin: p.x, used: p.used, unit: math.MinInt, whole: floor(p.used)}
	for _, b := range l.norms[lo:hi] {
		r.unit = max(r.unit, log2(b))
	}
	for i := lo; i < hi; i++ {
		l.team.Check()
		row := make([]float64, i-lo)
		for j := range row {
			row[j] = quotient(&l.minors[i][lo+j], l.pivot(lo+j), 0)
		}
		r.Mu, r.B = append(r.Mu, row), append(r.B, Scaled(l.norms[i], r.unit))
		if l.target {
			r.Target = append(r.Target, quotient(p.tau[i], l.pivot(i), 0))
		}
	}
	r.Radius = r.left(bound)
	if r.margin, err = marginOf(&r.Tree); err != nil {
		return nil, err
	}
	r.Radius = r.widen(r.Radius)
	r.fraction, r.scale = Scaled(new(big.Rat).Sub(p.used, new(big.Rat).SetInt(r.whole)), 0), math.Ldexp(1, r.unit)
	if r.sharp = r.leaf*r.scale < 0.25; !r.sharp && lo == 0 {
		r.expand()
	}
	return r, nil
}

// left returns what the bound leaves for the tree.
func (r *region) left(bound *big.Int) float64 {
	left := new(big.Rat).SetInt(bound)
	return max(0, Scaled(left.Sub(left, r.used), r.unit))
}

// radius returns the widened radius for a bound no higher than the region's own.
func (r *region) radius(bound *big.Int) float64 { return r.widen(r.left(bound)) }

// expand writes the norm as a polynomial in the leaf's coordinates.
func (r *region) expand() {
	l := r.lattice
	r.atOrigin, r.slopes = new(big.Int), make([]big.Int, l.n)
	if !l.target {
		return
	}
	var term big.Int
	r.atOrigin.Set(l.product(l.n, l.n))
	for i := range r.slopes {
		l.team.Check()
		s := r.slopes[i].Neg(l.product(l.n, i))
		for j, x := range r.origin {
			s.Add(s, term.Mul(x, l.product(i, j)))
		}
		r.atOrigin.Add(r.atOrigin, term.Mul(term.Sub(s, l.product(l.n, i)), r.origin[i]))
		s.Lsh(s, 1)
	}
}

// excess returns a sharp region's norm less whole.
func (r *region) excess(distance float64) int64 {
	return int64(r.fraction + r.scale*distance + 0.5)
}

// norm sets z to the exact norm of the leaf with this distance and coordinates.
func (r *region) norm(z *big.Int, distance float64, x []int64) *big.Int {
	if r.sharp {
		return z.Add(z.SetInt64(r.excess(distance)), r.whole)
	}
	var row, term, factor big.Int
	z.Set(r.atOrigin)
	for i, xi := range x {
		if xi == 0 {
			continue
		}
		r.lattice.team.Check()
		row.Add(&r.slopes[i], term.Mul(factor.SetInt64(xi), r.lattice.product(i, i)))
		for j, xj := range x[:i] {
			row.Add(&row, term.Mul(factor.SetInt64(2*xj), r.lattice.product(i, j)))
		}
		z.Add(z, term.Mul(factor.SetInt64(xi), &row))
	}
	return z
}

// A subtree should outweigh the start of a walker, and there should be enough of
// them to balance many cores. Set on the leech-6 and svp-50 benchmarks.
const (
	pieceNodes = 200_000
	maxPieces  = 4096
)

// Pieces returns the argument of [Tree.Split] that suits a forecast.
func Pieces(nodes float64) int { return int(min(nodes/pieceNodes, maxPieces)) }

func (l *Lattice) announce(r *region) (nodes float64) {
	if nodes = r.Forecast(); l.Forecast != nil {
		l.Forecast(nodes)
	}
	return nodes
}

// plan announces the search of a region and returns its subtrees, with a function
// to call, from any thread, as each is finished.
func (l *Lattice) plan(r *region) (subtrees []Subtree, finished func()) {
	subtrees = r.Split(Pieces(l.announce(r)))
	var mu sync.Mutex
	done := 0
	return subtrees, func() {
		mu.Lock()
		defer mu.Unlock()
		if done++; l.Progress != nil && done < len(subtrees) {
			l.Progress(float64(done) / float64(len(subtrees)))
		}
	}
}
