package relation

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/zx"
)

const root2 = "1.41421356237309504880168872420969807856967187537694"

func TestKnownPolynomials(t *testing.T) {
	for _, c := range []struct {
		x      Number
		degree int
		want   string // 0 for none
	}{
		{number("2.9919718574637504582946569487841007175130567185119"), 6, "x^6 - 9*x^4 - 4*x^3 + 27*x^2 - 36*x - 23"},
		{number("2.9919718574637504582946569487841007175130567185119"), 1000, "x^6 - 9*x^4 - 4*x^3 + 27*x^2 - 36*x - 23"},
		{number("2.9919718574637504582946569487841007175130567185119"), 5, "0"},
		{number("2.9919719"), 6, "0"},
		{number("2.2599210498948731647672106072782283505702514647015"), 7, "x^3 - 3*x^2 + 3*x - 3"},
		{number("3.236067977"), 2, "x^2 - 2*x - 4"},
		{number("3.146264369942"), 4, "x^4 - 10*x^2 + 1"},
		{number("1.259921049894873 1.000000000000000"), 6, "x^6 + 3*x^4 - 4*x^3 + 3*x^2 + 12*x + 5"},
		{number("1.41421356"), 0, "x^2 - 2"},
		{number("1.059463094359295"), 0, "x^12 - 2"},
		{number("1.176280818259918"), 0, "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1"},
		{number("-0.6180340"), 0, "x^2 - x - 1"},
		{number("0.9999999999"), 3, "x - 1"},
		{number("0.5"), 3, "0"},
		{number("0.5000000000"), 3, "2*x - 1"},
		{number("0.0000000000"), 3, "x"},
		{number("0.0000000001"), 3, "0"},
		{number("0.0"), 3, "0"},
		{number("0"), 3, "x"},
		{number("-22/7"), 1, "7*x + 22"},
		{Number{Re: big.NewInt(2), Im: big.NewInt(6), Denominator: big.NewInt(4)}, 2, "2*x^2 - 2*x + 5"},
		{Number{Im: one}, 1, "0"},
		{number("0.0000000000000 1.4142135623731"), 4, "x^2 + 2"},
		{number("1.01395947979002913869"), 50, "x^50 - 2"},
		{times(number(root2), 15), 4, "x^2 - 2" + strings.Repeat("0", 30)},
		{times(number(root2), -15), 4, "5" + strings.Repeat("0", 29) + "*x^2 - 1"},
		{modulo("266983762", 7, 10), 2, "x^2 - 2"},
		{modulo("266983762", 7, 10), 9, "x^2 - 2"},
		{modulo("75182500718243698/7", 7, 19), 2, "49*x^2 - 2"},
		{modulo("6708428", 5, 12), 3, "x^3 - 2"},
		{modulo("6708428", 5, 12), 2, "0"},
		{modulo("0", 7, 10), 2, "x"},
		{modulo("0", 7, -3), 2, "0"},
		{modulo("1/3", 2, 40), 5, "3*x - 1"},
	} {
		if got := minimal(t, c.x, c.degree); got.Coefficients.String() != c.want {
			t.Errorf("%+v up to degree %d: got %+v, want %s", c.x, c.degree, got, c.want)
		}
	}
}

func TestNoneSaysWhatWouldHelp(t *testing.T) {
	if r := minimal(t, number("2.9919719"), 6); r.ExcludedBelow == nil || r.HigherDegree {
		t.Errorf("few digits: %+v", r)
	}
	if r := minimal(t, number(root2), 1); !r.HigherDegree || r.ExcludedBelow.Cmp(power(10, 24)) < 0 {
		t.Errorf("a low degree: %+v", r)
	}
	if r := minimal(t, Number{Im: one}, 1); !r.HigherDegree || r.ExcludedBelow != nil {
		t.Errorf("an exact number: %+v", r)
	}
	for _, k := range []int{-100_000, 100_000} {
		if r := minimal(t, times(number(root2), k), 20); r.Coefficients != nil || r.ExcludedBelow.Cmp(power(10, 99_999)) < 0 {
			t.Errorf("magnitude 10^%d: a polynomial, or a bound of %d bits", k, r.ExcludedBelow.BitLen())
		}
	}
}

func TestWrongLastDigitsGiveANearMiss(t *testing.T) {
	for _, c := range []struct {
		x      Number
		want   string
		digits int
	}{
		{number("262537412640768743.99999999999925"), "[-262537412640768744 1]", 2},
		{number("3.1462643699419726"), "[1 0 -10 0 1]", 1},
		{number(root2 + "000000"), "[-2 0 1]", 6},
		{modulo("266983762", 7, 13), "[-2 0 1]", 3},
	} {
		r := minimal(t, c.x, 4)
		if r.Coefficients != nil || r.NearMiss == nil || show(r.NearMiss.Coefficients) != c.want || r.NearMiss.Digits != c.digits {
			t.Errorf("%+v: got %+v with %+v", c.x, r, r.NearMiss)
		}
	}
}

// With just enough digits for its own degree, a polynomial must be found under any bound.
func TestPlantedPolynomials(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range rounds(150) {
		degree, height := 1+rng.IntN(12), 1+rng.IntN(40)
		f := eisenstein(rng, degree, height)
		x := rootOf(f, (degree+1)*(height+3)+50, rng.IntN(2) == 0)
		if x.Im.CmpAbs(x.Radius) > 0 {
			x.Radius = shifted(x.Radius, (degree+1)*height/2)
		}
		expectPolynomial(t, x, degree+rng.IntN(2)*rng.IntN(20), f)
	}
}

func TestPlantedPAdicPolynomials(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for tried := 0; tried < rounds(60); {
		degree, height, p := 1+rng.IntN(8), 1+rng.IntN(30), big.NewInt([]int64{3, 5, 7, 101}[rng.IntN(4)])
		f, a := eisenstein(rng, degree, height), randomBelow(rng, p)
		k := int(float64((degree+1)*(height+3)+60) / log2(p))
		modulus := zx.PowInt(nil, p, k)
		at := func(f zx.Poly) *big.Int { return zx.Shift(nil, f, a).At(0) }
		if new(big.Int).Mod(at(f), p).Sign() != 0 || new(big.Int).Mod(at(f.Derivative()), p).Sign() == 0 {
			continue
		}
		for range 10 {
			step := new(big.Int).ModInverse(at(f.Derivative()), modulus)
			a = step.Mod(step.Sub(a, step.Mul(step, at(f))), modulus)
		}
		expectPolynomial(t, Number{Re: a, Prime: p, Precision: k}, degree+rng.IntN(5), f)
		tried++
	}
}

// The coefficients of these fall by a factor 1000 each, which nearly halves the digits needed.
func TestGradedPolynomials(t *testing.T) {
	f := zx.Shift(nil, zx.FromInt64(-1, -1, 0, 0, 0, 0, 1), big.NewInt(-1000))
	expectPolynomial(t, rootOf(f, 290, false), 6, f)
	expectPolynomial(t, rootOf(f.Reverse(), 310, false), 8, f.Reverse())
}

func TestRandomDigitsGiveNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for i := range rounds(1300) {
		digits := 3 + rng.IntN(40)
		x := times(randomDecimal(rng, digits), rng.IntN(5)-3)
		switch {
		case i%13 == 0:
			x = Number{Re: randomBelow(rng, power(5, digits)), Prime: big.NewInt(5), Precision: digits}
		case i%13 < 3:
			x = randomDecimal(rng, digits)
			x.Im = randomDecimal(rng, digits).Re
		}
		if r := minimal(t, x, 1+rng.IntN(8)); r.Coefficients != nil {
			t.Errorf("%+v gives %+v", x, r)
		}
	}
}

// On these curves symmetric polynomials have one condition to meet, not two.
func TestTiedPartsGiveNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for range rounds(30) {
		x := randomDecimal(rng, 20+rng.IntN(40))
		unit, y := x.Denominator, new(big.Int).Quo(x.Re, big.NewInt(10))
		circle := new(big.Int).Mul(unit, unit)
		circle.Sqrt(circle.Sub(circle, new(big.Int).Mul(y, y)))
		for _, re := range []*big.Int{zero, shifted(unit, -1), y, circle} {
			x.Re, x.Im = re, y
			if r := minimal(t, x, 6); r.Coefficients != nil {
				t.Errorf("%+v gives %+v", x, r)
			}
		}
	}
}

// The true number is put anywhere within an error that is too wide to find it.
func TestBoundSparesTheTruePolynomial(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	near := 0
	for range rounds(300) {
		degree, height := 1+rng.IntN(5), 2+rng.IntN(20)
		f := zx.Dilate(nil, eisenstein(rng, degree, height), big.NewInt(1+rng.Int64N(3)), big.NewInt(1+rng.Int64N(3)))
		x := rootOf(f, 300, rng.IntN(2) == 0)
		offset := shifted(one, 300-(degree+1)*height/parts(x)-rng.IntN(10))
		x.Radius = new(big.Int).Add(offset, x.Radius)
		x.Re = new(big.Int).Add(x.Re, new(big.Int).Mul(offset, big.NewInt(rng.Int64N(3)-1)))
		if x.isComplex() {
			x.Im = new(big.Int).Sub(x.Im, offset)
		}
		if r := minimal(t, x, degree); r.Coefficients == nil && excludes(r.ExcludedBelow, f) {
			t.Errorf("%v is excluded by %v", f, r.ExcludedBelow)
		} else if r.Coefficients == nil && excludes(shifted(r.ExcludedBelow, 2), f) {
			near++
		}
	}
	if near < rounds(300)/10 {
		t.Errorf("only %d bounds were within a factor 4", near)
	}
}

func TestSurplusDigitsAndDegreeCostLittle(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 100,000 digits")
	}
	f := zx.FromInt64(-123456789, 0, 987654321, 1)
	x, lattices := rootOf(f, 332_000, false), 0
	r, err := MinimalPolynomial(t.Context(), x, 100, &Options{Progress: func(string) { lattices++ }})
	if err != nil || !zx.Equal(zx.Poly(r.Coefficients), f) || r.SpareDigits < 99_000 || lattices > 12 {
		t.Errorf("got %+v, %v, from %d lattices", r, err, lattices)
	}
	x.Re.Add(x.Re, big.NewInt(1000))
	lattices = 0
	r, err = MinimalPolynomial(t.Context(), x, 100, &Options{Progress: func(string) { lattices++ }})
	if err != nil || r.Coefficients != nil || r.NearMiss == nil || r.NearMiss.Digits != 3 || r.ExcludedBelow.BitLen() < 100_000 || lattices > 40 {
		t.Errorf("three wrong digits at the end: near miss %+v, %v, from %d lattices", r.NearMiss, err, lattices)
	}
}

// A convergent p/q of √2 is a near miss of x² − 2, which must neither hide nor exclude it.
func TestNearMissSparesItsNeighbours(t *testing.T) {
	p, q := big.NewInt(1), big.NewInt(1)
	for range 300 {
		p, q = new(big.Int).Add(p, shifted(q, 1)), new(big.Int).Add(p, q)
	}
	f := zx.Poly{new(big.Int).Neg(p), q}
	expectPolynomial(t, rootOf(f, 2*q.BitLen()+40, false), 10, f)
	r := minimal(t, rootOf(f, 2*q.BitLen()+10, false), 2)
	if r.NearMiss == nil || excludes(r.ExcludedBelow, f) || !excludes(shifted(r.ExcludedBelow, 6), f) {
		t.Errorf("got %+v for %v", r, f)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	x := randomDecimal(rand.New(rand.NewPCG(6, 1)), 100)
	r, err := MinimalPolynomial(t.Context(), x, 24, &Options{Threads: 4})
	if want := minimal(t, x, 24); err != nil || !reflect.DeepEqual(r, want) {
		t.Errorf("got %+v, %v, want %+v", r, err, want)
	}
}

func TestStops(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := MinimalPolynomial(ctx, randomDecimal(rand.New(rand.NewPCG(7, 1)), 30_000), 200, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the deadline", err)
	}
}

func TestBadArguments(t *testing.T) {
	minusOne := big.NewInt(-1)
	for _, c := range []struct {
		x    Number
		want error
	}{
		{Number{Denominator: zero}, ErrNumber},
		{Number{Radius: minusOne}, ErrNumber},
		{modulo("1", 6, 5), ErrNumber},
		{modulo("1", -7, 5), ErrNumber},
		{modulo("1", 0, 0), ErrNumber},
		{modulo("1.5", 7, 5), ErrNumber},
		{modulo("1", 7, 1<<30), ErrTooLarge},
		{Number{Re: shifted(one, maxBits)}, ErrTooLarge},
	} {
		_, err1 := MinimalPolynomial(t.Context(), c.x, 2, nil)
		_, err2 := Find(t.Context(), []Number{{}, c.x}, nil)
		_, err3 := Approximate(t.Context(), []Number{c.x}, big.NewRat(1, 10), nil)
		if !errors.Is(err1, c.want) || !errors.Is(err2, c.want) || !errors.Is(err3, c.want) {
			t.Errorf("got %v; %v; %v, want %v", err1, err2, err3, c.want)
		}
	}
	_, err1 := MinimalPolynomial(t.Context(), Number{}, -1, nil)
	_, err2 := Find(t.Context(), nil, nil)
	_, err3 := Approximate(t.Context(), numbers("1"), nil, nil)
	if !errors.Is(err1, ErrParameter) || !errors.Is(err2, ErrParameter) || !errors.Is(err3, ErrParameter) {
		t.Errorf("got %v; %v; %v, want ErrParameter", err1, err2, err3)
	}
}
