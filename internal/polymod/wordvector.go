package polymod

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/isa"
)

// The moduli below which each vector kernel works.
const (
	tinyLimit   = 1 << 15
	mediumLimit = 1 << 48
)

// addMul adds a·x[i] + b·y[i] to each z[i]. Neither x nor y overlaps z.
func (w *Word) addMul(z, x, y []uint64, a, b uint64) {
	n := w.addMulVectors(isa.Best(), z, x, y, a, b)
	w.addMulPortable(z[n:], x[n:], y[n:], a, b)
}

func (w *Word) addMulPortable(z, x, y []uint64, a, b uint64) {
	x, y = x[:len(z)], y[:len(z)]
	switch m := w.m; {
	case m < 1<<31:
		for i := range z {
			z[i] = w.Short(z[i] + a*x[i] + b*y[i])
		}
	case m < 1<<62 && len(z) >= 8:
		// Shoup's method. The two quotients are each at most m/2^64 + 1 too small.
		qa, _ := bits.Div64(a, 0, m)
		qb, _ := bits.Div64(b, 0, m)
		for i := range z {
			s, _ := bits.Mul64(x[i], qa)
			t, _ := bits.Mul64(y[i], qb)
			v := z[i] + a*x[i] + b*y[i] - (s+t)*m
			v = min(v, v-2*m)
			z[i] = min(v, v-m)
		}
	default:
		for i := range z {
			z[i] = w.Add(z[i], w.Add(w.Mul(x[i], a), w.Mul(y[i], b)))
		}
	}
}

// termCost estimates the processor cycles for each term of a schoolbook product
// (BenchmarkMul).
func (w *Word) termCost() float64 {
	switch {
	case w.m < tinyLimit && isa.Best() != isa.Portable:
		return 0.5
	case w.m < dotLimit:
		return 1.2
	}
	return 2.2
}

// addProduct is [Ring.addProduct].
func (w *Word) addProduct(z, a, b []uint64, lo int) {
	if len(a) > len(b) {
		a, b = b, a
	}
	if n := min(len(z), len(b)); n >= 12 && (len(a) <= 4 || w.termCost() < 1) {
		w.addRows(z, a, b, lo)
		return
	}
	for j := range z {
		k := lo + j
		if i, end := max(0, k-len(b)+1), min(k+1, len(a)); i < end {
			z[j] = w.dotReversed(z[j], a[i:end], b[k+1-end:])
		}
	}
}

// addRows is addProduct by two coefficients of a at a time.
func (w *Word) addRows(z, a, b []uint64, lo int) {
	for i := 0; i < len(a); i += 2 {
		c0, c1 := a[i], uint64(0)
		if i+1 < len(a) {
			c1 = a[i+1]
		}
		// z[at+j] gains c0·b[j] + c1·b[j−1].
		at := i - lo
		if 0 <= at && at < len(z) {
			z[at] = w.Add(z[at], w.Mul(c0, b[0]))
		}
		if from, to := max(1, -at), min(len(b), len(z)-at); from < to && c0|c1 != 0 {
			w.addMul(z[at+from:at+to], b[from:], b[from-1:], c0, c1)
		}
		if end := at + len(b); 0 <= end && end < len(z) {
			z[end] = w.Add(z[end], w.Mul(c1, b[len(b)-1]))
		}
	}
}

// dotLimit is the modulus below which 2^15 products sum to less than 2^63.
const dotLimit = 1 << 24

// dotReversed returns sum + Σ a[i]·b[len(a)−1−i].
func (w *Word) dotReversed(sum uint64, a, b []uint64) uint64 {
	b = b[:len(a)]
	if w.m < dotLimit && len(a) <= 1<<15 {
		for i, x := range a {
			sum += x * b[len(b)-1-i]
		}
		return w.Short(sum)
	}
	var mid, top, c uint64
	for i, x := range a {
		hi, lo := bits.Mul64(x, b[len(b)-1-i])
		sum, c = bits.Add64(sum, lo, 0)
		mid, c = bits.Add64(mid, hi, c)
		top, _ = bits.Add64(top, 0, c)
	}
	if top != 0 || mid >= w.m {
		mid = w.Reduce(top, mid) // top < m, since the sum is below len(a)·m²
	}
	return w.Reduce(mid, sum)
}

// negatedQuotient is [Ring.negatedQuotient], where c is −1 over the lead of b.
func (w *Word) negatedQuotient(q, a, b []uint64, c uint64) {
	n := len(b) - 1
	for i := len(q) - 1; i >= 0; i-- {
		k := min(n, len(q)-1-i)
		x := w.dotReversed(a[n+i], q[i+1:i+1+k], b[n-k:])
		if c == w.m-1 {
			q[i] = w.Sub(0, x)
		} else {
			q[i] = w.Mul(x, c)
		}
	}
}
