package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/segment"
)

// cleanGap is the rise, in bits, at which a cut repays its cost. No exchange
// crosses a place where every later length exceeds every earlier one.
const cleanGap = 4

// maxRise is the rise over all earlier lengths that a window of high rank may hold. After a
// planted vector there is more, and reducing against that overflows (ntru-512x60).
const maxRise = 24

// floatSpread is the range of lengths, in bits, over which a window's transform can be
// expected to fit float64. A window may rise by no more, however gently.
const floatSpread = 46

// windowSpread adds to floatSpread a gentle fall over many rows, which a reduced basis has too.
func windowSpread(rank int) int { return floatSpread + rank/12 }

// windowing cuts a profile into runs of rows that float64 can reduce.
type windowing struct {
	profile []int  // the exponents of the Gram–Schmidt lengths
	fails   []bool // whether rows k−1 and k fail Lovász's condition
	spread  int    // the most that a window may have, unless it is one pair
	windows []segment.Segment
}

// choose returns disjoint windows around failing pairs, the steepest first served.
func (w windowing) choose() []segment.Segment {
	n := len(w.profile)
	// A window is copied, and its transform must stay short. At a high rank that costs more
	// than a cut saves (qary-1024), unless the first vector is far shorter than others.
	if n > highRank && slices.Max(w.profile)-w.profile[0] <= maxRise && w.spread == windowSpread(n) {
		w.cover(0, n)
		return w.windows
	}
	laterMin := laterMinima(w.profile)
	lo, top := 0, w.profile[0]
	for hi := 1; hi <= n; hi++ {
		if top = max(top, w.profile[hi-1]); hi == n || laterMin[hi] >= top+cleanGap || n > highRank && w.profile[hi] > top+maxRise {
			w.cover(lo, hi)
			lo = hi
		}
	}
	return w.windows
}

// cover appends the windows within the rows [lo, hi).
func (w *windowing) cover(lo, hi int) {
	fall := func(k int) int { return w.profile[k-1] - w.profile[k] }
	steepest := 0
	for k := lo + 1; k < hi; k++ {
		if w.fails[k] && (steepest == 0 || fall(k) > fall(steepest)) {
			steepest = k
		}
	}
	if steepest == 0 {
		return
	}
	s := segment.Segment{Lo: steepest - 1, Hi: steepest + 1}
	low, high := w.profile[steepest], w.profile[steepest-1]
	admit := func(i int) bool {
		if i < lo || i >= hi || max(high, w.profile[i])-min(low, w.profile[i]) > w.spread {
			return false
		}
		if i < s.Lo && high-w.profile[i] > floatSpread || i >= s.Hi && w.profile[i]-low > floatSpread {
			return false
		}
		low, high = min(low, w.profile[i]), max(high, w.profile[i])
		return true
	}
	for grown := true; grown; {
		if grown = admit(s.Lo - 1); grown {
			s.Lo--
		}
		if admit(s.Hi) {
			s.Hi, grown = s.Hi+1, true
		}
	}
	w.cover(lo, s.Lo)
	w.windows = append(w.windows, s)
	w.cover(s.Hi, hi)
}
