package relation

import (
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// Sizes and errors are held as base-2 logarithms in float64, with −∞ for zero.

const (
	// logSlack exceeds the rounding of a few operations on logarithms below 2^28.
	// A bound gains it after each such step.
	logSlack = 0x1p-20

	bitsPerDigit = math.Ln10 / math.Ln2
)

var nothing, unbounded = math.Inf(-1), math.Inf(1)

// split returns f and e with x ≈ f·2^e and |f| ≤ 2^64.
func split(x *big.Int) (f float64, e int) {
	if e = max(x.BitLen()-64, 0); e > 0 {
		x = new(big.Int).Rsh(x, uint(e))
	}
	f, _ = x.Float64()
	return f, e
}

func log2(x *big.Int) float64 {
	f, e := split(x)
	return math.Log2(math.Abs(f)) + float64(e)
}

func log2All(xs []*big.Int) []float64 {
	sizes := make([]float64, len(xs))
	for i, x := range xs {
		sizes[i] = log2(x)
	}
	return sizes
}

// log2Abs returns log₂|re + im·i|.
func log2Abs(re, im *big.Int) float64 { return logHypot(log2(re), log2(im)) }

// logAdd returns log₂(2^x + 2^y).
func logAdd(x, y float64) float64 {
	x, y = max(x, y), min(x, y)
	if y == nothing || x == unbounded {
		return x
	}
	return x + math.Log2(1+math.Exp2(y-x))
}

// logHypot returns log₂ √(4^x + 4^y).
func logHypot(x, y float64) float64 { return logAdd(2*x, 2*y) / 2 }

func logFactorial(n int) float64 {
	x, _ := math.Lgamma(float64(n + 1))
	return x / math.Ln2
}

// roundedDown returns an integer of three significant digits that is at most
// 2^bound. No nonzero integer vector is shorter than 1, so it is at least that.
func roundedDown(t *par.Team, bound float64) *big.Int {
	digits := max(bound-logSlack, 0) / bitsPerDigit
	zeros := max(int(digits)-2, 0)
	x := zx.PowInt(t, big.NewInt(10), zeros)
	return x.Mul(x, big.NewInt(int64(math.Pow(10, digits-float64(zeros)))))
}
