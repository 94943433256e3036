package fft

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
)

func TestKernelsMatchTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 2048; n *= 2 {
		input := make([]float64, (n+1)*Cell) // the last cell catches stray stores
		for i := range input {
			input[i] = rng.NormFloat64()
		}
		run := func(level isa.Level) (values, back []float64) {
			plan := Plan{level, n, roots(n)}
			values = slices.Clone(input)
			plan.Forward(values)
			back = slices.Clone(values)
			plan.Inverse(back)
			return values, back
		}
		wantValues, wantBack := run(isa.Portable)
		for i, x := range wantBack[:n*Cell] {
			if math.Abs(x/float64(n)-input[i]) > 1e-13 {
				t.Fatalf("n=%d: value %d comes back as %g, want %g", n, i, x/float64(n), input[i])
			}
		}
		for _, level := range isa.Available() {
			if values, back := run(level); !slices.Equal(values, wantValues) || !slices.Equal(back, wantBack) {
				t.Errorf("%v differs from the twin at n=%d", level, n)
			}
		}
	}
}

// The reference takes complex square roots down the tree, in 200 bits.
func TestRootsAreWithinTheirBound(t *testing.T) {
	const n = 1 << 12
	table := roots(n)
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(200) }
	var visit func(node int, re, im *big.Float)
	visit = func(node int, re, im *big.Float) {
		if node >= n {
			return
		}
		cos, sin := number(0.5), number(0.5)
		cos.Sqrt(cos.Mul(cos, number(0).Add(number(1), re)))
		sin.Sqrt(sin.Mul(sin, number(0).Sub(number(1), re)))
		if im.Sign() < 0 {
			cos.Neg(cos)
		}
		dRe, _ := number(0).Sub(cos, number(real(table[node]))).Float64()
		dIm, _ := number(0).Sub(sin, number(imag(table[node]))).Float64()
		if math.Hypot(dRe, dIm) > 0x1p-53 {
			t.Fatalf("root %d errs by %g", node, math.Hypot(dRe, dIm))
		}
		visit(2*node, cos, sin)
		visit(2*node+1, number(0).Neg(cos), number(0).Neg(sin))
	}
	visit(1, number(0), number(1))
}
