package factor

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// affine is the substitution x = (num·y + shift)/den with num, den > 0. Being an
// automorphism of Q[x], it maps irreducible factors to irreducible factors.
type affine struct{ num, shift, den *big.Int }

// apply returns the primitive part of f((num·x + shift)/den).
func (j *job) apply(s affine, f zx.Poly) zx.Poly {
	if s.den.Cmp(one) != 0 {
		f = zx.Dilate(j.team, f, one, s.den)
	}
	if f = zx.Shift(j.team, f, s.shift); s.num.Cmp(one) != 0 {
		f = zx.Dilate(j.team, f, s.num, one)
	}
	_, f = zx.Primitive(j.team, f)
	return f
}

// substituted factors g = apply(s, f) and returns the factors of f.
func (j *job) substituted(s affine, g zx.Poly) ([]zx.Poly, error) {
	j.say("substituting (%v)/%v for the variable gives %v", j.show(zx.Poly{s.shift, s.num}), s.den, j.show(g))
	factors, err := j.auto(g)
	if err != nil {
		return nil, err
	}
	inverse := affine{s.den, new(big.Int).Neg(s.shift), s.num}
	return j.each(factors, func(h zx.Poly) ([]zx.Poly, error) {
		return j.found(j.apply(inverse, h), "it is a factor substituted back"), nil
	})
}

// centre moves the mean of the roots to 0 if that makes f, of degree 3 or more,
// a polynomial in a power of x, or x times one. Otherwise it returns nil.
func (j *job) centre(f zx.Poly) (affine, zx.Poly) {
	n := int64(f.Degree())
	a, b, c, d := f[n], f[n-1], f[n-2], f[n-3]
	if b.Sign() == 0 {
		return affine{}, nil
	}
	// The centred polynomial must lack its term of degree n-2 or that of degree
	// n-3. Up to nonzero factors these are second and third.
	term := func(k int64, factors ...*big.Int) *big.Int {
		z := big.NewInt(k)
		for _, x := range factors {
			bigint.Mul(j.team, z, z, x)
		}
		return z
	}
	second, third := term(2*n, a, c), term(3*n*n, a, a, d)
	second.Sub(second, term(n-1, b, b))
	third.Sub(third, term(3*n*(n-2), a, b, c)).Add(third, term((n-1)*(n-2), b, b, b))
	if second.Sign() != 0 && third.Sign() != 0 {
		return affine{}, nil
	}
	mean := new(big.Rat).SetFrac(term(-1, b), term(n, a))
	// A true symmetry shows in the size of f; a chance one must not blow it up.
	if n*int64(mean.Num().BitLen()+mean.Denom().BitLen()) > 8*(int64(f.Bits())+4*n) {
		return affine{}, nil
	}
	s := affine{one, mean.Num(), mean.Denom()}
	if g := j.apply(s, f); g[g.Valuation():].Deflation() > 1 {
		return s, g
	}
	return affine{}, nil
}

// unscale divides the roots of f, with f(0) ≠ 0, by a fraction that makes the
// coefficients smaller. It returns nil if it finds none.
func (j *job) unscale(f zx.Poly) (affine, zx.Poly) {
	s := affine{j.rootDivisor(f), new(big.Int), j.rootDivisor(f.Reverse())}
	if s.num.Cmp(s.den) == 0 {
		return affine{}, nil
	}
	return s, j.apply(s, f)
}

// rootDivisor returns some c such that c^i divides the coefficient of x^(n-i)
// for each i. It finds the small primes of the largest such c, and its other
// part if that is the gcd of those coefficients or the square root of it.
func (j *job) rootDivisor(f zx.Poly) *big.Int {
	const trialLimit = 1 << 10
	common := new(big.Int)
	for i := f.Degree() - 1; i >= 0 && common.Cmp(one) != 0; i-- {
		j.team.Check()
		common = bigint.GCD(j.team, common, f[i])
	}
	c := big.NewInt(1)
	absorb := func(base *big.Int) {
		// Powers of the base go in by doubling, so a high one takes few trials.
		for power := base; ; {
			if trial := new(big.Int).Mul(c, power); j.dividesRoots(f, trial) {
				c, power = trial, new(big.Int).Mul(power, power)
			} else if power != base {
				power = base
			} else {
				return
			}
		}
	}
	for p := uint64(2); p < trialLimit && common.Cmp(one) != 0; p = prime.Next(p) {
		base := new(big.Int).SetUint64(p)
		part := new(big.Int).GCD(nil, nil, base, common)
		if part.Cmp(one) != 0 {
			absorb(base)
		}
		for part.Cmp(one) != 0 {
			common, _ = bigint.QuoRem(j.team, common, part)
			part = bigint.GCD(j.team, common, bigint.Mul(j.team, part, part, part))
		}
	}
	if common.Cmp(one) != 0 {
		absorb(common)
		if root := zx.ExactSqrt(j.team, common); root != nil {
			absorb(root)
		}
	}
	return c
}

func (j *job) dividesRoots(f zx.Poly, c *big.Int) bool {
	n := f.Degree()
	if int64(c.BitLen()-1)*int64(n) >= int64(f[0].BitLen()) {
		return false
	}
	if _, rem := bigint.QuoRem(j.team, f[0], zx.PowInt(j.team, c, n)); rem.Sign() != 0 {
		return false
	}
	power, exponent := big.NewInt(1), 0
	for i := 1; i < n; i++ {
		if f[n-i].Sign() == 0 {
			continue
		}
		bigint.Mul(j.team, power, power, zx.PowInt(j.team, c, i-exponent))
		exponent = i
		if _, rem := bigint.QuoRem(j.team, f[n-i], power); rem.Sign() != 0 {
			return false
		}
	}
	return true
}
