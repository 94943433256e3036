package algebraic

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/zx"
)

func mustField(tb testing.TB, polynomials ...*Expr) *Field {
	tb.Helper()
	f, err := NewField(tb.Context(), polynomials, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func mustCompile(tb testing.TB, f *Field, e *Expr) *program {
	tb.Helper()
	p, err := compile(e, f.names)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func inA(f zx.Poly) *Expr {
	var terms []*Expr
	for i, c := range f {
		terms = append(terms, Product(Int(c), pow(Generator("a"), int64(i))))
	}
	return Sum(terms...)
}

func randomPoly(rng *rand.Rand, terms int) zx.Poly {
	f := zx.New(terms)
	for _, c := range f {
		c.SetInt64(rng.Int64N(199) - 99)
	}
	f[terms-1].SetInt64(1)
	return f
}

// The error bound rests on this: no conjugate of a numerator exceeds its height.
// A monic polynomial with roots up to 2^h has coefficients up to C(d, k)·2^(hk).
func TestHeightsBoundConjugates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	a, b := Generator("a"), Generator("b")
	f := mustField(t, inA(zx.FromInt64(1001, -70000, 0, 3)), Sum(Product(a, b, b), Product(num(900), b), num(-5)))
	o, d := newOrder(nil, f), int64(f.Degree())
	for range 50 {
		parts := []*Expr{a, b, num(rng.Int64N(1000))}
		for range rng.IntN(6) {
			x, y := parts[len(parts)-1], parts[rng.IntN(len(parts))]
			parts = append(parts, [...]*Expr{Sum(x, y), Product(x, y), Quo(y, x), pow(y, 5)}[rng.IntN(4)])
		}
		for _, e := range parts {
			p := mustCompile(t, f, e)
			h := signature(nil, f, p, heights{f}, nil).num.Int64()
			for i, c := range o.characteristic(signature(nil, f, p, o, nil).num) {
				bound := new(big.Int).Binomial(d, int64(i))
				if c.CmpAbs(bound.Lsh(bound, uint(h*(d-int64(i))))) > 0 {
					t.Fatalf("%v has a conjugate above 2^%d", e, h)
				}
			}
		}
	}
}

// Every prime of 8 bits divides the number, so all that are drawn are unlucky.
func TestUnluckyPrimesDecideNothing(t *testing.T) {
	a := Generator("a")
	f := mustField(t, inA(zx.FromInt64(-1, -1, 0, 1)))
	n := Int(new(big.Int).MulRange(128, 256))
	z := newZeroTest(nil, f, mustCompile(t, f, Sum(Product(a, n), Quo(Product(n, n), n))), 1)
	for range 20 {
		z.sign(8, 0)
	}
	if z.nonzero[0] || z.nonzero[1] {
		t.Fatal("the primes were not unlucky")
	}
	if v, err := z.run(errorBits); err != nil || v.Equal || !v.Proved {
		t.Errorf("got %+v, %v", v, err)
	}
}

func TestRandomPrimes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, length := range []int{wordBits, wordBits + 1, 130} {
		if p := randomPrime(nil, rng, length, 40); p.BitLen() != length || !p.ProbablyPrime(5) {
			t.Errorf("%v is no prime of %d bits", p, length)
		}
	}
	// It passes the test to each prime base up to 23.
	if passesRandomBases(nil, rng, big.NewInt(3825123056546413051), 20) {
		t.Error("a composite passed")
	}
}

func BenchmarkInverse(b *testing.B) {
	for _, d := range []int{8, 16, 24, 32, 64, 128} {
		rng := rand.New(rand.NewPCG(1, 2))
		a := newExact(nil, mustField(b, inA(randomPoly(rng, d+1))), maxBits)
		x := integral{randomPoly(rng, d)}
		b.Run(fmt.Sprint("adjugate/", d), func(b *testing.B) {
			for b.Loop() {
				_, _, _ = a.adjugate(x, 0)
			}
		})
		b.Run(fmt.Sprint("lifted/", d), func(b *testing.B) {
			for b.Loop() {
				_, _, _ = a.liftedCofactor(x)
			}
		})
	}
}

// BenchmarkSignature times one draw, and 100 products in the whole order.
func BenchmarkSignature(b *testing.B) {
	for _, d := range []int{3, 30, 300} {
		for _, length := range []int{wordBits, 450} {
			rng := rand.New(rand.NewPCG(1, 2))
			f := mustField(b, inA(randomPoly(rng, d+1)))
			z := newZeroTest(nil, f, mustCompile(b, f, Pow(inA(zx.FromInt64(2, 1)), new(big.Int).Lsh(one, 100))), 1)
			b.Run(fmt.Sprintf("draw/%d/%d", d, length), func(b *testing.B) {
				for b.Loop() {
					f.placeAbove(nil, randomPrime(nil, rng, length, errorBits), rng)
				}
			})
			b.Run(fmt.Sprintf("order/%d/%d", d, length), func(b *testing.B) {
				p := randomPrime(nil, rng, length, errorBits)
				for b.Loop() {
					observe(z, newQuotient(nil, f, p))
				}
			})
		}
	}
}
