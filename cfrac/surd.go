package cfrac

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/roots"
	"github.com/rooster-math/rooster/internal/zx"
)

// surd is the irrational (p + √D)/q, where D = p² + q·r and s = ⌊√D⌋.
type surd struct{ p, q, r, s *big.Int }

// newSurd returns (a + b·√d)/c, for d > 0 and b, c ≠ 0.
func newSurd(t *par.Team, a, b, d, c *big.Int) (*Number, error) {
	mul := func(x, y *big.Int) *big.Int { return bigint.Mul(t, new(big.Int), x, y) }
	p, q := new(big.Int).Set(a), new(big.Int).Set(c)
	if b.Sign() < 0 {
		p.Neg(p)
		q.Neg(q)
	}
	d = mul(mul(b, b), d)
	// Scale by the least k for which k·q divides k²·(D − p²).
	r := new(big.Int).Sub(d, mul(p, p))
	k, _ := bigint.QuoRem(t, new(big.Int).Abs(q), bigint.GCD(t, r, q))
	r, _ = bigint.QuoRem(t, mul(r, k), q)
	p, q, d = mul(p, k), mul(q, k), mul(mul(k, k), d)

	f := zx.Poly{d.Neg(d), new(big.Int), one}
	v := roots.Interval{Num: big.NewInt(1), Scale: -((d.BitLen() - 1) / 2)}
	// √D is at least the lower end of v, and less than the upper.
	if v.Exact = d.BitLen()%2 == 1 && int(d.TrailingZeroBits()) == d.BitLen()-1; !v.Exact {
		v = v.Refine(t, f, 0)
	}
	s := floorAt(v, 0)
	if v.Exact {
		return Fraction(s.Add(s, p), q)
	}
	return &Number{surd: &surd{p, q, r, s}}, nil
}

// reduced reports whether x > 1 and its conjugate lies between −1 and 0. Those
// are the surds with a purely periodic expansion (Galois).
func (x *surd) reduced(scratch *big.Int) bool {
	return x.p.Sign() > 0 && x.p.Cmp(x.s) <= 0 &&
		scratch.Sub(x.s, x.p).Cmp(x.q) < 0 && scratch.Add(x.s, x.p).Cmp(x.q) >= 0
}

// step sets a to ⌊x⌋ and x to 1/(x − a).
func (x *surd) step(t *par.Team, a, scratch *big.Int) {
	t.Check()
	// Euclidean division rounds up for a negative q, and √D exceeds s.
	if scratch.Add(x.p, x.s); x.q.Sign() > 0 {
		a.Div(scratch, x.q)
	} else {
		a.Div(scratch, x.q).Sub(a, one)
	}
	scratch.Mul(a, x.q).Sub(scratch, x.p) // the next p
	x.r.Add(x.r, x.p.Sub(x.p, scratch).Mul(x.p, a))
	x.p.Set(scratch)
	x.q, x.r = x.r, x.q
}

// walk yields the regular terms without end. It calls lap before each round of
// the period, the first term aside, and stops if that returns false.
func (x *surd) walk(t *par.Team, yield sink, lap func() bool) {
	y := surd{new(big.Int).Set(x.p), new(big.Int).Set(x.q), new(big.Int).Set(x.r), x.s}
	var a, scratch big.Int
	for first := true; first || !y.reduced(&scratch); first = false {
		if y.step(t, &a, &scratch); !yield(&a) {
			return
		}
	}
	if y.s.BitLen() <= 62 {
		y.cycleInWords(t, yield, lap)
		return
	}
	p, q := new(big.Int).Set(y.p), new(big.Int).Set(y.q)
	for y.p.Cmp(p) != 0 || y.q.Cmp(q) != 0 || lap() {
		if y.step(t, &a, &scratch); !yield(&a) {
			return
		}
	}
}

// cycleInWords is walk for a reduced x with s < 2^62. All of p, q and r stay
// between 0 and 2√D.
func (x *surd) cycleInWords(t *par.Team, yield sink, lap func() bool) {
	p0, q0, r, s := x.p.Int64(), x.q.Int64(), x.r.Int64(), x.s.Int64()
	var term big.Int
	for p, q := p0, q0; p != p0 || q != q0 || lap(); {
		t.Check()
		a := (p + s) / q
		next := a*q - p
		p, q, r = next, r+a*(p-next), q
		if !yield(term.SetInt64(a)) {
			return
		}
	}
}

// periodic returns the regular expansion, or nil unless its period ends within
// the given number of terms. It counts first, so that failing takes no memory.
func (x *surd) periodic(t *par.Team, limit int) *Expansion {
	var laps []int
	n := 0
	x.walk(t, func(*big.Int) bool { n++; return n <= limit }, func() bool {
		laps = append(laps, n)
		return len(laps) < 2
	})
	if len(laps) < 2 {
		return nil
	}
	out := collector{terms: make([]*big.Int, 0, n)}
	x.walk(t, out.add, func() bool { return len(out.terms) < n })
	return &Expansion{Terms: out.terms[:laps[0]:laps[0]], Period: out.terms[laps[0]:]}
}
