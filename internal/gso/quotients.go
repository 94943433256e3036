package gso

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
)

// Between vectors of very different lengths, a normalized Gram matrix needs as
// many more bits as the lengths differ by. These functions measure a scalar
// product against the earlier vector instead, where a size-reduced basis has only
// modest numbers.

func negated(scales []int) []int {
	list := make([]int, len(scales))
	for i, e := range scales {
		list[i] = -e
	}
	return list
}

// Quotients returns A, with A_it = G_it·2^(e_i − e_t) for t ≤ i and zeros above,
// from the normalized G and the scales e. It is about b_i·b_t/‖b_t‖². The
// rows of g and of the result start at the given one.
func Quotients(g dyadic.Matrix, scales []int, first int) dyadic.Matrix {
	return g.Lower(first).Scale(dyadic.Exponents{Row: scales[first:], Col: negated(scales)})
}

// Weights returns Y, with Y_jt = X_jt·2^(e_t − e_j). On and below the diagonal,
// (A·Yᵀ)_ij = (G·Xᵀ)_ij·2^(e_i − e_j). The rows start as in [Quotients].
func Weights(x dyadic.Matrix, scales []int, first int) dyadic.Matrix {
	return x.Scale(dyadic.Exponents{Row: negated(scales[first:]), Col: scales})
}

// Coordinates returns A·Yᵀ on and below the diagonal, after truncating both to
// multiples of 2^−precision.
func Coordinates(t *par.Team, a, y dyadic.Matrix, precision int) dyadic.Matrix {
	cut := dyadic.Exponents{All: -precision}
	return dyadic.MulLower(t, a.Truncate(cut), y.Truncate(cut).Transpose())
}
