package relation

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
)

// pAdicRoot is a p-adic [root], with β ≡ residue mod p^precision.
type pAdicRoot struct {
	facts
	team                 *par.Team
	p, residue           *big.Int
	valuation, precision int
}

func newPAdicRoot(t *par.Team, x Number) (root, facts) {
	beta := pAdicOf(t, x, x.Prime)
	f := facts{parts: 1, digit: log2(x.Prime), vanishes: beta.valuation >= x.Precision}
	if f.vanishes {
		f.matched = float64(x.Precision) * f.digit
		return nil, f
	}
	digits := x.Precision - beta.valuation
	if f.matched, f.inverted = float64(digits)*f.digit, beta.valuation < 0; f.inverted {
		beta = pAdic{0, one, one}.over(t, beta)
	}
	// p^v divides the lowest nonzero coefficient, where v is the valuation of β.
	if f.least = float64(beta.valuation)*f.digit - logSlack; f.least > f.matched {
		return nil, f
	}
	k := beta.valuation + digits
	return &pAdicRoot{f, t, x.Prime, beta.residue(t, x.Prime, k), beta.valuation, k}, f
}

func (r *pAdicRoot) refined(tr *track, used int) (relate.Lattice, float64) {
	t, known, k := r.team, 0, r.digits(used)
	if tr.bits > 0 {
		known = r.digits(tr.bits)
	}
	if k == known {
		return tr.lattice, 0
	}
	ring := bigint.NewDivisor(t, zx.PowInt(t, r.p, k))
	base := r.value(zx.X().Inflate(tr.stride), ring.Mod(t, new(big.Int), r.residue), ring)
	powers := zx.New(tr.degree + 1)
	powers[0].SetInt64(1)
	for i := range tr.degree {
		t.Check()
		ring.Mod(t, powers[i+1], bigint.Mul(t, powers[i+1], powers[i], base))
	}
	return tr.lattice.Congruent(powers, zx.PowInt(t, r.p, known), zx.PowInt(t, r.p, k-known)), 0
}

// digits returns the power of p modulo which β has that many significant bits.
func (r *pAdicRoot) digits(bits int) int {
	return min(r.valuation+int(math.Ceil(float64(bits)/r.digit)), r.precision)
}

// value returns f(x) in the ring.
func (r *pAdicRoot) value(f zx.Poly, x *big.Int, ring *bigint.Divisor) *big.Int {
	sum := new(big.Int)
	for i := f.Degree(); i >= 0; i-- {
		r.team.Check()
		ring.Mod(r.team, sum, sum.Add(bigint.Mul(r.team, sum, sum, x), f[i]))
	}
	return sum
}

// compare rests on Hensel's lemma: if f(a) has the valuation v and f′(a) has e < v/2,
// then f has a root that agrees with a modulo p^(v−e), and no further. If that falls
// short of the precision, f has the valuation v throughout the error.
func (r *pAdicRoot) compare(f zx.Poly) fit {
	if r.inverted {
		f = f.Reverse()
	}
	order := func(f zx.Poly, k int) int {
		v, _ := valuation(r.team, r.value(f, r.residue, bigint.NewDivisor(r.team, zx.PowInt(r.team, r.p, k))), r.p)
		return min(v, k)
	}
	e := order(f.Derivative(), r.precision)
	v := order(f, r.precision+e)
	if v <= 2*e {
		return noFit
	}
	if v-e == r.precision {
		return fit{}
	}
	return fit{float64(r.precision-(v-e)) * r.digit, float64(v) * r.digit}
}
