package bigint

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/ntt"
	"github.com/rooster-math/rooster/internal/par"
)

// random returns a number of either sign and of n bits, often with long runs of
// equal bits.
func random(rng *rand.Rand, n int) *big.Int {
	limbs := make([]uint64, n/64+1)
	kind := rng.IntN(5)
	for i := range limbs {
		switch {
		case kind == 0 || kind == 1 && i/50%2 == 0:
			limbs[i] = math.MaxUint64
		case kind > 2:
			limbs[i] = rng.Uint64()
		}
	}
	limbs[n/64] |= 1 << 63
	x := View(new(big.Int), limbs)
	if x.Rsh(x, uint(64-n%64)); rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

// size returns a number up to limit, spread over all magnitudes.
func size(rng *rand.Rand, limit float64) int { return int(math.Pow(limit, math.Cbrt(rng.Float64()))) }

// repeat runs body on a team of two.
func repeat(t *testing.T, rounds int, body func(*par.Team, *rand.Rand) error) {
	t.Helper()
	if testing.Short() {
		rounds /= 10
	}
	rng := rand.New(rand.NewPCG(3, 4))
	err := par.Run(context.Background(), 2, func(team *par.Team) error {
		for range rounds {
			if err := body(team, rng); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestMul(t *testing.T) {
	repeat(t, 100, func(team *par.Team, rng *rand.Rand) error {
		x, y := random(rng, size(rng, 1e6)), random(rng, size(rng, 1e6))
		if rng.IntN(4) == 0 {
			y = x
		}
		want := new(big.Int).Mul(x, y)
		if mulTransform(team, new(big.Int), x, y).Cmp(want) != 0 || Mul(team, x, x, y).Cmp(want) != 0 {
			return fmt.Errorf("wrong product of %d bits", want.BitLen())
		}
		return nil
	})
}

func TestDivide(t *testing.T) {
	repeat(t, 80, func(team *par.Team, rng *rand.Rand) error {
		y := random(rng, size(rng, 3e5))
		x := new(big.Int).Mul(y, random(rng, size(rng, 5e5)))
		x.Add(x, random(rng, rng.IntN(2)*rng.IntN(y.BitLen())+rng.IntN(2)))
		wantQ, wantR := new(big.Int).QuoRem(x, y, new(big.Int))
		if q, r := QuoRem(team, x, y); q.Cmp(wantQ) != 0 || r.Cmp(wantR) != 0 {
			return fmt.Errorf("wrong QuoRem of %d by %d bits", x.BitLen(), y.BitLen())
		}
		d := NewDivisor(team, y.Abs(y))
		wantQ.DivMod(x, y, wantR)
		if q, r := d.DivMod(team, x); q.Cmp(wantQ) != 0 || r.Cmp(wantR) != 0 || d.Mod(team, r, x).Cmp(wantR) != 0 {
			return fmt.Errorf("wrong DivMod of %d by %d bits", x.BitLen(), y.BitLen())
		}
		k := size(rng, 2e5)
		exact := new(big.Int).Lsh(big.NewInt(1), uint(y.BitLen()+k))
		if exact.Quo(exact, y).Sub(exact, reciprocal(team, y, k)).BitLen() > 1 {
			return fmt.Errorf("poor reciprocal of %d bits to %d", y.BitLen(), k)
		}
		return nil
	})
}

func TestGCD(t *testing.T) {
	repeat(t, 10, func(team *par.Team, rng *rand.Rand) error {
		// Consecutive continuants are coprime. Some quotients here are long.
		x, y := big.NewInt(1), big.NewInt(0)
		for limit := size(rng, 4e4); x.BitLen() < limit; {
			q := random(rng, 1+rng.IntN(3)+rng.IntN(200)/199*size(rng, 3000))
			x, y = q.Mul(q.Abs(q), x).Add(q, y), x
		}
		g := random(rng, halfGCDBits+size(rng, 1e5))
		if GCD(team, y.Mul(y, g), x.Mul(x, g)).CmpAbs(g) != 0 {
			return fmt.Errorf("wrong divisor of %d bits", g.BitLen())
		}
		x, y = random(rng, 3e4), random(rng, size(rng, 3e4))
		p := pair{{new(big.Int).Abs(x)}, {new(big.Int).Abs(y)}}
		p.normalise()
		if p.reduce(team, 64); p[1][0].BitLen() > 64 || GCD(team, p[0][0], p[1][0]).Cmp(GCD(team, x, y)) != 0 {
			return fmt.Errorf("wrong reduction of %d bits", y.BitLen())
		}
		return nil
	})
}

func TestShortDecimalsOfEveryLength(t *testing.T) {
	for power := int64(1); power <= 1e10; power *= 10 {
		for _, x := range []int64{power - 1, power, power + 1, 8 * power, 1234567890 / power} {
			for _, x := range []*big.Int{big.NewInt(x), big.NewInt(-x)} {
				if got := string(Append(nil, []byte("["), x)); got != "["+x.String() {
					t.Errorf("%v is written as %q", x, got)
				}
			}
		}
	}
}

func TestDecimal(t *testing.T) {
	repeat(t, 200, func(team *par.Team, rng *rand.Rand) error {
		x := random(rng, size(rng, 4e5)>>rng.IntN(12))
		if rng.IntN(3) == 0 {
			x.Exp(big.NewInt(10), big.NewInt(int64(x.BitLen()/3)), nil).Sub(x, big.NewInt(rng.Int64N(2)))
		}
		want := x.String()
		if String(team, x) != want || string(Append(team, []byte("0"), x)) != "0"+want {
			return fmt.Errorf("wrong digits for %d bits", x.BitLen())
		}
		digits := strings.Repeat("0", rng.IntN(2)*rng.IntN(900)) + strings.TrimPrefix(want, "-")
		if got, ok := Parse(team, []byte(digits)); !ok || got.Cmp(x.Abs(x)) != 0 {
			return fmt.Errorf("wrong value for %d digits", len(digits))
		}
		return nil
	})
	for _, text := range []string{"", "-1", "+1", "1 2", "1_0", "12345678:", "/", "１"} {
		if _, ok := Parse(nil, []byte(text)); ok {
			t.Errorf("Parse accepts %q", text)
		}
	}
}

func TestMulPoly(t *testing.T) {
	repeat(t, 200, func(team *par.Team, rng *rand.Rand) error {
		draw := func() []*big.Int {
			n := size(rng, 3e4) >> rng.IntN(8)
			a := make([]*big.Int, size(rng, min(150, 1e5/float64(n+1))))
			extreme := rng.IntN(3) == 0
			for i := range a {
				if a[i] = random(rng, n>>rng.IntN(2)); extreme {
					a[i].Lsh(big.NewInt(-1), uint(n)).Add(a[i], big.NewInt(1))
				}
			}
			return a
		}
		a, b := draw(), draw()
		if rng.IntN(5) == 0 {
			b = a
		}
		want, forced := make([]*big.Int, len(a)+len(b)-1), make([]*big.Int, len(a)+len(b)-1)
		for k := range want {
			want[k], forced[k] = new(big.Int), new(big.Int)
			for i := max(0, k-len(b)+1); i <= min(k, len(a)-1); i++ {
				want[k].Add(want[k], new(big.Int).Mul(a[i], b[k-i]))
			}
		}
		bitsA, bitsB := max(1, measure(a).bits), max(1, measure(b).bits)
		l := ntt.NewLayout(bitsA, bitsB, min(len(a), len(b)), len(want))
		convolveTransform(team, l, forced, a, b, bitsA, bitsB)
		got := MulPoly(team, a, b)
		for k, c := range want {
			if len(got) != len(want) || got[k].Cmp(c) != 0 || forced[k].Cmp(c) != 0 {
				return fmt.Errorf("wrong product of %d×%d and %d×%d bits", len(a), bitsA, len(b), bitsB)
			}
		}
		return nil
	})
}

// compare times ours and math/big's version of an operation at each size.
func compare(b *testing.B, sizes []int, setup func(x, y *big.Int) (ours, std func())) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) *big.Int {
		limbs := make([]uint64, n/64)
		for i := range limbs {
			limbs[i] = rng.Uint64()
		}
		return View(new(big.Int), limbs)
	}
	for _, n := range sizes {
		ours, std := setup(draw(n), draw(n))
		for i, run := range []func(){ours, std} {
			b.Run(fmt.Sprintf("bits=%d/%s", n, []string{"ours", "std"}[i]), func(b *testing.B) {
				for b.Loop() {
					run()
				}
			})
		}
	}
}

func BenchmarkMul(b *testing.B) {
	compare(b, []int{4000, 7000, 10_000, 14_000, 20_000, 40_000, 1e5, 1e6}, func(x, y *big.Int) (ours, std func()) {
		z := new(big.Int)
		return func() { mulTransform(nil, z, x, y) }, func() { z.Mul(x, y) }
	})
}

func BenchmarkDivide(b *testing.B) {
	compare(b, []int{13_000, 20_000, 30_000, 61_000, 1e5, 1e6}, func(x, y *big.Int) (ours, std func()) {
		d := NewDivisor(nil, y)
		x.Mul(x, x)
		return func() { d.DivMod(nil, x) }, func() { new(big.Int).Mod(x, y) }
	})
}

func BenchmarkGCD(b *testing.B) {
	compare(b, []int{24_000, 40_000, 1e6}, func(x, y *big.Int) (ours, std func()) {
		return func() { GCD(nil, x, y) }, func() { new(big.Int).GCD(nil, nil, x, y) }
	})
}

func BenchmarkParse(b *testing.B) {
	compare(b, []int{64, 1000, 23_000, 1e6}, func(x, _ *big.Int) (ours, std func()) {
		text := x.String()
		digits := []byte(text)
		return func() { Parse(nil, digits) }, func() { x.SetString(text, 10) }
	})
}

func BenchmarkAppend(b *testing.B) {
	compare(b, []int{64, 1000, 23_000, 1e6}, func(x, _ *big.Int) (ours, std func()) {
		return func() { Append(nil, nil, x) }, func() { x.Append(nil, 10) }
	})
}
