package algebraic

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// liftingDegree is the least degree at which inverses are lifted (BenchmarkInverse).
const liftingDegree = 12

// inverse takes x down the tower, by a cofactor at each level that leaves its norm.
func (a *exact) inverse(x element) (y element, err error) {
	if x.isZero() {
		return x, ErrDivisionByZero
	}
	level := a.field.levelOf(x.num)
	if level < 0 {
		n := constantOf(x.num)
		return element{constant(times(nil, x.den, big.NewInt(int64(n.Sign())))), new(big.Int).Abs(n)}, nil
	}
	var cofactor, norm integral
	if level == 0 && a.field.monic.Degree() >= liftingDegree {
		cofactor, norm, err = a.liftedCofactor(x.num)
	} else {
		cofactor, norm, err = a.adjugate(x.num, level)
	}
	if err != nil {
		return x, err
	}
	if y, err = a.inverse(a.lowest(norm, x.den, x.den)); err != nil {
		return x, err
	}
	return a.mul(element{cofactor, one}, y)
}

// adjugate returns b and n = x·b, which lies below the given level, by the
// recurrence of Faddeev and LeVerrier.
func (a *exact) adjugate(x integral, level int) (b, n integral, err error) {
	b, n = constant(one), x
	for k := 1; a.field.levelOf(n) == level; k++ {
		b = a.order.add(n, a.order.neg(a.divide(a.trace(n, level), big.NewInt(int64(k)))))
		if err := a.affords(x, b); err != nil {
			return nil, nil, err
		}
		n = a.order.mul(x, b)
	}
	return b, n, nil
}

// liftedCofactor returns b and the integer n = x·b ≠ 0, for an x in the first
// generator alone. Newton's method lifts the inverse modulo a prime until its
// coefficients show as fractions, and an exact product decides.
func (a *exact) liftedCofactor(x integral) (b, n integral, err error) {
	f := a.field.monic
	var r *polymod.Ring
	var u polymod.Poly
	for p := uint64(1 << 58); ; {
		p = prime.Next(p)
		r = polymod.NewWordRing(a.team, p)
		var g polymod.Poly
		if g, u, _ = r.XGCD(r.FromBig(x[0]), r.FromBig(f)); r.Deg(g) == 0 {
			break
		}
	}
	for {
		if num := a.clearDenominators(r.Big(u), r.Modulus()); num != nil {
			b = integral{num}
			if n = a.order.mul(x, b); len(n) > 0 && a.field.levelOf(n) < 0 {
				return b, n, nil
			}
		}
		if bits := int64(f.Degree()) * int64(r.Bits()); bits > 2*a.limit {
			return nil, nil, a.refuse(math.Log2(float64(bits)))
		}
		next := polymod.NewRing(a.team, times(a.team, r.Modulus(), r.Modulus()))
		r, u = next, next.Convert(r, u)
		m := r.NewModulus(r.FromBig(f))
		u = r.Sub(r.Add(u, u), m.Mul(u, m.Mul(u, r.FromBig(x[0]))))
	}
}

// clearDenominators returns a multiple of u modulo m whose coefficients are all
// well below √m, or nil if it finds none.
func (a *exact) clearDenominators(u []*big.Int, m *big.Int) zx.Poly {
	r, short := newResidues(a.team, m, nil), m.BitLen()/2-4
	num, den := make(zx.Poly, 0, len(u)), one
	for _, c := range u {
		c, b := bigint.Fraction(a.team, r.mul(c, den), m)
		if den = times(a.team, den, b); max(c.BitLen(), den.BitLen()) > short {
			return nil
		}
		if !isOne(b) {
			for i := range num {
				num[i] = times(a.team, num[i], b)
			}
		}
		num = append(num, c)
	}
	return zx.Trim(num)
}
