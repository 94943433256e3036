package intmat

import (
	"context"
	"errors"
	"fmt"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
)

// ErrTooLarge reports an entry beyond the limit of 2^26 bits, or work that would
// need a square matrix, such as a transform, of more than 2^14 rows.
var ErrTooLarge = errors.New("an entry has more than 2^26 bits")

// Mul returns a·b, computed exactly on all cores. Sizes that do not fit give
// [ErrShape].
func Mul(ctx context.Context, a, b *Matrix) (*Matrix, error) {
	if a.cols != b.rows {
		return nil, fmt.Errorf("%w: %d×%d times %d×%d", ErrShape, a.rows, a.cols, b.rows, b.cols)
	}
	for _, m := range []*Matrix{a, b} {
		for k := range m.entries {
			if m.entries[k].BitLen() > dyadic.MaxBits {
				return nil, ErrTooLarge
			}
		}
	}
	c := New(a.rows, b.cols)
	err := par.Run(ctx, 0, func(t *par.Team) error {
		dyadic.Mul(t, dyadic.FromInts(a.rows, a.cols, a.At), dyadic.FromInts(b.rows, b.cols, b.At)).ToInts(t, c.At)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}
