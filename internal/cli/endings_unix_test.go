//go:build unix

package cli

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/testenv"
)

// oldFile returns the path of a file in a directory of its own, and a check that
// the directory is as it was.
func oldFile(t *testing.T) (path string, unchanged func()) {
	path = filepath.Join(t.TempDir(), "out")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path, func() {
		t.Helper()
		files, _ := os.ReadDir(filepath.Dir(path))
		if text, err := os.ReadFile(path); err != nil || string(text) != "old" || len(files) != 1 {
			t.Errorf("left %v, with the text %.20q (%v)", files, text, err)
		}
	}
}

// startWriting starts a batch, and waits until part of its result is on the disk.
func startWriting(t *testing.T, path string) *process {
	p := start(t, "lll", "--batch", "-o", path)
	fmt.Fprintln(p.stdin, "[[1]]")
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		temporary, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".rooster-*")) // the pattern is valid
		if len(temporary) == 0 {
			continue
		}
		if info, err := os.Stat(temporary[0]); err == nil && info.Size() > 0 {
			return p
		}
	}
	t.Fatal("nothing was written")
	return nil
}

func TestSignalsLeaveTheOldFile(t *testing.T) {
	cases := map[syscall.Signal]string{syscall.SIGINT: "interrupted", syscall.SIGTERM: "interrupted"}
	if !signal.Ignored(syscall.SIGHUP) {
		cases[syscall.SIGHUP] = "interrupted"
	}
	if runtime.GOOS == "linux" && !underRaceDetector() && os.Getenv("GOTRACEBACK") == "" { // these two fail inside the runtime
		cases[syscall.SIGQUIT] = "interrupted"
		cases[syscall.SIGABRT] = "internal error: SIGABRT: abort; please report it with the input"
	}
	for sent, message := range cases {
		path, unchanged := oldFile(t)
		p := startWriting(t, path)
		if err := p.Process.Signal(sent); err != nil {
			t.Fatal(err)
		}
		p.expectStop(t, "rooster: "+message+"\n")
		unchanged()
	}
}

func underRaceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

func TestKillBeforeTheResultLeavesNothing(t *testing.T) {
	path, unchanged := oldFile(t)
	p := start(t, "lll", "-o", path)
	fmt.Fprint(p.stdin, strings.Repeat(" ", 1<<20)) // more than a pipe holds, so the command is reading
	if err := p.Process.Kill(); err != nil || p.Wait() == nil {
		t.Fatalf("the process was not killed (%v)", err)
	}
	unchanged()
}

func TestFileSizeLimitLeavesTheOldFile(t *testing.T) {
	for _, call := range []string{"gen uniform 40 400", "short [[1,0],[0,1]] --bound 1e15 --limit 1000000000000", "kernel --batch 'matrix(99,1)'"} {
		path, unchanged := oldFile(t)
		got, err := exec.Command(testenv.Program(t, "sh"), "-c", "set -f; ulimit -f 8; exec rooster -q "+call+` -o "$0"`, path).CombinedOutput()
		if exitCode(err) != exitStopped || string(got) != "rooster: cannot write the result: file too large\n" {
			t.Errorf("%s ended with %v and %q", call, err, got)
		}
		unchanged()
	}
}

func TestFullDiskStopsTheWork(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _ = full.Close() })
	for _, call := range []string{"lll [[1]]", "lll --batch [[1]]", "short [[1,0],[0,1]] --bound 1e15 --limit 1000000000000 --json", "cfrac --root-of x^3-2", "fplll"} {
		var stderr strings.Builder
		cmd := exec.Command("rooster", strings.Fields(call)...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader("[[1]]"), full, &stderr
		if err := cmd.Run(); exitCode(err) != exitStopped || !strings.HasSuffix(stderr.String(), "cannot write the result: no space left on device\n") {
			t.Errorf("%s ended with %v and %q", call, err, &stderr)
		}
	}
}

// A closed pipe ends the program in silence: by SIGPIPE, or with status 3 where
// it writes a file too.
func TestClosedPipeEndsQuietly(t *testing.T) {
	for call, want := range map[string]string{
		"short [[1,0],[0,1]] --bound 1e15 --limit 1000000000000 -q": "signal: broken pipe",
		"lll --batch [[1]]": "signal: broken pipe",
		"profile [[1]] --plot " + filepath.Join(t.TempDir(), "a.svg"): "exit status 3",
	} {
		r, w, err := os.Pipe()
		if err != nil || r.Close() != nil {
			t.Fatal(err)
		}
		var stderr strings.Builder
		cmd := exec.Command("rooster", strings.Fields(call)...)
		cmd.Stdout, cmd.Stderr = w, &stderr
		if err := cmd.Run(); fmt.Sprint(err) != want || stderr.Len() > 0 || w.Close() != nil {
			t.Errorf("%s ended with %v and %q", call, err, &stderr)
		}
	}
}
