package quadratic

import (
	"fmt"
	"math/rand"
	"os/exec"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/testenv"
)

// randomIdeal returns a prime ideal, times a random element.
func randomIdeal(rng *rand.Rand, r arithmetic) (x, y Element) {
	for {
		p := int64(prime.Next(uint64(rng.Intn(1 << rng.Intn(11)))))
		for i, start := int64(0), rng.Int63n(p); i < p; i++ {
			if root := (start + i) % p; (root*root-r.t*root-r.n)%p == 0 {
				common := randomElement(rng, rng.Intn(40)).add(element(1<<rng.Intn(3), 0))
				if rng.Intn(2) == 0 || common.isZero() {
					common = element(1, 0)
				}
				return r.mul(common, element(p, 0)), r.mul(common, element(-root, 1))
			}
		}
	}
}

// PARI decides whether each ideal is principal. In a real ring, its fundamental unit
// then confirms that no neighbouring associate is shorter.
func TestAgainstPARI(t *testing.T) {
	gp := testenv.Program(t, "gp")
	rng := rand.New(rand.NewSource(6))
	rings := append([]int64{999999937, 1000000006, 100000000003}, otherRings...)
	for len(rings) < rounds(150) {
		if d := rng.Int63n(2<<rng.Intn(30)) * int64(rng.Intn(4)*2-1) / 3; d != 0 && d != 1 && squarePart(max(d, -d)) == 1 {
			rings = append(rings, d)
		}
	}
	var script strings.Builder
	script.WriteString(`size(g) = trace(g^2);
{least(g) = if (K.disc < 0, 1, size(g) <= min(size(g*K.fu[1]), size(g/K.fu[1])));}
{judge(x, y, g) = my(I = idealadd(K, x, y), principal = bnfisprincipal(K, I, 0) == 0);
  print(principal, if (g, idealhnf(K, g) == I && least(g), 1));}
`)
	var want, names []string
	principal := 0
	for _, d := range rings[:rounds(150)] {
		if d < -1e12 || testing.Short() && d > 1e8 { // PARI takes long
			continue
		}
		r := ringOf(t, d)
		fmt.Fprintf(&script, "K = bnfinit(z^2 - %d*z - (%d), 1); w = Mod(z, K.pol);\n", r.t, r.n)
		for range 6 {
			x, y := randomIdeal(rng, r)
			got, verdict := solve(t, r, x, y), "01"
			if got.Principal {
				verdict = "11"
				principal++
			}
			g := got.GCD.clone()
			fmt.Fprintf(&script, "judge(%v+(%v)*w, %v+(%v)*w, %v+(%v)*w);\n", x.A, x.B, y.A, y.B, g.A, g.B)
			want, names = append(want, verdict), append(names, fmt.Sprint(d, x, y))
		}
	}
	cmd := exec.Command(gp, "-q", "-f", "-D", "parisizemax=1G", "-D", "debugmem=0")
	cmd.Stdin = strings.NewReader(script.String())
	out, err := cmd.CombinedOutput()
	got := strings.Fields(string(out))
	if err != nil || len(got) != len(want) {
		t.Fatalf("gp: %v\n%.2000s", err, out)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Errorf("%s: PARI says %s, not %s", names[i], got[i], want[i])
		}
	}
	if principal < len(want)/5 || principal > len(want)*9/10 {
		t.Errorf("%d of %d ideals are principal: one verdict is barely tested", principal, len(want))
	}
}
