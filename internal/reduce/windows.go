package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/segment"
)

// cleanGap is the rise, in bits, at which a cut repays its cost. No exchange
// crosses a place where every later length exceeds every earlier one.
const cleanGap = 4

// windowSpread returns the range of lengths, in bits, over which a window's
// transform can be expected to fit float64. A gentle fall over many rows does
// not count, since a reduced basis has it too.
func windowSpread(rank int) int { return 48 + rank/12 }

// chooseWindows returns disjoint runs of rows, each of a spread that float64 can
// reduce, given the exponents of the Gram–Schmidt lengths. If complete, reducing
// each of them reduces the whole; otherwise they surround the steepest falls.
func chooseWindows(profile []int) (windows []segment.Segment, complete bool) {
	n := len(profile)
	laterMin := slices.Clone(profile)
	for i := n - 2; i >= 0; i-- {
		laterMin[i] = min(laterMin[i], laterMin[i+1])
	}
	complete = true
	lo, top := 0, profile[0]
	for hi := 1; hi <= n; hi++ {
		top = max(top, profile[hi-1])
		if hi == n || laterMin[hi] >= top+cleanGap {
			complete = complete && top-laterMin[lo] <= windowSpread(n)
			windows, lo = cover(windows, profile, lo, hi), hi
		}
	}
	return windows, complete
}

// cover appends windows for the rows [lo, hi), growing the first around the
// steepest fall.
func cover(windows []segment.Segment, profile []int, lo, hi int) []segment.Segment {
	if hi-lo < 2 {
		return windows
	}
	k := lo + 1
	for i := k; i < hi; i++ {
		if profile[i-1]-profile[i] > profile[k-1]-profile[k] {
			k = i
		}
	}
	w := segment.Segment{Lo: k - 1, Hi: k + 1}
	low, high := min(profile[k-1], profile[k]), max(profile[k-1], profile[k])
	if high-low > windowSpread(len(profile)) && profile[k] == high {
		return windows
	}
	fits := func(i int) bool {
		if i < lo || i >= hi || max(high, profile[i])-min(low, profile[i]) > windowSpread(len(profile)) {
			return false
		}
		low, high = min(low, profile[i]), max(high, profile[i])
		return true
	}
	for grown := true; grown; {
		if grown = fits(w.Lo - 1); grown {
			w.Lo--
		}
		if fits(w.Hi) {
			w.Hi, grown = w.Hi+1, true
		}
	}
	return cover(append(cover(windows, profile, lo, w.Lo), w), profile, w.Hi, hi)
}
