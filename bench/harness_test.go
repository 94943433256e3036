package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/testenv"
)

// The test binary stands in for the contenders when this variable gives it a part.
const partVariable = "ROOSTER_BENCH_PART"

func TestMain(m *testing.M) {
	switch os.Getenv(partVariable) {
	case "":
		os.Exit(m.Run())
	case "hang":
		time.Sleep(time.Minute)
	case "crash":
		fmt.Fprintln(os.Stderr, "early\nits\n last\nwords")
		os.Exit(7)
	case "echo":
		fmt.Println(os.Args[1:])
	default:
		fmt.Println(os.Getenv(partVariable))
	}
}

func play(part string) command {
	return command{tool: tool{name: "self"}, env: []string{partVariable + "=" + part, "GORACE=atexit_sleep_ms=0"}}
}

func testHarness(t *testing.T) (*harness, *workspace) {
	t.Helper()
	testenv.Native(t)
	s := settings{prefix: os.Getenv("ROOSTER_PEERS"), peers: peerNames, peerLimit: time.Minute, roosterLimit: time.Minute, race: true}
	h, err := newHarness(t.Context(), s, io.Discard)
	testenv.Require(t, err) // the source tree and a cache directory
	t.Cleanup(h.close)
	h.tools.cache = h.scratch
	h.tools.found[play("").tool] = os.Executable
	h.versions = map[string]string{flint: "", fplll: "", pari: ""} // else they would be asked
	return h, &workspace{tools: h.tools, stem: h.scratch + "/case", checkLimit: time.Minute}
}

func TestRunCase(t *testing.T) {
	h, _ := testHarness(t)
	run := func(rooster string, peers ...entrant) caseResult {
		j := &job{rooster: play(rooster), threaded: true, peers: peers, check: func(_ context.Context, output string) (string, error) {
			if text, _ := os.ReadFile(output); string(text) == "wrong\n" {
				return "", &wrongError{"as it says"}
			}
			return "the test", nil
		}}
		c, err := h.runCase(t.Context(), workload{"case", func(*workspace) (*job, error) { return j, nil }})
		if err != nil {
			t.Fatal(err)
		}
		return c
	}

	ballast := slices.Repeat([]byte{1}, 150*megabyte)
	c := run("right",
		entrant{peer: pari, command: play("crash")},
		entrant{peer: flint, command: play("right")},
		entrant{peer: fplll, command: play("hang"), outlasts: true},
		entrant{peer: flatter, command: command{tool: tool{name: "rooster-no-such-peer"}}})
	runtime.KeepAlive(ballast)
	outcomes := []outcome{c.Rooster.Outcome, c.OneThread.Outcome, c.Peers[pari].Outcome, c.Peers[flint].Outcome, c.Peers[fplll].Outcome, c.Peers[flatter].Outcome}
	if want := []outcome{finished, finished, failed, finished, stopped, left}; !slices.Equal(outcomes, want) || c.void() || c.CheckedBy != "the test" {
		t.Errorf("%+v, want the outcomes %v", c, want)
	}
	if got := c.Peers[pari].Failure; got != "exit status 7: its last words" {
		t.Errorf("the failure reads %q", got)
	}
	if c.Peers[fplll].Seconds < max(c.Rooster.Seconds, c.Peers[flint].Seconds)-1e-6 {
		t.Errorf("fplll was stopped too soon: %+v", c)
	}
	if peak := c.Rooster.PeakBytes; runtime.GOOS == "linux" && (peak < megabyte || peak >= int64(len(ballast))) {
		t.Errorf("a peak of %d bytes is not the child's own", peak)
	}

	for rooster, want := range map[string]string{
		"wrong": "wrong answer: as it says",
		"echo":  "one thread: the output differs",
		"crash": "Rooster: exit status 7: its last words",
	} {
		if c := run(rooster, entrant{peer: flint, command: play("right")}); c.Void != want || c.ratio().known() {
			t.Errorf("%s: void by %q, want %q", rooster, c.Void, want)
		}
	}
}

// verdictOf returns why a check refuted an answer, or nothing if it passed.
func verdictOf(t *testing.T, err error) string {
	t.Helper()
	if wrong, ok := errors.AsType[*wrongError](err); ok {
		return wrong.why
	} else if err != nil {
		t.Fatal(err)
	}
	return ""
}

func TestPariCheck(t *testing.T) {
	testenv.Program(t, "gp")
	_, w := testHarness(t)
	answer := func(content string, powers ...string) string {
		return `{"content":"` + content + `","method":"any","factors":[` + strings.Join(powers, ",") + "]}\n"
	}
	const (
		xCubed = `{"coefficients":["0","1"],"multiplicity":3}`
		plus   = `{"coefficients":["1","1"],"multiplicity":1}`
		minus  = `{"coefficients":["-1","1"],"multiplicity":1}`
		both   = `{"coefficients":["-1","0","1"],"multiplicity":1}`
		minus7 = `{"coefficients":["6","1"],"multiplicity":1}`
	)
	f := polynomialOf(0, 0, 0, 12, 0, -12)
	for _, c := range []struct {
		f      polynomial
		p      *big.Int
		answer string
		right  bool
	}{
		{f, nil, answer("-12", minus, xCubed, plus), true},
		{f, nil, answer("12", minus, xCubed, plus), false},
		{f, nil, answer("-12", xCubed, both), false},
		{f, nil, "", false},
		{f, nil, "x^3", false},
		{polynomialOf(0, 0, 0, 5, 0, 2), big.NewInt(7), answer("2", xCubed, plus, minus7), true},
	} {
		_, err := pariJob(w, c.p, c.f).check(t.Context(), w.write(".out", c.answer))
		if why := verdictOf(t, err); (why == "") != c.right {
			t.Errorf("%s: verdict %q", c.answer, why)
		}
	}
}

// FLINT 3 comes from "bench install", which CI does not run.
func TestFlintCheck(t *testing.T) {
	h, w := testHarness(t)
	if _, err := h.tools.path(t.Context(), verifyTool); errors.Is(err, errAbsent) {
		testenv.Require(t, err)
	}
	long := strings.Repeat("0", 60)
	for _, c := range []struct{ input, output, rhf, want string }{
		{"[[19 7]\n[30 12]]", "[[-3 -3 ]\n[2 -4 ]\n]", "", ""},
		{"[[6 10][15 4][10 -6][21 14]]", "[[1 0][0 2]]", "", ""},
		{"[[0 0]]", "[]", "", ""},
		{"[[1 0][0 1]]", "[[1 0][0 2]]", "", "the rows span only a sublattice"},
		{"[[1 0][0 2]]", "[[1 0][0 1]]", "", "a row lies outside the lattice"},
		{"[[1 0 0][0 1 0]]", "[[1 0 0][0 1 1]]", "", "a row lies outside the lattice"},
		{"[[1 0][0 1]]", "[[1 0]]", "", "the rank differs"},
		{"[[1 0][0 1]]", "[[0 0][1 0]]", "", "the rows are dependent"},
		{"[[1 0][0 1]]", "[[1 0][0 1", "", "malformed matrix"},
		{"[[1]] [[2]]", "[[1]] [[4]]", "", "the rows span only a sublattice"},
		// Long entries take the other test of unimodularity.
		{"[[1" + long + "]]", "[[-1" + long + "]]", "", ""},
		{"[[1" + long + "]]", "[[2" + long + "]]", "", "the rows span only a sublattice"},
		// Ties, and misses by a hair.
		{"", "[[100" + long + " 0][51" + long + " 100" + long + "]]", "", ""},
		{"", "[[100" + long + "0 0][51" + long + "1 100" + long + "0]]", "", "the basis is not size-reduced"},
		{"", "[[10" + long + " 0 0][1" + long + " 7" + long + " 7" + long + "]]", "", ""},
		{"", "[[10" + long + "1 0 0][1" + long + "0 7" + long + "0 7" + long + "0]]", "", "the Lovasz condition fails"},
		{"", "[[100 0][52 100]]", "", "the basis is not size-reduced"},
		{"", "[[100 0][0 99]]", "", "the Lovasz condition fails"},
		// The falls from 8 to 2 and from 4 to 1 cover three bits.
		{"", "[[8 0 0 0][0 2 0 0][0 0 4 0][0 0 0 1]]", "1.30", ""},
		{"", "[[8 0 0 0][0 2 0 0][0 0 4 0][0 0 0 1]]", "1.29", "the profile drops by 3.00 bits, more than 2.94"},
	} {
		input := w.write(".txt", cmp.Or(c.input, c.output))
		_, err := checkReduced(w, input, c.rhf)(t.Context(), w.write(".out", c.output))
		if got := verdictOf(t, err); got != c.want {
			t.Errorf("%.80s for %.80s: verdict %q, want %q", c.output, c.input, got, c.want)
		}
	}
}
