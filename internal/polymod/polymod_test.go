package polymod

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// primeBelow returns the largest prime below 2^size.
func primeBelow(size int) *big.Int {
	one := big.NewInt(1)
	p := new(big.Int).Lsh(one, uint(size))
	for p.Sub(p, one); !p.ProbablyPrime(0); {
		p.Sub(p, one)
	}
	return p
}

// primes lie on both sides of each change of kernel or layout.
func primes() []*big.Int {
	list := []*big.Int{big.NewInt(2), big.NewInt(17)}
	for _, size := range []int{2, 15, 16, 19, 23, 24, 25, 31, 32, 44, 48, 49, 50, 62, 63, 64, 65, 128, 255} {
		list = append(list, primeBelow(size))
	}
	return list
}

// moduli adds composite numbers, up to those that need Kronecker substitution.
func moduli() []*big.Int {
	list := primes()
	for _, e := range []int64{12, 40, 41, 81, 700, 1400, 5200} {
		list = append(list, new(big.Int).Exp(big.NewInt(3), big.NewInt(e), nil))
	}
	for _, e := range []uint{2, 14, 48, 63, 64, 128} {
		list = append(list, new(big.Int).Lsh(big.NewInt(1), e))
	}
	return list
}

// sampler draws polynomials over one ring.
type sampler struct {
	*Ring
	rng *rand.Rand
}

// forRings runs body several times for each modulus, on two threads.
func forRings(t *testing.T, list []*big.Int, rounds int, body func(s sampler) error) {
	t.Helper()
	if testing.Short() {
		rounds = (rounds + 7) / 8
	}
	for i, m := range list {
		err := par.Run(context.Background(), 2, func(team *par.Team) error {
			s := sampler{NewRing(team, m), rand.New(rand.NewPCG(uint64(i), 7))}
			for range rounds {
				if err := body(s); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			t.Errorf("modulus %d, of %d bits: %v", i, m.BitLen(), err)
		}
	}
}

// length returns a length up to limit, or less for wide coefficients. Short
// lengths and those next to a power of two are favoured.
func (s sampler) length(limit int) int {
	if limit = max(8, limit/s.w); testing.Short() {
		limit = limit/4 + 4
	}
	n := int(math.Pow(float64(limit), math.Sqrt(s.rng.Float64())))
	if s.rng.IntN(4) == 0 {
		n = 1<<int(math.Log2(float64(n))) + s.rng.IntN(3) - 1
	}
	return n
}

// poly returns up to n coefficients: random, sparse, or all as large as can be.
func (s sampler) poly(n int) Poly {
	a := s.Random(s.rng, n)
	switch s.rng.IntN(5) {
	case 0:
		return s.FromInt64(slices.Repeat([]int64{-1}, n))
	case 1:
		for i := range s.Deg(a) {
			if s.rng.IntN(20) > 0 {
				clear(s.at(a, i))
			}
		}
	}
	return a
}

// divisor returns a polynomial of degree n whose leading coefficient is a unit.
func (s sampler) divisor(n int) Poly {
	return s.Scale(s.Add(s.poly(n), s.monomial(n)), big.NewInt([]int64{1, -1, 5}[s.rng.IntN(3)]))
}

// product multiplies by packing each factor into one integer of math/big.
func product(r *Ring, a, b Poly) Poly {
	slot := 2*r.w + 1
	pack := func(a Poly) *big.Int {
		raw := make([]byte, 8*slot*r.Len(a))
		for i, c := range r.Big(a) {
			c.FillBytes(raw[len(raw)-8*slot*(i+1):][:8*slot])
		}
		return new(big.Int).SetBytes(raw)
	}
	z := make([]*big.Int, r.Len(a)+r.Len(b))
	raw := new(big.Int).Mul(pack(a), pack(b)).FillBytes(make([]byte, 8*slot*len(z)))
	for i := range z {
		z[i] = new(big.Int).SetBytes(raw[len(raw)-8*slot*(i+1):][:8*slot])
		z[i].Mod(z[i], r.Modulus())
	}
	return r.FromBig(z)
}

func same(r *Ring, what string, got, want Poly, args ...Poly) error {
	if slices.Equal(got, want) {
		return nil
	}
	for _, a := range args {
		what += fmt.Sprint(" ", r.Len(a))
	}
	return fmt.Errorf("wrong result from %s", what)
}

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func TestWord(t *testing.T) {
	forRings(t, moduli(), 200, func(s sampler) error {
		if s.w > 1 {
			return nil
		}
		w, m := &s.word, s.Modulus()
		n := 1 + s.rng.IntN(40)
		draw := func() []uint64 { return append(s.poly(n), make(Poly, n+8)...) }
		z, x, y, c := draw(), draw(), draw(), draw()
		want := slices.Clone(z)
		for i := range n {
			sum := new(big.Int).SetUint64(z[i])
			for j, v := range []uint64{x[i], y[i]} {
				term := new(big.Int).SetUint64(v)
				sum.Add(sum, term.Mul(term, new(big.Int).SetUint64(c[j])))
			}
			if want[i] = new(big.Int).Mod(sum, m).Uint64(); w.ReduceBig(sum) != want[i] {
				return fmt.Errorf("wrong residue of %v", sum)
			}
		}
		for _, level := range isa.Available() {
			got := slices.Clone(z)
			done := w.addMulVectors(level, got[:n], x, y, c[0], c[1])
			if w.addMulPortable(got[done:n], x[done:], y[done:], c[0], c[1]); !slices.Equal(got, want) {
				return fmt.Errorf("addMul at level %v gives %v, want %v", level, got, want)
			}
		}
		if inv := new(big.Int).ModInverse(new(big.Int).SetUint64(c[0]), m); inv != nil && w.Inverse(c[0]) != inv.Uint64() {
			return fmt.Errorf("wrong inverse of %d", c[0])
		}
		return nil
	})
}

func TestLimbs(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	draw := func(n int) []uint64 {
		x := make([]uint64, n)
		for i, ones := 0, rng.IntN(3); i < n; i++ {
			x[i] = rng.Uint64() | -uint64(min(1, rng.IntN(1+ones*ones*8)))
		}
		return x
	}
	for range 2000 {
		rows, n, terms := 1+rng.IntN(maxRows), 1+rng.IntN(9), 1+rng.IntN(3)
		z, x, y := append(draw(rows+n+rng.IntN(3)), 0, 7), draw(30), draw(30)
		want := slices.Clone(z)
		addMulLimbsPortable(want, x, y, rows, n, terms, 10)
		for _, level := range isa.Available() {
			got := slices.Clone(z)
			if addMulLimbs(level, got, x, y, rows, n, terms, 10); !slices.Equal(got, want) {
				t.Fatalf("%v: %d terms of %d×%d limbs differ from the twin", level, terms, rows, n)
			}
		}

		m := bigint.View(new(big.Int), draw(1+rng.IntN(12)))
		if m.Rsh(m, uint(rng.IntN(2)*rng.IntN(60))); rng.IntN(10) == 0 {
			m.Lsh(big.NewInt(1), uint(m.BitLen()/64*64+64))
		}
		r := NewRing(nil, m)
		c := bigint.View(new(big.Int), draw(rng.IntN(2*r.w+2)+rng.IntN(2)*rng.IntN(40)))
		if rng.IntN(2) == 0 {
			c.Neg(c)
		}
		if got := r.Coeff(r.FromBig([]*big.Int{c}), 0); got.Cmp(new(big.Int).Mod(c, m)) != 0 {
			t.Fatalf("%v mod %v is not %v", c, m, got)
		}
	}
}

func TestMul(t *testing.T) {
	forRings(t, moduli(), 12, func(s sampler) error {
		a, b := s.poly(s.length(1500)), s.poly(s.length(1500))
		want, square := product(s.Ring, a, b), product(s.Ring, a, a)
		n := s.Len(a) + s.Len(b)
		lo, hi := s.rng.IntN(n+1), s.rng.IntN(n+2)
		span := max(s.Len(a), s.Len(b), hi, 2*s.Len(a)-1-lo, n-1-lo)
		p := s.NewPlan(span, 2)
		x, y := p.Forward(a), p.Forward(b)
		return first(
			same(s.Ring, "Mul", s.Mul(a, b), want, a, b),
			same(s.Ring, "squaring", s.Mul(a, a), square, a),
			same(s.Ring, "mulSlice", s.mulSlice(a, b, lo, hi), s.Slice(want, lo, hi), a, b),
			same(s.Ring, "Dot", p.Dot(lo, hi, x, y, x, x), s.Slice(s.Add(want, square), lo, hi), a, b))
	})
}

func TestPlanJustAboveAPowerOfTwo(t *testing.T) {
	forRings(t, []*big.Int{primeBelow(20), primeBelow(200)}, 100, func(s sampler) error {
		n := 256 + s.rng.IntN(32)
		a, b := s.poly(n-s.rng.IntN(2)*s.rng.IntN(n)), s.poly(s.rng.IntN(n+1))
		lo := max(0, s.Len(a)+s.Len(b)-1-n) + s.rng.IntN(2)*s.rng.IntN(n)
		hi := n - s.rng.IntN(40)
		p := s.NewPlan(n, 1)
		return same(s.Ring, "Dot", p.Dot(lo, hi, p.Forward(a), p.Forward(b)), s.Slice(product(s.Ring, a, b), lo, hi), a, b)
	})
}

func TestDivision(t *testing.T) {
	forRings(t, moduli(), 8, func(s sampler) error {
		b := s.divisor(s.length(1500))
		q, rem := s.poly(s.length(4000)), s.poly(s.Deg(b))
		a := s.Add(s.Mul(q, b), rem)
		q1, r1 := s.DivRem(a, b)
		q2, r2 := s.NewModulus(b).DivRem(a)
		series, n := s.Reverse(b, s.Len(b)), 1+s.length(1500)
		return first(
			same(s.Ring, "DivRem", slices.Concat(q1, r1), slices.Concat(q, rem), a, b),
			same(s.Ring, "Modulus.DivRem", slices.Concat(q2, r2), slices.Concat(q, rem), a, b),
			same(s.Ring, "Div", s.Div(a, b), q, a, b),
			same(s.Ring, "Rem", s.Rem(a, b), rem, a, b),
			same(s.Ring, "InvSeries", s.MulLow(series, s.InvSeries(series, n), n), s.One(), series))
	})
}

func TestModulus(t *testing.T) {
	forRings(t, moduli(), 3, func(s sampler) error {
		n := 1 + s.length(600)
		f := s.divisor(n)
		m := s.NewModulus(f)
		a, b, c := s.poly(n), s.poly(n), s.poly(s.rng.IntN(n+1))
		mul := func(a, b Poly) Poly { return s.Rem(s.Mul(a, b), f) }
		e := new(big.Int).SetUint64(s.rng.Uint64() >> s.rng.IntN(64) >> min(60, 4*s.w))
		power := s.One()
		for i := e.BitLen() - 1; i >= 0; i-- {
			if power = mul(power, power); e.Bit(i) == 1 {
				power = mul(power, c)
			}
		}
		var value Poly
		for i := s.Deg(a); i >= 0; i-- {
			value = s.Add(m.Mul(value, b), s.Slice(a, i, i+1))
		}
		return first(
			same(s.Ring, "Mul", m.Mul(a, c), mul(a, c), f, a, c),
			same(s.Ring, "MulByDifferences", m.MulByDifferences(a, m.Prepare(b), []Multiplier{m.Prepare(c), m.Prepare(nil), m.Prepare(a)}),
				mul(mul(a, b), mul(s.Sub(b, c), s.Sub(b, a))), f),
			same(s.Ring, "Pow", m.Pow(c, e), power, f),
			same(s.Ring, "Compose", m.NewComposer(b, 1<<s.rng.IntN(10)).Compose(a), value, f))
	})
}

// slowResultant follows the definition by remainders, one at a time.
func slowResultant(r *Ring, a, b Poly) *big.Int {
	if len(a) == 0 || len(b) == 0 {
		return new(big.Int)
	}
	c, rem := r.Coeff(b, r.Deg(b)), r.Rem(a, b)
	if r.Deg(b) == 0 {
		return c.Exp(c, big.NewInt(int64(r.Deg(a))), r.Modulus())
	}
	c.Exp(c, big.NewInt(int64(r.Deg(a)-r.Deg(rem))), r.Modulus())
	if r.Deg(a)*r.Deg(b)%2 == 1 {
		c.Neg(c)
	}
	return c.Mul(c, slowResultant(r, b, rem)).Mod(c, r.Modulus())
}

func TestEuclid(t *testing.T) {
	forRings(t, primes(), 6, func(s sampler) error {
		limit := 3000 / (s.w * s.w)
		a, b := s.poly(s.length(limit)), s.poly(s.length(limit))
		if s.rng.IntN(2) == 0 {
			b = s.poly(s.Len(a) + s.rng.IntN(2))
		}
		if s.rng.IntN(2) == 0 {
			common := s.poly(s.length(limit))
			a, b = s.Mul(a, common), s.Mul(b, common)
		}
		g, u, v := s.XGCD(a, b)
		if len(g) > 0 && (len(s.Rem(a, g)) > 0 || len(s.Rem(b, g)) > 0 || s.Len(u) > max(1, s.Len(b)-s.Len(g))) {
			return fmt.Errorf("XGCD at lengths %d and %d gives no divisor, or a long cofactor", s.Len(a), s.Len(b))
		}
		if s.Resultant(a, b).Cmp(slowResultant(s.Ring, a, b)) != 0 {
			return fmt.Errorf("wrong resultant at lengths %d and %d", s.Len(a), s.Len(b))
		}
		return first(
			same(s.Ring, "XGCD", s.Add(s.Mul(u, a), s.Mul(v, b)), s.Monic(g), a, b),
			same(s.Ring, "GCD", s.GCD(a, b), g, a, b))
	})
}

func TestBetweenRings(t *testing.T) {
	forRings(t, moduli(), 4, func(s sampler) error {
		square := NewRing(s.team, new(big.Int).Mul(s.Modulus(), s.Modulus()))
		low, high := s.poly(s.length(50)), s.poly(s.length(50))
		a := square.Join(s.Ring, low, s.Ring, high)
		want := square.Add(square.FromBig(s.Big(low)), square.Scale(square.Convert(s.Ring, high), s.Modulus()))
		return first(
			same(square, "Join", a, want),
			same(s.Ring, "Convert", s.Convert(square, a), low),
			same(s.Ring, "High", s.High(square, a, s.Ring), high),
			same(s.Ring, "Centered", s.FromBig(s.Centered(low)), low))
	})
}
