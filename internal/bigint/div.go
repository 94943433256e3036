package bigint

import (
	"math/big"
	"sync"

	"github.com/rooster-math/rooster/internal/par"
)

// Bit lengths from which Barrett's method beats math/big's division when the
// reciprocal is shared, and when it serves once (BenchmarkDivide).
const (
	barrettBits = 14_000
	newtonBits  = 50_000
)

// guardBits is the extra precision of each Newton step. It keeps the error of
// a reciprocal below two units.
const guardBits = 32

// Divisor divides many numbers by one. It is safe for concurrent use.
type Divisor struct {
	m     *big.Int
	once  sync.Once
	block int      // quotient bits found by one step
	recip *big.Int // about 2^(len(m)+block)/m, computed on first use
}

// NewDivisor prepares division by m > 0, which must not change afterwards.
func NewDivisor(_ *par.Team, m *big.Int) *Divisor {
	return &Divisor{m: m, block: m.BitLen() + 64}
}

// reciprocal returns 2^(len(m)+k)/m with an error of less than 2.
func reciprocal(t *par.Team, m *big.Int, k int) *big.Int {
	if excess := m.BitLen() - k - guardBits; excess > 0 {
		m = new(big.Int).Rsh(m, uint(excess))
	}
	n := m.BitLen()
	e := big.NewInt(1)
	if k < barrettBits {
		return e.Quo(e.Lsh(e, uint(n+k)), m)
	}
	// With v = (1−ε)·2^(n+h)/m, the result is v·(1+ε)·2^(k−h).
	h := k/2 + guardBits
	v := reciprocal(t, m, h)
	e.Lsh(e, uint(n+h)).Sub(e, Mul(t, new(big.Int), m, v))
	drop := max(0, n+h-k-guardBits)
	Mul(t, e, e.Rsh(e, uint(drop)), v)
	e.Rsh(e, uint(n+2*h-k-drop))
	return v.Lsh(v, uint(k-h)).Add(v, e)
}

// short reports whether math/big is the faster way to divide x.
func (d *Divisor) short(x *big.Int) bool {
	n := d.m.BitLen()
	return n < barrettBits || x.BitLen()-n < barrettBits/4
}

// Mod sets z to x mod m, in [0, m), and returns z, which may be x.
func (d *Divisor) Mod(t *par.Team, z, x *big.Int) *big.Int {
	if d.short(x) {
		return z.Mod(x, d.m)
	}
	_, r := d.DivMod(t, x)
	return z.Set(r)
}

// DivMod returns q and r with x = q·m + r and 0 ≤ r < m.
func (d *Divisor) DivMod(t *par.Team, x *big.Int) (q, r *big.Int) {
	if d.short(x) {
		return new(big.Int).DivMod(x, d.m, new(big.Int))
	}
	// The reciprocal is found without the team: a thread that waits for a loop
	// runs other loops, which might call DivMod and so wait for itself.
	d.once.Do(func() { d.recip = reciprocal(nil, d.m, d.block) })
	return d.barrett(t, x)
}

// barrett is DivMod once the reciprocal is known.
func (d *Divisor) barrett(t *par.Team, x *big.Int) (q, r *big.Int) {
	t.Check()
	n := d.m.BitLen()
	k := max(0, x.BitLen()-n)
	if k > d.block {
		cut := uint(k / 2)
		high := new(big.Int).Rsh(x, cut)
		q, r = d.barrett(t, high)
		r.Sub(r, high).Lsh(r, cut).Add(r, x)
		low, r := d.barrett(t, r)
		return q.Lsh(q, cut).Add(q, low), r
	}
	q = new(big.Int).Rsh(x, uint(n-1))
	r = new(big.Int).Rsh(d.recip, uint(d.block-k))
	Mul(t, q, q, r).Rsh(q, uint(k+1))
	r.Sub(x, Mul(t, r, q, d.m))
	// q is off by a few units at most.
	fix, r := new(big.Int).DivMod(r, d.m, new(big.Int))
	return q.Add(q, fix), r
}

// QuoRem returns q and r with x = q·y + r, q rounded toward zero, as
// [big.Int.QuoRem] does. y must not be zero.
func QuoRem(t *par.Team, x, y *big.Int) (q, r *big.Int) {
	n := y.BitLen()
	k := x.BitLen() - n
	if min(n, k) < barrettBits || max(n, k) < newtonBits {
		return new(big.Int).QuoRem(x, y, new(big.Int))
	}
	d := Divisor{m: new(big.Int).Abs(y), block: min(k, n)}
	if 2*k > n && k < 2*n {
		d.block = k/2 + 2 // two steps cost less than the last Newton iteration
	}
	d.recip = reciprocal(t, d.m, d.block)
	q, r = d.barrett(t, new(big.Int).Abs(x))
	if x.Sign() != y.Sign() {
		q.Neg(q)
	}
	if x.Sign() < 0 {
		r.Neg(r)
	}
	return q, r
}
