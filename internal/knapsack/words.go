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
	team     *par.Team
	items    int
	b        fmat.Matrix
	fresh    int // the first of the columns that are being fed
	shortest int // log₂ of the shortest Gram–Schmidt length, roughly
}

func newWords(t *par.Team, r int) *words {
	w := &words{team: t, items: r, b: fmat.New(r-1, r), shortest: fmat.Exponent(weight * float64(r))}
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

func (w *words) extend(k int) int {
	b := fmat.New(w.b.Rows+k, w.b.Cols+k)
	w.fresh = w.b.Cols
	b.View(k, b.Rows, 0, w.fresh).Set(w.b)
	b.View(0, k, w.fresh, b.Cols).SetIdentity()
	w.b = b
	return w.fresh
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

// slice returns the largest shift that grow and reduce can take, if the subset
// entries and those of the column have at most the given size.
//
// A digit is at most 2^shift in size, and a multiplier is below
// 2^(size+1)/(weight·r). So all partial sums are below 2^(size+shift+1), and exact.
func (w *words) slice(size int) int { return min(wordBits-1, w.shortest+sliceBits) - size }

func (w *words) grow(column, shift int, digits []*big.Int) {
	d := make([]float64, len(digits))
	for i, x := range digits {
		d[i] = float64(x.Int64())
	}
	for row := range w.b.Rows {
		x := w.b.Row(row)
		y := math.Ldexp(x[column], shift)
		for i, digit := range d {
			y += w.multiplier(x, i) * digit
		}
		x[column] = y
	}
}

func (w *words) size(lo, hi int) int {
	largest := 1.0
	for row := range w.b.Rows {
		largest = max(largest, fmat.Bound(w.b.Row(row)[lo:hi]))
	}
	return fmat.Exponent(largest) + 1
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
	dyadic.FromFloats(nil, w.b, dyadic.Exponents{}).ToInts(nil, b.At)
	return &wide{ctx: ctx, threads: w.team.Threads(), items: w.items, b: b, live: b.Rows(), fresh: w.fresh}
}

// load takes the rows of from, which must fit.
func (w *words) load(from *wide) {
	w.b, w.fresh = fmat.New(from.live, from.b.Cols()), from.fresh
	for i := range w.b.Rows {
		for j := range w.b.Cols {
			w.b.Row(i)[j] = float64(from.b.At(i, j).Int64())
		}
	}
}

// reduce reduces the rows and drops those that no vector of length at most
// 2^log2Bound needs. If float64 fails it reports false, with the lattice unchanged.
func (w *words) reduce(log2Bound float64) bool {
	const maxPasses, profileBits = 8, 6.0 // the latter by M12_6
	var scratch fmat.Scratch
	defer scratch.Release()
	n := w.b.Rows
	work, u := scratch.Matrix(n, w.b.Cols), scratch.Matrix(n, n)
	l := work.ColRange(0, n)
	// A small δ reduces sooner, but its steeper profile needs more bits fed
	// before the last row stands out.
	delta := min(0.99, max(0.75, segment.DeltaFor(profileBits/float64(n))))
	for pass, finished := 0, false; !finished; pass++ {
		// The rows err by 2^-53 of their length, and u multiplies that. Once it nears
		// the shortest Gram–Schmidt length, the work goes on from the exact rows.
		limit := math.Ldexp(1, max(4, 52+w.shortest-w.size(0, w.b.Cols)))
		work.Set(w.b)
		fmat.LQ(w.team, work, 0)
		u.SetIdentity()
		if pass == maxPasses || !segment.Tidy(w.team, l, u) {
			return false
		}
		finished = segment.ReduceWithin(w.team, l, u, delta, limit).End == segment.Finished
		finished = segment.Tidy(w.team, l, u) && finished && u.Bound() <= limit
		if !w.transform(u) {
			return false
		}
	}
	w.shortest = math.MaxInt
	for i := range n {
		w.shortest = min(w.shortest, fmat.Exponent(l.At(i, i)))
	}
	// The floats only say when a proof is worth trying.
	if math.Log2(l.At(n-1, n-1)) > log2Bound {
		w.drop(log2Bound)
	}
	return true
}

// transform multiplies the basis by the integer matrix u exactly, or reports that
// the result would not fit.
func (w *words) transform(u fmat.Matrix) bool {
	var scratch fmat.Scratch
	defer scratch.Release()
	b := w.b
	product := scratch.Matrix(b.Rows, b.Cols)
	if !segment.MulExact(w.team, product.ColRange(0, w.fresh), u, b.ColRange(0, w.fresh), fmat.Set) {
		return false
	}
	// The fresh columns are long and cancel a lot, so they are formed modulo 2^64.
	// A float product errs by less than n²·2^-52·max|u|·max|b|; while that and its
	// own size stay below 2^61, the true one is below 2^62 and equals the residue.
	fresh, rough := b.ColRange(w.fresh, b.Cols), product.ColRange(w.fresh, b.Cols)
	fmat.Mul(w.team, rough, u, fresh, fmat.Set)
	if size := u.Bound(); !(size < 0x1p62 && float64(b.Rows*b.Rows)*size*fresh.Bound() < 0x1p113 && rough.Bound() < 0x1p61) {
		return false
	}
	columns := make([]int64, fresh.Cols*b.Rows)
	for k := range b.Rows {
		for j, x := range fresh.Row(k) {
			columns[j*b.Rows+k] = int64(x)
		}
	}
	w.team.Ranges(b.Rows, 32, func(lo, hi int) {
		row := make([]int64, b.Rows)
		for i := lo; i < hi; i++ {
			for k, x := range u.Row(i) {
				row[k] = int64(x)
			}
			for j := range fresh.Cols {
				sum := int64(0)
				for k, y := range columns[j*len(row):][:len(row)] {
					sum += row[k] * y
				}
				rough.Row(i)[j] = float64(sum)
			}
		}
	})
	if !(product.Bound() < 1<<wordBits) {
		return false
	}
	b.Set(product)
	return true
}

// drop removes the last rows while their Gram–Schmidt lengths are proved to
// exceed the bound. A shorter vector has no part of them.
func (w *words) drop(log2Bound float64) {
	// The rows are independent, so there is a profile.
	profile, _ := certify.ProfileOf(w.team, gso.Form{M: dyadic.FromFloats(nil, w.b, dyadic.Exponents{})}, 0.1, certify.Unlimited)
	n := w.b.Rows
	for n > 0 && profile.Log2Norms[n-1]-profile.Error > log2Bound {
		n--
	}
	w.b = w.b.RowRange(0, n)
}
