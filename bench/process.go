package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// command is one call of a tool.
type command struct {
	tool  tool
	args  []string
	stdin string // a file, or empty
	env   []string
	// selfTimed takes the time from a last line "seconds X" on standard error, for
	// comparisons of library calls.
	selfTimed bool
}

// environment is ours without the settings that hold OpenBLAS to slower kernels.
func environment() []string {
	return slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "OPENBLAS_CORETYPE=") || strings.HasPrefix(v, "OPENBLAS_L2_SIZE=")
	})
}

// execution is what became of one process.
type execution struct {
	wall      time.Duration
	peakBytes int64
	timedOut  bool
	exit      string // empty after status 0
	lastWords string // the end of standard error
	printed   bool
}

// execute runs c once under the stopwatch, with its standard output in a file.
// An error is the harness's own: the command's fate is in the execution.
func (b *toolbox) execute(ctx context.Context, c command, limit time.Duration, output string) (execution, error) {
	program, err := b.path(ctx, c.tool)
	if err != nil {
		return execution{}, err
	}
	stopwatch, err := b.path(ctx, stopwatchTool)
	if err != nil {
		return execution{}, err
	}
	report := output + ".time"
	cmd := exec.CommandContext(ctx, stopwatch, slices.Concat([]string{report, limit.String(), program}, c.args)...)
	cmd.Env = append(environment(), c.env...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // so that it ends its child
	cmd.WaitDelay = time.Second
	if c.stdin != "" {
		in, err := os.Open(c.stdin)
		if err != nil {
			return execution{}, err
		}
		defer func() { _ = in.Close() }()
		cmd.Stdin = in
	}
	out, err := os.Create(output)
	if err != nil {
		return execution{}, err
	}
	var stderr strings.Builder
	cmd.Stdout, cmd.Stderr = out, &stderr
	if err := errors.Join(cmd.Run(), out.Close()); err != nil {
		if ctx.Err() != nil {
			return execution{}, context.Cause(ctx)
		}
		return execution{}, fmt.Errorf("timing %s: %w: %s", c.tool.name, err, lastLines(stderr.String()))
	}
	e, err := readExecution(report, output)
	e.lastWords = lastLines(stderr.String())
	return e, err
}

func readExecution(report, output string) (execution, error) {
	var e execution
	text, err := os.ReadFile(report)
	if err != nil {
		return e, err
	}
	info, err := os.Stat(output)
	if err != nil {
		return e, err
	}
	numbers, exit, _ := strings.Cut(string(text), "\n")
	e.exit, e.printed = exit, info.Size() > 0
	_, err = fmt.Sscan(numbers, &e.wall, &e.peakBytes, &e.timedOut)
	return e, err
}

// lastLines joins the last three, which hold the cause where hints follow it.
func lastLines(text string) string {
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		lines = append(lines, fmt.Sprintf("%.200s", strings.TrimSpace(line)))
	}
	return strings.Join(lines[max(0, len(lines)-3):], " ")
}
