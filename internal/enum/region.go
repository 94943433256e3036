package enum

import (
	"math"
	"math/big"
)

// region is a widened tree on some levels, with what makes its leaves exact.
type region struct {
	Tree
	margin
	probe
	lattice *Lattice
	prefix  Position // of its points
	lo      int      // its first level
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

func (l *Lattice) newRegion(p probe, prefix Position, lo int, bound *big.Int) (r *region, err error) {
	hi := l.n - len(prefix)
	r = &region{probe: p, lattice: l, prefix: prefix, lo: lo, unit: math.MinInt, whole: floor(p.used)}
	for _, b := range l.norms[lo:hi] {
		r.unit = max(r.unit, log2(b))
	}
	for i := lo; i < hi; i++ {
		l.team.Check()
		row := make([]float64, i-lo)
		for j := range row {
			row[j] = quotient(l.minors[i][lo+j], l.pivot(lo+j), 0)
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
		r.atOrigin, r.slopes = l.expand(r.origin)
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

// expand writes the norm as a polynomial in the coordinates from an origin, which
// may be nil for zero. It returns the constant and the linear terms.
func (l *Lattice) expand(origin []*big.Int) (constant *big.Int, slopes []big.Int) {
	constant, slopes = new(big.Int), make([]big.Int, l.n)
	if l.target {
		constant.Set(l.product(l.n, l.n))
	}
	var term, toTarget big.Int
	for i := range origin {
		l.team.Check()
		if l.target {
			toTarget.Set(l.product(l.n, i))
		}
		s := slopes[i].Neg(&toTarget)
		for j, x := range origin {
			s.Add(s, term.Mul(x, l.product(i, j)))
		}
		constant.Add(constant, term.Mul(term.Sub(s, &toTarget), origin[i]))
		s.Lsh(s, 1)
	}
	return constant, slopes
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
