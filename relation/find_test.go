package relation

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const pi = "3.14159265358979323846"

func TestKnownRelations(t *testing.T) {
	long := number(root2)
	for _, c := range []struct {
		xs    []Number
		want  string
		exact bool
	}{
		{numbers("0.7853981634", "0.1973955598", "0.0041840760"), "[1 -4 1]", false},
		{numbers("0.6931471805599453094172321214581765680755", "1.0986122886681096913952452369225257046475", "-0.4753520614849377760316016832576389152280"), "[1234 -779 -1]", false},
		{numbers("1", pi, "2.71828182845904523536"), "[]", false},
		{numbers(pi, "0", "1"), "[0 1 0]", true},
		{numbers(pi, "0.000000000000", "1"), "[0 1 0]", false},
		{numbers(pi), "[]", false},
		{numbers(pi, pi), "[1 -1]", false},
		{numbers("0.1", "0.2"), "[]", false},
		{numbers("2/3", "5/7"), "[15 -14]", true},
		{numbers("1", "3.14", "123456789012345678901234567890"), "[123456789012345678901234567890 0 -1]", true},
		{numbers("1", "1234567890123456789012345.33333333333333333333"), "[3703703670370370367037036 -3]", false},
		{numbers("0.3090169944 0.9510565163", "0.3090169944 -0.9510565163", "1", "2.2360679775"), "[2 2 1 -1]", false},
		{[]Number{{Re: one, Im: one}, {Re: one}, {Im: big.NewInt(2)}}, "[2 -2 -1]", true},
		{[]Number{times(long, 30), long}, "[1 -1" + strings.Repeat("0", 30) + "]", false},
		{[]Number{times(number(pi), 5000), times(long, -5000), number("1"), times(long, -4999)}, "[0 10 0 -1]", false},
		{[]Number{modulo("266983762", 7, 10), number("1"), modulo("800951291", 7, 10)}, "[3 5 -1]", false},
		{[]Number{modulo("3", 7, 1), modulo("266983762/7", 7, 9), modulo("533967524", 7, 10)}, "[0 14 -1]", false},
		{[]Number{modulo("3", 7, 2), number("1/1000"), number("1001")}, "[0 1001000 -1]", true},
		{[]Number{modulo("3", 7, 2), modulo("0", 7, 20)}, "[0 1]", false},
		{[]Number{modulo("266983762", 7, 10), number("1")}, "[]", false},
	} {
		r := find(t, c.xs)
		if show(r.Coefficients) != c.want || r.Exact != c.exact || r.Coefficients != nil && excludes(r.ExcludedBelow, r.Coefficients) {
			t.Errorf("got %+v, want %s", r, c.want)
		}
	}
}

func TestBounds(t *testing.T) {
	for _, c := range []struct {
		xs     []Number
		lo, hi int // in digits
	}{
		{numbers("1", pi, "2.71828182845904523536"), 6, 7},
		// A relation with the huge number is longer still than one between the others.
		{[]Number{times(number("2.718"), 100), number("1"), number(pi)}, 9, 11},
		{[]Number{modulo("266983762", 7, 10), number("1")}, 3, 5},
	} {
		if b := find(t, c.xs).ExcludedBelow; b.Cmp(power(10, c.lo)) < 0 || b.Cmp(power(10, c.hi)) > 0 {
			t.Errorf("the bound is %v, not between 10^%d and 10^%d", b, c.lo, c.hi)
		}
	}
	if r := find(t, []Number{{Re: one}, {Re: one, Im: one}}); r.Coefficients != nil || r.ExcludedBelow != nil {
		t.Errorf("independent exact numbers give %+v", r)
	}
}

func TestRelationNearMiss(t *testing.T) {
	r := find(t, numbers(root2, "2.8284271247461900976033"+"000"))
	if r.Coefficients != nil || r.NearMiss == nil || show(r.NearMiss.Coefficients) != "[2 -1]" || r.NearMiss.Digits != 3 {
		t.Errorf("got %+v with %+v", r, r.NearMiss)
	}
}

func TestUnlikeNumbersAreRefused(t *testing.T) {
	for _, x := range []Number{number(pi), modulo("1", 5, 3), {Im: one}} {
		if _, err := Find(t.Context(), []Number{modulo("1", 7, 3), x}, nil); !errors.Is(err, ErrNumber) {
			t.Errorf("%+v: got %v", x, err)
		}
	}
}

// planted returns a relation and random numbers that satisfy it exactly, but have the radius 1.
func planted(rng *rand.Rand, n, height, decimals int, inPlane bool) ([]*big.Int, []Number) {
	m, xs := randomIntegers(rng, n, height), make([]Number, n)
	m[n-1].SetBit(m[n-1].Abs(m[n-1]), 0, 1)
	last := &xs[n-1]
	*last = Number{Re: new(big.Int), Im: new(big.Int), Radius: one, Denominator: new(big.Int).Mul(power(10, decimals), m[n-1])}
	for i := range n - 1 {
		re, im := randomDecimal(rng, decimals).Re, new(big.Int)
		if inPlane {
			im = randomDecimal(rng, decimals).Re
		}
		last.Re.Sub(last.Re, new(big.Int).Mul(re, m[i]))
		last.Im.Sub(last.Im, new(big.Int).Mul(im, m[i]))
		xs[i] = Number{Re: re.Mul(re, m[n-1]), Im: im.Mul(im, m[n-1]), Radius: one, Denominator: last.Denominator}
	}
	return normalised(nil, m), xs
}

// blurred gives x the radius 2^−bits, and moves its centre by that much or not at all.
func blurred(rng *rand.Rand, x Number, bits int) Number {
	x.Radius = shifted(x.Denominator, -bits)
	move := func(part *big.Int) *big.Int {
		return new(big.Int).Add(part, new(big.Int).Mul(x.Radius, big.NewInt(rng.Int64N(3)-1)))
	}
	if x.Re = move(x.Re); x.isComplex() {
		x.Im = move(x.Im)
	}
	return x
}

// Among them are numbers of less and of more precision that the relation does not involve.
func TestPlantedRelations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range rounds(200) {
		n, height, parts := 2+rng.IntN(20), 1+rng.IntN(40), 1+rng.IntN(2)
		bits := ((n+2)*(height+3))/parts + 50
		m, xs := planted(rng, n, height, bits, parts == 2)
		for i := range xs {
			xs[i] = blurred(rng, xs[i], bits+rng.IntN(2)*rng.IntN(bits))
		}
		xs = append(xs, randomDecimal(rng, 1+rng.IntN(bits/5)), randomDecimal(rng, bits))
		if r := find(t, xs); show(r.Coefficients) != show(append(m, zero, zero)) || excludes(r.ExcludedBelow, m) {
			t.Errorf("got %+v, want %v", r, m)
		}
	}
}

func TestBoundSparesTheTrueRelation(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	near := 0
	for range rounds(1000) {
		n, height, parts := 2+rng.IntN(4), 1+rng.IntN(20), 1+rng.IntN(2)
		m, xs := planted(rng, n, height, 100, parts == 2)
		for i := range xs {
			xs[i] = blurred(rng, xs[i], n*height/parts+rng.IntN(2)*rng.IntN(30))
		}
		if r := find(t, xs); excludes(r.ExcludedBelow, m) {
			t.Errorf("%v is excluded by %v", m, r.ExcludedBelow)
		} else if r.Coefficients == nil && excludes(shifted(r.ExcludedBelow, 1), m) {
			near++
		}
	}
	if near < rounds(1000)/10 {
		t.Errorf("only %d bounds were within a factor 2", near)
	}
}

func TestRandomNumbersHaveNoRelation(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 2))
	for i := range rounds(1000) {
		xs, digits := make([]Number, 1+rng.IntN(8)), 2+rng.IntN(30)
		for k := range xs {
			switch xs[k] = randomDecimal(rng, digits); i % 5 {
			case 0:
				xs[k] = times(randomDecimal(rng, 1+rng.IntN(2*digits)), rng.IntN(21)-10)
			case 1:
				xs[k].Im = randomDecimal(rng, digits).Re
			case 2: // all on one line
				xs[k].Im = xs[k].Re
			case 3:
				precision := digits + rng.IntN(2)*rng.IntN(20)
				xs[k] = Number{Re: randomBelow(rng, power(3, precision)), Prime: big.NewInt(3), Precision: precision}
			}
		}
		if r := find(t, append(xs, slices.Repeat(numbers("1"), i%2)...)); r.Coefficients != nil {
			t.Errorf("%+v give %+v", xs, r)
		}
	}
}

// tied returns numbers with the given count of common leading digits, and as many more
// as rest. The last is the first plus the second less the third, if they are related.
func tied(rng *rand.Rand, n, common, rest int, pAdic, related bool) []Number {
	xs, base := make([]Number, n), int64(10)
	if pAdic {
		base = 11
	}
	head := new(big.Int).Add(randomBelow(rng, power(base, common)), power(base, common))
	for i := range xs {
		x := randomBelow(rng, power(base, rest))
		if pAdic {
			xs[i] = Number{Re: x.Mul(x, power(base, common)).Add(x, head), Prime: big.NewInt(base), Precision: common + rest}
		} else {
			xs[i] = Number{Re: x.Add(x, new(big.Int).Mul(head, power(base, rest))), Radius: one, Denominator: power(base, common+rest)}
		}
	}
	if related {
		xs[n-1].Re.Add(xs[0].Re, xs[1].Re).Sub(xs[n-1].Re, xs[2].Re)
	}
	return xs
}

func TestCommonDigitsSupportNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 2))
	for i := range rounds(100) {
		if near := find(t, tied(rng, 5, 20, 18, i%2 == 0, false)).NearMiss; near == nil || near.Digits < 14 {
			t.Errorf("the near miss is %+v, and not what the common digits show", near)
		}
	}
	for i := range rounds(300) {
		n, common, rest := 3+rng.IntN(10), 1+rng.IntN(40), 10+rng.IntN(60)
		if r := find(t, tied(rng, n, common, rest, i%2 == 0, false)); r.Coefficients != nil {
			t.Errorf("%d numbers with %d + %d digits, p-adic %v, give %+v", n, common, rest, i%2 == 0, r)
		}
	}
	for i := range rounds(40) {
		if r := find(t, tied(rng, 4, 1+rng.IntN(40), 12+rng.IntN(30), i%2 == 0, true)); show(r.Coefficients) != "[1 1 -1 -1]" {
			t.Errorf("a relation beyond the common digits gives %+v", r)
		}
	}
}

func TestAPartWithoutDigitsSparesNone(t *testing.T) {
	machin := numbers("3.14159265358979", "0.19739555984988", "0.00418407600207")
	if r := find(t, append(machin, Number{Im: one})); r.Coefficients == nil || r.SpareDigits > find(t, machin).SpareDigits {
		t.Errorf("beside i: %+v", r)
	}
	noisy := times(number(root2), 0)
	noisy.Re, noisy.Denominator = shifted(noisy.Re, 9), shifted(noisy.Denominator, 9)
	noisy.Im, noisy.Radius = one, shifted(one, 9)
	if got, want := minimal(t, noisy, 4), minimal(t, number(root2), 4); got.Coefficients == nil || got.SpareDigits != want.SpareDigits {
		t.Errorf("with noise for an imaginary part: %+v, not %+v", got, want)
	}
}

// Every vector of a small box is counted, so the costs must be upper bounds on their ranks.
func TestCostsBoundTheCounts(t *testing.T) {
	const n, height = 4, 6
	var costs []float64
	for code := range 13 * 13 * 13 * 13 / 2 { // one of each pair
		m := make([]*big.Int, n)
		for i := range m {
			m[i], code = big.NewInt(int64(code%(2*height+1)-height)), code/(2*height+1)
		}
		costs = append(costs, vectorCost(log2All(m)))
	}
	slices.Sort(costs)
	for rank, cost := range costs {
		// The lesser of two counts can be half the count of both kinds.
		if log2(big.NewInt(int64(rank+1))) > cost+1 {
			t.Fatalf("%d vectors cost at most %g bits", rank+1, cost)
		}
	}
}
