package relation

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/roots"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

func power(base int64, k int) *big.Int { return zx.PowInt(nil, big.NewInt(base), k) }

// number reads a decimal, an exact integer or fraction, or two decimals of one
// length with a space between them as a complex number.
func number(text string) Number {
	if re, im, ok := strings.Cut(text, " "); ok {
		x := number(re)
		x.Im = number(im).Re
		return x
	}
	whole, fraction, inexact := strings.Cut(text, ".")
	if !inexact {
		x, _ := new(big.Rat).SetString(text)
		return Number{Re: x.Num(), Denominator: x.Denom()}
	}
	re, _ := new(big.Int).SetString(whole+fraction, 10)
	return Number{Re: re, Radius: one, Denominator: power(10, len(fraction))}
}

func numbers(texts ...string) []Number {
	xs := make([]Number, len(texts))
	for i, text := range texts {
		xs[i] = number(text)
	}
	return xs
}

// times returns x·10^k.
func times(x Number, k int) Number {
	x, _ = x.checked(nil)
	if k < 0 {
		x.Denominator = new(big.Int).Mul(x.Denominator, power(10, -k))
		return x
	}
	for _, part := range []**big.Int{&x.Re, &x.Im, &x.Radius} {
		*part = new(big.Int).Mul(*part, power(10, k))
	}
	return x
}

func modulo(residue string, p int64, k int) Number {
	x := number(residue)
	x.Prime, x.Precision = big.NewInt(p), k
	return x
}

func randomBelow(rng *rand.Rand, bound *big.Int) *big.Int {
	x := new(big.Int)
	for range bound.BitLen()/64 + 2 {
		x.Lsh(x, 64).Or(x, new(big.Int).SetUint64(rng.Uint64()))
	}
	return x.Mod(x, bound)
}

// randomDecimal lies between −10 and 10.
func randomDecimal(rng *rand.Rand, decimals int) Number {
	bound := power(10, decimals+1)
	return Number{Re: new(big.Int).Sub(randomBelow(rng, shifted(bound, 1)), bound), Radius: one, Denominator: power(10, decimals)}
}

// randomIntegers are below 2^bits in size.
func randomIntegers(rng *rand.Rand, n, bits int) []*big.Int {
	m := make([]*big.Int, n)
	for i := range m {
		if m[i] = randomBelow(rng, shifted(one, bits)); rng.IntN(2) == 0 {
			m[i].Neg(m[i])
		}
	}
	return m
}

// eisenstein returns a random primitive polynomial that the prime 2 shows irreducible.
func eisenstein(rng *rand.Rand, degree, bits int) zx.Poly {
	f := zx.Poly(randomIntegers(rng, degree+1, bits))
	for i, c := range f {
		if i == 0 || i == degree {
			c.Abs(c).SetBit(c, 0, 1)
		}
		if i < degree {
			c.Lsh(c, 1)
		}
	}
	f[0].Neg(f[0]) // so that there is a real root
	_, f = zx.Primitive(nil, f)
	return f
}

// rootOf returns the largest real root of f, or some root in the plane, to that many bits.
func rootOf(f zx.Poly, bits int, inPlane bool) Number {
	var d roots.Disc
	if inPlane {
		d = roots.Complex(nil, f, bits+1, nil)
	} else {
		all := roots.Real(nil, f)
		d = all[len(all)-1].Refine(nil, f, bits+1).Disc(bits + 1)
	}
	return Number{Re: shifted(d.Re, bits+1-d.Scale), Im: shifted(d.Im, bits+1-d.Scale), Radius: big.NewInt(2), Denominator: shifted(one, bits+1)}
}

func minimal(t testing.TB, x Number, degree int) *Polynomial {
	t.Helper()
	r, err := MinimalPolynomial(t.Context(), x, degree, &Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func find(t testing.TB, xs []Number) *Relation {
	t.Helper()
	r, err := Find(t.Context(), xs, &Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expectPolynomial(t testing.TB, x Number, degree int, want zx.Poly) {
	t.Helper()
	if got := minimal(t, x, degree); !got.Coefficients.Equal(zpoly.Poly(want)) {
		t.Errorf("up to degree %d: got %+v, want %v", degree, got, want)
	}
}

func show(m []*big.Int) string { return fmt.Sprint(m) }

// excludes reports whether a bound rules out the vector m.
func excludes(bound *big.Int, m []*big.Int) bool {
	return bound == nil || zx.Poly(m).NormSquared().Cmp(new(big.Int).Mul(bound, bound)) < 0
}

// rounds returns how often a property is tried.
func rounds(n int) int {
	if testing.Short() {
		return n/10 + 1
	}
	return n
}
