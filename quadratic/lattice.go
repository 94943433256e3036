package quadratic

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// generator returns a shortest generator of the ideal, and of two that are each
// other's conjugates the one with |γ| > |γ̄|. It returns errNotPrincipal if it has
// proved that there is none.
//
// A generator is an element whose norm is ± the ideal's, and no other nonzero
// element has so small a norm. In an imaginary ring the norm is the squared length,
// so only a shortest vector can be one. In a real ring the search starts there.
func (r arithmetic) generator(i ideal) (Element, error) {
	if isOne(i.a) {
		return Element{i.content, new(big.Int)}, nil
	}
	g, long := r.gauss(r.shortBasis(i))
	ambiguous := r.d > 0 && r.ambiguous(i)
	var err error
	switch {
	case r.norm(g).CmpAbs(i.a) == 0:
	case !r.isReducedBasis(i, g, long):
		err = ErrInternal
	case r.d < 0:
		err = errNotPrincipal
	default:
		g, err = r.searchCycle(g, long, i.a, ambiguous)
	}
	if err != nil {
		return Element{}, err
	}
	if ambiguous && r.trace(g).Sign()*g.B.Sign() < 0 {
		g = r.conj(g)
	}
	return r.scale(g, i.content), nil
}

// shortBasis returns a basis of I = Z·a + Z·(b + w) that is within a factor of
// about D of being reduced, in the time of one half-gcd.
//
// Let μ in I have the least coordinates. Then J = μ̄·I/a is a primitive ideal of
// norm k = |N(μ)|/a, which is at most about |D|, and I = μ·J/k.
func (r arithmetic) shortBasis(i ideal) (mu, nu Element) {
	mu.A, mu.B = bigint.Fraction(r.team, i.b, i.a)
	k, _ := bigint.QuoRem(r.team, r.norm(mu), i.a)
	if isOne(k.Abs(k)) {
		return mu, r.mul(mu, element(0, 1))
	}
	bar := r.conj(mu)
	second, _ := r.shrink(r.mul(bar, Element{i.b, big.NewInt(1)}), i.a)
	j := r.hermite(bar, second, k)
	nu, _ = r.shrink(r.mul(mu, Element{j.b, big.NewInt(1)}), k)
	return mu, nu
}

// gauss reduces a basis, so that short is a shortest vector of its lattice. After
// three products, each step takes linear time.
func (r arithmetic) gauss(x, y Element) (short, long Element) {
	xx, xy, yy := r.dot(x, x), r.dot(x, y), r.dot(y, y)
	for {
		r.team.Check()
		q := r.nearest(xy, xx)
		y = y.sub(r.scale(x, q))
		next := r.product(q, xx)
		next.Sub(xy, next)
		yy.Sub(yy, r.product(q, xy.Add(xy, next)))
		if xy = next; yy.Cmp(xx) >= 0 {
			return x, y
		}
		x, y, xx, yy = y, x, yy, xx
	}
}

// isReducedBasis checks from scratch that x and y are a reduced basis of
// Z·a + Z·(b + w). The proof that an ideal has no generator rests on that.
func (r arithmetic) isReducedBasis(i ideal, x, y Element) bool {
	xx, xy := r.dot(x, x), r.dot(x, y)
	return r.primitiveHolds(i, x) && r.primitiveHolds(i, y) && r.determinant(x, y).CmpAbs(i.a) == 0 &&
		xy.Lsh(xy, 1).CmpAbs(xx) <= 0 && xx.Cmp(r.dot(y, y)) <= 0
}

// determinant returns the coefficient of w in x̄·y.
func (r arithmetic) determinant(x, y Element) *big.Int {
	p, q := r.products(x.A, y.B, x.B, y.A)
	return p.Sub(p, q)
}

// rotate returns the multiple of x by a root of unity that [Result.GCD] describes.
func (r arithmetic) rotate(x Element) Element {
	if r.d == -1 || r.d == -3 { // w is a rotation by 90° or 60°
		for !x.isZero() && (x.A.Sign() <= 0 || x.B.Sign() < 0) {
			x = r.mul(x, element(0, 1))
		}
	} else if x.A.Sign() < 0 || x.A.Sign() == 0 && x.B.Sign() < 0 {
		x = x.neg()
	}
	return x
}
