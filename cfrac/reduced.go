package cfrac

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// lagrange expands a root u by Lagrange's method: the term a = ⌊u⌋ comes from
// exact signs of f at integers, and x^n·f(a + 1/x) has the root 1/(u − a).
//
// The isolating interval is mapped along. Its ends are fractions, so after
// finitely many terms it is all of (1, ∞). The polynomial is then reduced: it has
// no other root above 1, and neither has any later one. As its other roots crowd
// into the unit disc, the two leading coefficients all but name the next term.
type lagrange struct {
	team *par.Team
	f    zx.Poly // irreducible, so never zero at an integer; changed in place
	left int     // the sign of f just left of u
	// The interval is open. A nil low stands for 1 and a nil high for ∞.
	low, high    *ratio
	sum, product big.Int
}

type ratio struct{ num, den *big.Int }

// byReducing yields the regular terms without end. The n-th takes time linear in n.
func (r *root) byReducing(t *par.Team, yield sink) {
	v := r.v.Refine(t, r.f, 0)
	end := func(offset int64) *ratio {
		return &ratio{new(big.Int).Add(v.Num, big.NewInt(offset)), new(big.Int).Lsh(one, uint(v.Scale))}
	}
	l := lagrange{team: t, f: r.f.Clone(), left: 2*(r.above%2) - 1, low: end(0), high: end(1)}
	for a := floorAt(v, 0); yield(a); a = l.floor() {
		l.invert(a)
	}
}

// invert replaces u by 1/(u − a), for a = ⌊u⌋.
func (l *lagrange) invert(a *big.Int) {
	f := l.f
	for i := range f.Degree() {
		l.team.Check()
		for j := f.Degree() - 1; j >= i; j-- {
			f[j].Add(f[j], bigint.Mul(l.team, &l.product, f[j+1], a))
		}
	}
	slices.Reverse(f)
	// An end that lies outside (a, a+1) says nothing more.
	image := func(x *ratio) *ratio {
		if x == nil || x.num.Sub(x.num, l.product.Mul(a, x.den)).Sign() <= 0 || x.num.Cmp(x.den) >= 0 {
			return nil
		}
		x.num, x.den = x.den, x.num
		return x
	}
	l.low, l.high, l.left = image(l.high), image(l.low), -l.left
}

// below reports whether k < u, for k ≥ 1.
func (l *lagrange) below(k *big.Int) bool {
	switch {
	case k.Cmp(one) == 0 || l.low != nil && l.product.Mul(k, l.low.den).Cmp(l.low.num) <= 0:
		return true
	case l.high != nil && l.product.Mul(k, l.high.den).Cmp(l.high.num) >= 0:
		return false
	}
	l.sum.SetInt64(0)
	for _, c := range slices.Backward(l.f) {
		l.team.Check()
		l.sum.Add(bigint.Mul(l.team, &l.product, &l.sum, k), c)
	}
	return l.sum.Sign() == l.left
}

// floor returns ⌊u⌋, for u > 1. It brackets u in growing strides from a guess, and bisects.
func (l *lagrange) floor() *big.Int {
	n := l.f.Degree()
	// The guess is the sum of all roots, less −1/2 for each of the others.
	low, _ := bigint.QuoRem(l.team, l.f[n-1], l.f[n])
	if low.Sub(big.NewInt(int64(n-1)/2), low); l.low != nil {
		low.Quo(l.low.num, l.low.den)
	} else if low.Sign() <= 0 {
		low.Set(one)
	}
	high, stride := new(big.Int).Set(low), big.NewInt(1)
	if l.below(low) {
		for ; l.below(high.Add(low, stride)); stride.Lsh(stride, 1) {
			low.Set(high)
		}
	} else {
		for ; low.Sub(high, stride).Sign() > 0 && !l.below(low); stride.Lsh(stride, 1) {
			high.Set(low)
		}
		if low.Sign() <= 0 {
			low.Set(one)
		}
	}
	for mid := stride; mid.Add(low, high).Rsh(mid, 1).Cmp(low) > 0; {
		if l.team.Check(); l.below(mid) {
			low.Set(mid)
		} else {
			high.Set(mid)
		}
	}
	return low
}
