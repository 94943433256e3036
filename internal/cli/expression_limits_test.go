package cli

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
)

// Each input denotes more than any memory holds, or just more than the limit. The
// refusal must come within 4 GB of address space and two seconds of processor time.
func TestHugeExpressionsAreRefusedCheaply(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("needs Linux's limits, which the race detector cannot run under")
	}
	testenv.Native(t)
	for command, inputs := range map[string][]string{
		"factor --exact": {
			"9^9^9^9", "3^(10^9)", "1e999999999999*x", "x^10^12", "(x+1)^40000", "(x+1)^20000*(x+2)^20000", "2^(10^9)*x + 2^(10^9)",
			"x/3^(10^8) + 1/5^(10^8)", "multiplicity,x^0,x^1\n20000,1,1\n20000,2,1", strings.Repeat("(", 200_000),
			strings.Repeat("Pol([", 200_000), strings.Repeat("Poly(Rational(1,", 100_000), strings.Repeat(`\frac{1}{`, 200_000),
		},
		"cfrac": {
			"9^9^9^9", "1e-999999999999", "1.5`999999999999", "1.5^(10^9)", "(1+sqrt(5))^(10^10)", "1 + O(7^(10^12))",
			strings.Repeat("√", 200_000), strings.Repeat("mpc(1,", 200_000),
		},
	} {
		for _, input := range inputs {
			cmd := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -v 4000000 && ulimit -t 2 && exec rooster "+command)
			cmd.Stdin = strings.NewReader(input)
			if out, err := cmd.CombinedOutput(); exitCode(err) != exitStopped || !strings.Contains(string(out), "rooster: line 1, column ") || !strings.Contains(string(out), "too large: ") {
				t.Errorf("%s of %.40q ended with %v and %.200q", command, input, err, out)
			}
		}
	}
}
