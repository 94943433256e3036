package zx

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
)

// Resultant returns the determinant of the Sylvester matrix of f and g, or 0 if
// either is zero. It works modulo enough primes to pass Hadamard's bound,
// |f|^deg g·|g|^deg f, so the result is proved.
func Resultant(t *par.Team, f, g Poly) *big.Int {
	if len(f) == 0 || len(g) == 0 {
		return new(big.Int)
	}
	bound := int64(g.Degree())*int64(f.NormBits()) + int64(f.Degree())*int64(g.NormBits())
	source := primes{avoid: []*big.Int{f.Lead(), g.Lead()}}
	resultant := newRemainders(1)
	for left := (bound+1)/crtBits + 1; left > 0; {
		batch := source.next(int(min(left, 64)))
		left -= int64(len(batch))
		residues := make([]uint64, len(batch))
		t.For(len(batch), func(i int) {
			r := polymod.NewWordRing(t, batch[i])
			residues[i] = r.Resultant(r.FromBig(f), r.FromBig(g)).Uint64()
		})
		for i, p := range batch {
			resultant.add(t, p, residues[i:])
		}
	}
	return resultant.values[0]
}

// Discriminant returns (-1)^(n(n-1)/2)·Res(f, f′)/lc f for f of degree n ≥ 1,
// and 0 for a constant.
func Discriminant(t *par.Team, f Poly) *big.Int {
	n := f.Degree()
	if n < 1 {
		return new(big.Int)
	}
	d, _ := bigint.QuoRem(t, Resultant(t, f, f.Derivative()), f.Lead())
	if n%4 >= 2 {
		d.Neg(d)
	}
	return d
}
