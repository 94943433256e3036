package quadratic

import (
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// Element is A + B·w. A nil field counts as 0.
type Element struct{ A, B *big.Int }

// String returns the coordinates, as in "[2, -3]".
func (x Element) String() string {
	x = x.clone()
	return fmt.Sprintf("[%s, %s]", bigint.String(nil, x.A), bigint.String(nil, x.B))
}

func element(a, b int64) Element { return Element{big.NewInt(a), big.NewInt(b)} }

// clone returns a copy with no nil field.
func (x Element) clone() Element {
	z := element(0, 0)
	if x.A != nil {
		z.A.Set(x.A)
	}
	if x.B != nil {
		z.B.Set(x.B)
	}
	return z
}

func (x Element) isZero() bool { return x.A.Sign() == 0 && x.B.Sign() == 0 }
func (x Element) bitLen() int  { return max(x.A.BitLen(), x.B.BitLen()) }
func (x Element) neg() Element { return Element{new(big.Int).Neg(x.A), new(big.Int).Neg(x.B)} }

func (x Element) equal(y Element) bool { return x.A.Cmp(y.A) == 0 && x.B.Cmp(y.B) == 0 }

func (x Element) add(y Element) Element {
	return Element{new(big.Int).Add(x.A, y.A), new(big.Int).Add(x.B, y.B)}
}

func (x Element) sub(y Element) Element {
	return Element{new(big.Int).Sub(x.A, y.A), new(big.Int).Sub(x.B, y.B)}
}

// parallelBits is the length from which a product takes several microseconds,
// the least work that a team should be handed.
const parallelBits = 10_000

// arithmetic computes in a ring for the length of one call. Its methods leave
// their arguments unchanged, but a result may share memory with one.
type arithmetic struct {
	*Ring
	team *par.Team
}

// both calls two functions that work on numbers of the given length.
func (r arithmetic) both(bits int, first, second func()) {
	if bits < parallelBits {
		first()
		second()
	} else {
		r.team.Both(first, second)
	}
}

func (r arithmetic) product(x, y *big.Int) *big.Int { return bigint.Mul(r.team, new(big.Int), x, y) }

// products returns a·b and c·d.
func (r arithmetic) products(a, b, c, d *big.Int) (ab, cd *big.Int) {
	if min(a.BitLen(), b.BitLen()) < parallelBits {
		return r.product(a, b), r.product(c, d)
	}
	var z [2]*big.Int
	r.team.Both(func() { z[0] = r.product(a, b) }, func() { z[1] = r.product(c, d) })
	return z[0], z[1]
}

// mod returns x mod m in [0, m), for m > 0.
func (r arithmetic) mod(x, m *big.Int) *big.Int {
	_, z := bigint.QuoRem(r.team, x, m)
	if z.Sign() < 0 {
		z.Add(z, m)
	}
	return z
}

// nearest returns the q with −1/2 < x/y − q ≤ 1/2.
func (r arithmetic) nearest(x, y *big.Int) *big.Int {
	q, rest := bigint.QuoRem(r.team, x, y)
	side := rest.Sign() * y.Sign()
	if c := rest.Lsh(rest, 1).CmpAbs(y); c > 0 || c == 0 && side < 0 {
		q.Add(q, big.NewInt(int64(side)))
	}
	return q
}

// conj returns x̄, which has −√D in place of √D.
func (r *Ring) conj(x Element) Element {
	z := Element{x.A, new(big.Int).Neg(x.B)}
	if r.t == 1 {
		z.A = new(big.Int).Add(x.A, x.B)
	}
	return z
}

// trace returns x + x̄, so that x = (trace + B·√Δ)/2.
func (r *Ring) trace(x Element) *big.Int {
	z := new(big.Int).Lsh(x.A, 1)
	if r.t == 1 {
		z.Add(z, x.B)
	}
	return z
}

// traceProducts returns T·T′ and Δ·B·B′ for x = (T + B√Δ)/2 and y = (T′ + B′√Δ)/2.
func (r arithmetic) traceProducts(x, y Element) (tt, bb *big.Int) {
	tx := r.trace(x)
	ty := tx // a square is cheaper
	if x != y {
		ty = r.trace(y)
	}
	tt, bb = r.products(tx, ty, x.B, y.B)
	return tt, bb.Mul(bb, big.NewInt(r.discriminant()))
}

// norm returns x·x̄, which can be negative in a real ring.
func (r arithmetic) norm(x Element) *big.Int {
	tt, bb := r.traceProducts(x, x)
	return tt.Rsh(tt.Sub(tt, bb), 2)
}

// polar returns x·ȳ + x̄·y.
func (r arithmetic) polar(x, y Element) *big.Int {
	tt, bb := r.traceProducts(x, y)
	return tt.Rsh(tt.Sub(tt, bb), 1)
}

// dot is the inner product that measures length: dot(x, x) = 2(|x|² + |x̄|²).
func (r arithmetic) dot(x, y Element) *big.Int {
	tt, bb := r.traceProducts(x, y)
	if r.d < 0 {
		return tt.Sub(tt, bb)
	}
	return tt.Add(tt, bb)
}

func (r arithmetic) scale(x Element, k *big.Int) Element {
	a, b := r.products(x.A, k, x.B, k)
	return Element{a, b}
}

// mul returns x·y, by three products.
func (r arithmetic) mul(x, y Element) Element {
	aa, bb := r.products(x.A, y.A, x.B, y.B)
	cross := r.product(new(big.Int).Add(x.A, x.B), new(big.Int).Add(y.A, y.B))
	if cross.Sub(cross, aa); r.t == 0 {
		cross.Sub(cross, bb)
	}
	return Element{aa.Add(aa, bb.Mul(bb, big.NewInt(r.n))), cross}
}

// shrink returns x/k for k ≠ 0, and whether that lies in the ring.
func (r arithmetic) shrink(x Element, k *big.Int) (z Element, exact bool) {
	var rest Element
	r.both(x.bitLen(),
		func() { z.A, rest.A = bigint.QuoRem(r.team, x.A, k) },
		func() { z.B, rest.B = bigint.QuoRem(r.team, x.B, k) })
	return z, rest.isZero()
}

// quo returns x/y for y ≠ 0 of the given norm, and whether that lies in the ring.
func (r arithmetic) quo(x, y Element, norm *big.Int) (z Element, exact bool) {
	if y.B.Sign() == 0 {
		return r.shrink(x, y.A)
	}
	return r.shrink(r.mul(x, r.conj(y)), norm)
}
