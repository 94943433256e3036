package reduce

import (
	"slices"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
)

// flatSpread is the range of lengths, in bits, that a factor's spare precision covers.
const flatSpread = 32

// sizeReduce completes the size reduction of a weakly reduced basis, given its
// factor at that depth. It reports false if a finer factor could not be found.
func (r *reducer) sizeReduce(factor gso.Factor, scales []int, depth int) bool {
	l := factor.L.Scale(dyadic.Exponents{Row: scales})
	if spread(scales) > flatSpread {
		// A short gap does not repay this, where the whole is factored anyway.
		const shortGap = 400
		if k := firstGap(scales, max(shortGap, spread(scales)/2)); k > 0 && !r.reduceAcross(k, scales, depth) {
			return false
		}
		scales = r.form.Scales()
		g := r.form.Normalized(r.team, scales, len(scales), depth+spread(scales)+16)
		a := gso.Quotients(g, scales, 0)
		// Column j needs as many bits as the transform has. Quotients compound from
		// level to level, but never beyond the ratio of the longest vector to this one.
		needed := max(a.MaxTop(), 0) * levels(scales)
		ridges, shortest, longest := make([]int, len(scales)), slices.Max(scales), slices.Max(scales)
		for j, scale := range slices.Backward(scales) {
			shortest = min(shortest, scale)
			ridges[j] = depth + min(needed, longest-shortest)
		}
		var ok bool
		if factor, ok = r.cholesky(g, ridges); !ok {
			return false
		}
		if l = factor.L.Scale(dyadic.Exponents{Row: scales}); needed < longest-shortest {
			l = gso.Coordinates(r.team, a, gso.Weights(factor.X, scales, 0), ridges[0]).Scale(dyadic.Exponents{Col: scales})
		}
	}
	r.apply(gso.SizeReduction(r.team, l, factor.X, scales), scales)
	return true
}

func spread(scales []int) int { return slices.Max(scales) - slices.Min(scales) }

// levels returns how many clearly different lengths there are.
func levels(scales []int) int {
	alike := func(x, y int) bool { return x/levelSlack == y/levelSlack }
	return len(slices.CompactFunc(slices.Sorted(slices.Values(scales)), alike))
}

// firstGap returns the least k such that the vectors from k on are longer than those
// before by more than that many bits, or 0.
func firstGap(scales []int, bits int) int {
	laterMin := laterMinima(scales)
	for k, top := 1, scales[0]; k < len(scales); k, top = k+1, max(top, scales[k]) {
		if laterMin[k] > top+bits {
			return k
		}
	}
	return 0
}

// laterMinima returns, for each place, the least of the values from there on.
func laterMinima(values []int) []int {
	minima := slices.Clone(values)
	for i := len(minima) - 2; i >= 0; i-- {
		minima[i] = min(minima[i], minima[i+1])
	}
	return minima
}
