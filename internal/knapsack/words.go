package knapsack

import (
	"context"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/segment"
	"github.com/rooster-math/rooster/intmat"
)

// wordBits bounds the bit length of the entries of a [words] basis.
const wordBits = 51

// words is a basis whose entries are integers held exactly in float64.
type words struct {
	team  *par.Team
	items int
	b     fmat.Matrix
}

func newWords(t *par.Team, r int) *words {
	w := &words{team: t, items: r, b: fmat.New(r-1, r)}
	for i := range r - 1 {
		row := w.b.Row(i)
		for j := range row {
			row[j] = -weight
		}
		row[i] += weight * float64(r)
	}
	return w
}

func (w *words) rows() int { return w.b.Rows }

func (w *words) extend() {
	b := fmat.New(w.b.Rows+1, w.b.Cols+1)
	b.View(1, b.Rows, 0, w.b.Cols).Set(w.b)
	b.Row(0)[b.Cols-1] = 1
	w.b = b
}

// multiplier returns how often item i occurs in the row x. The quotient is an
// integer, so the division is exact.
func (w *words) multiplier(x []float64, i int) float64 {
	return (x[i] - x[w.items-1]) / float64(weight*w.items)
}

func (w *words) subset(row int, v []big.Int) {
	x := w.b.Row(row)
	for i := range v {
		v[i].SetInt64(int64(w.multiplier(x, i)))
	}
}

// room returns the largest shift that grow can take.
//
// A digit is at most 2^shift in size. With subset entries below 2^s, each
// multiplier is below 2^(s+1)/(weight·r), so all partial sums of their products
// are below 2^(s+shift), and exact.
func (w *words) room() int {
	subset, last := w.sizes()
	return wordBits - 1 - max(subset, last)
}

func (w *words) grow(shift int, digits []*big.Int) {
	d := make([]float64, len(digits))
	for i, x := range digits {
		d[i] = float64(x.Int64())
	}
	for row := range w.b.Rows {
		x := w.b.Row(row)
		y := math.Ldexp(x[len(x)-1], shift)
		for i, digit := range d {
			y += w.multiplier(x, i) * digit
		}
		x[len(x)-1] = y
	}
}

func (w *words) sizes() (subset, last int) {
	s, l := 1.0, 1.0
	for row := range w.b.Rows {
		x := w.b.Row(row)
		s, l = max(s, fmat.Bound(x[:w.items])), max(l, math.Abs(x[len(x)-1]))
	}
	return fmat.Exponent(s) + 1, fmat.Exponent(l) + 1
}

func (w *words) same(i, j int) bool {
	for row := range w.b.Rows {
		if w.b.At(row, i) != w.b.At(row, j) {
			return false
		}
	}
	return true
}

func (w *words) widen(ctx context.Context) *wide {
	b := intmat.New(w.b.Rows, w.b.Cols)
	dyadic.FromFloats(w.b, dyadic.Exponents{}).ToInts(b.At)
	return &wide{ctx: ctx, threads: w.team.Threads(), items: w.items, b: b, live: b.Rows()}
}

var Drop, MinDelta = 6.0, 0.75

func (w *words) reduce(log2Bound float64) (bool, error) {
	const maxPasses = 8
	var scratch fmat.Scratch
	defer scratch.Release()
	n := w.b.Rows
	work, u := scratch.Matrix(n, w.b.Cols), scratch.Matrix(n, n)
	l := work.ColRange(0, n)
	// A small δ reduces sooner, but its steeper profile needs more bits fed
	// before the last row stands out.
	delta := min(0.99, max(MinDelta, segment.DeltaFor(Drop/float64(n))))
	for pass, finished := 0, false; !finished; pass++ {
		work.Set(w.b)
		fmat.LQ(w.team, work, n, 0)
		u.SetIdentity()
		if pass == maxPasses || !segment.Tidy(w.team, l, u, fmat.Matrix{}) {
			return false, nil
		}
		finished = segment.Reduce(w.team, l, u, delta).Finished
		finished = segment.Tidy(w.team, l, u, fmat.Matrix{}) && finished
		if !w.transform(u) {
			return false, nil
		}
	}
	// The floats only say when a proof is worth trying.
	if math.Log2(l.At(n-1, n-1)) > log2Bound {
		w.drop(log2Bound)
	}
	return true, nil
}

// transform multiplies the basis by the integer matrix u exactly, or reports that
// the result would not fit.
func (w *words) transform(u fmat.Matrix) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	b, last := w.b, w.b.Cols-1
	product := scratch.Matrix(b.Rows, b.Cols)
	fmat.Mul(w.team, product, u, b, fmat.Set)
	from := last
	if !segment.ProductIsExact(u, b.ColRange(0, last)) {
		from = 0
	}
	// The other columns are formed again modulo 2^64. A float product errs by
	// less than n²·2^-52·max|u|·max|b|; while that and its own size stay below
	// 2^61, the true one is below 2^62, and the residue tells it.
	n, limit := float64(b.Rows), math.Ldexp(1, wordBits)
	column := make([]int64, b.Rows)
	for j := from; j < b.Cols; j++ {
		largest := 0.0
		for k := range column {
			column[k], largest = int64(b.At(k, j)), max(largest, math.Abs(b.At(k, j)))
		}
		for i := range b.Rows {
			size := fmat.Bound(u.Row(i))
			if !(size < 0x1p62 && n*n*size*largest < 0x1p113 && math.Abs(product.At(i, j)) < 0x1p61) {
				return false
			}
			sum := int64(0)
			for k, x := range u.Row(i) {
				sum += int64(x) * column[k]
			}
			product.Row(i)[j] = float64(sum)
		}
	}
	for i := range b.Rows {
		if !(fmat.Bound(product.Row(i)) < limit) {
			return false
		}
	}
	b.Set(product)
	return true
}

// drop removes the last rows while their Gram–Schmidt lengths are proved to
// exceed the bound. A shorter vector has no part of them.
func (w *words) drop(log2Bound float64) {
	// The rows are independent, so there is a profile.
	profile, _ := certify.ProfileOf(w.team, gso.Form{M: dyadic.FromFloats(w.b, dyadic.Exponents{})}, 0.1, certify.Unlimited)
	n := w.b.Rows
	for n > 0 && profile.Log2Norms[n-1]-profile.Error > log2Bound {
		n--
	}
	w.b = w.b.RowRange(0, n)
}
