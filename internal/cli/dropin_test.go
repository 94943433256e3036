package cli

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
)

// call runs a program on the input, and returns its output and exit status.
func call(input, program string, args ...string) (string, int) {
	cmd := exec.Command(program, args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	return string(out), exitCode(err)
}

func generated(t *testing.T, args string) string {
	t.Helper()
	text, status := call("", "rooster", strings.Fields("gen "+args)...)
	if status != 0 {
		t.Fatalf("gen %s: status %d", args, status)
	}
	return text
}

var (
	integer   = regexp.MustCompile(`-?\d+`)
	bracketed = regexp.MustCompile(`\[[^][]*\]`)
)

// layoutOf hides the entries, in which two right answers may differ, but keeps
// zero rows and the numbers that stand outside brackets.
func layoutOf(text string) string {
	return bracketed.ReplaceAllStringFunc(text, func(row string) string {
		if !strings.ContainsAny(row, "123456789") {
			return row
		}
		return integer.ReplaceAllString(row, "N")
	})
}

func TestFplllLayoutMatchesThePeer(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	t.Parallel()
	peer := testenv.Program(t, "fplll")
	const basis, dependent = "[[10 1 1 0][-1 10 2 7][3 5 16 -20]]", "[[1 2 3][2 4 6][1 0 7][0 0 0][3 4 13]]"
	compare := func(input string, args ...string) {
		t.Helper()
		want, wantStatus := call(input, peer, args...)
		got, status := call(input, "rooster", append([]string{"fplll"}, args...)...)
		if layoutOf(got) != layoutOf(want) || status != wantStatus {
			t.Errorf("%q on %.60s: status %d and\n%s\nwhere fplll has %d and\n%s", args, input, status, got, wantStatus, want)
		}
	}
	for _, action := range []string{"lll", "bkz", "hkz", "svp", "cvp"} {
		search, input := strings.HasSuffix(action, "vp"), basis
		if action == "cvp" {
			input += " [4 7 22 -15]"
		}
		args := []string{"-a", action, "-b", "2"}
		compare(input, args...)
		if search {
			args = append(args, "-nolll") // or fplll aborts on -of c
		}
		for _, of := range []string{"b", "bk", "u", "uk", "v", "vk", "s", "c", "t", "", "t c s vk ub "} {
			compare(input, append(args, "-of", of)...)
		}
		if !search { // where fplll aborts
			compare(dependent, append(args, "-of", "bbk uuk vvk t")...)
			for _, degenerate := range []string{"[]", "[[]]", "[[0 0][0 0]]", "[[7]]"} {
				compare(degenerate, append(args, "-of", "bu")...)
			}
		}
	}
	qary := generated(t, "qary 30 15 10")
	for _, args := range []string{
		"-a bkz -b 10 -bkzmaxloops 0", "-a bkz -b 6 -bkzmaxloops 1", "-a bkz -b 10 -bkzmaxloops 1000", "-a bkz -b 10 -bkzmaxtime 0",
		"-a bkz -b 10 -bkzmaxtime 100", "-a bkz -b 10 -bkzautoabort", "-a bkz -b 1", "-a bkz", "-a cvp", "-a nothing", "-nothing", "a b",
		"-d 0.75 -e 0.6 -f mpfr -p 100 -m proved -z mpz -v",
	} {
		compare(qary, strings.Fields("-of bt "+args)...)
	}
}

// The peer is optional even in CI: no distribution packages it.
func TestFlatterLayoutMatchesThePeer(t *testing.T) {
	peer, err := exec.LookPath("flatter")
	if err != nil || testing.Short() {
		t.Skip("needs flatter, and starts many processes")
	}
	t.Parallel()
	for _, input := range []string{"[[10007 0 0]\n[331 1 0]\n[456 0 1]\n]\n", "[[1 2 3]\n[2 4 6]\n]\n"} {
		for _, args := range []string{"", "-q", "-v -p", "-alpha 0.1", "-rhf 1.05", "-delta 0.9 -logcond 30"} {
			want, wantStatus := call(input, peer, strings.Fields(args)...)
			got, status := call(input, "rooster", strings.Fields("flatter "+args)...)
			if layoutOf(got) != layoutOf(want) || status != wantStatus {
				t.Errorf("%q on %s: status %d and\n%s\nwhere flatter has %d and\n%s", args, input, status, got, wantStatus, want)
			}
		}
	}
}

func TestFplllMatricesAgree(t *testing.T) {
	t.Parallel()
	parse := func(text string) *intmat.Matrix {
		t.Helper()
		in, err := format.ParseMatrix(t.Context(), []byte(text), nil)
		if err != nil {
			t.Fatalf("%v in %q", err, text)
		}
		return in.Matrix
	}
	mul := func(a, b *intmat.Matrix) *intmat.Matrix {
		t.Helper()
		c, err := intmat.Mul(t.Context(), a, b)
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	const rank, extra = 24, 3
	basis := parse(generated(t, "qary 24 12 20"))
	combinations := intmat.New(extra, rank) // the last stays zero
	for k := range rank {
		combinations.At(k%2, k).SetInt64(int64(k - 7))
	}
	input := stack(basis, mul(combinations, basis))

	for args, checkArgs := range map[string]string{
		"-d 0.75 -e 0.5":                      "--delta 0.75 --eta 0.5",
		"-a bkz -b 12 -d 0.9999 -e 0.5":       "--delta 0.9999 --eta 0.5",
		"-a bkz -b 12 -nolll -bkzmaxloops 1":  "",
		"-a bkz -b 12 -bkzmaxtime 0.00000001": "",
	} {
		out, _ := call(input.String(), "rooster", append(strings.Fields("fplll "+args), "-of", "b u v")...)
		parts := strings.Split(out, "\n\n")
		if len(parts) < 3 {
			t.Fatalf("%s printed %q", args, out)
		}
		b, u := parse(parts[0]), parse(parts[1])
		if u.Rows() != rank+extra || !mul(u, input).Equal(b) {
			t.Errorf("%s: u·input is not b", args)
		}
		if !strings.Contains(args, "bkz") && !mul(u, parse(parts[2])).Equal(intmat.Identity(rank+extra)) {
			t.Errorf("%s: v is not the inverse of u", args)
		}
		zeros := "[" + strings.Repeat("["+strings.Repeat("0 ", rank)+"]\n", extra)
		rest, zerosFirst := strings.CutPrefix(parts[0], zeros)
		verdict, status := call("["+rest, "rooster", append(strings.Fields("check "+checkArgs), "--same-as", basis.String())...)
		if !zerosFirst || status != 0 {
			t.Errorf("%s: zero rows first: %v; %s", args, zerosFirst, verdict)
		}
	}
}

func TestFlatterReachesItsGoal(t *testing.T) {
	if testing.Short() {
		t.Skip("runs BKZ")
	}
	t.Parallel()
	const rank = 70
	input := generated(t, "qary 70 35 20")
	for args, alpha := range map[string]float64{"-rhf 1.0219": 0.0625, "-delta 0.75": 0.1156, "-alpha 0.04": 0.04} {
		reduced, _ := call(input, "rooster", strings.Fields("flatter "+args)...)
		profile, _ := call(reduced, "rooster", "profile", "--json")
		_, figure, _ := strings.Cut(profile, `"drop":`)
		var drop float64
		if _, err := fmt.Sscanf(figure, "%g", &drop); err != nil || drop > alpha*rank {
			t.Errorf("%s: the drop is %g (%v), above %g", args, drop, err, alpha*rank)
		}
		if verdict, _ := call(reduced, "rooster", "check", "--delta", "0.3", "--same-as", input); verdict != "reduced\nsame lattice\n" {
			t.Errorf("%s: %s", args, verdict)
		}
	}
}

// A planted short vector leaves a gap, across which --rhf does not size-reduce.
func TestFlatterSizeReduces(t *testing.T) {
	t.Parallel()
	input := generated(t, "ntru 20 40")
	for args, delta := range map[string]string{"flatter": "0.99", "flatter -rhf 1.0219": "0.3"} {
		reduced, _ := call(input, "rooster", strings.Fields(args)...)
		if verdict, status := call(reduced, "rooster", "check", "--delta", delta); status != exitDone {
			t.Errorf("%s: %s", args, verdict)
		}
	}
}

func TestCommandLine(t *testing.T) {
	for argv, want := range map[string]string{
		"/usr/bin/fplll -a svp":   "fplll -a svp",
		"bin/FLATTER.EXE in out":  "flatter in out",
		"fplll.exe":               "fplll",
		"fplll lll":               "fplll lll",
		"rooster.exe flatter -q":  "flatter -q",
		"fplll/rooster lll fplll": "lll fplll",
		"myfplll lll":             "lll",
		"":                        "",
	} {
		args, isDropIn := commandLine(strings.Fields(argv))
		if !slices.Equal(args, strings.Fields(want)) || isDropIn != strings.HasPrefix(want, "f") {
			t.Errorf("%s: got %q and %v, want %q", argv, args, isDropIn, want)
		}
	}
}
