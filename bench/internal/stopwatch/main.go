// Stopwatch runs one command and records its time and peak memory.
//
//	stopwatch REPORT LIMIT COMMAND [ARGUMENT...]
//
// It writes nanoseconds, bytes, and whether LIMIT passed to the file REPORT,
// then how the command failed, if it did.
//
// It is a program of its own because the kernel starts a child's peak memory at
// its parent's, and the harness holds whole workloads.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "stopwatch:", err)
		os.Exit(2)
	}
}

func run(args []string) error {
	if len(args) < 3 {
		return errors.New("usage: stopwatch REPORT LIMIT COMMAND [ARGUMENT...]")
	}
	limit, err := time.ParseDuration(args[1])
	if err != nil {
		return err
	}
	interrupt, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	ctx, cancel := context.WithTimeout(interrupt, limit)
	defer cancel()

	cmd := exec.CommandContext(ctx, args[2], args[3:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	cancelWithChildren(cmd)
	start := time.Now()
	failure := cmd.Run()
	elapsed := time.Since(start)
	if interrupt.Err() != nil {
		return errors.New("interrupted")
	}
	report := fmt.Appendln(nil, int64(elapsed), peakBytes(cmd.ProcessState), failure != nil && ctx.Err() != nil)
	if failure != nil {
		report = fmt.Append(report, failure)
	}
	return os.WriteFile(args[0], report, 0o600)
}
