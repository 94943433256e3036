package factor_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/internal/zx"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

// A factorisation that multiplies back and has the published number of factors
// is the factorisation.
func TestStandardFiles(t *testing.T) {
	for _, c := range []struct {
		name  string
		count int
		slow  bool
	}{
		{"P1", 36, false}, {"P2", 12, false}, {"P3", 16, false}, {"P4", 2, true}, {"P5", 1, false},
		{"P6", 6, false}, {"P8", 1, true}, {"T1", 2, true}, {"T3", 4, true}, {"H1", 28, true},
		{"H2", 6, false}, {"C1", 32, true}, {"M12_5", 1, true}, {"M12_6", 2, true},
	} {
		if c.slow && testing.Short() {
			continue
		}
		data, err := os.ReadFile(testenv.Data(t, "polynomials/"+c.name+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		if got := len(factored(t, parse(t, string(data)), factor.Options{}).Factors); got != c.count {
			t.Errorf("%s: %d factors, want %d", c.name, got, c.count)
		}
	}
}

func TestAgainstPARI(t *testing.T) {
	gp := testenv.Program(t, "gp")
	rng := rand.New(rand.NewPCG(3, 5))
	random := func(degree int) zx.Poly {
		size := int64(1) << rng.IntN(40)
		f := zx.New(degree + 1)
		for _, c := range f {
			c.SetInt64(rng.Int64N(2*size+1) - size)
		}
		f[degree].SetInt64(1 + rng.Int64N(size))
		return f
	}
	compose := func(f, g zx.Poly) (h zx.Poly) {
		for _, c := range slices.Backward(f) {
			h = zx.Add(zx.Mul(nil, h, g), zx.Poly{c})
		}
		return h
	}
	kinds := []func() zx.Poly{
		func() zx.Poly { return random(1 + rng.IntN(30)) },
		func() zx.Poly { return zx.Cyclotomic(nil, 1+rng.IntN(60)) },
		func() zx.Poly { return random(1 + rng.IntN(3)).Inflate(2 + rng.IntN(10)) },
		func() zx.Poly { return compose(zx.Cyclotomic(nil, 1+rng.IntN(12)), random(1+rng.IntN(3))) },
		func() zx.Poly { return compose(swinnertonDyer(-1, 2+rng.Int64N(9), 2+rng.Int64N(9), 3), random(1)) },
		func() zx.Poly {
			return zx.Sub(zx.X().Inflate(1+rng.IntN(36)), zx.Poly{zx.PowInt(nil, big.NewInt(rng.Int64N(9)-4), 1+rng.IntN(12))})
		},
	}
	count := 200
	if testing.Short() {
		count = 15
	}
	var script strings.Builder
	var got []string
	for range count {
		f := zx.One()
		for range 1 + rng.IntN(4) {
			f = zx.Mul(nil, f, zx.Pow(nil, kinds[rng.IntN(len(kinds))](), 1+rng.IntN(5)/4))
		}
		if rng.IntN(4) == 0 {
			f = f.Inflate(2 + rng.IntN(2))
		}
		var line []string
		for _, g := range factored(t, f, factor.Options{}).Factors {
			line = append(line, fmt.Sprint("(", g.Poly, ")^", g.Multiplicity))
		}
		slices.Sort(line)
		got = append(got, strings.Join(line, ";"))
		fmt.Fprintf(&script, `m = factor(%v); print(strjoin(vector(#m~, i, Str("(", m[i,1], ")^", m[i,2])), ";"))`+"\n", f)
	}
	cmd := exec.CommandContext(t.Context(), gp, "-q", "-f", "-s", "256M")
	cmd.Stdin = strings.NewReader(script.String())
	out, err := cmd.Output()
	want := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(want) != len(got) {
		t.Fatalf("gp gave %d answers for %d polynomials: %v", len(want), len(got), err)
	}
	for i := range got {
		line := strings.Split(want[i], ";")
		if slices.Sort(line); strings.Join(line, ";") != got[i] {
			t.Errorf("got %s, but PARI has %s", got[i], want[i])
		}
	}
}
