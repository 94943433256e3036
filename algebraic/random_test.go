package algebraic_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/internal/testenv"
)

var testFields = []string{
	plastic, "a^2+1", "7*a-3", "6*a^4-5*a+10", "a^8-40*a^6+352*a^4-960*a^2+576", "a^2-2;b^2-3",
	"3*a^2-2;(a+1)*b^3-5*b-a/7", "a^3-2;b^2+b+1", "a^2+1;b^2-a-2;2*c^2-b*c-a",
}

func randomExpression(rng *rand.Rand, names []string, depth int) string {
	if depth == 0 {
		if rng.IntN(3) == 0 {
			return fmt.Sprint(rng.IntN(30))
		}
		return names[rng.IntN(len(names))]
	}
	x := randomExpression(rng, names, depth-1)
	if rng.IntN(6) == 0 {
		return fmt.Sprintf("(%s)^(%d)", x, rng.IntN(9)-3)
	}
	return fmt.Sprintf("(%s)%c(%s)", x, "++-*/"[rng.IntN(5)], randomExpression(rng, names, rng.IntN(depth)))
}

func TestLiftsEqualExactArithmetic(t *testing.T) {
	rng, count := rand.New(rand.NewPCG(1, 2)), 40
	if testing.Short() {
		count = 4
	}
	for _, where := range testFields {
		f := field(t, where)
		for range count {
			text := randomExpression(rng, f.Generators(), 1+rng.IntN(5))
			e := parse(t, text)
			want, wantErr := f.Simplify(t.Context(), e, &algebraic.Options{Method: algebraic.Exact})
			if wantErr != nil && !errors.Is(wantErr, algebraic.ErrDivisionByZero) {
				t.Fatalf("%s where %s: %v", text, where, wantErr)
			}
			for _, m := range []algebraic.Method{algebraic.SmallRoot, algebraic.LLL} {
				got, err := f.Simplify(t.Context(), e, &algebraic.Options{Method: m, Seed: rng.Uint64()})
				if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && got.Value.String() != want.Value.String() {
					t.Fatalf("%s where %s by %v: got %+v, %v; want %+v, %v", text, where, m, got, err, want, wantErr)
				}
			}
			if wantErr == nil {
				checkEqual(t, f, text, want.Value.String(), true)
				checkEqual(t, f, text, want.Value.String()+"+1/2^70", false)
			}
		}
	}
}

func TestPlantedFactors(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, where := range testFields {
		f := field(t, where)
		coefficient := func() string {
			return fmt.Sprintf("(%d*%s+%d)", rng.IntN(9), f.Generators()[rng.IntN(len(f.Generators()))], rng.IntN(9))
		}
		product := fmt.Sprintf("(x-%s)*(x^2+%s*x-%s)", coefficient(), coefficient(), coefficient())
		_, err := define(t, where+";"+product)
		r, ok := errors.AsType[*algebraic.ReducibleError](err)
		if !ok {
			t.Fatalf("%s over %s: got %v", product, where, err)
		}
		// Each factor defines a field in which the product vanishes.
		for _, g := range r.Factors {
			checkEqual(t, field(t, where+";"+g.String()), product, "0", true)
		}
	}
}

func TestAgainstPARI(t *testing.T) {
	gp := testenv.Program(t, "gp")
	rng := rand.New(rand.NewPCG(5, 6))
	var script strings.Builder
	var cases []string
	// The first field's degree is high enough for inverses to be lifted.
	for _, where := range append([]string{"2*a^30-3*a^7+6"}, testFields...) {
		f := field(t, where)
		for i, polynomial := range strings.Split(where, ";") {
			// A later generator needs a variable of higher priority.
			fmt.Fprintf(&script, "v = varhigher(\"v%d\"); %[2]s = v; %[2]s = Mod(v, %[3]s);\n", len(cases)+i, f.Generators()[i], polynomial)
		}
		for range 20 {
			text := randomExpression(rng, f.Generators(), 1+rng.IntN(5))
			want := "\"zero\""
			if r, err := f.Simplify(t.Context(), parse(t, text), nil); err == nil {
				want = r.Value.String()
			} else if !errors.Is(err, algebraic.ErrDivisionByZero) {
				t.Fatalf("%s where %s: %v", text, where, err)
			}
			fmt.Fprintf(&script, "print(iferr(%s, E, \"zero\", errname(E) == \"e_INV\") == %s)\n", text, want)
			cases = append(cases, fmt.Sprintf("%s where %s is %s", text, where, want))
		}
	}
	cmd := exec.CommandContext(t.Context(), gp, "-q", "-f")
	cmd.Stdin = strings.NewReader(script.String())
	out, err := cmd.CombinedOutput()
	verdicts := strings.Fields(string(out))
	if err != nil || len(verdicts) != len(cases) {
		t.Fatalf("gp: %v\n%s", err, out)
	}
	for i, verdict := range verdicts {
		if verdict != "1" {
			t.Errorf("PARI denies that %s", cases[i])
		}
	}
}
