// Package hensel lifts a factorisation modulo p to one modulo p^k.
//
// Let F be f made monic, F ≡ ∏ f_i modulo p^k, and let the cofactors a_i satisfy
// 1/F ≡ Σ a_i/f_i modulo p^d, with d ≤ k. With e = (F - ∏ f_i)/p^k, the
// polynomials f_i + p^k·(a_i·e mod f_i) multiply to F modulo p^(k+d), because
// Σ (a_i·e mod f_i)·F/f_i is congruent to e modulo every f_i and has degree
// below that of F. Linear lifting repeats this with d = 1. Quadratic lifting
// doubles d by Newton's method too.
//
// All factors move at once. Products go up a binary tree, and remainders come
// down it, so cofactors are needed at the leaves only.
package hensel

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/zx"
)

// Tree is a factorisation modulo a power of a prime that can be lifted further.
// A cancelled lift leaves it valid, at some exponent on the way.
type Tree struct {
	// Linear restricts each step to one more power of p.
	Linear bool

	team  *par.Team
	f     zx.Poly
	p     *big.Int
	shape shape

	factors   residues
	cofactors residues // exponent 0 until they are first needed
	solver    *solver  // at the precision of the cofactors, or nil
}

// residues are polynomials modulo p^exponent, one for each leaf.
type residues struct {
	exponent int
	ring     *polymod.Ring
	polys    []polymod.Poly
}

// New returns the tree for f ≡ lc(f)·∏ factors in the ring of a prime that does
// not divide lc(f). The factors must be monic, nonconstant and coprime, and
// there must be at least one.
func New(f zx.Poly, field *polymod.Ring, factors []polymod.Poly) *Tree {
	return newTree(f, field.Modulus(), residues{1, field, factors})
}

func newTree(f zx.Poly, p *big.Int, factors residues) *Tree {
	degrees := make([]int, len(factors.polys))
	for i, g := range factors.polys {
		degrees[i] = factors.ring.Deg(g)
	}
	return &Tree{team: factors.ring.Team(), f: f, p: p, shape: newShape(degrees), factors: factors}
}

// Attach makes t the team of later lifts.
func (h *Tree) Attach(t *par.Team) {
	h.team, h.solver = t, nil
	h.factors.ring = h.ring(h.factors.exponent)
	if h.cofactors.exponent > 0 {
		h.cofactors.ring = h.ring(h.cofactors.exponent)
	}
}

// Regroup returns a tree at the same exponent for g, a divisor of f. Each of its
// factors is the product of one group of the present ones.
func (h *Tree) Regroup(g zx.Poly, groups [][]int) *Tree {
	merged := h.factors
	merged.polys = make([]polymod.Poly, len(groups))
	h.team.For(len(groups), func(i int) { merged.polys[i] = h.Product(groups[i]) })
	next := newTree(g, h.p, merged)
	next.Linear = h.Linear
	return next
}

// Product multiplies the factors with the given indices, at least one.
func (h *Tree) Product(indices []int) polymod.Poly {
	if len(indices) == 1 {
		return h.factors.polys[indices[0]]
	}
	half := len(indices) / 2
	return h.factors.ring.Mul(h.Product(indices[:half]), h.Product(indices[half:]))
}

// Prime returns p.
func (h *Tree) Prime() *big.Int { return h.p }

// Exponent returns the k for which the factors are known modulo p^k.
func (h *Tree) Exponent() int { return h.factors.exponent }

// Ring returns the polynomials modulo p^k.
func (h *Tree) Ring() *polymod.Ring { return h.factors.ring }

// Factors returns the monic factors, in their original order.
func (h *Tree) Factors() []polymod.Poly { return h.factors.polys }

func (h *Tree) ring(exponent int) *polymod.Ring {
	return polymod.NewRing(h.team, zx.PowInt(h.team, h.p, exponent))
}

// Lift raises the exponent to k, unless it is that high already.
func (h *Tree) Lift(k int) {
	if k <= h.factors.exponent {
		return
	}
	top := h.ring(k)
	goal := residues{k, top, []polymod.Poly{h.monic(top, k)}}
	if len(h.factors.polys) == 1 {
		h.factors = goal
		return
	}
	// A step with the cofactors at hand costs about a third of one that raises
	// them too, so the last doublings give way to a few equal steps. Within
	// two words a step costs the same whatever its size.
	steps := 4 // rand-20x50
	if top.Width() <= 2 {
		steps = 2
	}
	d := (k + steps - 1) / steps
	if h.Linear || k-h.factors.exponent < steps*h.cofactors.exponent {
		d = 1
	}
	h.raiseCofactors(d, goal)
	h.raiseFactors(k, goal)
}

// monic returns f made monic in r, the ring of p^k.
func (h *Tree) monic(r *polymod.Ring, k int) polymod.Poly {
	return r.Scale(r.FromBig(h.f), inverse(h.team, h.f.Lead(), h.p, k, r.Modulus()))
}

// Inverse returns 1/x modulo p^k, for an x that p does not divide.
func (h *Tree) Inverse(x *big.Int) *big.Int {
	return inverse(h.team, x, h.p, h.factors.exponent, h.factors.ring.Modulus())
}

// raiseFactors lifts the factors to exponent k with the present cofactors.
func (h *Tree) raiseFactors(k int, goal residues) {
	for h.factors.exponent < k {
		old, low := h.factors, h.cofactors.ring
		next := residues{exponent: min(k, old.exponent+h.cofactors.exponent), ring: goal.ring}
		if next.exponent < goal.exponent {
			next.ring = h.ring(next.exponent)
		}
		r := next.ring
		product := h.shape.product(r, old.in(r), h.shape.root())
		e := low.High(r, r.Sub(r.Convert(goal.ring, goal.polys[0]), product), old.ring)
		next.polys = make([]polymod.Poly, len(old.polys))
		h.solver.remainders(e, func(i int, rem polymod.Poly) {
			next.polys[i] = r.Join(old.ring, old.polys[i], low, h.solver.moduli[i].Mul(rem, h.cofactors.polys[i]))
		})
		h.factors = next
	}
}

// raiseCofactors brings the cofactors to exponent d at least, and the factors
// with them, and leaves a solver for that precision.
func (h *Tree) raiseCofactors(d int, goal residues) {
	if d <= h.cofactors.exponent {
		if h.solver == nil {
			h.solver = newSolver(h.shape, h.cofactors.ring, h.factors.in(h.cofactors.ring))
		}
		return
	}
	if d > 1 {
		h.raiseCofactors((d+1)/2, goal)
		h.raiseFactors(d, goal)
	}
	r := h.ring(d)
	factors := h.factors.in(r)
	s := newSolver(h.shape, r, factors)
	a := make([]polymod.Poly, len(factors))
	if d == 1 {
		// Σ F/f_j is F/f_i modulo f_i, and a_i is the inverse of that.
		sum := s.numerator(slices.Repeat([]polymod.Poly{r.One()}, len(a)), h.shape.root())
		s.remainders(sum, func(i int, rem polymod.Poly) { _, a[i], _ = r.XGCD(rem, factors[i]) })
	} else {
		// If Σ a_j·F/f_j = 1 - ε, then multiplying by 1 + ε leaves 1 - ε².
		old := h.cofactors.in(r)
		correction := r.Sub(r.Add(r.One(), r.One()), s.numerator(old, h.shape.root()))
		s.remainders(correction, func(i int, rem polymod.Poly) { a[i] = s.moduli[i].Mul(rem, old[i]) })
	}
	if h.solver != nil {
		h.solver.free()
	}
	h.cofactors, h.solver = residues{d, r, a}, s
}

// in returns the polynomials reduced or embedded into r.
func (x residues) in(r *polymod.Ring) []polymod.Poly {
	out := make([]polymod.Poly, len(x.polys))
	for i, g := range x.polys {
		out[i] = r.Convert(x.ring, g)
	}
	return out
}
