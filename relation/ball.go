package relation

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// ball is the set of complex numbers within 2^err of (re + im·i)·2^exp. The result
// of an operation holds the results for all points of its arguments.
type ball struct {
	re, im *big.Int
	exp    int
	err    float64
}

func ballOf(x *big.Int) ball { return ball{x, zero, 0, nothing} }

// quotient returns (re + im·i)/den to the given number of significant bits.
func quotient(t *par.Team, re, im, den *big.Int, precision int) ball {
	exp := max(re.BitLen(), im.BitLen()) - den.BitLen() - precision - 2
	part := func(x *big.Int) *big.Int {
		if x.Sign() == 0 {
			return zero
		}
		q, _ := bigint.QuoRem(t, shifted(x, max(-exp, 0)), shifted(den, max(exp, 0)))
		return q
	}
	return ball{part(re), part(im), exp, float64(exp) + 0.5}
}

// shifted returns x·2^k, rounded down. It may return x itself.
func shifted(x *big.Int, k int) *big.Int {
	switch {
	case k == 0 || x.Sign() == 0:
		return x
	case k < 0:
		return new(big.Int).Rsh(x, uint(-k))
	}
	return new(big.Int).Lsh(x, uint(k))
}

// size returns log₂ of the magnitude of the centre.
func (b ball) size() float64 { return log2Abs(b.re, b.im) + float64(b.exp) }

func (b ball) top() int { return max(b.re.BitLen(), b.im.BitLen()) + b.exp }

func (b ball) widened(err float64) ball {
	b.err = logAdd(b.err, err) + logSlack
	return b
}

// at returns b with the given exponent.
func (b ball) at(exp int) ball {
	c := ball{shifted(b.re, b.exp-exp), shifted(b.im, b.exp-exp), exp, b.err}
	if exp > b.exp {
		return c.widened(float64(exp) + 0.5)
	}
	return c
}

// rounded returns b with at most the given number of significant bits.
func (b ball) rounded(precision int) ball { return b.at(max(b.exp, b.top()-precision)) }

func (b ball) add(c ball, precision int) ball {
	exp := max(min(b.exp, c.exp), max(b.top(), c.top())-precision)
	b, c = b.at(exp), c.at(exp)
	return ball{new(big.Int).Add(b.re, c.re), new(big.Int).Add(b.im, c.im), exp, b.err}.widened(c.err)
}

func (b ball) mul(t *par.Team, c ball, precision int) ball {
	t.Check()
	product := func(x, y *big.Int) *big.Int { return bigint.Mul(t, new(big.Int), x, y) }
	re, im := product(b.re, c.re), zero
	if b.im.Sign() != 0 || c.im.Sign() != 0 {
		im = product(b.re, c.im)
		re, im = re.Sub(re, product(b.im, c.im)), im.Add(im, product(b.im, c.re))
	}
	// |xy − bc| ≤ |x|·|y − c| + |c|·|x − b|.
	p := ball{re, im, b.exp + c.exp, logAdd(b.size(), b.err) + c.err}
	return p.widened(c.size() + b.err).rounded(precision)
}

// pow returns b^k for k ≥ 1.
func (b ball) pow(t *par.Team, k, precision int) ball {
	if k == 1 {
		return b.rounded(precision)
	}
	p := b.pow(t, k/2, precision)
	if p = p.mul(t, p, precision); k%2 == 1 {
		p = p.mul(t, b.rounded(precision), precision)
	}
	return p
}

// value returns f(b).
func (b ball) value(t *par.Team, f []*big.Int, precision int) ball {
	sum := ballOf(f[len(f)-1])
	for i := len(f) - 2; i >= 0; i-- {
		if sum = sum.mul(t, b, precision); f[i].Sign() != 0 {
			sum = sum.add(ballOf(f[i]), precision)
		}
	}
	return sum
}

// direction returns the centre over its magnitude, or 0.
func (b ball) direction() complex128 {
	b = b.rounded(60)
	re, _ := b.re.Float64()
	im, _ := b.im.Float64()
	size := max(math.Hypot(re, im), 1)
	return complex(re/size, im/size)
}
