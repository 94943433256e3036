package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// process is a running rooster whose pipes the test holds open.
type process struct {
	*exec.Cmd
	stdin  io.WriteCloser
	stdout *bufio.Reader
	stderr strings.Builder
}

func start(t *testing.T, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // a hang fails the test
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, "rooster", args...)}
	p.Stderr = &p.stderr
	stdout, err := p.StdoutPipe()
	if err == nil {
		p.stdin, err = p.StdinPipe()
	}
	if err == nil {
		err = p.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	p.stdout = bufio.NewReader(stdout)
	return p
}

func (p *process) expectStop(t *testing.T, message string) {
	t.Helper()
	if err := p.Wait(); exitCode(err) != exitStopped || p.stderr.String() != message {
		t.Errorf("%v ended with %v and %q, want status 3 and %q", p.Args, err, &p.stderr, message)
	}
}

func TestTimeoutStopsBlockedPipes(t *testing.T) {
	reading := start(t, "lll", "--timeout", "50ms")
	printing := start(t, "gen", "uniform", "40", "4000", "--timeout", "0.2")
	reading.expectStop(t, "rooster: timed out after 50ms\n")
	printing.expectStop(t, "rooster: timed out after 200ms\n")
}

func TestBatchAnswersBeforeTheInputEnds(t *testing.T) {
	p := start(t, "lll", "--batch", "--format", "pari")
	for _, n := range []int{5, 7} {
		fmt.Fprintf(p.stdin, "[[%d]]\n", n)
		if got, err := p.stdout.ReadString('\n'); err != nil || got != fmt.Sprintf("Mat(%d)\n", n) {
			t.Fatalf("got %q (%v) for %d", got, err, n)
		}
	}
	if err := p.stdin.Close(); err != nil {
		t.Fatal(err)
	}
	if err := p.Wait(); err != nil {
		t.Error(err)
	}
}

// The lines take uneven time, fill several rounds, and some of them panic.
func TestBatchKeepsOrder(t *testing.T) {
	echo := &command{solve: func(j *job) (*answer, error) {
		if j.lineNumber%1000 == 0 {
			time.Sleep(time.Millisecond)
			panic("fault")
		}
		return &answer{json: func(o *object) { o.string("in", string(j.line)) }}, nil
	}}
	var in, want, got strings.Builder
	for n := 1; n < 2*roundLines+10; n++ {
		fmt.Fprintln(&in, n)
		if n%1000 == 0 {
			fmt.Fprintf(&want, `{"error":"internal error: fault; please report it with the input","line":%d}`+"\n", n)
		} else {
			fmt.Fprintf(&want, `{"in":"%d"}`+"\n", n)
		}
	}
	j := &job{options: options{json: true, batch: true, quiet: true}, ctx: t.Context(), args: []string{in.String()}, console: &console{}}
	if status, err := runBatch(echo, j, &got); err != nil || status != exitStopped || got.String() != want.String() {
		t.Errorf("status %d (%v), with %d bytes where %d were expected", status, err, got.Len(), want.Len())
	}
}

func TestMarkInputs(t *testing.T) {
	for args, want := range map[string]string{
		"lll -2.5 --json":              "lll --json -- -2.5",
		"--threads 2 lll -x^2+1 -q":    "lll --threads 2 -q -- -x^2+1",
		"lll -h^2 -o -5 -q+1":          "lll -o -5 -- -h^2 -q+1",
		"lll --delta=0.75 - --eta 1/2": "lll --delta=0.75 --eta 1/2 -- -",
		"lll a -- --json -q":           "lll -- a --json -q",
		"lll a --delta":                "lll --delta",
		"help lll":                     "help lll",
	} {
		if got := markInputs(newRoot(new(int)), strings.Fields(args)); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s: got %q, want %q", args, got, want)
		}
	}
}

func TestParseExact(t *testing.T) {
	for text, want := range map[string]string{
		"0.51": "51/100", ".75": "3/4", "99e-2": "99/100", "010/020": "1/2", "010": "10/1",
		"0.5000000000000000000001": "5000000000000000000001/10000000000000000000000",
		"1/0":                      "", "0x1p-1": "", "0,5": "", "": "", "nan": "", "1e999999999": "",
	} {
		if got, err := parseExact(text); (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("%q: got %v (%v), want %q", text, got, err, want)
		}
	}
}
