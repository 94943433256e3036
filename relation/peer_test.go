package relation

import (
	"fmt"
	"math/big"
	"os/exec"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
)

// fromPARI returns the lines that a script prints.
func fromPARI(t *testing.T, script string) []string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs PARI")
	}
	cmd := exec.Command(testenv.Program(t, "gp"), "-q", "-f")
	cmd.Stdin = strings.NewReader("default(realprecision, 400); setrand(1);\n" + script + "\n")
	out, err := cmd.CombinedOutput()
	if err != nil || strings.Contains(string(out), "***") {
		t.Fatalf("gp: %v: %s", err, out)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestPolynomialsEqualPARIs(t *testing.T) {
	lines := fromPARI(t, `show(z, d) = my(f = algdep(z, d)); printf("%.300f %.300f;%s\n", real(z), imag(z), f * sign(pollead(f)));
for(m = 2, 4, for(n = 2, 5, show(sqrtn(3, m) - sqrtn(2, n), m*n)));
for(m = 2, 3, for(n = 2, 3, show(sqrtn(5, m) + I*sqrtn(7, n), m*n*(1 + n%2))));
foreach([23, 47, 71], D, show(ellj((1 + sqrt(-D))/2), qfbclassno(-D)));
foreach([7, 16, 31], n, show(exp(2*Pi*I/n), eulerphi(n)))`)
	for _, line := range lines {
		x, want, _ := strings.Cut(line, ";")
		if got := minimal(t, number(x), 0).Coefficients.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if len(lines) != 22 {
		t.Errorf("PARI printed %d cases", len(lines))
	}
}

func TestRelationsEqualPARIs(t *testing.T) {
	lines := fromPARI(t, `show(v) = my(m = lindep(v)~); print(strjoin([strprintf("%.100f", x) | x <- v], ","), ";[", strjoin(m * sign(m[1]), " "), "]");
show([Pi, atan(1/49), atan(1/57), atan(1/239), atan(1/110443)]);
show(concat(Pi, [suminf(k = 0, 1/(16.^k * (8*k + j))) | j <- [1, 4, 5, 6]]));
show([polylog(3, 1/2), zeta(3), Pi^2*log(2), log(2)^3, Catalan, Euler]);
for(n = 2, 12, my(v = log(primes(n))); show(concat(v * vectorv(n, i, random(10^5)) / 9973, v)))`)
	for _, line := range lines {
		xs, want, _ := strings.Cut(line, ";")
		if got := show(find(t, numbers(strings.Split(xs, ",")...)).Coefficients); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if len(lines) != 14 {
		t.Errorf("PARI printed %d cases", len(lines))
	}
}

// PARI lists all vectors below the bound, and none may come near enough to zero.
func TestPARIFindsNothingBelowTheBound(t *testing.T) {
	xs := numbers("3.14159265", "2.71828183", "0.57721566", "1.20205690")
	bound := find(t, xs).ExcludedBelow
	if bound.Cmp(big.NewInt(50)) < 0 {
		t.Errorf("the bound is only %v", bound)
	}
	// A relation m that fits has |x·m| ≤ Σ|m_i| ≤ 2|m|, in units of the last digit.
	lines := fromPARI(t, fmt.Sprintf(`x = [%v, %v, %v, %v]; B = %v; V = qfminim(matid(4) + x~*x, 5*(3*B)^2, , 2)[3];
fits = [norml2(m) | m <- Vec(V), abs(x*m) <= normlp(m, 1)]; print(vecmin(fits) >= B^2)`, xs[0].Re, xs[1].Re, xs[2].Re, xs[3].Re, bound))
	if lines[0] != "1" {
		t.Errorf("a shorter vector than %v fits", bound)
	}
}
