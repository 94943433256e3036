package zx

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/testenv"
)

// The rest of this package is tested through package zpoly.

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

func TestCyclotomicPolynomialsMultiplyToABinomial(t *testing.T) {
	for _, n := range []int{1, 2, 12, 81, 105, 2310} {
		var factors []Poly
		for m := 1; m <= n; m++ {
			if n%m == 0 {
				factors = append(factors, Cyclotomic(nil, m))
			}
		}
		if !Equal(Product(nil, factors), FromInt64(-1, 1).Inflate(n)) {
			t.Errorf("the product for %d is wrong", n)
		}
	}
}

func TestBoundsHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		roots := rapid.SliceOfN(rapid.Int64Range(-1<<40, 1<<40), 1, 9).Draw(t, "roots")
		f := FromInt64(rapid.Int64Range(1, 1<<50).Draw(t, "lead"))
		for _, root := range roots {
			f = Mul(nil, f, FromInt64(-root, 1))
		}
		for _, root := range roots {
			if big.NewInt(root).BitLen() > f.RootBits() {
				t.Fatalf("%v has the root %d, beyond 2^%d", f, root, f.RootBits())
			}
		}
		if least := (f.NormSquared().BitLen() + 1) / 2; f.NormBits() < least || f.NormBits() > least+2 {
			t.Fatalf("%v: NormBits is %d where %d is least", f, f.NormBits(), least)
		}
	})
}

func TestExactSqrt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		root := PowInt(nil, big.NewInt(rapid.Int64Range(2, 1<<62).Draw(t, "base")), rapid.IntRange(1, 400).Draw(t, "power"))
		root.Sub(root, big.NewInt(rapid.Int64Range(0, 1).Draw(t, "less")))
		square := new(big.Int).Mul(root, root)
		if got := ExactSqrt(nil, square); got == nil || got.Cmp(root) != 0 || ExactSqrt(nil, square.Add(square, one)) != nil {
			t.Fatalf("wrong near the square of %v", root)
		}
	})
}

// Modulo a small prime the derivative often loses degrees.
func TestDiscriminantReduces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.SampledFrom([]*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(5), new(big.Int).Sub(PowInt(nil, big.NewInt(2), 89), one)}).Draw(t, "p")
		r := polymod.NewRing(nil, p)
		a := r.FromInt64(rapid.SliceOfN(rapid.Int64Range(-9, 9), 0, 12).Draw(t, "coefficients"))
		want := Discriminant(nil, r.Big(a))
		if got := r.Discriminant(a); got.Cmp(want.Mod(want, p)) != 0 {
			t.Fatalf("%v modulo %v: got %v, want %v", r.Big(a), p, got, want)
		}
	})
}
