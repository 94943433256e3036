package polymod

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// shortLimbs is the greatest width at which schoolbook products of limbs beat
// math/big (BenchmarkMul).
var shortLimbs = map[bool]int{false: 6, true: 80}[hasLimbKernels(isa.Best())]

// maxRows is the most limbs of x in a call of addMulLimbs.
const maxRows = 4

// addMulLimbsPortable adds products to z, which is longer than rows+n and has
// room for the sum. Term t is rows limbs of x from t·stride on, times n limbs of
// y from (terms−1−t)·stride on. None of the counts is zero.
func addMulLimbsPortable(z, x, y []uint64, rows, n, terms, stride int) {
	for t := range terms {
		b := y[(terms-1-t)*stride:][:n]
		for i, a := range x[t*stride:][:rows] {
			var carry uint64
			row := z[i:][:len(b)]
			for j, limb := range b {
				hi, lo := bits.Mul64(a, limb)
				lo, c := bits.Add64(lo, row[j], 0)
				hi, _ = bits.Add64(hi, 0, c)
				row[j], c = bits.Add64(lo, carry, 0)
				carry, _ = bits.Add64(hi, 0, c)
			}
			for j := i + n; carry != 0; j++ {
				z[j], carry = bits.Add64(z[j], carry, 0)
			}
		}
	}
}

// wideSum is a sum of products of coefficients, which is reduced only once.
type wideSum struct {
	*wideMod
	team  *par.Team
	s     *scratch // holds the sum in x, unless the modulus is short
	short []uint64 // the sum in 2w+1 limbs, and then room for barrett
}

func (w *wideMod) newSum(t *par.Team) wideSum {
	sum := wideSum{wideMod: w, team: t, s: newScratch()}
	if w.recip != nil {
		sum.short = w.room(sum.s)
	}
	return sum
}

func (sum *wideSum) free() { sum.s.free() }

// start sets the sum to the coefficient c, or to zero if c is empty.
func (sum *wideSum) start(c []uint64) {
	sum.team.Check()
	if s := sum.s; sum.short == nil {
		s.x.Set(bigint.View(&s.a, c))
		return
	}
	clear(sum.short[:2*len(sum.limbs)+1])
	copy(sum.short, c)
}

// add adds the products of the coefficients of a with those of b, which is as
// long, in reverse order.
func (sum *wideSum) add(a, b []uint64) {
	w := len(sum.limbs)
	if s := sum.s; sum.short == nil {
		for ; len(a) > 0; a, b = a[w:], b[:len(b)-w] {
			s.x.Add(&s.x, bigint.Mul(sum.team, &s.y, bigint.View(&s.a, a[:w]), bigint.View(&s.b, b[len(b)-w:])))
		}
		return
	}
	for i, terms := 0, int(uint32(len(a))/uint32(w)); i < w && terms > 0; i += maxRows {
		addMulLimbs(isa.Best(), sum.short[i:], a[i:], b, min(maxRows, w-i), w, terms, w)
	}
}

// double doubles the sum.
func (sum *wideSum) double() {
	if s := sum.s; sum.short == nil {
		s.x.Lsh(&s.x, 1)
		return
	}
	z := sum.short[:2*len(sum.limbs)+1]
	addLimbs(z, z)
}

// store reduces the sum into the coefficient z.
func (sum *wideSum) store(z []uint64) {
	if s := sum.s; sum.short == nil {
		sum.reduce(sum.team, s, z, &s.x)
		return
	}
	sum.barrett(sum.short)
	copy(z, sum.short)
}

// room returns the space for barrett.
func (w *wideMod) room(s *scratch) []uint64 { return s.room(6*len(w.limbs) + 16) }

// barrett divides the first 2w+1 limbs of room by m, which has w. It leaves the
// remainder in the first w, and returns the quotient.
//
// Both products skip the half that hardly matters, so that the quotient is at
// first up to 3 too small.
func (w *wideMod) barrett(room []uint64) []uint64 {
	n := len(w.limbs)
	x, estimate := room[:2*n+1], room[2*n+1:][:2*n+6]
	top := x[n-1:]
	for len(top) > 0 && top[len(top)-1] == 0 {
		top = top[:len(top)-1]
	}
	clear(estimate)
	for i := 0; i < len(top); i += maxRows {
		rows := min(maxRows, len(top)-i)
		j := max(0, n-i-rows+1)
		addMulLimbs(isa.Best(), estimate[i+j:], top[i:], w.recip[j:], rows, len(w.recip)-j, 1, 0)
	}
	q := estimate[n+2:][:n+2]

	// Adding q·(2^(64(n+1)) − m) gives the remainder in the first n+1 limbs.
	// Those above take the carries, and are cleared so that these end there.
	rest := room[4*n+7:]
	clear(rest[copy(rest, x[:n+1]):][:maxRows+1])
	for i := 0; i < min(len(top), n+1); i += maxRows {
		addMulLimbs(isa.Best(), rest[i:], q[i:], w.negated, min(maxRows, n+1-i), n+1-i, 1, 0)
	}
	for rest[n] != 0 || compareLimbs(rest[:n], w.limbs) >= 0 {
		rest[n] -= subLimbs(rest[:n], w.limbs)
		for i, carry := 0, uint64(1); carry != 0; i++ {
			q[i], carry = bits.Add64(q[i], 0, carry)
		}
	}
	copy(x, rest[:n])
	return q
}

// mulMod is [Word.mulMod] for a wide modulus.
func (w *wideMod) mulMod(t *par.Team, z, a, b []uint64, shift int, tail []uint64) {
	sum := w.newSum(t)
	defer sum.free()
	width := len(w.limbs)
	nz, na, nb, n := len(z)/width, len(a)/width, len(b)/width, len(tail)/width
	square := na == nb && &a[0] == &b[0]
	for k := nz - 1; k >= 0; k-- {
		d := k - shift
		lo, hi := max(0, d-nb+1), min(d+1, na)
		if square {
			hi = (d + 1) / 2
		}
		sum.start(nil)
		if sum.add(a[lo*width:hi*width], b[(d+1-hi)*width:(d+1-lo)*width]); square {
			if sum.double(); d&1 == 0 {
				sum.add(a[hi*width:][:width], a[hi*width:][:width])
			}
		}
		from, to, end := min(max(n, k+1), nz), min(nz, k+n+1), min(n, k+1)
		sum.add(z[from*width:to*width], tail[(end-(to-from))*width:end*width])
		sum.store(z[k*width:][:width])
	}
}
