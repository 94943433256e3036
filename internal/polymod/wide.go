package polymod

import (
	"cmp"
	"math/big"
	"math/bits"
	"sync"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// longLimbs is the width from which math/big's division may not be the fastest.
const longLimbs = 128

// wideMod is a modulus of several limbs.
type wideMod struct {
	m     *big.Int
	limbs []uint64
	long  *bigint.Divisor

	// Only if the width w is at most shortLimbs:
	recip   []uint64 // ⌊2^(64·(2w+1))/m⌋
	negated []uint64 // 2^(64·(w+1)) − m
}

func newWideMod(m *big.Int) *wideMod {
	m = new(big.Int).Set(m)
	w := &wideMod{m: m, limbs: bigint.Limbs(m), long: bigint.NewDivisor(nil, m)}
	if n := len(w.limbs); n <= shortLimbs {
		power := new(big.Int).Lsh(big.NewInt(1), uint(64*(2*n+1)))
		w.recip = bigint.Limbs(power.Quo(power, m))
		w.negated = make([]uint64, n+1)
		subLimbs(w.negated[:n], w.limbs)
		w.negated[n]--
	}
	return w
}

// scratch holds integers whose memory outlives one operation.
type scratch struct {
	a, b  big.Int // views of coefficients, never written through
	x, y  big.Int // for the caller
	q, r  big.Int // for reduce
	limbs []uint64
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func newScratch() *scratch {
	s, _ := scratches.Get().(*scratch)
	return s
}

// room returns n limbs of arbitrary contents.
func (s *scratch) room(n int) []uint64 {
	if len(s.limbs) < n {
		s.limbs = make([]uint64, n)
	}
	return s.limbs[:n]
}

func (s *scratch) free() { scratches.Put(s) }

// reduce sets z to x mod m.
func (w *wideMod) reduce(t *par.Team, s *scratch, z []uint64, x *big.Int) {
	switch {
	case x.CmpAbs(w.m) < 0:
	case w.fits(x):
		_, rem := w.divide(s, x)
		if copy(z, rem); x.Sign() < 0 {
			w.negate(z)
		}
		return
	case len(z) >= longLimbs:
		_, x = w.long.DivMod(t, x)
	default:
		s.q.QuoRem(x, w.m, &s.r)
		x = &s.r
	}
	if x.Sign() < 0 {
		x = s.r.Add(x, w.m)
	}
	bigint.Fill(z, x)
}

// fits reports whether divide can take x.
func (w *wideMod) fits(x *big.Int) bool {
	return w.recip != nil && x.BitLen() <= 64*(2*len(w.limbs)+1)
}

// divide returns the quotient and remainder of |x| by m, in the room of s.
func (w *wideMod) divide(s *scratch, x *big.Int) (q, rem []uint64) {
	room := w.room(s)
	bigint.Fill(room[:2*len(w.limbs)+1], x)
	return w.barrett(room), room[:len(w.limbs)]
}

// negate negates the coefficient z.
func (w *wideMod) negate(z []uint64) {
	if isZero(z) {
		return
	}
	var borrow uint64
	for i, limb := range w.limbs {
		z[i], borrow = bits.Sub64(limb, z[i], borrow)
	}
}

// addLimbs adds x to z, which is as long, and returns the carry.
func addLimbs(z, x []uint64) (carry uint64) {
	x = x[:len(z)]
	for i := range z {
		z[i], carry = bits.Add64(z[i], x[i], carry)
	}
	return carry
}

// subLimbs subtracts x from z, which is as long, and returns the borrow.
func subLimbs(z, x []uint64) (borrow uint64) {
	x = x[:len(z)]
	for i := range z {
		z[i], borrow = bits.Sub64(z[i], x[i], borrow)
	}
	return borrow
}

func compareLimbs(x, y []uint64) int {
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return cmp.Compare(x[i], y[i])
		}
	}
	return 0
}

func isZero(x []uint64) bool {
	for _, limb := range x {
		if limb != 0 {
			return false
		}
	}
	return true
}

func isOne(x []uint64) bool { return x[0] == 1 && isZero(x[1:]) }
