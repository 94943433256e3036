package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/rooster-math/rooster/internal/gen"
)

// workspace is where one case keeps its files.
type workspace struct {
	tools      *toolbox
	stem       string // the path of each file, but for its suffix
	data       string
	source     *gen.Source
	checkLimit time.Duration
	err        error // the first failure of write
}

// write stores a file of the case and returns its path. The harness looks at
// the error once the case is prepared.
func (w *workspace) write(suffix, text string) string {
	if err := os.WriteFile(w.stem+suffix, []byte(text), 0o644); w.err == nil {
		w.err = err
	}
	return w.stem + suffix
}

// readData returns a file of the public test data.
func (w *workspace) readData(name string) (string, error) {
	path := filepath.Join(w.data, filepath.FromSlash(name))
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s is %w", path, errAbsent)
	}
	return string(text), err
}

// gp returns the call of a PARI/GP script that stops at its first error. The
// stack starts at 64 MB and grows by itself: 8 MB slows unif-200x100 by garbage
// collection, and 2 GB slows hnp-82x256 by page faults.
func (w *workspace) gp(suffix, script string) command {
	return command{tool: gpTool, args: []string{
		"-q", "-f", "-D", "recover=0", "-D", "parisize=64M", "-D", "parisizemax=8G",
		"-D", "threadsizemax=2G", "-D", "debugmem=0", w.write(suffix, script+"\nquit\n"),
	}}
}

// wrongError reports an answer that a check refuted.
type wrongError struct{ why string }

func (e *wrongError) Error() string { return e.why }

// consult runs a command for a check, and returns what it printed.
func (w *workspace) consult(ctx context.Context, c command) ([]byte, execution, error) {
	output := w.stem + ".check"
	e, err := w.tools.execute(ctx, c, w.checkLimit, output)
	switch {
	case err != nil:
		return nil, e, err
	case e.timedOut:
		return nil, e, fmt.Errorf("%s passed the time limit", c.tool.name)
	case e.exit != "":
		return nil, e, fmt.Errorf("%s: %s: %s", c.tool.name, e.exit, e.lastWords)
	}
	text, err := os.ReadFile(output)
	return text, e, err
}

func sameBytes(fileA, fileB string) (bool, error) {
	a, errA := os.ReadFile(fileA)
	b, errB := os.ReadFile(fileB)
	return bytes.Equal(a, b), errors.Join(errA, errB)
}
