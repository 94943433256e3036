package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/rooster-math/rooster/internal/resume"
)

var (
	errInternal    = errors.New("internal error")
	errInterrupted = errors.New("interrupted")
)

// salvageTime is how long a partial result may take, unless a second interrupt comes.
const salvageTime = time.Minute

// job is one piece of work for a command: the whole run, or a line of a batch.
type job struct {
	options
	ctx     context.Context
	args    []string // the positional arguments
	console *console
	picture *output // the file of --plot, open if that is given
	// salvaging is set by work that answers an interrupt with a partial result.
	salvaging *atomic.Bool
	// onStop, unless it holds nil, is the last thing that a run does if it is cut short.
	onStop *atomic.Pointer[func()]

	identity *identity      // nil unless a batch or cluster needs it
	sealer   *resume.Sealer // what a shard's output passes through
	parts    int            // the shards that a plan is made for, if that is known

	line       []byte // under --batch, the first input
	lineNumber int    // under --batch, from 1
}

// notef tells the user something on standard error, unless --quiet is given.
func (j *job) notef(format string, args ...any) {
	if !j.quiet {
		j.warnf(format, args...)
	}
}

// warnf is notef for what the user must see even under --quiet.
func (j *job) warnf(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if j.lineNumber > 0 {
		text = fmt.Sprintf("line %d: %s", j.lineNumber, text)
	}
	j.console.say(text)
}

// progress sets what the progress line shows. The fraction is negative if unknown.
func (j *job) progress(stage string, fraction float64) {
	if j.lineNumber == 0 {
		j.console.report(stage, fraction)
	}
}

// run executes c and returns the exit status. The work has its own goroutine,
// so an interrupt or time-out ends the run at once whatever the work is doing,
// even if it is blocked on a pipe, unless it has a result to salvage.
func run(c *command, opts *options, args []string) int {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	if opts.timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeoutCause(ctx, opts.timeout, fmt.Errorf("timed out after %v", opts.timeout))
		defer stop()
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}

	j := &job{options: *opts, ctx: ctx, args: args, console: newConsole(!opts.quiet), salvaging: new(atomic.Bool)}
	j.onStop = new(atomic.Pointer[func()])
	out := &output{path: opts.output}
	defer out.discard()
	j.picture = &output{path: opts.plot.path}
	defer j.picture.discard()

	type outcome struct {
		status int
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		status, err := work(c, j, out)
		done <- outcome{status, err}
	}()
	var end outcome
	finished := false
	select {
	case end = <-done:
		finished = true
	case <-ctx.Done():
		end.err = ctx.Err()
	case <-signals:
		cancel(errInterrupted)
		end.err = ctx.Err()
	}
	if !finished && j.salvaging.Load() {
		select {
		case end = <-done:
		case <-signals:
		case <-time.After(salvageTime):
		}
	}
	j.console.endProgress()
	if end.err == nil {
		end.err = out.commit()
	}
	switch {
	case end.err == nil:
		return end.status
	case ctx.Err() != nil:
		if last := j.onStop.Load(); last != nil {
			(*last)()
		}
		j.console.say(context.Cause(ctx).Error())
		return exitStopped
	case errors.Is(end.err, syscall.EPIPE): // the reader has had enough, as head does
		return exitStopped
	}
	j.console.say(end.err.Error())
	return statusOf(end.err)
}

// work does all of a run that can take long or block.
func work(c *command, j *job, out *output) (status int, err error) {
	defer catch(&err)
	if j.batch && (j.checkpoint != "" || j.sharded()) {
		j.identity = new(identity)
	}
	if c.prepare != nil {
		if err := c.prepare(j); err != nil {
			return 0, err
		}
	}
	// Opened first, so that a wrong path does not cost a long computation.
	if err := out.open(); err != nil {
		return 0, err
	}
	if j.plot.path != "" {
		if err := j.picture.open(); err != nil {
			return 0, err
		}
	}
	var w io.Writer = out
	if j.sharded() {
		j.sealer = resume.NewSealer(out)
		w = j.sealer
	}
	if j.batch {
		status, err = runBatch(c, j, w)
	} else {
		status, err = answerTo(w, c, j)
	}
	if errors.Is(err, resume.ErrPlanned) {
		return exitDone, nil
	} else if err != nil {
		return 0, err
	}
	return status, out.sync()
}

// answerTo solves j and prints the answer.
func answerTo(w io.Writer, c *command, j *job) (status int, err error) {
	defer catch(&err)
	a, err := c.solve(j)
	if err != nil {
		return 0, err
	}
	if j.lineNumber == 0 {
		j.console.endProgress()
	}
	switch err = a.print(w, j); {
	case a.stopped:
		status = exitStopped
	case a.no:
		status = exitNo
	default:
		status = a.status
	}
	return status, err
}

// catch, deferred, turns a panic into an error: users never see a stack trace.
func catch(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("%w: %v; please report it with the input", errInternal, r)
	}
}
