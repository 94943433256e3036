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
		if v, ok := Largest(nil, f); ok != (len(nums) > 0) || ok && !v.holds(big.NewRat(nums[len(nums)-1], den)) {
			t.Fatalf("%v does not hold the largest root", v)
		}
		for i, v := range intervals {
			root, w := big.NewRat(nums[i], den), v.Refine(nil, f, 300)
			if !v.holds(root) || !w.holds(root) || !w.Exact && w.Scale < 300 {
				t.Fatalf("%v or %v misses %v", v, w, root)
			}
		}
	})
}

func TestClustersAreSeparated(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// The centres are thirds, so some clusters straddle the ends of cells.
		depth := rapid.SampledFrom([]int{20, 300, 3000}).Draw(t, "depth")
		point := rapid.Custom(func(t *rapid.T) [2]int64 {
			return [2]int64{rapid.Int64Range(-1, 3).Draw(t, "centre"), rapid.Int64Range(-4, 4).Draw(t, "offset")}
		})
		f, den := zx.FromInt64(1, 0, 1), shift(big.NewInt(3), depth)
		var want []*big.Rat
		for _, p := range rapid.SliceOfNDistinct(point, 2, 5, rapid.ID).Draw(t, "roots") {
			num := shift(big.NewInt(p[0]), depth)
			want = append(want, new(big.Rat).SetFrac(num.Add(num, big.NewInt(p[1])), den))
			f = zx.Mul(nil, f, zx.Poly{num.Neg(num), den})
		}
		slices.SortFunc(want, (*big.Rat).Cmp)
		if !slices.EqualFunc(Real(nil, f), want, func(v Interval, x *big.Rat) bool {
			return v.holds(x) && v.Refine(nil, f, 2*depth).holds(x)
		}) {
			t.Fatal("the intervals miss a root")
		}
	})
}

func TestValueKeepsItsErrorBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sparse := rapid.OneOf(rapid.Just[int64](0), rapid.Int64())
		f := zx.FromInt64(append(rapid.SliceOfN(sparse, 0, 30).Draw(t, "coefficients"), 3)...)
		scale := rapid.IntRange(-5, 600).Draw(t, "scale")
		a, b := rapid.Int64Range(-40, 40).Draw(t, "a"), rapid.Int64Range(1, 9).Draw(t, "b")
		num := shift(big.NewInt(a), scale)
		num.Div(num, big.NewInt(b))
		f = zx.Mul(nil, f, zx.Pow(nil, zx.FromInt64(-a, b), rapid.IntRange(0, 3).Draw(t, "multiplicity")))
		accuracy := rapid.IntRange(1, 200).Draw(t, "accuracy")
		want := dyadic(gaussian{num, new(big.Int)}.value(nil, f, scale).re, f.Degree()*max(0, scale))
		miss := dyadic(value(nil, f, num, scale, 0, accuracy))
		if miss.Sub(miss, want).Abs(miss).Cmp(want.Abs(want).Mul(want, dyadic(one, accuracy))) > 0 {
			t.Fatalf("the value is wrong by %v", miss)
		}
	})
}

// Bisection would take a step for each of the 200,000 bits.
func TestRefineReachesHugeAndTinyRoots(t *testing.T) {
	const size = 200_000
	huge := zx.Poly{shift(big.NewInt(-5), 3*size), new(big.Int), new(big.Int), one}
	cell := func(f zx.Poly, scale int) *big.Int {
		v := Real(nil, f)[0].Refine(nil, f, scale)
		return shift(v.Num, scale-v.Scale)
	}
	if got := cell(huge, 0); shift(got, 20-size).Int64() != 1793039 {
		t.Errorf("2^20 times the cube root of 5 is not %v", shift(got, 20-size))
	}
	tiny := huge.Reverse()
	v := Interval{Num: new(big.Int)}.Refine(nil, tiny, size+20)
	if v.Num.Int64() != 613210 || cell(tiny, size+20).Int64() != 613210 {
		t.Errorf("2^20 over the cube root of 5 is not %v", v.Num)
	}
}

func BenchmarkRefine(b *testing.B) {
	f := zx.FromInt64(-5, 0, 0, 1)
	for b.Loop() {
		Real(nil, f)[0].Refine(nil, f, 700_000)
	}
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
