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
		return 0.9
	case w.m < dotLimit:
		return 1.6
	}
	return 2.6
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

// sumShort returns sum + Σ a[i]·b[len(b)−1−i] for slices of equal length.
func sumShort(sum uint64, a, b []uint64) uint64 {
	for i, x := range a {
		sum += x * b[len(b)-1-i]
	}
	return sum
}

// sumLong is sumShort for a sum of three limbs.
func sumLong(s0, s1, s2 uint64, a, b []uint64) (_, _, _ uint64) {
	for i, x := range a {
		hi, lo := bits.Mul64(x, b[len(b)-1-i])
		s0, lo = bits.Add64(s0, lo, 0)
		s1, lo = bits.Add64(s1, hi, lo)
		s2, _ = bits.Add64(s2, 0, lo)
	}
	return s0, s1, s2
}

// dotReversed returns sum + Σ a[i]·b[len(a)−1−i].
func (w *Word) dotReversed(sum uint64, a, b []uint64) uint64 {
	b = b[:len(a)]
	if w.m < dotLimit && len(a) <= 1<<15 {
		return w.Short(sumShort(sum, a, b))
	}
	s0, s1, s2 := sumLong(sum, 0, 0, a, b)
	if s2 != 0 || s1 >= w.m {
		s1 = w.Reduce(s2, s1) // s2 < m, since the sum is below len(a)·m²
	}
	return w.Reduce(s1, s0)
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

// mulMod sets z to a·b·x^shift, and reduces it to its first len(tail)
// coefficients by the rule x^len(tail) = tail. From the top down, each higher
// coefficient becomes one of the quotient, so each is reduced modulo m once.
func (w *Word) mulMod(z, a, b []uint64, shift int, tail []uint64) {
	n := len(tail)
	square := len(a) == len(b) && &a[0] == &b[0]
	short := w.m < dotLimit && n <= 1<<14
	for k := len(z) - 1; k >= 0; k-- {
		// The terms are a[i]·b[d−i], and z[j]·tail[k−j+n] for the higher j.
		d := k - shift
		lo, hi := max(0, d-len(b)+1), min(d+1, len(a))
		if square {
			hi = (d + 1) / 2
		}
		x, y := a[lo:hi], b[d+1-hi:d+1-lo]
		from := min(max(n, k+1), len(z))
		to := min(len(z), k+n+1)
		u, v := z[from:to], tail[min(n, k+1)-(to-from):min(n, k+1)]
		if short {
			sum := sumShort(0, x, y)
			if square {
				if sum *= 2; d&1 == 0 {
					sum += a[hi] * a[hi]
				}
			}
			z[k] = w.Short(sumShort(sum, u, v))
			continue
		}
		s0, s1, s2 := sumLong(0, 0, 0, x, y)
		if square {
			if s0, s1, s2 = s0<<1, s1<<1|s0>>63, s2<<1|s1>>63; d&1 == 0 {
				s0, s1, s2 = sumLong(s0, s1, s2, a[hi:hi+1], a[hi:hi+1])
			}
		}
		if s0, s1, s2 = sumLong(s0, s1, s2, u, v); s2 != 0 || s1 >= w.m {
			s1 = w.Reduce(s2, s1)
		}
		z[k] = w.Reduce(s1, s0)
	}
}

// shortGCD is the greatest length for [Word.gcd], which beats dividing with
// inverses up to there (BenchmarkGCD).
const shortGCD = 24

// gcd returns a multiple of the greatest common divisor of a and b, which it
// overwrites. Each step cross-multiplies by leading coefficients.
func (w *Word) gcd(a, b []uint64) []uint64 {
	for {
		if len(a) < len(b) {
			a, b = b, a
		}
		switch len(b) {
		case 0:
			return a
		case 1:
			return b
		}
		n, gap := len(a)-1, len(a)-len(b)
		u, v := b[len(b)-1], w.m-a[n]
		for i := range gap {
			a[i] = w.Mul(a[i], u)
		}
		z := a[gap:n]
		if w.m < 1<<31 {
			for i, x := range b[:len(z)] {
				z[i] = w.Short(z[i]*u + x*v)
			}
		} else {
			for i, x := range b[:len(z)] {
				z[i] = w.Add(w.Mul(z[i], u), w.Mul(x, v))
			}
		}
		for n > 0 && a[n-1] == 0 {
			n--
		}
		a = a[:n]
	}
}
