package segment

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// exactLimit bounds every integer that is held in a float64, with room for the
// rounding of the bounds themselves.
const exactLimit = 0x1p52

// Fits reports whether all entries of m are small enough to be exact integers.
func Fits(m fmat.Matrix) bool { return m.Bound() < exactLimit }

// MulExact sets c, which overlaps neither, to the product of two integer
// matrices. It reports false, leaving c in disorder, if the product or b is too
// large for that to be exact. The mode may name triangular operands.
//
// Products of transforms cancel a lot, so the terms may be far larger than the
// result. Then a is cut into a high and a low part, whose products are exact.
func MulExact(t *par.Team, c, a, b fmat.Matrix, mode fmat.Mode) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	bounds, sum := scratch.Values(b.Rows), 0.0
	for l := range bounds {
		bounds[l] = fmat.Bound(b.Row(l))
		sum += bounds[l]
	}
	if termsFit(a, bounds, sum) {
		fmat.Mul(t, c, a, b, mode)
		return true
	}
	// A low part of at most unit/2 keeps its terms' sum below exactLimit.
	unit := fmat.Pow2(52 - fmat.Exponent(sum))
	if !(unit >= 16) || !Fits(a) {
		return false
	}
	high, low, upper := scratch.Matrix(a.Rows, a.Cols), scratch.Matrix(a.Rows, a.Cols), scratch.Matrix(c.Rows, c.Cols)
	for i := range a.Rows {
		fmat.Split(high.Row(i), low.Row(i), a.Row(i), 1/unit)
		fmat.Scale(low.Row(i), low.Row(i), unit)
	}
	if !MulExact(t, upper, high, b, mode) {
		return false
	}
	fmat.Mul(t, c, low, b, mode)
	for i := range c.Rows {
		fmat.AddScaled(c.Row(i), upper.Row(i), unit)
	}
	// Each entry was rounded once from its true value, so it is exact if small.
	return Fits(c)
}

// termsFit reports whether Σ|a[i][l]|·bounds[l] < exactLimit in every row. The
// bounds add up to sum. It is false if it meets a NaN.
func termsFit(a fmat.Matrix, bounds []float64, sum float64) bool {
	for i := range a.Rows {
		if fmat.Bound(a.Row(i))*sum < exactLimit {
			continue
		}
		total := 0.0
		for l, x := range a.Row(i) {
			total += math.Abs(x) * bounds[l]
		}
		if !(total < exactLimit) {
			return false
		}
	}
	return true
}

// Apply replaces u by v·u, unless that would not be exact: then it reports
// false and changes nothing.
func Apply(t *par.Team, v, u fmat.Matrix, mode fmat.Mode) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	product := scratch.Matrix(u.Rows, u.Cols)
	if !MulExact(t, product, v, u, mode) {
		return false
	}
	fmat.Copy(t, u, product)
	return true
}

// applyAccurately replaces the real matrix l by v·l for an integer matrix v. Even
// if v is large, each entry errs only in the last place of its old column.
func applyAccurately(t *par.Team, v, l fmat.Matrix, mode fmat.Mode) {
	var scratch fmat.Scratch
	defer scratch.Release()
	high, weight := scratch.Clone(l), v.Bound()*float64(v.Cols)
	if weight < 0x1p10 {
		fmat.Mul(t, l, v, high, mode)
		return
	}
	// In units of its own, each column's high parts are integers so short that
	// their product is exact.
	low, units, inverse := scratch.Matrix(l.Rows, l.Cols), scratch.Values(l.Cols), scratch.Values(l.Cols)
	clear(units)
	for i := range l.Rows {
		fmat.Times(inverse, l.Row(i), l.Row(i))
		fmat.AddScaled(units, inverse, 1)
	}
	for j, squares := range units {
		e := max(fmat.Exponent(squares*weight*weight)/2, -400) - 50
		units[j], inverse[j] = fmat.Pow2(e), fmat.Pow2(-e)
	}
	for i := range l.Rows {
		fmat.Times(low.Row(i), l.Row(i), inverse)
		fmat.Split(high.Row(i), low.Row(i), low.Row(i), 1)
	}
	fmat.Mul(t, l, v, high, mode)
	fmat.Mul(t, l, v, low, mode|fmat.Add)
	for i := range l.Rows {
		fmat.Times(l.Row(i), l.Row(i), units)
	}
}
