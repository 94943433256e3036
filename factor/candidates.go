package factor

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// candidates turns products of the modular factors of f into polynomials over Z.
type candidates struct {
	tree    *hensel.Tree
	modulus *bigint.Divisor
	lead    *big.Int
	ends    *big.Int // lc(f)·f(0)
}

func newCandidates(t *par.Team, f zx.Poly, tree *hensel.Tree) candidates {
	return candidates{tree, bigint.NewDivisor(t, tree.Ring().Modulus()), f.Lead(), bigint.Mul(t, new(big.Int), f.Lead(), f[0])}
}

// candidate returns the primitive part of lc f times the product of the subset,
// in symmetric residues, or nil if its constant term rules it out.
//
// If the subset belongs to a factor g of f = g·h, and the modulus is more than
// twice the coefficients of lc(h)·g, the result is g.
func (c candidates) candidate(subset []int) zx.Poly {
	r := c.tree.Ring()
	t := r.Team()
	constant := new(big.Int).Set(c.lead)
	for _, i := range subset {
		c.modulus.Mod(t, constant, bigint.Mul(t, constant, constant, r.Coeff(c.tree.Factors()[i], 0)))
	}
	if negated := new(big.Int).Sub(r.Modulus(), constant); negated.Cmp(constant) < 0 {
		constant = negated
	}
	// It is not zero, as the prime divides neither end of f.
	if _, rem := bigint.QuoRem(t, c.ends, constant); rem.Sign() != 0 {
		return nil
	}
	_, g := zx.Primitive(t, r.Centered(r.Scale(c.tree.Product(subset), c.lead)))
	return g
}
