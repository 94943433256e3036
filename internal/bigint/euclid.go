package bigint

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// Euclid runs Euclid's algorithm on all fractions of a closed interval at once,
// for as long as their quotients agree, in quasi-linear time.
type Euclid struct {
	// The first column holds the remainders of one end, and the sum of the two
	// columns those of the other.
	p pair
}

// NewEuclid starts on the interval from x/y to (x+width)/y, for y > 0 and
// width ≥ 0. With y = 0 there are no quotients.
func NewEuclid(x, y, width *big.Int) *Euclid {
	return &Euclid{pair{{new(big.Int).Set(x), new(big.Int).Set(width)}, {new(big.Int).Set(y), new(big.Int)}}}
}

// Run passes the further common quotients to yield, which must not keep or
// change them. If yield returns false so does Run, and e is of no more use.
func (e *Euclid) Run(t *par.Team, yield func(*big.Int) bool) bool {
	p, h := &e.p, halver{team: t, yield: yield}
	for !h.stopped && p[1][0].Sign() > 0 {
		t.Check()
		q, r := QuoRem(t, p[0][0], p[1][0])
		if r.Sign() < 0 {
			q.Sub(q, big.NewInt(1))
			r.Add(r, p[1][0])
		}
		spread := max(p[0][1].BitLen(), p[1][1].BitLen())
		if spread > 0 {
			x, y := e.End(1)
			if x.Sub(x, Mul(t, &h.quotient, q, y)); x.Sign() < 0 || x.Cmp(y) >= 0 {
				break
			}
		}
		p.step(t, q, r)
		h.emit(q)
		// Steps that leave n bits a margin of 2^s lengthen the second column by
		// at most n−s bits. With this s it stays below half the margin.
		s := 0
		if spread > 0 {
			s = (p[0][0].BitLen()+max(p[0][1].BitLen(), p[1][1].BitLen()))/2 + 1
		}
		h.advance(p, s)
	}
	return !h.stopped
}

// End returns the last two remainders of the lower end, for i = 0, or of the
// upper. Their quotient is what is left to expand, unless y is zero.
func (e *Euclid) End(i int) (x, y *big.Int) {
	x, y = new(big.Int).Set(e.p[0][0]), new(big.Int).Set(e.p[1][0])
	if i == 1 {
		x.Add(x, e.p[0][1])
		y.Add(y, e.p[1][1])
	}
	return x, y
}

// Narrow cuts the interval into 2^k equal parts and keeps the one with the
// given index, counted from 0.
func (e *Euclid) Narrow(t *par.Team, k int, index *big.Int) {
	for _, row := range e.p {
		row[0].Lsh(row[0], uint(k)).Add(row[0], Mul(t, new(big.Int), index, row[1]))
	}
}
