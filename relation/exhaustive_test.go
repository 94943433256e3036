package relation

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/zx"
)

// odd returns a short number of any shape: zero, exact, or mostly error.
func odd(rng *rand.Rand) Number {
	some := func(bits int) *big.Int { return randomIntegers(rng, 1, rng.IntN(bits))[0] }
	x := Number{Re: some(12), Im: zero, Radius: some(5), Denominator: some(12)}
	x.Radius.Abs(x.Radius)
	x.Denominator.Add(x.Denominator.Abs(x.Denominator), one)
	if rng.IntN(3) == 0 {
		x.Im = some(12)
	}
	return x
}

// eachBelow visits the nonzero vectors with entries up to 6 that the bound excludes.
func eachBelow(bound *big.Int, n int, visit func(m []*big.Int)) {
	height := int64(6)
	if bound != nil && bound.Cmp(big.NewInt(height)) <= 0 {
		height = bound.Int64() - 1
	}
	side := 2*height + 1
	for code := range power(side, n).Int64() / 2 {
		m := make([]*big.Int, n)
		for i := range m {
			m[i], code = big.NewInt(code%side-height), code/side
		}
		if excludes(bound, m) {
			visit(m)
		}
	}
}

func TestNoShortRelationEscapesTheBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for range rounds(500) {
		xs := []Number{odd(rng), odd(rng), odd(rng)}[rng.IntN(3):]
		r := find(t, xs)
		eachBelow(r.ExcludedBelow, len(xs), func(m []*big.Int) {
			var re, im, radius big.Rat
			for i, x := range xs {
				term := func(a *big.Int) *big.Rat { return new(big.Rat).SetFrac(new(big.Int).Mul(a, m[i]), x.Denominator) }
				re.Add(&re, term(x.Re))
				im.Add(&im, term(x.Im))
				radius.Add(&radius, new(big.Rat).Abs(term(x.Radius)))
			}
			if re.Abs(&re).Cmp(&radius) <= 0 && im.Abs(&im).Cmp(&radius) <= 0 {
				t.Fatalf("%v fits %+v, but the bound is %v", m, xs, r.ExcludedBelow)
			}
		})
	}
}

func TestNoShortPolynomialEscapesTheBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 4))
	for range rounds(300) {
		x, degree := odd(rng), 1+rng.IntN(2)
		r := minimal(t, x, degree)
		if r.Coefficients != nil || x.isComplex() {
			continue
		}
		eachBelow(r.ExcludedBelow, degree+1, func(m []*big.Int) {
			f := zx.Dilate(nil, zx.Trim(m), one, x.Denominator)
			sign := func(end *big.Int) int { return zx.Shift(nil, f, end).At(0).Sign() }
			if sign(new(big.Int).Sub(x.Re, x.Radius))*sign(new(big.Int).Add(x.Re, x.Radius)) <= 0 {
				t.Fatalf("%v has a root in %+v, but the bound is %v", m, x, r.ExcludedBelow)
			}
		})
	}
}

func TestNoShortPAdicRelationEscapesTheBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	p := big.NewInt(3)
	for range rounds(200) {
		x := odd(rng)
		x.Im, x.Radius, x.Prime, x.Precision = zero, zero, p, rng.IntN(10)-2
		// Any point of the error will do.
		point := new(big.Rat).SetFrac(x.Re, x.Denominator)
		point.Add(point, new(big.Rat).SetFrac(power(3, x.Precision+2+rng.IntN(2)), big.NewInt(9)))
		f := []*big.Int{new(big.Int).Neg(point.Num()), point.Denom()}
		if r := minimal(t, x, 1+rng.IntN(3)); r.Coefficients == nil && excludes(r.ExcludedBelow, f) {
			t.Errorf("%+v: the bound %v excludes %v", x, r.ExcludedBelow, point)
		}
		if r := find(t, []Number{number("1"), x}); excludes(r.ExcludedBelow, f) {
			t.Errorf("%+v: the bound %v excludes %v", x, r.ExcludedBelow, point)
		}
	}
}
