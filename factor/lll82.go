package factor

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/hensel"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/relate"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/lattice"
)

// lll82 is section 3 of Lenstra, Lenstra and Lovász, "Factoring polynomials with
// rational coefficients" (1982).
func (j *job) lll82(f zx.Poly) ([]zx.Poly, error) {
	// Each row is about as long as the bound of factorAbove.
	n := float64(f.Degree())
	if err := j.checkLattice(n, 1.5*n*n+n*float64(f.NormSquared().BitLen())); err != nil {
		return nil, err
	}
	tree := j.split(f, j.goodPrimes(f, 1).next())
	field, left := tree.Ring(), slices.Clone(tree.Factors())
	var factors []zx.Poly
	for len(left) > 1 {
		// The highest degree needs the least precision.
		g, err := j.factorAbove(f, field, left[len(left)-1])
		if err != nil {
			return nil, err
		}
		if g.Degree() == f.Degree() {
			return append(factors, j.found(f, "no lattice of lower degree has a short vector")...), nil
		}
		var ok bool
		if f, ok = zx.Divide(j.team, f, g); !ok {
			panic("factor: the gcd of the short vectors does not divide")
		}
		factors = append(factors, j.found(g, "it is the gcd of the short vectors, and divides")...)
		reduced := field.FromBig(g)
		left = slices.DeleteFunc(left, func(h polymod.Poly) bool { return len(field.Rem(reduced, h)) == 0 })
	}
	return append(factors, j.found(f, "it is irreducible modulo a prime")...), nil
}

// checkLattice refuses a square basis, with so many bits in each row, whose
// reduction would not fit in memory.
func (j *job) checkLattice(rows, rowBits float64) error {
	const entryBytes, copies = 32, 8 // the reducer holds transforms and factors too
	return limit.Bytes(copies*rows*(rows*entryBytes+rowBits/8), j.Method.String())
}

// factorAbove returns the irreducible factor of f that h divides, where h is an
// irreducible proper factor of f over the field.
//
// Let h, of degree l, be lifted to p^k. A multiple b of h modulo p^k, of degree
// at most m, with |b|^n·|f|^m < p^(kl) is a multiple of the wanted g over Z:
// otherwise their resultant would be a nonzero multiple of p^(kl) below
// Hadamard's bound. And k is such that, if deg g ≤ m, the first m+1-deg g vectors
// of a reduced basis are that short. That uses only that the squared Gram–Schmidt
// lengths fall by at most half a step, which holds as δ - η² > 1/2.
func (j *job) factorAbove(f zx.Poly, field *polymod.Ring, h polymod.Poly) (zx.Poly, error) {
	t, n, l := j.team, f.Degree(), field.Deg(h)
	norm := f.NormSquared()
	// All comparisons are of squares. This is that of
	// 2^(n(n-1)/2)·C(2n-2, n-1)^(n/2)·|f|^(2n-1).
	bound := zx.PowInt(t, new(big.Int).Binomial(int64(2*n-2), int64(n-1)), n)
	bound.Lsh(bigint.Mul(t, bound, bound, zx.PowInt(t, norm, 2*n-1)), uint(n*(n-1)))
	step := zx.PowInt(t, field.Modulus(), 2*l)
	k := max(1, (bound.BitLen()-1)/step.BitLen())
	volume := zx.PowInt(t, step, k) // p^(2kl)
	for ; volume.Cmp(bound) <= 0; k++ {
		t.Check()
		volume.Mul(volume, step)
	}
	tree := hensel.New(f, field, []polymod.Poly{h, field.Div(field.Monic(field.FromBig(f)), h)})
	tree.Lift(k)
	lifted := zx.Poly(tree.Ring().Big(tree.Factors()[0]))
	if j.Explain != nil {
		j.say("h = %v: %v^(%d*k) must exceed the bound %v, so k = %d", j.show(field.Big(h)), field.Modulus(), l, j.show(zx.Poly{bound.Sqrt(bound)}), k)
		j.say("h lifts to %v", j.show(lifted))
	}
	halvings := 0
	for l<<(halvings+1) <= n-1 {
		halvings++
	}
	for ; halvings >= 0; halvings-- {
		m := (n - 1) >> halvings
		reduced, err := lattice.Reduce(j.ctx, relate.Multiples(t, lifted, tree.Ring().Modulus(), m), &lattice.Options{Threads: j.Threads})
		if err != nil {
			return nil, err
		}
		vectors := relate.Polynomials(reduced.Basis, m+1, m+1)
		rest := zx.PowInt(t, norm, m)
		for len(vectors) > 0 {
			size := zx.PowInt(t, vectors[len(vectors)-1].NormSquared(), n)
			if bigint.Mul(t, size, size, rest).Cmp(volume) < 0 {
				break
			}
			vectors = vectors[:len(vectors)-1]
		}
		j.say("reduced the multiples of h of degree at most m = %d: the short vectors number t = %d", m, len(vectors))
		if len(vectors) > 0 {
			return j.commonDivisor(vectors), nil
		}
	}
	return f, nil
}

// commonDivisor returns the primitive gcd of some lattice vectors, not all zero.
func (j *job) commonDivisor(vectors []zx.Poly) zx.Poly {
	var g zx.Poly
	for i, b := range vectors {
		j.say("  b%d = %v", i+1, j.show(b))
		g = zx.GCD(j.team, g, b)
	}
	_, g = zx.Primitive(j.team, g)
	return g
}
