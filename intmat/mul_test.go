package intmat_test

import (
	"context"
	"errors"
	"testing"

	"github.com/rooster-math/rooster/intmat"
)

func TestMulChecksShapes(t *testing.T) {
	if _, err := intmat.Mul(context.Background(), intmat.New(2, 3), intmat.New(2, 3)); !errors.Is(err, intmat.ErrShape) {
		t.Errorf("error %v", err)
	}
	if c, err := intmat.Mul(context.Background(), intmat.New(2, 0), intmat.New(0, 3)); err != nil || !c.Equal(intmat.New(2, 3)) {
		t.Errorf("an empty sum gives %v, %v", c, err)
	}
}
