package cfrac

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// byDefinition iterates x ← 1/(x − a) on num/den.
func byDefinition(num, den *big.Int, nearest bool) (terms []*big.Int) {
	for x := new(big.Rat).SetFrac(num, den); ; x.Inv(x) {
		a := new(big.Int).Div(x.Num(), x.Denom())
		if nearest {
			y := new(big.Rat).Sub(big.NewRat(1, 2), x)
			a.Neg(a.Div(y.Num(), y.Denom()))
		}
		if terms = append(terms, a); x.Sub(x, new(big.Rat).SetInt(a)).Sign() == 0 {
			return terms
		}
	}
}

// shared returns the terms that both ends of an interval have.
func shared(low, high, den *big.Int, nearest bool) []*big.Int {
	a, b, n := byDefinition(low, den, nearest), byDefinition(high, den, nearest), 0
	for n < min(len(a), len(b)) && a[n].Cmp(b[n]) == 0 {
		n++
	}
	return a[:n]
}

func take(x *Number, n int, opts Options) (terms []*big.Int) {
	for a, err := range Terms(background, x, &opts) {
		if terms = append(terms, must(a, err)); len(terms) == n {
			break
		}
	}
	return terms
}

func TestAllSmallIntervals(t *testing.T) {
	most := int64(80)
	if testing.Short() {
		most = 30
	}
	for den := int64(1); den <= most; den++ {
		for num := -den; num <= 0; num++ {
			for i := range int64(6) {
				// Narrow intervals around, above and below a simple fraction.
				scale, nearest := []int64{1, 1e5}[i/3], (num+den)%2 == 0 || i%3 > 0
				centre, d, radius := big.NewInt(num*scale+i%3-1), big.NewInt(den*scale), big.NewInt(min(i, 1))
				got := must(Expand(background, must(Approximation(centre, d, radius)), &Options{Nearest: nearest, Threads: 1})).Terms
				if want := shared(new(big.Int).Sub(centre, radius), new(big.Int).Add(centre, radius), d, nearest); !equal(got, want) {
					t.Fatalf("(%v ± %v)/%v: got %v, want %v", centre, radius, d, got, want)
				}
			}
		}
	}
}

var long = rapid.Custom(func(t *rapid.T) *big.Int {
	return new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), 0, 60).Draw(t, "bytes"))
})

func TestFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		num, den := long.Draw(t, "num"), long.Draw(t, "den")
		x := must(Fraction(num.Sub(num, long.Draw(t, "less")), den.Add(den, one)))
		var both []*Expansion
		for _, nearest := range []bool{false, true} {
			e := must(Expand(background, x, &Options{Nearest: nearest}))
			if want := byDefinition(num, den, nearest); !equal(e.Terms, want) || e.Truncated {
				t.Fatalf("got %s, want %v", show(e), want)
			}
			var p, q *big.Int
			for p, q = range Convergents(slices.Values(e.Terms)) {
			}
			if want := new(big.Rat).SetFrac(num, den); p.Cmp(want.Num()) != 0 || q.Cmp(want.Denom()) != 0 {
				t.Fatalf("the last convergent is %v/%v", p, q)
			}
			both = append(both, e)
		}
		if got := must(ToRegular(both[1])); show(got) != show(both[0]) {
			t.Fatalf("%s became %s", show(both[1]), show(got))
		}
		cut := rapid.IntRange(0, len(both[1].Terms)-1).Draw(t, "cut")
		got := must(ToRegular(&Expansion{Terms: both[1].Terms[:cut], Truncated: true})).Terms
		// A fraction's last two terms may merge, which no truncated expansion foresees.
		if n := min(len(got), len(both[0].Terms)-1); len(got) < cut-1 || !equal(got[:n], both[0].Terms[:n]) {
			t.Fatalf("%d terms of %s became %v", cut, show(both[1]), got)
		}
	})
}

func TestSurds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		small := rapid.Int64Range(-8, 8).Filter(func(v int64) bool { return v != 0 })
		a, b, c := big.NewInt(rapid.Int64Range(-99, 99).Draw(t, "a")), big.NewInt(small.Draw(t, "b")), big.NewInt(small.Draw(t, "c"))
		d := big.NewInt(rapid.Int64Range(2, 300).Draw(t, "d"))
		if rapid.Bool().Draw(t, "beyond a word") { // m² + 2 has a short period
			d.Lsh(d, uint(rapid.IntRange(50, 70).Draw(t, "shift"))).Mul(d, d).Add(d, big.NewInt(2))
			b, c = big.NewInt(int64(b.Sign())), big.NewInt(int64(c.Sign()))
		}
		x := must(Surd(background, a, b, d, c))
		if x.Degree() == 1 {
			t.Skip("a square")
		}
		const scale = 600
		low := new(big.Int).Sqrt(new(big.Int).Lsh(d, 2*scale))
		low.Mul(low, b).Add(low, new(big.Int).Lsh(a, scale))
		var both []*Expansion
		for _, nearest := range []bool{false, true} {
			e := must(Expand(background, x, &Options{Nearest: nearest}))
			want := shared(low, new(big.Int).Add(low, b), new(big.Int).Lsh(c, scale), nearest)
			got := take(x, len(want)+len(e.Terms)+2*len(e.Period), Options{Nearest: nearest})
			if len(want) < 2 || !equal(got[:len(want)], want) || !equal(got, e.unroll(nil, len(got)).Terms) {
				t.Fatalf("got %s and %v, want %v", show(e), got, want)
			}
			if least := shortest(slices.Concat(e.Terms, e.Period), len(e.Terms)); show(least) != show(e) {
				t.Fatalf("%s shortens to %s", show(e), show(least))
			}
			both = append(both, e)
		}
		if got := must(ToRegular(both[1])); show(got) != show(both[0]) {
			t.Fatalf("%s became %s, not %s", show(both[1]), show(got), show(both[0]))
		}
	})
}

func TestMethodsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := zx.FromInt64(append(rapid.SliceOfN(rapid.Int64Range(-1e6, 1e6), 3, 7).Draw(t, "f"), 1)...)
		if rapid.Bool().Draw(t, "Mignotte") { // two roots very close to 1/m
			m := zx.FromInt64(-1, rapid.Int64Range(2, 1e5).Draw(t, "m"))
			f = zx.Sub(zx.X().Inflate(f.Degree()), zx.Mul(nil, m, zx.Add(m, m)))
		}
		x, err := Root(background, zpoly.Poly(f), &RootOptions{Near: big.NewRat(rapid.Int64Range(-50, 50).Draw(t, "near"), 17)})
		if err != nil {
			t.Skip(err)
		}
		opts := Options{Nearest: rapid.Bool().Draw(t, "nearest"), Method: Reduced}
		want := take(x, 200, opts)
		for _, opts.Method = range []Method{Auto, HalfGCD} {
			for _, opts.Terms = range []int{0, 200} {
				if got := take(x, 200, opts); !equal(got, want) {
					t.Fatalf("%+v: got %v, want %v", opts, got, want)
				}
			}
		}
	})
}

func TestAgainstPARI(t *testing.T) {
	gp := exec.CommandContext(t.Context(), testenv.Program(t, "gp"), "-q", "-f", "-s", "200M")
	rng := rand.New(rand.NewPCG(5, 6))
	var script strings.Builder
	var want [][]*big.Int
	// With twice the precision needed, PARI's doubtful last terms are far away.
	irrational := func(x *Number, n int, expression string) {
		fmt.Fprintf(&script, "default(realbitprecision, %d); print(contfrac(%s,,%d)[1..%d])\n", 7*n+500, expression, n+2, n)
		want = append(want, must(Expand(background, x, &Options{Terms: n})).Terms)
	}
	size := 20_000
	if testing.Short() {
		size = 2000
	}
	irrational(rootOf(-5, 0, 0, 1), size, "sqrtn(5, 3)")
	x, y := zx.PowInt(nil, big.NewInt(-3), 2*size+1), zx.PowInt(nil, big.NewInt(7), size)
	fmt.Fprintf(&script, "print(contfrac((-3)^%d/7^%d))\n", 2*size+1, size)
	want = append(want, must(Expand(background, must(Fraction(x, y)), nil)).Terms)
	for range 30 {
		a, d, c := rng.Int64N(2e6)-1e6, rng.Int64()>>(2+rng.IntN(50))<<2|2, 1+rng.Int64N(1000)
		irrational(surdOf(a, -1, d, c), 300, fmt.Sprintf("(%d - sqrt(%d))/%d", a, d, c))
		f := zx.New(4 + 2*rng.IntN(8))
		for _, c := range f {
			c.SetInt64(rng.Int64N(2e9) - 1e9)
		}
		irrational(must(Root(background, zpoly.Poly(f), nil)), 300, fmt.Sprintf("vecmax(polrootsreal(%v))", f))
	}
	gp.Stdin = strings.NewReader(script.String())
	lines := strings.Split(strings.TrimSpace(string(must(gp.CombinedOutput()))), "\n")
	if len(lines) != len(want) {
		t.Fatalf("PARI printed %d lines for %d cases", len(lines), len(want))
	}
	for i, call := range strings.Split(script.String(), "\n")[:len(want)] {
		if strings.ReplaceAll(strings.TrimSpace(lines[i]), ",", "") != fmt.Sprint(want[i]) {
			t.Errorf("%s gives other terms", call)
		}
	}
}
