package fmat

import (
	"math"

	"github.com/rooster-math/rooster/internal/isa"
)

// Dot returns the scalar product of x and the first len(x) values of y.
func Dot(x, y []float64) float64 { return dot(isa.Best(), x, y) }

// AddScaled adds f·x[i] to each z[i], rounding once.
func AddScaled(z, x []float64, f float64) { addScaled(isa.Best(), z, x, f) }

// Scale sets each z[i] to f·x[i]. z may be x.
func Scale(z, x []float64, f float64) { scale(isa.Best(), z, x, f) }

// Times sets each z[i] to x[i]·y[i]. z may be x or y.
func Times(z, x, y []float64) { times(isa.Best(), z, x, y) }

// Split sets whole[i] to the integer nearest to f·x[i], and rest[i] to what is
// left of that product. rest may be x.
func Split(whole, rest, x []float64, f float64) { split(isa.Best(), whole, rest, x, f) }

// Bound returns [Bound] of all entries.
func (m Matrix) Bound() float64 {
	if m.Cols == m.Stride {
		return Bound(m.Data[:m.Rows*m.Cols])
	}
	// A maximum of bit patterns keeps a NaN, and costs no branch.
	var most uint64
	for i := range m.Rows {
		most = max(most, math.Float64bits(Bound(m.Row(i))))
	}
	return math.Float64frombits(most)
}

// Longest returns the greatest length of a row, as rounded.
func (m Matrix) Longest() float64 {
	most := 0.0
	for i := range m.Rows {
		most = max(most, Dot(m.Row(i), m.Row(i)))
	}
	return math.Sqrt(most)
}

// Bound returns an upper bound on the magnitudes in x, too high by a factor of
// at most 1 + 2^−20, but at least 2^−511. It is NaN if x is not finite.
func Bound(x []float64) float64 { return bound(isa.Best(), x) }

func bound(level isa.Level, x []float64) float64 {
	most := math.Float64bits(maxAbs(level, x)) | (1<<32 - 1)
	// Subnormals are slow to compute with.
	return math.Float64frombits(max(most, 1<<61))
}

// Pow2 returns 2^e, flushed to zero below 2^−1022 and infinite above 2^1023.
func Pow2(e int) float64 {
	return math.Float64frombits(uint64(min(max(e+1023, 0), 2047)) << 52)
}

// Exponent returns ⌊log₂|x|⌋ for a normal x, and −1023 for zero.
func Exponent(x float64) int { return int(math.Float64bits(x)>>52&2047) - 1023 }
