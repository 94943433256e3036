package format

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/zpoly"
)

func randomProduct(rng *rand.Rand) *Product {
	p := &Product{
		Content:  big.NewRat([]int64{1, -1, 6, -35}[rng.IntN(4)], 1+rng.Int64N(2)*rng.Int64N(9)),
		Variable: []string{"", "t", "e", "y2", "x_1", "alpha", "theta", "α", "I"}[rng.IntN(9)],
	}
	for range rng.IntN(4) {
		f := make([]int64, 2+rng.IntN(3))
		for i := range f {
			f[i] = rng.Int64N(3) - 1 + rng.Int64N(2)*rng.Int64N(1e15)
		}
		f[len(f)-1] |= 1
		p.Factors = append(p.Factors, zpoly.Power{Poly: zpoly.FromInt64(f...), Multiplicity: 1 + rng.IntN(3)})
	}
	return p
}

func written(t *testing.T, p *Product, style Style) string {
	t.Helper()
	text, err := AppendProduct(nil, p, style)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestProductsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		p := randomProduct(rng)
		want := zpoly.Poly{p.Content.Num()}
		for _, power := range p.Factors {
			for range power.Multiplicity {
				want, _ = zpoly.Mul(t.Context(), want, power.Poly)
			}
		}
		for _, style := range []Style{Default, FPLLL, PARI, Python, Sage, Mathematica, Magma, CSV, LaTeX} {
			text := written(t, p, style)
			back := readBack(t, ParsePolynomial, text, nil)
			for i, c := range back.Numerator {
				back.Numerator[i] = c.Mul(c, new(big.Int).Quo(p.Content.Denom(), back.Denominator))
			}
			if !back.Numerator.Equal(want) || len(want) > 1 && style != LaTeX && back.Variable != variableIn(style, p.Variable) {
				t.Fatalf("%v: %s reads back as %s", style, text, describe(back))
			}
		}
	}
}

func runGP(t *testing.T, script string) []string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "gp"), "-q", "-f")
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("gp: %v: %s", err, out)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

// PARI expands what is written for it, and its answer must read as the same.
func TestPARIReadsProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var texts []string
	for range 200 {
		texts = append(texts, written(t, randomProduct(rng), PARI))
	}
	lines := runGP(t, "print("+strings.Join(texts, ")\nprint(")+")\n")
	if len(lines) != len(texts) {
		t.Fatalf("gp printed %q", lines)
	}
	for i, line := range lines {
		if got, want := readBack(t, ParsePolynomial, line, nil), readBack(t, ParsePolynomial, texts[i], nil); describe(got) != describe(want) {
			t.Errorf("gp reads %s as %s", texts[i], line)
		}
	}
}

func TestPARIReadsLongChains(t *testing.T) {
	const n = 25_000
	sum, product := &Product{Factors: []zpoly.Power{{Multiplicity: 1}}}, &Product{}
	for i := range int64(n) {
		sum.Factors[0].Poly = append(sum.Factors[0].Poly, big.NewInt([]int64{1, -2, 3, -5, 7, 1, -1}[i%7]))
		product.Factors = append(product.Factors, zpoly.Power{Poly: zpoly.FromInt64(1+i%2, -1), Multiplicity: 1})
	}
	text := written(t, sum, Default)
	if back := readBack(t, ParsePolynomial, text, nil); !back.Numerator.Equal(sum.Factors[0].Poly) {
		t.Error("the sum reads back as another")
	}
	// At 1 the sum has 3571 periods of sum 4, and then 1 − 2 + 3. At 3 the factors are −2 and −1.
	lines := runGP(t, fmt.Sprintf("x = 1;\nprint(%s)\nx = 3;\nprint(%s/2^%d)\n", text, written(t, product, PARI), n/2))
	if got := strings.Join(lines, " "); got != "14286 1" {
		t.Errorf("gp printed %.300s", got)
	}
}

// What PARI prints for a known number must enclose it.
func TestNumbersFromPARI(t *testing.T) {
	var script strings.Builder
	var want []*big.Rat
	for k := int64(-60); k <= 60; k += 5 {
		x := reference(fmt.Sprintf("(-1)^%d*22/7*10^%[1]d", k))
		fmt.Fprintf(&script, "print(%v*1.)\nprint(%[1]v*(1.-I))\nprint(%[1]v+O(7^20))\n", x)
		want = append(want, x, x, x)
	}
	lines := runGP(t, script.String())
	if len(lines) != len(want) {
		t.Fatalf("gp printed %q", lines)
	}
	for i, line := range lines {
		n := readBack(t, ParseNumber, line, nil)
		miss := new(big.Rat).SetFrac(n.A, n.Den)
		miss.Abs(miss.Sub(miss, want[i]))
		radius := new(big.Rat).SetFrac(n.Radius, n.Den)
		ok := miss.Cmp(radius) <= 0 && len(n.A.String())-len(n.Radius.String()) >= 36 && n.B.Sign() == -n.A.Sign()*(i%3)
		if i%3 == 2 {
			ok = n.Precision == 20 && new(big.Int).Mod(miss.Num(), new(big.Int).Exp(n.Prime, big.NewInt(20), nil)).Sign() == 0
		}
		if !ok {
			t.Errorf("%s reads as %s, but is %v", line, describeNumber(n), want[i])
		}
	}
}
