package quadratic

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"strings"
	"testing"
	"time"
)

var (
	karyRings  = []int64{-1, -2, -3, -7, -11, -19, -43, -67, -163}
	otherRings = []int64{-5, -6, -15, -23, -47, -1000000007, -999999999999999989, 2, 3, 5, 6, 10, 13, 15, 34, 79, 94, 229, 1000003}
)

func ringOf(t testing.TB, d int64) arithmetic {
	t.Helper()
	r, err := NewRing(big.NewInt(d))
	if err != nil {
		t.Fatal(err)
	}
	return arithmetic{Ring: r}
}

func randomElement(rng *rand.Rand, bits int) Element {
	draw := func() *big.Int {
		half := new(big.Int).Lsh(big.NewInt(1), uint(bits))
		z := new(big.Int).Rand(rng, new(big.Int).Lsh(half, 1))
		return z.Sub(z, half)
	}
	return Element{draw(), draw()}
}

// schoolbook is the tests' own product.
func schoolbook(r arithmetic, x, y Element) Element {
	mul := func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
	bb := mul(x.B, y.B)
	return Element{mul(x.A, y.A), mul(x.A, y.B)}.add(Element{new(big.Int), mul(x.B, y.A)}).
		add(Element{mul(bb, big.NewInt(r.n)), mul(bb, big.NewInt(r.t))})
}

// span returns the Hermite basis of the ideal by Euclid's row operations.
func span(r arithmetic, generators ...Element) string {
	a, pivot := new(big.Int), element(0, 0)
	for _, g := range generators {
		for _, row := range []Element{g, schoolbook(r, g, element(0, 1))} {
			for row.B.Sign() != 0 {
				q := Element{new(big.Int).Quo(pivot.B, row.B), new(big.Int)}
				pivot, row = row, pivot.sub(schoolbook(r, q, row))
			}
			a.GCD(nil, nil, a, row.A)
		}
	}
	if pivot.B.Sign() < 0 {
		pivot = pivot.neg()
	}
	if a.Sign() != 0 {
		pivot.A = new(big.Int).Mod(pivot.A, a)
	}
	return fmt.Sprint([2]Element{{a, new(big.Int)}, pivot})
}

// solve returns the result of each method that suits the ring, having checked that
// they agree, leave the arguments alone and satisfy Bézout's identity.
func solve(t testing.TB, r arithmetic, x, y Element) *Result {
	t.Helper()
	before := fmt.Sprint(x, y)
	var first *Result
	for _, method := range []Method{Lattice, KAry} {
		if method == KAry && r.table == nil {
			continue
		}
		got, err := r.GCD(context.Background(), x, y, &Options{Method: method, Bezout: true})
		if err != nil || got.Method != method || fmt.Sprint(x, y) != before {
			t.Fatalf("D = %d, %v of %s: %v, %v", r.d, method, before, got, err)
		}
		if got.Principal && !schoolbook(r, got.Bezout[0], x).add(schoolbook(r, got.Bezout[1], y)).equal(got.GCD) {
			t.Fatalf("D = %d, %v of %s: Bézout's identity fails: %v", r.d, method, before, got)
		}
		if first == nil {
			first = got
		} else if fmt.Sprint(got.GCD, got.Bezout) != fmt.Sprint(first.GCD, first.Bezout) {
			t.Fatalf("D = %d, %s: the methods give %v and %v", r.d, before, first, got)
		}
	}
	return first
}

func TestKnownValues(t *testing.T) {
	type known struct {
		d          int64
		x, y, want Element
	}
	cases := []known{
		{-1, element(13, 0), element(5, 1), element(2, 3)},
		{-1, element(0, -13), element(-1, 5), element(2, 3)},
		{-1, element(-4, 7), element(-1, 18), element(7, 4)},
		{-1, element(0, 0), element(0, -3), element(3, 0)},
		{-1, element(0, 0), element(0, 0), element(0, 0)},
		{-3, element(2, 1), element(-1, 3), element(2, 1)}, // associates by w
		{-3, element(3, 0), element(-1, 2), element(1, 1)},
		{-5, element(6, 0), element(1, 1), element(1, 1)},
		{-5, element(9, 0), element(7, 1), element(2, -1)},
		{2, element(2, 0), element(4, 3), element(0, 1)},
		{2, element(99, 70), element(0, 0), element(1, 0)},
		{2, element(7, 0), element(4, 1), element(1, 2)}, // 9 = 1 + 2·2² is less than 11 = 3² + 2·1²
		{3, element(2, 0), element(-1, 1), element(1, 1)},
		{5, element(5, 0), element(2, 1), element(1, -2)},
		{94, element(2, 0), element(0, 1), element(1464, 151)},
	}
	for d, want := range map[int64]Element{
		-1: element(2, 8), -2: element(2, -2), -3: element(2, 0), -7: element(2, 0), -11: element(10, -4),
		-19: element(8, -2), -43: element(2, 0), -67: element(2, 0), -163: element(2, 0),
	} {
		cases = append(cases, known{d, element(1242, 3132), element(332, 3334), want})
	}
	for _, c := range cases {
		if got := solve(t, ringOf(t, c.d), c.x, c.y); !got.Principal || !got.GCD.equal(c.want) {
			t.Errorf("D = %d: gcd(%v, %v) = %v, want %v", c.d, c.x, c.y, got, c.want)
		}
	}
}

func TestNotPrincipal(t *testing.T) {
	for _, c := range []struct {
		d    int64
		x, y Element
		want string
	}{
		{-5, element(3, 0), element(1, 1), "3 [[3, 0] [1, 1]]"},
		{-5, element(14, 0), element(7, -7), "98 [[14, 0] [7, 7]]"},
		{10, element(2, 0), element(0, 1), "2 [[2, 0] [0, 1]]"},
		{79, element(3, 0), element(1, 1), "3 [[3, 0] [1, 1]]"},
	} {
		got := solve(t, ringOf(t, c.d), c.x, c.y)
		if got.Principal || fmt.Sprint(got.Norm, got.Ideal) != c.want || got.GCD.A != nil || got.Bezout[0].A != nil {
			t.Errorf("D = %d: gcd(%v, %v) = %v, want the ideal %s", c.d, c.x, c.y, got, c.want)
		}
	}
}

// randomPair has a planted common factor, powers of small primes, unequal lengths
// and now and then a zero.
func randomPair(rng *rand.Rand, r arithmetic) (x, y Element) {
	draw := func() Element {
		z := randomElement(rng, []int{0, 1, 3, 8, 30, 70, 200}[rng.Intn(7)])
		for rng.Intn(3) == 0 {
			z = r.mul(z, r.power(randomElement(rng, 1), rng.Intn(20)))
		}
		return z
	}
	common := draw()
	return r.mul(common, draw()), r.mul(common, draw())
}

func rounds(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

func TestGeneratesTheIdeal(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, d := range append(karyRings, otherRings...) {
		r := ringOf(t, d)
		for range rounds(100) {
			x, y := randomPair(rng, r)
			result := solve(t, r, x, y)
			got := fmt.Sprint(result.Ideal)
			if result.Principal {
				got = span(r, result.GCD)
			}
			if want := span(r, x, y); got != want {
				t.Fatalf("D = %d: (%v, %v) is %s, not %s", d, x, y, want, got)
			}
		}
	}
}

// fundamentalUnit searches for the least unit above 1, which must be small.
func fundamentalUnit(r arithmetic) Element {
	for b := int64(1); ; b++ {
		for _, sign := range []int64{-4, 4} {
			square := r.discriminant()*b*b + sign
			if trace := floorSqrt(square); trace*trace == square {
				return element((trace-r.t*b)/2, b)
			}
		}
	}
}

func TestAssociateIsCanonical(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, d := range append(karyRings, -5, -23, 2, 3, 5, 6, 7, 13, 15, 21, 34, 46, 79, 94) {
		r, unit := ringOf(t, d), element(-1, 0)
		if d == -1 || d == -3 {
			unit = element(0, 1)
		} else if d > 0 {
			unit = fundamentalUnit(r)
		}
		for range rounds(100) {
			x, y := randomPair(rng, r)
			want := solve(t, r, x, y)
			got := solve(t, r, r.mul(y, r.power(unit, rng.Intn(9))), r.mul(x.neg(), r.power(r.conj(unit), rng.Intn(9))))
			if fmt.Sprint(got.GCD, got.Ideal) != fmt.Sprint(want.GCD, want.Ideal) {
				t.Fatalf("D = %d, (%v, %v): %v, but %v for associates", d, x, y, want, got)
			}
			if want.Principal && !want.GCD.isZero() && !isCanonical(r, want.GCD, unit) {
				t.Fatalf("D = %d, (%v, %v): %v is not the documented associate", d, x, y, want.GCD)
			}
		}
	}
}

func isCanonical(r arithmetic, g, unit Element) bool {
	if r.d == -1 || r.d == -3 {
		return g.A.Sign() > 0 && g.B.Sign() >= 0
	}
	if r.d > 0 { // g² + ḡ² is convex along the associates
		size := func(x Element) *big.Int { return r.trace(schoolbook(r, x, x)) }
		for _, h := range []Element{schoolbook(r, g, unit), schoolbook(r, g, r.conj(unit))} {
			if c := size(g).Cmp(size(h)); c > 0 || c == 0 && r.trace(g).Sign()*g.B.Sign() <= 0 {
				return false
			}
		}
	}
	return g.A.Sign() > 0 || g.A.Sign() == 0 && g.B.Sign() > 0
}

func TestBezoutIsSmall(t *testing.T) {
	rng := rand.New(rand.NewSource(3))
	for _, d := range []int64{-1, -3, -163, -5, 2, 5, 79} {
		r := ringOf(t, d)
		for range rounds(100) {
			x, y := randomPair(rng, r)
			got := solve(t, r, x, y)
			if !got.Principal || got.GCD.isZero() {
				continue
			}
			u, v := got.Bezout[0], got.Bezout[1]
			if r.norm(x).CmpAbs(got.Norm) == 0 || r.norm(y).CmpAbs(got.Norm) == 0 {
				if !u.isZero() && !v.isZero() {
					t.Fatalf("D = %d, (%v, %v): neither of %v is 0", d, x, y, got.Bezout)
				}
				continue
			}
			top := r.mul(r.mul(u, got.GCD), r.conj(y))
			for _, c := range []*big.Int{top.A, top.B} {
				if q := new(big.Rat).SetFrac(c, r.norm(y)); q.Cmp(big.NewRat(1, 2)) > 0 || q.Cmp(big.NewRat(-1, 2)) <= 0 {
					t.Fatalf("D = %d, (%v, %v): u/(y/g) has the coordinate %v", d, x, y, q)
				}
			}
		}
	}
}

// Long operands reach the half-gcd and the parallel products.
func TestLongOperands(t *testing.T) {
	rng := rand.New(rand.NewSource(4))
	bits := rounds(40_000)
	for _, d := range []int64{-163, 94} {
		r := ringOf(t, d)
		common, x := randomElement(rng, bits), randomElement(rng, bits)
		y := r.mul(x, randomElement(rng, 100)).add(element(1, 0))
		got := solve(t, r, r.mul(common, x), r.mul(common, y))
		if _, exact := r.quo(common, got.GCD, r.norm(got.GCD)); !exact || got.Norm.CmpAbs(r.norm(common)) != 0 {
			t.Errorf("D = %d: the planted factor was not found", d)
		}
	}
}

func TestChecksRefuseWrongAnswers(t *testing.T) {
	r, n := ringOf(t, -5), big.NewInt
	x, y := element(3, 0), element(1, 1)
	right := ideal{n(1), n(3), n(1)}
	if r.checkIdeal(right, x, y, n(3)) != nil || !r.isReducedBasis(right, y, element(2, -1)) {
		t.Error("a right answer was refused")
	}
	for _, wrong := range []ideal{{n(1), n(3), n(2)}, {n(1), n(3), n(0)}, {n(1), n(1), n(0)}, {n(3), n(1), n(0)}} {
		if err := r.checkIdeal(wrong, x, y, n(3)); !errors.Is(err, ErrInternal) {
			t.Errorf("%v passed", wrong)
		}
	}
	for _, wrong := range [][2]Element{{x, y}, {y, element(4, 1)}, {y, element(6, 0)}, {element(1, 0), element(0, 3)}} {
		if r.isReducedBasis(right, wrong[0], wrong[1]) {
			t.Errorf("%v passed", wrong)
		}
	}
	// A table that strips the wrong element gives a wrong gcd of the right norm.
	r = ringOf(t, -19)
	r.table().primes[0].element = r.table().primes[0].cofactor
	pi := r.conj(element(r.table().primes[0].element.a, r.table().primes[0].element.b))
	if _, err := r.GCD(context.Background(), pi, element(5, 0), &Options{Method: KAry}); !errors.Is(err, ErrInternal) {
		t.Errorf("a wrong gcd gave the error %v", err)
	}
}

func TestBadRings(t *testing.T) {
	for text, want := range map[string]struct {
		kind  error
		words string
	}{
		"0":                     {ErrRing, "must not be 0"},
		"1":                     {ErrRing, "square of 1"},
		"49":                    {ErrRing, "square of 7"},
		"-4":                    {ErrRing, "4 = 2^2 divides it, and D = -1 "},
		"360":                   {ErrRing, "36 = 6^2 divides it, and D = 10 "},
		"-999999874000003969":   {ErrRing, "999999937^2"},
		"-999999999999999989":   {nil, ""},
		"-1000000000000000000":  {ErrRing, "1000000000^2"},
		"-1000000000000000001":  {ErrTooLarge, "limits"},
		"100000000000001":       {ErrTooLarge, "limits"},
		"-99999999999999999999": {ErrTooLarge, "limits"},
	} {
		d, _ := new(big.Int).SetString(text, 10)
		if _, err := NewRing(d); !errors.Is(err, want.kind) || !strings.Contains(fmt.Sprint(err), want.words) {
			t.Errorf("D = %s: %v", text, err)
		}
	}
	for m := int64(1); m < 3000; m++ {
		want := floorSqrt(m)
		for m%(want*want) != 0 {
			want--
		}
		if got := squarePart(m); got != want {
			t.Errorf("squarePart(%d) = %d, want %d", m, got, want)
		}
	}
}

func TestNonsenseArguments(t *testing.T) {
	ctx, r := context.Background(), ringOf(t, 7)
	if _, err := NewRing(nil); !errors.Is(err, ErrRing) {
		t.Errorf("no D: %v", err)
	}
	for _, missing := range []*Ring{nil, {}} {
		if _, err := missing.GCD(ctx, Element{}, Element{}, nil); !errors.Is(err, ErrRing) || missing.D().Sign() != 0 {
			t.Errorf("no ring: %v", err)
		}
	}
	for _, method := range []Method{-1, KAry, 3} {
		if _, err := r.GCD(ctx, Element{}, Element{}, &Options{Method: method}); !errors.Is(err, ErrOptions) {
			t.Errorf("%v: %v", method, err)
		}
	}
	got, err := r.GCD(ctx, Element{A: big.NewInt(-6)}, Element{}, &Options{Threads: -3})
	if err != nil || !got.GCD.equal(element(6, 0)) || got.Method != Lattice || got.Bezout[0].A != nil {
		t.Errorf("nil coordinates: %v, %v", got, err)
	}
}

// Each of these would run for many seconds.
func TestHeedsTheContext(t *testing.T) {
	rng := rand.New(rand.NewSource(5))
	for _, c := range []struct {
		d      int64
		x, y   Element
		method Method
	}{
		{99999999997759, element(2, 0), element(1, 1), Lattice},
		{-163, randomElement(rng, 1<<21), randomElement(rng, 100), KAry},
	} {
		ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
		if _, err := ringOf(t, c.d).GCD(ctx, c.x, c.y, &Options{Method: c.method}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("D = %d: %v", c.d, err)
		}
		cancel()
	}
}
