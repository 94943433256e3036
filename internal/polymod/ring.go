// Package polymod is arithmetic on polynomials modulo an integer m ≥ 2 of any
// size. Division needs a divisor whose leading coefficient is a unit; greatest
// common divisors and resultants need m to be prime. All results are exact.
package polymod

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/ntt"
	"github.com/rooster-math/rooster/internal/par"
)

// Poly holds the coefficients of a polynomial, constant term first, each in
// [0, m) and in [Ring.Width] limbs, lowest first. The last is not zero.
//
// No method changes a Poly, and a result may share memory with an argument.
type Poly []uint64

// Ring is Z/m[x], with the team that its operations run on. It is safe for
// concurrent use.
type Ring struct {
	team *par.Team
	w    int      // limbs per coefficient
	bits int      // length of m−1
	word Word     // m, if w is 1
	wide *wideMod // m, otherwise

	crt atomic.Pointer[ntt.Target] // made on first use
}

// NewWordRing returns the ring of polynomials modulo m ≥ 2.
func NewWordRing(t *par.Team, m uint64) *Ring {
	return &Ring{team: t, w: 1, bits: bits.Len64(m - 1), word: NewWord(m)}
}

// NewRing returns the ring of polynomials modulo m ≥ 2.
func NewRing(t *par.Team, m *big.Int) *Ring {
	if m.IsUint64() {
		return NewWordRing(t, m.Uint64())
	}
	wide := newWideMod(m)
	return &Ring{team: t, w: len(wide.limbs), bits: m.BitLen(), wide: wide}
}

// Team returns the team of r.
func (r *Ring) Team() *par.Team { return r.team }

// Width returns the number of limbs in a coefficient.
func (r *Ring) Width() int { return r.w }

// Bits returns a bound on the bit length of a coefficient.
func (r *Ring) Bits() int { return r.bits }

// Word returns m if it fits in a limb, and otherwise 0.
func (r *Ring) Word() uint64 { return r.word.m }

// Modulus returns m, which the caller must not modify.
func (r *Ring) Modulus() *big.Int {
	if r.w == 1 {
		return new(big.Int).SetUint64(r.word.m)
	}
	return r.wide.m
}

// Len returns the number of coefficients of a.
func (r *Ring) Len(a Poly) int {
	if r.w == 1 {
		return len(a)
	}
	return len(a) / r.w
}

// Deg returns the degree of a, or −1 for zero.
func (r *Ring) Deg(a Poly) int { return r.Len(a) - 1 }

// zeros returns room for n coefficients.
func (r *Ring) zeros(n int) Poly { return make(Poly, n*r.w) }

// at returns the limbs of coefficient i.
func (r *Ring) at(a Poly, i int) []uint64 { return a[i*r.w : (i+1)*r.w] }

// lead returns the limbs of the last coefficient.
func (r *Ring) lead(a Poly) []uint64 { return a[len(a)-r.w:] }

// Trim drops leading zero coefficients.
func (r *Ring) Trim(a Poly) Poly {
	n := len(a)
	for n > 0 && a[n-1] == 0 {
		n--
	}
	if r.w > 1 {
		n = (n + r.w - 1) / r.w * r.w
	}
	return a[:n]
}

// One returns the constant 1.
func (r *Ring) One() Poly { return r.monomial(0) }

// X returns the variable.
func (r *Ring) X() Poly { return r.monomial(1) }

func (r *Ring) monomial(n int) Poly {
	z := r.zeros(n + 1)
	z[n*r.w] = 1
	return z
}

// Compare orders polynomials by degree, and then by their coefficients from
// the constant term up.
func (r *Ring) Compare(a, b Poly) int {
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	for i := range r.Len(a) {
		if c := compareLimbs(r.at(a, i), r.at(b, i)); c != 0 {
			return c
		}
	}
	return 0
}

// Slice returns the polynomial made of coefficients lo to hi−1 of a.
func (r *Ring) Slice(a Poly, lo, hi int) Poly {
	hi = min(hi, r.Len(a))
	if lo >= hi {
		return nil
	}
	return r.Trim(a[lo*r.w : hi*r.w])
}

// Shift returns a·x^n.
func (r *Ring) Shift(a Poly, n int) Poly {
	if len(a) == 0 {
		return nil
	}
	z := r.zeros(r.Len(a) + n)
	copy(z[n*r.w:], a)
	return z
}

// Reverse returns the first n coefficients of a in the opposite order.
func (r *Ring) Reverse(a Poly, n int) Poly {
	z := r.zeros(n)
	if r.w == 1 {
		copy(z, a)
		slices.Reverse(z)
		return r.Trim(z)
	}
	for i := range min(n, r.Len(a)) {
		copy(r.at(z, n-1-i), r.at(a, i))
	}
	return r.Trim(z)
}

// Add returns a+b.
func (r *Ring) Add(a, b Poly) Poly {
	if len(a) < len(b) {
		a, b = b, a
	}
	z := make(Poly, len(a))
	copy(z, a)
	r.addTo(z, b)
	return r.Trim(z)
}

// Sub returns a−b.
func (r *Ring) Sub(a, b Poly) Poly {
	z := make(Poly, max(len(a), len(b)))
	copy(z, a)
	r.subFrom(z, b)
	return r.Trim(z)
}

// Neg returns −a.
func (r *Ring) Neg(a Poly) Poly { return r.Sub(nil, a) }

// Scale returns c·a.
func (r *Ring) Scale(a Poly, c *big.Int) Poly {
	return r.Mul(a, r.FromBig([]*big.Int{c}))
}

// scale returns c·a for a coefficient c.
func (r *Ring) scale(a Poly, c []uint64) Poly {
	if isOne(c) {
		return a
	}
	z := make(Poly, len(a))
	r.addMul(z, a, c)
	return r.Trim(z)
}

// Monic returns a divided by its leading coefficient, which must be a unit.
// Zero stays zero.
func (r *Ring) Monic(a Poly) Poly {
	if len(a) == 0 || isOne(r.lead(a)) {
		return a
	}
	return r.scale(a, r.inverse(r.lead(a)))
}

// Derivative returns a′.
func (r *Ring) Derivative(a Poly) Poly {
	z := r.zeros(max(0, r.Deg(a)))
	if r.w == 1 {
		for i := range z {
			z[i] = r.word.Mul(a[i+1], uint64(i+1))
		}
		return r.Trim(z)
	}
	var x, y big.Int
	for i := range r.Len(z) {
		y.Mul(y.SetInt64(int64(i+1)), bigint.View(&x, r.at(a, i+1)))
		bigint.Fill(r.at(z, i), y.Mod(&y, r.wide.m))
	}
	return r.Trim(z)
}
