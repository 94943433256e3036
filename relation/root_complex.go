package relation

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
)

// complexRoot is a real or complex [root].
type complexRoot struct {
	facts
	team *par.Team
	x    Number
	beta ball
}

func newComplexRoot(t *par.Team, x Number) (root, facts) {
	size := x.log2Size()
	f := facts{parts: tellingParts(x), matched: size - x.log2Radius(), digit: bitsPerDigit, vanishes: x.vanishes()}
	err := x.log2Error(2) // around a real centre too, the error has two parts
	if f.vanishes || err > size-1 {
		return nil, f
	}
	re, im, den := x.Re, x.Im, x.Denominator
	if f.inverted, f.decay = size > 0, math.Abs(size); f.inverted {
		// |1/z − 1/c| ≤ r/(|c|·(|c| − r)) for |z − c| ≤ r.
		err += -2*size - math.Log2(1-math.Exp2(err-size)) + 4*logSlack
		if x.isComplex() {
			norm := zx.Poly{re, im}.NormSquared()
			re, im, den = bigint.Mul(t, new(big.Int), re, den), bigint.Mul(t, new(big.Int), new(big.Int).Neg(im), den), norm
		} else {
			re, den = den, re
		}
	}
	beta := quotient(t, re, im, den, int(f.matched)+4*guard).widened(err)
	// 1 ≤ |m_0| ≤ |m|·√(q² + q⁴ + …) for |β| ≤ q, by Cauchy's inequality.
	if q := logAdd(beta.size(), beta.err) + logSlack; q < -1 {
		f.least = math.Log2(1-math.Exp2(2*q))/2 - q - logSlack
	}
	return &complexRoot{f, t, x, beta}, f
}

func (r *complexRoot) refined(tr *track, used int) (relate.Lattice, float64) {
	n := tr.degree + 1
	precision := used + 2*guard + 2*bits.Len(uint(n*tr.stride))
	base, decay := r.beta.pow(r.team, tr.stride, precision), float64(tr.stride)*r.decay
	powers, weights := make([]ball, n), make([]int, n)
	powers[0] = ballOf(one)
	errors := nothing // relative to the weights
	for i := range n {
		if i > 0 {
			powers[i] = powers[i-1].mul(r.team, base, precision)
		}
		if tr.graded {
			weights[i] = int(float64(n-1-i) * decay)
		}
		errors = logHypot(errors, powers[i].err-float64(weights[i]))
	}
	e := embed(tr.lattice, powers, r.parts, weights, min(used+weights[1]+int(decay), int(math.Floor(-errors))))
	return e.Lattice, e.stretch(indices(n))
}

// compare finds the root of f near the centre c by one Newton step δ = f(c)/f′(c).
//
// Let |f″/2| ≤ M within 2|δ| of c, and η = 2M|δ|²/|f′(c)| ≤ 0.4|δ|. On the circle of
// radius η around c − δ, the tangent at c has the size |f′(c)|·η, and f differs from
// it by at most M·(1.4|δ|)², which is less. So by Rouché's theorem f has just one
// root inside, which is real if c is.
//
// If a part of δ exceeds the radius by 2η, the error lies within 2|δ| of c. There f
// differs from the tangent by at most |f′(c)|·2η, so 0 < |f| ≤ 4|δ·f′(c)|.
func (r *complexRoot) compare(f zx.Poly) fit {
	const (
		accuracy = 24      // bits of δ that count, relative to the radius
		leeway   = 0x1p-10 // so that a root on the very edge of the error fits
	)
	centre := func(precision int) ball { return quotient(r.team, r.x.Re, r.x.Im, r.x.Denominator, precision) }
	size, radius, df := r.x.log2Size(), r.x.log2Radius(), f.Derivative()
	var slope ball
	for precision := 128; ; precision *= 2 {
		if slope = centre(precision).value(r.team, df, precision); slope.err < slope.size()-accuracy {
			break
		}
		if float64(precision) > 2*r.matched+128 { // the digits cannot tell two roots apart
			return noFit
		}
	}
	precision := int(majorant(f, size)-slope.size()-radius) + accuracy + 2*bits.Len(uint(len(f))) + guard
	y := centre(precision).value(r.team, f, precision)

	step := y.size() - slope.size()
	blur := logAdd(y.err-slope.size(), step-accuracy) + 1 // the error of δ
	long := logAdd(step, blur)
	eta := majorant(df.Derivative(), logAdd(size, long+1)) + 2*long - slope.size() + leeway
	if eta > long+math.Log2(0.4) {
		return noFit
	}
	d := y.direction() / slope.direction()
	part := step + math.Log2(max(math.Abs(real(d)), math.Abs(imag(d))))
	distance := logAdd(part, logAdd(eta, blur))
	switch {
	case distance <= radius+leeway:
		return fit{}
	case part <= logAdd(radius, logAdd(eta+1, blur))+leeway:
		return fit{miss: distance - radius}
	}
	return fit{distance - radius, -(long + slope.size() + 2 + leeway)}
}

// majorant bounds log₂|f(z)| for |z| ≤ 2^size.
func majorant(f zx.Poly, size float64) float64 {
	sum := nothing
	for i, c := range f {
		sum = logAdd(sum, log2(c)+float64(i)*size)
	}
	return sum
}
