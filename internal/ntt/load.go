package ntt

import (
	"math"

	"github.com/rooster-math/rooster/internal/par"
)

// slots returns the number of slots that a fills, in whole planes.
func (l Layout) slots(a Vector) int {
	n := (a.Len()-1)*l.stride + ceilDiv(a.Width, l.chunk)
	return max(1, ceilDiv(n, minPoints)) * minPoints
}

// direct reports whether the limbs of a are its slots.
func (l Layout) direct(a Vector) bool {
	return a.Negative == nil && (a.Width == 1 && l.stride == 1 || l.chunk == 1 && a.Len() == 1)
}

// loadRow fills z with the residues of x and then zeros.
func loadRow(z []float64, x []uint64, m *modulus) {
	n := len(x) &^ (best.lanes - 1)
	best.loadWords(z[:n], x, m)
	loadWords(z[n:len(x)], x[n:], m)
	clear(z[len(x):])
}

// loadChunks fills the first slots of g with the tight residues of a.
func (l Layout) loadChunks(t *par.Team, g grid, a Vector, slots int) {
	if !forks(t, slots*len(g.primes)*(min(l.chunk, a.Width)+2)/8) {
		l.loadRange(g, a, 0, slots)
		return
	}
	t.Ranges(slots, maxWidth, func(lo, hi int) { l.loadRange(g, a, lo, hi) })
}

func (l Layout) loadRange(g grid, a Vector, lo, hi int) {
	width, digits := best.width, 2*min(l.chunk, a.Width)
	b := newBuffer(digits * width)
	planes := b.data[:digits*width]
	for at := lo; at < hi; at += width {
		empty := l.spread(planes, a, at)
		for i, p := range g.primes {
			if z := g.row(i, at+width)[at:]; empty {
				clear(z)
			} else {
				best.dot(z, planes, p.digits[:digits], &p.modulus)
			}
		}
	}
	b.free()
}

// spread writes the 32-bit digits of a plane of slots, from first on, and
// reports whether all those slots lie between or beyond the coefficients.
func (l Layout) spread(planes []float64, a Vector, first int) (empty bool) {
	clear(planes)
	width := best.width
	empty = true
	i, from := first/l.stride, first%l.stride*l.chunk
	for slot := 0; slot < width && i*a.Width < len(a.Limbs); slot++ {
		if from < a.Width {
			empty = false
			sign := int64(1)
			if a.Negative != nil && a.Negative[i] {
				sign = -1
			}
			at := slot
			for _, limb := range a.Limbs[i*a.Width:][from:min(a.Width, from+l.chunk)] {
				planes[at] = float64(sign * int64(limb&math.MaxUint32))
				planes[at+width] = float64(sign * int64(limb>>32))
				at += 2 * width
			}
		}
		if from += l.chunk; from == l.stride*l.chunk {
			i, from = i+1, 0
		}
	}
	return empty
}
