package roots

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/internal/zx"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

func dyadic(num *big.Int, scale int) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(num, uint(max(0, -scale))), new(big.Int).Lsh(one, uint(max(0, scale))))
}

func (v Interval) holds(x *big.Rat) bool {
	if v.Exact {
		return dyadic(v.Num, v.Scale).Cmp(x) == 0
	}
	return dyadic(v.Num, v.Scale).Cmp(x) < 0 && x.Cmp(dyadic(new(big.Int).Add(v.Num, one), v.Scale)) < 0
}

func TestRealRootsAreEnclosed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		den := rapid.SampledFrom([]int64{1, 3, 16, 1e15}).Draw(t, "denominator")
		nums := rapid.SliceOfNDistinct(rapid.Int64Range(-1<<30, 1<<30), 0, 8, rapid.ID).Draw(t, "numerators")
		slices.Sort(nums)
		f := zx.FromInt64(1, -2e9, 1e18+1) // two complex roots close to the axis
		for _, num := range nums {
			f = zx.Mul(nil, f, zx.FromInt64(-num, den))
		}
		intervals := Real(nil, f)
		if len(intervals) != len(nums) {
			t.Fatalf("%d real roots, want %d", len(intervals), len(nums))
		}
		for i, v := range intervals {
			root, w := big.NewRat(nums[i], den), v.Refine(nil, f, 300)
			if !v.holds(root) || !w.holds(root) || !w.Exact && w.Scale < 300 {
				t.Fatalf("%v or %v misses %v", v, w, root)
			}
		}
	})
}

func TestComplexRootAndItsPowersAreEnclosed(t *testing.T) {
	const m, scale = 5, 200
	rapid.Check(t, func(t *rapid.T) {
		// The roots are (a ± b·i)/3, perhaps in a tight cluster far out.
		offset := rapid.SampledFrom([]int64{0, 1e9}).Draw(t, "offset")
		point := rapid.Custom(func(t *rapid.T) [2]int64 {
			return [2]int64{offset + rapid.Int64Range(-9, 9).Draw(t, "a"), rapid.Int64Range(1, 9).Draw(t, "b")}
		})
		points := rapid.SliceOfNDistinct(point, 1, 6, rapid.ID).Draw(t, "roots")
		f := zx.One()
		for _, z := range points {
			f = zx.Mul(nil, f, zx.FromInt64(z[0]*z[0]+z[1]*z[1], -6*z[0], 9))
		}
		d := Complex(nil, f, 30, nil)
		d = Complex(nil, f, PowerAccuracy(d.Size()+1, m, scale), &d)
		re, im := d.Powers(nil, m, scale)
		matches := func(z [2]int64) bool {
			power, den := gaussian{one, new(big.Int)}.shift(scale), big.NewInt(1)
			for i := range re {
				miss := power.sub(gaussian{re[i], im[i]}.mul(nil, gaussian{den, new(big.Int)}))
				if miss.re.CmpAbs(den) > 0 || miss.im.CmpAbs(den) > 0 {
					return false
				}
				power = power.mul(nil, gaussian{big.NewInt(z[0]), big.NewInt(z[1] * int64(d.Im.Sign()))})
				den.Mul(den, big.NewInt(3))
			}
			return true
		}
		if !slices.ContainsFunc(points, matches) {
			t.Fatalf("the powers of %v are those of no root of %v", d, f)
		}
	})
}

func TestComplexAvoidsTheCentreOfARing(t *testing.T) {
	for _, n := range []int{2, 4, 7, 8, 16} {
		f := zx.Shift(nil, zx.FromInt64(1, 1).Inflate(n), big.NewInt(3)) // (x+3)^n + 1
		d := Complex(nil, f, 100, nil)
		re, im := dyadic(d.Re, d.Scale), dyadic(d.Im, d.Scale)
		re.Add(re, big.NewRat(3, 1))
		if radius, _ := re.Add(re.Mul(re, re), im.Mul(im, im)).Float64(); radius != 1 {
			t.Errorf("%v is not on the circle of the roots of %v", d, f)
		}
	}
}
