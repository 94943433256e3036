package lattice_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func parse(t *testing.T, text []byte) *intmat.Matrix {
	t.Helper()
	in, err := format.ParseMatrix(background, text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in.Matrix
}

func run(t *testing.T, input, program string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, program), args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	return out
}

// The files are test lattices of the fplll development team.
func TestPARIConfirmsTheReductionOfRealLattices(t *testing.T) {
	if testing.Short() {
		t.Skip("runs PARI")
	}
	for _, name := range []string{"dim55_in", "example_in", "stalling_93_53.txt"} {
		text, err := os.ReadFile(testenv.Data(t, "lattices/"+name))
		if err != nil {
			t.Fatal(err)
		}
		b := parse(t, text)
		r, err := lattice.Reduce(background, b, &lattice.Options{Transform: true})
		if err != nil || !r.Certified {
			t.Fatalf("%s: %v", name, err)
		}
		var script bytes.Buffer
		for variable, m := range map[string]*intmat.Matrix{"A": b, "B": r.Basis, "U": stack(r.Transform, r.Kernel)} {
			fmt.Fprintf(&script, "%s=[%s];\n", variable, strings.NewReplacer("] [", ";", " ", ",", "[", "", "]", "").Replace(m.String()))
		}
		script.WriteString(`n=#B~; C=U*A; Q=qfgaussred(B*B~); ok=1;
for(i=2,n, for(j=1,i-1, ok=ok&&abs(Q[j,i])<=51/100); ok=ok&&Q[i,i]>=(99/100-Q[i-1,i]^2)*Q[i-1,i-1]);
print([abs(matdet(U)), C[1..n,]==B, norml2(C)==norml2(B), Q[1,1]>0, ok]);
`)
		if got := string(run(t, script.String(), "gp", "-q", "-f", "-s", "200M")); got != "[1, 1, 1, 1, 1]\n" {
			t.Errorf("%s: PARI says %q", name, got)
		}
	}
}

func TestFplllFindsTheSameLatticeAndPassesOurCheck(t *testing.T) {
	if testing.Short() {
		t.Skip("runs fplll")
	}
	for _, args := range []string{"r 30 400", "q 40 20 30 b", "n 16 20 b", "s 12 300 20", "u 25 50"} {
		input := run(t, "", "latticegen", strings.Fields("-randseed 1 "+args)...)
		theirs, ours := parse(t, run(t, string(input), "fplll")), reduceAndVerify(t, parse(t, input), lattice.Options{}).Basis
		if same, err := lattice.Same(background, theirs, ours, 0); !same || err != nil {
			t.Errorf("%s: Same = %v, %v", args, same, err)
		}
		if v := assertCheck(t, theirs, defaultDelta, defaultEta); v != nil {
			t.Errorf("%s: fplll's basis: %v", args, v)
		}
	}
}
