package quadratic

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// idealNorm is the index of the ideal (x, y) in the ring. That ideal times its
// conjugate is spanned by N(x), N(y) and x·ȳ + x̄·y, so the index is their gcd.
type idealNorm struct {
	value *big.Int
	// If cofactors were asked for, value ≡ ofNorm·N(x) + ofPolar·(x·ȳ + x̄·y) mod N(y).
	ofNorm, ofPolar *big.Int
}

func (r arithmetic) idealNorm(x, y Element, cofactors bool) idealNorm {
	g, u, _ := r.integerGCD(r.norm(x), r.norm(y), cofactors)
	if isOne(g) {
		return idealNorm{g, u, new(big.Int)}
	}
	g, v, e := r.integerGCD(r.polar(x, y), g, cofactors)
	if cofactors {
		u = r.product(u, e)
	}
	return idealNorm{g, u, v}
}

func isOne(x *big.Int) bool { return x.Sign() > 0 && x.BitLen() == 1 }

// integerGCD returns g = gcd(x, y) ≥ 0 and, if asked, u and v with u·x + v·y = g.
func (r arithmetic) integerGCD(x, y *big.Int, cofactors bool) (g, u, v *big.Int) {
	if x.BitLen() < y.BitLen() {
		g, v, u = r.integerGCD(y, x, cofactors)
		return g, u, v
	}
	if y.Sign() == 0 {
		return new(big.Int).Abs(x), big.NewInt(int64(x.Sign())), new(big.Int)
	}
	// The first quotient is often long, and math/big would find it slowly.
	q, rest := bigint.QuoRem(r.team, x, y)
	switch {
	case rest.Sign() == 0:
		return new(big.Int).Abs(y), new(big.Int), big.NewInt(int64(y.Sign()))
	case !cofactors:
		return bigint.GCD(r.team, y, rest), nil, nil
	}
	g, u, v = bigint.Bezout(r.team, new(big.Int).Abs(rest), new(big.Int).Abs(y))
	if rest.Sign() < 0 {
		u.Neg(u)
	}
	if y.Sign() < 0 {
		v.Neg(v)
	}
	return g, u, v.Sub(v, r.product(u, q))
}

// ideal is content·(Z·a + Z·(b + w)), with content > 0 and 0 ≤ b < a. Its norm is
// content²·a.
type ideal struct{ content, a, b *big.Int }

// hermite returns the ideal (x, y), given its norm > 0.
//
// The ideal is the lattice spanned by x, y, x·w and y·w. It holds every multiple
// of its norm, so all work is modulo that. The basis vector with the least
// positive B determines the other, since the norm is the determinant.
func (r arithmetic) hermite(x, y Element, norm *big.Int) ideal {
	pivot := Element{new(big.Int), norm}
	for i := 0; i < 4 && !isOne(pivot.B); i++ {
		z := [...]Element{x, y}[i%2]
		if i >= 2 {
			z = r.mul(z, element(0, 1))
		}
		g, u, v := r.integerGCD(r.mod(z.B, norm), pivot.B, true)
		if g.Cmp(pivot.B) < 0 {
			a, b := r.products(u, r.mod(z.A, norm), v, pivot.A)
			pivot = Element{r.mod(a.Add(a, b), norm), g}
		}
	}
	c := pivot.B
	a, _ := bigint.QuoRem(r.team, norm, r.product(c, c))
	b, _ := bigint.QuoRem(r.team, pivot.A, c)
	return ideal{c, a, r.mod(b, a)}
}

// basis returns the Hermite basis of the ideal.
func (r arithmetic) basis(i ideal) [2]Element {
	a, b := r.products(i.a, i.content, i.b, i.content)
	return [2]Element{{a, new(big.Int)}, {b, new(big.Int).Set(i.content)}}
}

// primitiveHolds reports whether x lies in Z·a + Z·(b + w).
func (r arithmetic) primitiveHolds(i ideal, x Element) bool {
	z := r.product(x.B, i.b)
	return r.mod(z.Sub(z, x.A), i.a).Sign() == 0
}

// ambiguous reports whether the ideal is its own conjugate.
func (r arithmetic) ambiguous(i ideal) bool {
	return r.primitiveHolds(i, r.conj(Element{i.b, big.NewInt(1)}))
}
