package factor

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/zx"
)

// shortcutDegree is the least degree at which looking for a substitution or for
// cyclotomic factors costs little beside factoring (the batch benchmark).
const shortcutDegree = 16

// auto takes every shortcut that applies, and recombines what is left.
func (j *job) auto(f zx.Poly) ([]zx.Poly, error) {
	n := f.Degree()
	if n == 1 {
		return j.found(f, "it is linear"), nil
	}
	if n >= shortcutDegree {
		if s, g := j.centre(f); g != nil {
			return j.substituted(s, g)
		}
	}
	if f[0].Sign() == 0 {
		factors, err := j.auto(f[1:])
		return append(factors, j.found(zx.X(), "it is linear")...), err
	}
	if n == 2 {
		return j.quadratic(f), nil
	}
	if n >= shortcutDegree {
		if s, g := j.unscale(f); g != nil {
			return j.substituted(s, g)
		}
	}
	if k := f.Deflation(); k > 1 {
		return j.deflated(f, k)
	}
	if n >= shortcutDegree {
		if factors, rest := j.cyclotomicFactors(f); rest.Degree() == 0 {
			return factors, nil
		} else if len(factors) > 0 {
			others, err := j.auto(rest)
			return append(factors, others...), err
		}
	}
	return j.recombine(f)
}

// recombine factors f, with f(0) ≠ 0, from its factors modulo a prime.
func (j *job) recombine(f zx.Poly) ([]zx.Poly, error) {
	// Subsets win only if they are few and Mignotte's bound is low.
	const subsetFactors, subsetBits = 10, 256
	if f.Degree() == 2 {
		return j.quadratic(f), nil
	}
	s := j.sieve(f)
	if s.irreducible() {
		return j.found(f, s.proof()), nil
	}
	tree := j.split(f, s.best)
	if r := len(tree.Factors()); r <= subsetFactors && f.FactorBits(f.Degree()/2) <= subsetBits {
		return j.zassenhaus(f, s.degrees, tree), nil
	}
	return j.knapsack(f, tree, novocin)
}

// quadratic factors by the formula for the roots.
func (j *job) quadratic(f zx.Poly) []zx.Poly {
	var disc, product big.Int
	bigint.Mul(j.team, &product, f[0], f[2])
	root := zx.ExactSqrt(j.team, disc.Sub(bigint.Mul(j.team, &disc, f[1], f[1]), product.Lsh(&product, 2)))
	if root == nil {
		return j.found(f, "its discriminant is not a square")
	}
	var factors []zx.Poly
	for range 2 {
		_, g := zx.Primitive(j.team, zx.Poly{new(big.Int).Add(f[1], root.Neg(root)), new(big.Int).Lsh(f[2], 1)})
		factors = append(factors, j.found(g, "it comes from the quadratic formula")...)
	}
	return factors
}
