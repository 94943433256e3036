package certify

import (
	"math"
	"math/bits"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// whitener is an X for a basis, as a product of float64 factors. Each comes from the basis
// times the ones before, and takes about 50 bits from the condition number.
type whitener struct {
	team   *par.Team
	form   gso.Form
	scales []int

	// X is factor·2^−shrink·strips·2^scales, where an empty matrix or list stands for the identity.
	factor  fmat.Matrix
	shrink  []int
	strips  []strip
	top     int          // the entries of strips·2^scales are below 2^top
	scratch fmat.Scratch // holds factor
}

// strip is some columns of a lower triangular matrix, from row and column first on.
type strip struct {
	first int
	dyadic.Matrix
}

// maxFactor bounds a factor that is worth refining.
const maxFactor = 0x1p70

// roughBits is the precision of an X that a further factor is going to correct.
const roughBits = 12

func (w *whitener) release() {
	w.factor, w.shrink, w.strips = fmat.Matrix{}, nil, nil
	w.scratch.Release()
}

// isUsable reports whether there is an X.
func (w *whitener) isUsable() bool {
	if w.factor.Rows > 0 {
		return w.factor.Bound() < maxFactor
	}
	return w.strips != nil
}

// newFactor returns the room for the next factor. The last must have been absorbed.
func (w *whitener) newFactor() fmat.Matrix {
	w.factor = w.scratch.Matrix(w.form.Len(), w.form.Len())
	return w.factor
}

// absorb multiplies the factor into the strips, keeping that many bits after the point.
func (w *whitener) absorb(precision int) {
	if w.factor.Rows == 0 {
		return
	}
	n := w.form.Len()
	w.top = w.productTop()
	var strips []strip
	for first, last := range dyadic.Blocks(n, n) {
		k, down := len(strips), dyadic.Exponents{Col: w.scales[first:], Negate: true}
		part := func(lo, hi int) dyadic.Matrix {
			if w.strips == nil {
				return dyadic.TruncateFloats(w.team, w.factor.View(first+lo, first+hi, first, last), -precision, down)
			}
			shrunk, cut := dyadic.Exponents{Col: w.shrink[first:], Negate: true}, down
			rows := dyadic.TruncateFloats(w.team, w.factor.View(first+lo, first+hi, first, first+hi), -precision, shrunk)
			cut.All = -precision
			return dyadic.Mul(w.team, rows, w.strips[k].RowRange(0, hi)).Truncate(cut)
		}
		if last-first == n {
			strips = append(strips, strip{0, part(0, n)}) // too small to repay compacting (qary-256)
		} else {
			strips = append(strips, strip{first, dyadic.FromBlocks(w.team, n-first, dyadic.Blocks(n-first, n), part)})
		}
		if w.strips != nil {
			w.strips[k] = strip{}
		}
	}
	w.release()
	w.strips = strips
}

// productTop returns the top that the strips will have once the factor is absorbed, if
// nothing cancels.
func (w *whitener) productTop() int {
	top := max(0, fmat.Exponent(w.factor.Bound())+1)
	if w.strips != nil {
		top += w.top + bits.Len(uint(w.factor.Rows))
	}
	return top
}

// diagonal returns X_jj. It is positive for all j, or X is of no use.
func (w *whitener) diagonal() (x []scaled, positive bool) {
	x = make([]scaled, 0, w.form.Len())
	for _, s := range w.strips {
		for j := range s.Cols() {
			if s.Sign(j, j) <= 0 {
				return nil, false
			}
			top := s.Top(j, j)
			x = append(x, scaled{s.Float(j, j, -top), top + w.scales[s.first+j]})
		}
	}
	if w.factor.Rows > 0 {
		for j := range x {
			x[j] = scaled{x[j].mantissa * w.factor.At(j, j), x[j].exponent - w.shrink[j]}
		}
	}
	return x, true
}

// eachBlock calls use with blocks of rows of the strips times the vectors. No row
// errs by more than 2^−precision.
func (w *whitener) eachBlock(precision int, use func(lo, hi int, c dyadic.Matrix)) {
	b := w.leadingBits(precision + w.top + bits.Len(uint(w.form.Len())))
	for k, s := range w.strips {
		lo, hi := s.first, s.first+s.Cols()
		parts := make([]dyadic.Part, k+1)
		for i, left := range w.strips[:k+1] {
			parts[i] = dyadic.Part{Col: left.first, Matrix: left.RowRange(lo-left.first, hi-left.first)}
		}
		rows := parts[0].Matrix
		if k > 0 {
			rows = dyadic.Assemble(hi-lo, hi, parts...)
		}
		use(lo, hi, dyadic.MulOnce(w.team, rows, b.RowRange(0, hi), w.scales[:hi]))
	}
}

// leadingBits cuts the vectors short, which moves none of the normalized ones by more than
// 2^−precision.
func (w *whitener) leadingBits(precision int) dyadic.Matrix {
	return w.form.M.Truncate(dyadic.Exponents{Row: w.scales, All: cutFor(precision, w.form.M.Cols())})
}

// cutFor returns where to truncate a vector so that it moves by at most 2^−precision.
func cutFor(precision, entries int) int { return -precision - (bits.Len(uint(entries))+1)/2 }

// whitened sets c to X times the normalized vectors, once the factor is absorbed. It shrinks
// the rows of X so that those of c have lengths of at most 1. Each errs by at most 3·2^−53.
func (w *whitener) whitened(c fmat.Matrix) {
	w.eachBlock(56, func(lo, hi int, rows dyadic.Matrix) { rows.ToFloats(w.team, c.RowRange(lo, hi), dyadic.Exponents{}) })
	w.shrink = make([]int, c.Rows)
	for i := range c.Rows {
		row := c.Row(i)
		w.shrink[i] = max(0, (fmat.Exponent(fmat.Dot(row, row)*(1+0x1p-10))+2)>>1)
		fmat.Scale(row, row, fmat.Pow2(-w.shrink[i]))
	}
}

// refine adds factors until it expects the ρ of X to be about 2^−accuracy, and absorbs them. It
// reports false if that fails.
func (w *whitener) refine(accuracy int) bool {
	// A factor leaves a ρ of about 2^−53 times its size (qary-512), and only a singular
	// matrix needs more than mostFactors for a profile that falls by under 70 bits.
	const lostBits, mostFactors = 2, 3
	n, m := w.form.Len(), w.form.M.Cols()
	for added := 0; w.factor.Rows == 0 || math.Log2(w.factor.Bound())+lostBits > float64(53-accuracy); added++ {
		if added == mostFactors || !w.isUsable() {
			return false
		}
		var scratch fmat.Scratch
		w.absorb(roughBits + 8)
		work := scratch.Matrix(n, max(n, m))
		w.whitened(work.ColRange(0, m))
		whiten(w.team, w.newFactor(), work.ColRange(0, m), work)
		scratch.Release()
	}
	if !w.isUsable() {
		return false
	}
	w.absorb(accuracy + bits.Len(uint(n)))
	return true
}

// whiten sets x to a lower triangular matrix that makes the rows of a nearly
// orthonormal. The work matrix has room for a and for x, and may start with a.
func whiten(t *par.Team, x, a, work fmat.Matrix) {
	work.ColRange(a.Cols, work.Cols).Clear()
	fmat.Copy(t, work.ColRange(0, a.Cols), a)
	fmat.LQ(t, work, 0)
	fmat.InvertLower(t, x, work.ColRange(0, a.Rows))
}
