package segment

import (
	"math"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// exactLimit bounds every integer that is held in a float64, with room for the
// rounding of the bounds themselves.
const exactLimit = 0x1p52

// blockRows is the most rows or columns that get temporary copies at a time. It is
// enough for products at nearly full speed, and more adds to the peak of qary-1024.
const blockRows = 48

// Fits reports whether all entries of m are small enough to be exact integers.
func Fits(m fmat.Matrix) bool { return m.Bound() < exactLimit }

// factor is the right operand of exact products.
type factor struct {
	fmat.Matrix
	bounds []float64 // on each row
	sum    float64   // of the bounds
}

func newFactor(scratch *fmat.Scratch, b fmat.Matrix) factor {
	f := factor{Matrix: b, bounds: scratch.Values(b.Rows)}
	for l := range f.bounds {
		f.bounds[l] = fmat.Bound(b.Row(l))
		f.sum += f.bounds[l]
	}
	return f
}

// MulExact sets c, which overlaps neither, to the product of two integer
// matrices. It reports false, leaving c in disorder, if the product or b is too
// large for that to be exact. The mode may name triangular operands.
func MulExact(t *par.Team, c, a, b fmat.Matrix, mode fmat.Mode) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	f := newFactor(&scratch, b)
	if f.termsFit(a) {
		fmat.Mul(t, c, a, b, mode)
		return true
	}
	return f.mulInParts(t, c, a, mode)
}

// termsFit reports whether Σ|a[i][l]|·bounds[l] < exactLimit in every row. It is
// false if it meets a NaN.
func (f *factor) termsFit(a fmat.Matrix) bool {
	for i := range a.Rows {
		if fmat.Bound(a.Row(i))*f.sum < exactLimit {
			continue
		}
		total := 0.0
		for l, x := range a.Row(i) {
			total += math.Abs(x) * f.bounds[l]
		}
		if !(total < exactLimit) {
			return false
		}
	}
	return true
}

// mulInParts is [MulExact] where the terms do not fit.
func (f factor) mulInParts(t *par.Team, c, a fmat.Matrix, mode fmat.Mode) bool {
	var failed atomic.Bool
	inBlocks(t, a.Rows, byRows, a.Cols*c.Cols, func(lo, hi int) {
		depth := a.Cols
		if mode&fmat.LowerA != 0 {
			depth -= a.Rows - hi
		}
		if !f.mulBlock(c.RowRange(lo, hi), a.View(lo, hi, 0, depth), mode) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

// mulBlock is [MulExact] on one thread, with the first a.Cols rows of f.
//
// Products of transforms cancel a lot, so the terms may be far larger than the
// result. Then a is cut into a high and a low part, whose products are exact.
func (f *factor) mulBlock(c, a fmat.Matrix, mode fmat.Mode) bool {
	b := f.RowRange(0, a.Cols)
	if f.termsFit(a) {
		fmat.Mul(nil, c, a, b, mode)
		return true
	}
	// A low part of at most unit/2 keeps its terms' sum below exactLimit.
	unit := fmat.Pow2(52 - fmat.Exponent(f.sum))
	if !(unit >= 16) || !Fits(a) {
		return false
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	high, low, upper := scratch.Matrix(a.Rows, a.Cols), scratch.Matrix(a.Rows, a.Cols), scratch.Matrix(c.Rows, c.Cols)
	for i := range a.Rows {
		fmat.Split(high.Row(i), low.Row(i), a.Row(i), 1/unit)
		fmat.Scale(low.Row(i), low.Row(i), unit)
	}
	if !f.mulBlock(upper, high, mode) {
		return false
	}
	fmat.Mul(nil, c, low, b, mode)
	for i := range c.Rows {
		fmat.AddScaled(c.Row(i), upper.Row(i), unit)
	}
	// Each entry was rounded once from its true value, so it is exact if small.
	return Fits(c)
}

// Blocks are whole tiles of [fmat.Mul].
const (
	byRows    = 12
	byColumns = 16
)

// inBlocks covers n rows or columns, each worth that many multiply-adds, with ranges
// of at most blockRows. They are multiples of the unit, enough of them for the threads
// to end together (qary-200x200), and the same for any number of threads.
func inBlocks(t *par.Team, n, unit, work int, body func(lo, hi int)) {
	if isOneBlock(n, work) {
		body(0, n)
		return
	}
	size := min(blockRows, max(n/12/unit, (fmat.Grain/(work+1)+unit-1)/unit, 1)*unit)
	t.Parts((n+size-1)/size, func(k int) { body(k*size, min(n, (k+1)*size)) })
}

func isOneBlock(n, work int) bool { return n <= blockRows && n*work < 2*fmat.Grain }

// Apply replaces u by v·u, unless that would not be exact: then it reports
// false and changes nothing. The mode may say that v is triangular.
func Apply(t *par.Team, v, u fmat.Matrix, mode fmat.Mode) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	if !(u.Bound()*v.Bound()*float64(v.Cols) < exactLimit) {
		if f := newFactor(&scratch, u); !f.termsFit(v) {
			product := scratch.Matrix(u.Rows, u.Cols)
			exact := f.mulInParts(t, product, v, mode)
			if exact {
				fmat.Copy(t, u, product)
			}
			return exact
		}
	}
	if isOneBlock(u.Cols, v.Rows*v.Cols) {
		fmat.Mul(nil, u, v, scratch.Clone(u), mode) // with no closure (small-uniform)
	} else {
		applyInBlocks(t, v, u, mode)
	}
	return true
}

func applyInBlocks(t *par.Team, v, u fmat.Matrix, mode fmat.Mode) {
	inBlocks(t, u.Cols, byColumns, v.Rows*v.Cols, func(lo, hi int) {
		var scratch fmat.Scratch
		defer scratch.Release()
		columns := u.ColRange(lo, hi)
		fmat.Mul(nil, columns, v, scratch.Clone(columns), mode)
	})
}

// applyAccurately replaces the real matrix l by v·l for an integer matrix v. Even
// if v is large, each entry errs only in the last place of its old column. The
// mode may say that both are triangular.
func applyAccurately(t *par.Team, v, l fmat.Matrix, mode fmat.Mode) {
	weight := v.Bound() * float64(v.Cols)
	inBlocks(t, l.Cols, byColumns, v.Rows*v.Cols, func(lo, hi int) {
		if n := v.Rows; mode != fmat.Set {
			// The columns' first rows are zero.
			columns := l.View(lo, n, lo, hi)
			mulAccurately(columns, v.View(lo, n, lo, n), columns, weight, mode)
		} else {
			mulAccurately(l.ColRange(lo, hi), v, l.ColRange(lo, hi), weight, mode)
		}
	})
}

// mulAccurately sets c, which may be l, to v·l. No row of v may be longer than weight.
func mulAccurately(c, v, l fmat.Matrix, weight float64, mode fmat.Mode) {
	var scratch fmat.Scratch
	defer scratch.Release()
	if weight < 0x1p10 {
		fmat.Mul(nil, c, v, scratch.Clone(l), mode)
		return
	}
	// In units of its own, each column's high parts are integers so short that
	// their product is exact.
	high, low := scratch.Matrix(l.Rows, l.Cols), scratch.Matrix(l.Rows, l.Cols)
	units, inverse := scratch.Values(l.Cols), scratch.Values(l.Cols)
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
	fmat.Mul(nil, c, v, high, mode)
	fmat.Mul(nil, c, v, low, mode|fmat.Add)
	for i := range c.Rows {
		fmat.Times(c.Row(i), c.Row(i), units)
	}
}
