package relate

import (
	"context"
	"errors"
	"math/big"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/intmat"
)

func TestShortKeepsExactlyTheRelations(t *testing.T) {
	padic := func(root, modulus int64, m int) *intmat.Matrix {
		return Multiples(nil, zx.FromInt64(-root, 1), big.NewInt(modulus), m)
	}
	for name, c := range map[string]struct {
		b    *intmat.Matrix
		rows int
		gcd  zx.Poly
	}{
		"√2 in Z_7":        {padic(266983762, 282475249, 2), 1, zx.FromInt64(-2, 0, 1)},
		"with room spare":  {padic(266983762, 282475249, 3), 2, zx.FromInt64(-2, 0, 1)},
		"too low a degree": {padic(6708428, 244140625, 2), 0, nil},
		"∛2 in Z_5":        {padic(6708428, 244140625, 3), 1, zx.FromInt64(-2, 0, 0, 1)},
	} {
		span, err := Short(t.Context(), c.b, 3, 1)
		if err != nil {
			t.Fatal(err)
		}
		var gcd zx.Poly
		for _, g := range Polynomials(span.Basis, span.Rows, c.b.Rows()) {
			gcd = zx.GCD(nil, gcd, g)
		}
		if span.Rows != c.rows || !zx.Equal(gcd, c.gcd) {
			t.Errorf("%s: %d rows with gcd %v, want %d with %v", name, span.Rows, gcd, c.rows, c.gcd)
		}
	}
}

func TestMultiplesStops(t *testing.T) {
	h, modulus := zx.Poly{zx.PowInt(nil, big.NewInt(3), 600_000), big.NewInt(1)}, zx.PowInt(nil, big.NewInt(7), 400_000)
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	err := par.Run(ctx, 1, func(team *par.Team) error {
		Multiples(team, h, modulus, 500)
		return nil
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the deadline", err)
	}
}
