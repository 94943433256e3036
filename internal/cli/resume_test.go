package cli

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/testenv"
)

var long = flag.Bool("long", false, "also count the Leech lattice to norm 8, which takes over 10 s of processor time a test")

const leechToNorm8 = "415003680\n"

// folder is where a test runs its commands.
type folder struct {
	*testing.T
	dir string
	env []string
}

func newFolder(t *testing.T) *folder {
	testenv.Native(t)
	return &folder{T: t, dir: t.TempDir()}
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f *folder) write(name, text string) {
	f.Helper()
	if err := os.WriteFile(f.path(name), []byte(text), 0o600); err != nil {
		f.Fatal(err)
	}
}

// read returns a file, or nothing.
func (f *folder) read(name string) string {
	text, _ := os.ReadFile(f.path(name))
	return string(text)
}

// child is a rooster that has been started.
type child struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	ended          chan struct{}
	status         int
}

func (f *folder) start(stdin string, args ...string) *child {
	f.Helper()
	c := &child{Cmd: exec.CommandContext(f.Context(), "rooster", args...), ended: make(chan struct{})}
	c.Dir, c.Env, c.Stdin, c.Stdout, c.Stderr = f.dir, append(os.Environ(), f.env...), strings.NewReader(stdin), &c.stdout, &c.stderr
	if err := c.Start(); err != nil {
		f.Fatal(err)
	}
	go func() {
		c.status = exitCode(c.Wait())
		close(c.ended)
	}()
	return c
}

// expect waits for a child to end with that status, and returns its output.
func (f *folder) expect(status int, c *child) string {
	f.Helper()
	if <-c.ended; c.status != status {
		f.Fatalf("%q ended with status %d, want %d: %s", c.Args, c.status, status, &c.stderr)
	}
	return c.stdout.String()
}

// run runs a command line that has no quotes, and must succeed.
func (f *folder) run(line string) string {
	f.Helper()
	return f.expect(exitDone, f.start("", strings.Fields(line)...))
}

// await reports whether something came true before a child ended.
func (c *child) await(condition func() bool) bool {
	for !condition() {
		select {
		case <-c.ended:
			return false
		case <-time.After(time.Millisecond):
		}
	}
	return true
}

// survive runs a command with a checkpoint, and ends it by a signal some times, each
// after it has saved twice or more. It returns the output of the run that finishes.
func (f *folder) survive(line string, signal os.Signal, times int, every string) string {
	f.Helper()
	args := append(strings.Fields(line), "--checkpoint", "c", "--checkpoint-every", every)
	for i := range times {
		c, last, saves := f.start("", args...), f.read("c"), 0
		if c.await(func() bool {
			if now := f.read("c"); now != last {
				last, saves = now, saves+1
			}
			return saves >= 2+i
		}) {
			if err := c.Process.Signal(signal); err != nil && !errors.Is(err, os.ErrProcessDone) {
				f.Fatal(err)
			}
		}
		if <-c.ended; c.status == exitDone && i == 0 {
			f.Errorf("%s ended before any signal", line)
		} else if c.status == exitDone {
			return c.stdout.String()
		} else if c.status != -1 && (c.status != exitStopped || signal == os.Kill) {
			f.Fatalf("%s ended with status %d: %s", line, c.status, &c.stderr)
		}
	}
	return f.expect(exitDone, f.start("", args...))
}

func TestKilledRunsResumeToTheSameBytes(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("starts and signals many processes")
	}
	lattices := newFolder(t)
	lattices.run("gen leech -o leech")
	lattices.run("gen qary 45 1 450 -o q45")
	lattices.run("gen qary 48 1 480 --gram -o gram48")
	lattices.run("gen knapsack 56 560 -o k56")
	lattices.write("target", "["+strings.Repeat("1/3 ", 24)+"]")
	lattices.write("far", "["+strings.Repeat("0 ", 44)+strings.Repeat("7", 120)+"]")
	lattices.write("lines", strings.Repeat(strings.ReplaceAll(lattices.run("gen qary 24 1 240"), "\n", "")+"\n", 60))
	for _, line := range []string{
		"svp q45 --json",
		"svp gram48 --gram --pruned --json",
		"cvp q45 --target far --json",
		"short leech --gram --bound 4",
		"short leech --gram --bound 4 --target target --json --shard 2/3",
		"short leech --gram --bound 5 --target target --count --json --shard 1/2",
		"bkz k56 --block-size 36 --tours 12 --transform",
		"svp lines --batch --shard 1/2",
	} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			f := newFolder(t)
			if err := os.CopyFS(f.dir, os.DirFS(lattices.dir)); err != nil {
				t.Fatal(err)
			}
			want := f.run(line)
			f.survive(line, syscall.SIGTERM, 1, "1ms")
			if err := os.Remove(f.path("c")); err != nil {
				t.Fatal(err)
			}
			if got := f.survive(line, os.Kill, 4, "1ms"); got != want {
				t.Errorf("got %d bytes %.200q, want %d bytes %.200q", len(got), got, len(want), want)
			}
		})
	}
}

func TestSIGTERMSavesTheCheckpoint(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("signals a process")
	}
	t.Parallel()
	f := newFolder(t)
	f.run("gen leech -o leech")
	const line = "short leech --gram --bound 4 --json"
	c := f.start("", strings.Fields(line+" --checkpoint c --checkpoint-every 1h")...)
	c.await(func() bool { info, err := os.Stat(f.path("c.spool")); return err == nil && info.Size() > 0 })
	if err := c.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if out := f.expect(exitStopped, c); out != "" || !strings.Contains(c.stderr.String(), "saved in c") || !strings.Contains(f.read("c"), `"from":[`) {
		t.Fatalf("it printed %.80q and %q", out, &c.stderr)
	}
	if f.run(line+" --checkpoint c") != f.run(line) {
		t.Error("the resumed list differs")
	}
}

func TestDamagedFilesAreRefusedAndKept(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	const line = "svp [[19,7],[30,12]] --shard 1/1 --plan plan --checkpoint c"
	f.write("result", f.run(line))
	for name, args := range map[string]string{"c": line, "plan": line + "2", "result": "merge result"} {
		whole := f.read(name)
		for _, damaged := range []string{"", whole[:len(whole)/2], whole + "x", strings.Replace(whole, "3", "4", 1), strings.Replace(whole, ":", ": ", 1)} {
			f.write(name, damaged)
			c := f.start("", strings.Fields(args)...)
			if f.expect(exitBadInput, c); !strings.Contains(c.stderr.String(), "cannot use "+name) || f.read(name) != damaged {
				t.Errorf("%s as %q: %s", name, damaged, &c.stderr)
			}
		}
		f.write(name, string(reseal([]byte(strings.Replace(whole, `"version":1`, `"version":2`, 1)))))
		if c := f.start("", strings.Fields(args)...); f.expect(exitBadInput, c) != "" || !strings.Contains(c.stderr.String(), "version 2") {
			t.Errorf("%s of a later version: %s", name, &c.stderr)
		}
		f.write(name, strings.ReplaceAll(whole, "\n", "\r\n"))
		f.run(args)
	}
}

// Without AVX2 and FMA, both the kernels and the math package round otherwise.
func TestShardsOnUnlikeProcessorsCoverOneTree(t *testing.T) {
	if testing.Short() {
		t.Skip("emulates FMA")
	}
	t.Parallel()
	f := newFolder(t)
	f.run("gen qary 34 1 340 -o b")
	const line = "short b --bound 4000000 --json"
	want := f.run(line)
	if vectors := strings.Count(want, "["); vectors < 100 {
		t.Fatalf("only %d vectors", vectors)
	}
	for _, plan := range []string{" --plan plan", ""} {
		var shards string
		for i, debug := range []string{"", "cpu.avx512f=off,cpu.avx2=off", "cpu.all=off"} {
			f.env = []string{"GODEBUG=" + debug}
			shards += f.run(fmt.Sprintf("%s --shard %d/3%s", line, i+1, plan))
		}
		c := f.start(shards, "merge", "--json")
		if <-c.ended; c.stdout.String() != want && (plan != "" || !strings.Contains(c.stderr.String(), "another tree")) {
			t.Errorf("with %q the merged list differs: %s", plan, &c.stderr)
		}
	}
}

func TestMergeRefusesAnotherTree(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	const line = "short [[1,0],[0,1]] --bound 50 --count"
	f.run(line + " --plan plan")
	f.write("other", string(reseal([]byte(strings.ReplaceAll(f.read("plan"), "[[1,0],[0,1]]", "[[0,1],[1,0]]")))))
	c := f.start(f.run(line+" --plan other --shard 1/3")+f.run(line+" --plan plan --shard 2/3")+f.run(line+" --shard 3/3"), "merge")
	if f.expect(exitBadInput, c); !strings.Contains(c.stderr.String(), "(shard 1/3) searched another tree") {
		t.Error(&c.stderr)
	}
}

func TestShardsThatStartTogetherShareOnePlan(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.run("gen E 8 -o e8")
	var children []*child
	for i := range 4 {
		children = append(children, f.start("", strings.Fields(fmt.Sprintf("short e8 --gram --bound 6 --count --plan plan --shard %d/4", i+1))...))
	}
	var shards string
	for _, c := range slices.Backward(children) {
		shards += f.expect(exitDone, c)
	}
	if files, _ := os.ReadDir(f.dir); f.expect(exitDone, f.start(shards, "merge")) != "9120\n" || len(files) != 2 {
		t.Errorf("a wrong count, or more files than the plan: %v", files)
	}
}

func longFolder(t *testing.T) *folder {
	if !*long {
		t.Skip("needs -long")
	}
	f := newFolder(t)
	f.run("gen leech -o leech")
	return f
}

func TestLeechToNorm8(t *testing.T) {
	if got := longFolder(t).run("short leech --gram --bound 8 --count"); got != leechToNorm8 {
		t.Errorf("got %q", got)
	}
}

func TestLeechToNorm8AfterKills(t *testing.T) {
	if got := longFolder(t).survive("short leech --gram --bound 8 --count", os.Kill, 10, "50ms"); got != leechToNorm8 {
		t.Errorf("got %q", got)
	}
}
