package algebraic

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// conductor returns the m > 2 for which f is the m-th cyclotomic polynomial, or 0.
// Such fields are the commonest in which places are rare, and theirs are known.
func conductor(t *par.Team, f zx.Poly) int {
	d := f.Degree()
	if d < 2 || !isOne(f[0]) || !zx.Equal(f, f.Reverse()) {
		return 0
	}
	for m := d + 1; m < 6*d; m++ { // m/φ(m) stays below 6 up to maxDegree
		t.Check()
		phi := m
		for _, q := range prime.Divisors(m) {
			phi -= phi / q
		}
		if phi == d && zx.Equal(f, zx.Cyclotomic(t, m)) {
			return m
		}
	}
	return 0
}

// rootOfUnity returns a residue of order m modulo a prime, or nil if there is none.
func rootOfUnity(r *residues, m int, rng *rand.Rand) *big.Int {
	cofactor, rest := new(big.Int).QuoRem(r.n, big.NewInt(int64(m)), new(big.Int))
	if !isOne(rest) {
		return nil
	}
	for {
		root := r.pow(r.integer(new(big.Int).SetUint64(rng.Uint64())), cofactor)
		lower := func(q int) bool { return isOne(r.pow(root, big.NewInt(int64(m/q)))) }
		if root.Sign() != 0 && !slices.ContainsFunc(prime.Divisors(m), lower) {
			return root
		}
	}
}
