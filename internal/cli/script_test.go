package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rooster-math/rooster/internal/testenv"
)

// TestMain puts this test binary on PATH under the name rooster.
func TestMain(m *testing.M) {
	// The race detector would otherwise wait a second at each exit.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	// Links to it under the drop-ins' names work too, but stay off PATH, where the peers are.
	if _, linked := commandLine(os.Args[:1]); linked {
		os.Exit(Main(os.Args))
	}
	testscript.Main(emulatedTests{m}, map[string]func(){"rooster": func() { os.Exit(Main(os.Args)) }})
}

func TestScripts(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/script/*.txtar") // the pattern is valid
	if testenv.Emulator() != "" {                          // where each start takes half a second
		scripts = []string{"testdata/script/lll.txtar", "testdata/script/svp.txtar"}
	}
	testscript.Run(t, testscript.Params{
		Files:               scripts,
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": statusCommand},
	})
}

// statusCommand is "status N PROGRAM ARGS...": exec that requires exit status N.
func statusCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARGS...")
	}
	if got := exitCode(ts.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// exitCode returns the status of a finished program, or −1 if it did not exit.
func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}
