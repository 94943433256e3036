package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/resume"
)

const (
	roundLines = 1 << 12               // bounds the answers that wait in memory for an earlier one
	roundBytes = 1 << 20               // of the lines behind the first of a round
	flushDelay = 20 * time.Millisecond // the longest that a finished answer stays in the buffer
)

// runBatch answers each line of the first input and returns the highest status.
//
// It works in rounds, each on the lines that have already arrived, so a program
// may write a line and wait for the answer.
func runBatch(c *command, j *job, out io.Writer) (int, error) {
	in, err := openInput(j, j.argument(0))
	if err != nil {
		return 0, err
	}
	defer in.close()
	if j.output == "" && j.checkpoint == "" && term.IsTerminal(int(os.Stdout.Fd())) {
		j.console.endProgress() // the answers show it
	}
	lines := newLineReader(in.reader(), j.skipRows, roundBytes)
	b := &batch{command: c, job: j, in: in, out: bufio.NewWriterSize(out, 1<<16), totals: new(resume.Output)}
	if j.checkpoint != "" || j.sharded() {
		if err := b.split(lines); err != nil {
			return 0, err
		}
	}
	for {
		round, err := lines.next()
		if err == nil || errors.Is(err, io.EOF) || len(round) > 0 {
			if err := b.part.check(); err != nil {
				return 0, err
			}
		}
		if len(round) > 0 {
			if err := b.answerAll(round); err != nil {
				return 0, err
			}
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
	}
	if b.part != nil {
		if err := b.finish(out); err != nil {
			return 0, err
		}
	}
	noteFailures(j, b.totals.Failures, b.totals.Items)
	return b.totals.Status, nil
}

func noteFailures(j *job, failures, inputs int) {
	if failures > 0 {
		j.notef("%d of %d inputs failed", failures, inputs)
	}
}

// batch prints answers in the order of their lines.
type batch struct {
	command *command
	job     *job
	in      *input

	mu       sync.Mutex
	out      *bufio.Writer
	flushDue bool
	totals   *resume.Output // of the answers printed
	part     *batchPart     // nil without --checkpoint and --shard
}

func (b *batch) answerAll(lines []batchLine) error {
	threads := runtime.GOMAXPROCS(0)
	if b.job.threads > 0 {
		threads = min(threads, b.job.threads)
	}
	b.job.progress(fmt.Sprintf("%d inputs answered", b.totals.Items), -1)
	waiting, statuses, printed := make([][]byte, len(lines)), make([]int, len(lines)), 0
	err := par.Run(b.job.ctx, threads, func(team *par.Team) error {
		team.For(len(lines), func(i int) {
			text, status := b.answer(lines[i], max(1, threads/len(lines)))
			team.Check() // an interrupted line has no answer
			b.mu.Lock()
			defer b.mu.Unlock()
			for waiting[i], statuses[i] = text, status; printed < len(lines) && waiting[printed] != nil; printed++ {
				b.print(waiting[printed], statuses[printed])
				b.part.printed(lines[printed])
				waiting[printed] = nil
			}
		})
		return nil
	})
	if err != nil {
		return err
	}
	return b.flush()
}

// print buffers one answer. Only whole lines leave the buffer, so a batch that
// is stopped ends cleanly. The caller holds b.mu.
func (b *batch) print(text []byte, status int) {
	if len(text) > b.out.Available() {
		_ = b.out.Flush() // the error stays for the round's last flush
	}
	b.out.Write(text)
	b.totals.Items, b.totals.Status = b.totals.Items+1, max(b.totals.Status, status)
	if status > exitNo {
		b.totals.Failures++
	}
	if !b.flushDue {
		b.flushDue = true
		time.AfterFunc(flushDelay, func() { _ = b.flush() })
	}
}

func (b *batch) flush() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.flushDue = false
	b.job.progress(fmt.Sprintf("%d inputs answered", b.totals.Items), -1)
	return b.out.Flush()
}

// answer returns the line to print for one input, and its status.
func (b *batch) answer(line batchLine, threads int) ([]byte, int) {
	j := *b.job
	j.identity = nil
	j.line, j.lineNumber, j.threads, j.skipRows = line.text, line.number, threads, 0
	var buf bytes.Buffer
	status, err := answerTo(&buf, b.command, &j)
	if err == nil && j.json {
		return buf.Bytes(), status
	} else if err == nil {
		return append(bytes.ReplaceAll(bytes.TrimSpace(buf.Bytes()), []byte("\n"), []byte(" ")), '\n'), status
	}
	if syntax, ok := errors.AsType[*format.SyntaxError](err); ok {
		syntax.Line += line.number - 1
		if b.in.file == nil {
			err = b.in.explain(err)
		}
	}
	if j.ctx.Err() != nil {
		return nil, exitStopped
	}
	buf.Reset()
	j.json = true
	failure := answer{json: func(o *object) {
		o.string("error", err.Error())
		o.int("line", line.number)
	}}
	_ = failure.print(&buf, &j) // a bytes.Buffer cannot fail
	return buf.Bytes(), statusOf(err)
}
