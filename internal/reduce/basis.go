package reduce

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/segment"
)

// basis is a lower triangular float64 basis whose rows may differ in length by
// any factor: the true row i is 2^scales[i] times row i of l.
//
// Where the lengths rise, rows are size-reduced only weakly: a long row gets a
// multiple of a short one to the few leading bits that its own length can feel.
// That is ordinary reduction after the short rows have been scaled up.
type basis struct {
	team      *par.Team
	l         fmat.Matrix
	scales    []int
	transform *chain
	limit     float64 // on the entries of a transform
	condition float64 // in bits, with the rows scaled to length 1; set by tidy
}

// reduce makes the rows meet Lovász's condition, if roughly then perhaps only nearly,
// unless it stops early for a fresh factor, and tidies them. It reports false if float64
// was too short for that; b is then useless.
func (b *basis) reduce(delta float64, roughly bool) (out segment.Outcome, ok bool) {
	const (
		maxPasses   = 64 // more would let the rounding errors pile up
		leastSpread = 8
	)
	n := b.l.Rows
	w := windowing{fails: make([]bool, n), spread: windowSpread(n)}
	for pass := range maxPasses {
		if w.profile = b.profile(); w.profile == nil {
			return out, false
		}
		for k := 1; k < n; k++ {
			w.fails[k] = b.fails(k, delta)
		}
		windows := w.choose()
		if len(windows) == 0 {
			return segment.Outcome{Changed: out.Changed, End: segment.Finished}, pass > 0 || b.tidy()
		}
		if pass > 0 && out.End == segment.Finished && n > highestRank {
			return segment.Outcome{Changed: true, End: segment.Paused}, true
		}
		last, ok := b.reduceWindows(windows, w.profile, delta, roughly)
		if ok && n > highRank && b.moveOutliers() {
			last = segment.Outcome{Changed: true, End: segment.Paused}
		}
		if !ok || !b.tidy() {
			return out, false
		}
		out = segment.Outcome{Changed: out.Changed || last.Changed, End: last.End}
		switch {
		case last.End == segment.Paused, last.End == segment.Nearly, last.End == segment.Finished && !last.Changed:
			return out, true
		case last.End == segment.Overflowed && w.spread > leastSpread:
			w.spread = w.spread * 2 / 3
		case !last.Changed:
			return out, false
		}
	}
	return segment.Outcome{Changed: true, End: segment.Paused}, true
}

// fails is [segment.Fails] at the true scales, a hair on the lenient side.
func (b *basis) fails(k int, delta float64) bool {
	unit := fmat.Pow2(b.scales[k]-b.scales[k-1]) / b.l.At(k-1, k-1)
	return segment.Fails(b.l.At(k, k-1)*unit, b.l.At(k, k)*unit, delta-0x1p-30)
}

// reduceWindows reduces each window at a scale of its own.
func (b *basis) reduceWindows(windows []segment.Segment, profile []int, delta float64, roughly bool) (out segment.Outcome, ok bool) {
	for _, w := range windows {
		b.rescale(w.Lo, w.Hi, slices.Max(profile[w.Lo:w.Hi]))
	}
	n, limit, windowLimit, whole := b.l.Rows, b.limit, b.limit, segment.ReduceWithin
	if segment.Joins(b.l) {
		limit, windowLimit = max(limit, joinedLimit), max(limit, joinedWindowLimit)
	}
	if roughly {
		whole = segment.Approach
	}
	inParts := windows[0].Hi-windows[0].Lo < n
	// At a high rank a second pass has no room for a transform of its own (qary-1024x16).
	if u := b.transform.open(); n > highestRank && u.Rows > 0 && !inParts && segment.Tidy(b.team, b.l, u) {
		return whole(b.team, b.l, u, delta, limit), true
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	u := scratch.Matrix(n, n)
	switch {
	case inParts:
		u.SetIdentity()
		if out = segment.Round(b.team, b.l, u, windows, delta, windowLimit); !out.Changed {
			return out, true
		}
	case !segment.Seysen(b.team, b.l, u):
		return out, false
	default:
		out = whole(b.team, b.l, u, delta, limit)
	}
	b.transform.push(u, nil)
	return out, true
}

// profile returns the binary exponents of the Gram–Schmidt lengths, or nil if
// rounding has destroyed one.
func (b *basis) profile() []int {
	profile := make([]int, b.l.Rows)
	for i := range profile {
		e := fmat.Exponent(b.l.At(i, i))
		if e < -400 || e > 400 {
			return nil
		}
		profile[i] = b.scales[i] + e
	}
	return profile
}

// potential returns the sum of the logarithms of the partial volumes, within a
// tenth of a bit each. Exchanges lower it, and so does a falling damping.
func (b *basis) potential() float64 {
	sum, mantissa, exponent := 0.0, 1.0, 0
	for i, scale := range b.scales {
		mantissa *= b.l.At(i, i)
		e := fmat.Exponent(mantissa)
		mantissa, exponent = mantissa*fmat.Pow2(-e), exponent+e+scale
		sum += float64(exponent) + mantissa - 1
	}
	return sum
}

// rescale gives the rows [lo, hi) the same scale.
func (b *basis) rescale(lo, hi, scale int) {
	for i := lo; i < hi; i++ {
		if b.scales[i] != scale {
			row := b.l.Row(i)[:i+1]
			fmat.Scale(row, row, fmat.Pow2(b.scales[i]-scale))
			b.scales[i] = scale
		}
	}
}

// levelSlack is how many bits a Gram–Schmidt length may rise above its level
// before it starts a new one.
const levelSlack = 6

// tidy Seysen-reduces weakly, and scales the rows to lengths near 1.
func (b *basis) tidy() bool {
	levels := b.profile()
	if levels == nil {
		return false
	}
	for i := range levels {
		if i > 0 && levels[i] <= levels[i-1]+levelSlack {
			levels[i] = levels[i-1]
		}
		b.rescale(i, i+1, levels[i])
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	n := b.l.Rows
	z := scratch.Matrix(n, n)
	if !segment.Seysen(b.team, b.l, z) {
		return false
	}
	if levels[0] == levels[n-1] {
		levels = nil
	}
	b.transform.push(z, levels)
	inverse, lengths, largest := z, scratch.Values(n), 1.0
	fmat.InvertLower(b.team, inverse, b.l)
	for i := range n {
		row := b.l.Row(i)[:i+1]
		lengths[i] = math.Sqrt(fmat.Dot(row, row))
		b.rescale(i, i+1, b.scales[i]+fmat.Exponent(lengths[i]))
		row = inverse.Row(i)[:i+1]
		fmat.Times(row, row, lengths)
		largest = max(largest, fmat.Dot(row, row))
	}
	b.condition = math.Log2(largest) / 2
	return b.condition < 1000
}

// distortion estimates by how many bits the transform so far has magnified
// errors, from relative ones in the rows at the old scales to the geometry of
// the reduced basis.
func (b *basis) distortion(oldScales []int) float64 {
	c := b.transform
	if c.earlier.Rows() > 0 {
		return math.Inf(1)
	}
	level := func(i int) int {
		if c.levels == nil {
			return 0
		}
		return c.levels[i]
	}
	from, to := math.MinInt, math.MinInt
	for i, scale := range oldScales {
		from = max(from, scale-level(i))
		to = max(to, fmat.Exponent(fmat.Bound(c.recent.Row(i)))+1+level(i)-b.scales[i])
	}
	return float64(from+to) + b.condition
}
