package bigint

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/par"
)

const (
	// lehmerBits is the most progress made a word at a time (BenchmarkEuclid).
	lehmerBits = 2000

	// wordGain is the progress that one leading word determines.
	wordGain = 31
)

// halver takes Euclid's steps in quasi-linear time.
//
// The margin of a pair a ≥ b is min(b, a−b), and no step raises it. Cut the low
// c bits off a pair, so that 2g+1 remain, and take steps that leave those a
// margin of 2^(g+1). Their matrix has entries below 2^(g−1), of opposite signs
// in each row, so the low bits change the margin by less than 2^(c+g). The
// whole pair then keeps a margin of 2^(c+g). That is positive, which makes the
// steps Euclid's own for the whole pair: none is ever taken back.
type halver struct {
	team *par.Team
	// yield, unless nil, gets each quotient and must not keep or change it.
	yield func(*big.Int) bool
	// stopped is set once yield returns false. The pair is then meaningless.
	stopped  bool
	steps    int
	quotient big.Int
	scratch  [4]big.Int
}

func (h *halver) emit(q *big.Int) {
	h.steps++
	if h.yield != nil && !h.stopped {
		h.stopped = !h.yield(q)
	}
}

// advance takes steps that leave p a margin of at least 2^s. It ends when the
// next would not, or when the larger number is within a word of that margin.
func (h *halver) advance(p *pair, s int) {
	most := (p[0][0].BitLen()-s)/2 + wordGain
	for !h.stopped && p[1][0].BitLen() > s {
		h.team.Check()
		n, before := p[0][0].BitLen(), h.steps
		gain := min(most, n-s-1, n/3)
		switch gap := n - p[1][0].BitLen(); {
		case gain < wordGain:
			return
		case 2*most > lehmerBits && gain > 4*wordGain+gap:
			h.recurse(p, gain)
		case gap < wordGain:
			h.byWords(p, gain)
		}
		if h.steps == before && !h.divide(p, s) {
			return
		}
	}
}

// recurse takes the steps that the leading 2·gain+1 bits determine.
func (h *halver) recurse(p *pair, gain int) {
	cut := uint(p[0][0].BitLen() - 2*gain - 1)
	top := pair{
		{new(big.Int).Rsh(p[0][0], cut), big.NewInt(1), new(big.Int)},
		{new(big.Int).Rsh(p[1][0], cut), new(big.Int), big.NewInt(1)},
	}
	before := h.steps
	if h.advance(&top, gain+1); h.stopped || h.steps == before {
		return
	}
	for _, row := range p {
		keepLow(row[0], cut)
	}
	p.transform(h.team, &h.scratch, [4]*big.Int{top[0][1], top[0][2], top[1][1], top[1][2]})
	for i, row := range p {
		row[0].Add(row[0], h.scratch[0].Lsh(top[i][0], cut))
	}
}

// keepLow sets x ≥ 0 to x mod 2^n.
func keepLow(x *big.Int, n uint) {
	if words, i := x.Bits(), n/bits.UintSize; i < uint(len(words)) {
		words[i] &= 1<<(n%bits.UintSize) - 1
		x.SetBits(words[:i+1])
	}
}

// byWords takes the steps that the leading word determines. If gain allows, it
// follows them on the leading two words, and takes those of the next word too.
func (h *halver) byWords(p *pair, gain int) {
	cut := max(0, p[0][0].BitLen()-126)
	a, b := doubleAt(p[0][0], cut), doubleAt(p[1][0], cut)
	// A margin of 2^least on these bits is enough for the whole pair.
	least := max(a.bitLen()-gain, a.bitLen()/2+1)
	m, before := [4]int64{1, 0, 0, 1}, h.steps
	for range 2 {
		drop := max(0, a.bitLen()-2*wordGain-1)
		s := max(wordGain+1, least+1-drop)
		if s >= 2*wordGain {
			break
		}
		w := h.wordSteps(a.shifted(drop), b.shifted(drop), 1<<s)
		a, b = a.times(w[0]).plus(b.times(w[1])), a.times(w[2]).plus(b.times(w[3]))
		m = [4]int64{w[0]*m[0] + w[1]*m[2], w[0]*m[1] + w[1]*m[3], w[2]*m[0] + w[3]*m[2], w[2]*m[1] + w[3]*m[3]}
	}
	if h.steps > before {
		p.transformByWords(m)
	}
}

// wordSteps takes the steps on a ≥ b that leave the given margin, and returns their matrix.
func (h *halver) wordSteps(a, b, margin uint64) [4]int64 {
	m0, m1, m2, m3 := int64(1), int64(0), int64(0), int64(1)
	for b >= margin {
		q, r := a/b, a%b
		if r < margin || b-r < margin {
			break
		}
		a, b = b, r
		m0, m1, m2, m3 = m2, m3, m0-int64(q)*m2, m1-int64(q)*m3
		if h.yield != nil {
			h.quotient.SetUint64(q)
		}
		h.emit(&h.quotient)
	}
	return [4]int64{m0, m1, m2, m3}
}

// divide takes one step if that leaves a margin of 2^s.
func (h *halver) divide(p *pair, s int) bool {
	q, r := QuoRem(h.team, p[0][0], p[1][0])
	if r.BitLen() <= s || h.scratch[0].Sub(p[1][0], r).BitLen() <= s {
		return false
	}
	p.step(h.team, q, r)
	h.emit(q)
	return true
}

// double is a number modulo 2^128.
type double struct{ hi, lo uint64 }

// doubleAt returns the 128 bits of x ≥ 0 from the given one up.
func doubleAt(x *big.Int, at int) double {
	var w [3]uint64
	limbs, shift := Limbs(x), uint(at%64)
	copy(w[:], limbs[min(at/64, len(limbs)):])
	return double{w[1]>>shift | w[2]<<(64-shift), w[0]>>shift | w[1]<<(64-shift)}
}

func (x double) bitLen() int {
	if x.hi == 0 {
		return bits.Len64(x.lo)
	}
	return 64 + bits.Len64(x.hi)
}

// shifted returns the low word of x/2^n, for n ≤ 64.
func (x double) shifted(n int) uint64 { return x.lo>>n | x.hi<<(64-n) }

func (x double) times(c int64) double {
	hi, lo := bits.Mul64(x.lo, uint64(c))
	return double{hi + x.hi*uint64(c) - x.lo&uint64(c>>63), lo}
}

func (x double) plus(y double) double {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	return double{x.hi + y.hi + carry, lo}
}
