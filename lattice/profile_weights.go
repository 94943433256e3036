package lattice

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// maxWeights is the most columns beside an identity that [weightedProfile] takes.
// Its work for each row grows with their cube.
const maxWeights = 4

// weightColumns returns the columns A of a basis [A | I] or [I | A], as knapsacks
// and integer relations have. It returns nil for any other matrix.
func weightColumns(b *intmat.Matrix) []int {
	if b == nil {
		return nil
	}
	k := b.Cols() - b.Rows()
	if k < 1 || k > min(maxWeights, b.Rows()) {
		return nil
	}
	identityAt := func(first int) bool {
		for i := range b.Rows() {
			for j, x := range b.Row(i)[first : first+b.Rows()] {
				if i == j && x.BitLen() != 1 || i != j && x.Sign() != 0 {
					return false
				}
			}
		}
		return true
	}
	columns := make([]int, b.Cols())
	for j := range columns {
		columns[j] = j
	}
	switch {
	case identityAt(k):
		return columns[:k]
	case identityAt(0):
		return columns[b.Rows():]
	}
	return nil
}

// weightedProfile returns the profile of such a basis, whose long entries would
// cost the general method a precision as long. The first i rows have the Gram
// determinant det(I + Aᵢ·Aᵢᵗ), which equals that of the small matrix I + Aᵢᵗ·Aᵢ.
func weightedProfile(t *par.Team, b *intmat.Matrix, columns []int) *Profile {
	small := intmat.Identity(len(columns))
	// Exponents add exactly, and the mantissas' logarithms err by under 2^−45 in all.
	// What is left is one rounding of a number below 2^27.
	p := &Profile{Log2Error: 0x1p-24}
	lastExponent, lastRest := 0, 0.0
	for i := range b.Rows() {
		t.Check()
		for r, x := range columns {
			for c, y := range columns[:r+1] {
				small.At(r, c).Add(small.At(r, c), bigint.Mul(t, new(big.Int), b.At(i, x), b.At(i, y)))
			}
		}
		var mantissa big.Float
		determinant := exact.NewGramSchmidt(t, len(columns), small.At).Minor(len(columns) - 1)
		exponent := new(big.Float).SetPrec(53).SetInt(determinant).MantExp(&mantissa)
		m, _ := mantissa.Float64()
		rest := math.Log2(m)
		p.Log2Norms = append(p.Log2Norms, (float64(exponent-lastExponent)+(rest-lastRest))/2)
		lastExponent, lastRest = exponent, rest
	}
	return p
}
