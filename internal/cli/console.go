package cli

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// progressDelay is how long work goes on before the progress line appears.
const progressDelay = time.Second

// console is standard error: messages and, on a terminal, a progress line.
// Until the line appears it costs one timer.
type console struct {
	live  bool // a progress line is wanted and can be drawn
	state atomic.Pointer[progressState]
	arm   sync.Once
	start time.Time // of the first report

	notes     sync.Map // those of the readers that have been given
	noteCount atomic.Int32

	mu    sync.Mutex
	ended bool
	lines *mpb.Progress
	bar   *mpb.Bar
}

type progressState struct {
	stage    string
	fraction float64
}

func newConsole(progress bool) *console {
	return &console{live: progress && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(os.Stderr.Fd()))}
}

// say prints a message. A progress line gives way to it and returns later.
func (c *console) say(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.lines != nil {
		c.erase()
		time.AfterFunc(progressDelay, c.show)
	}
	fmt.Fprintln(os.Stderr, "rooster:", message)
}

// report sets what the progress line shows. The first call starts the clock.
func (c *console) report(stage string, fraction float64) {
	if !c.live {
		return
	}
	c.state.Store(&progressState{stage, fraction})
	c.arm.Do(func() {
		c.start = time.Now()
		time.AfterFunc(progressDelay, c.show)
	})
}

func (c *console) show() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.ended {
		return
	}
	describe := func(decor.Statistics) string {
		state, elapsed := c.state.Load(), time.Since(c.start).Truncate(time.Second)
		if state.fraction < 0 {
			return fmt.Sprintf(" %s, %v", state.stage, elapsed)
		}
		return fmt.Sprintf(" %s, %d%%, %v", state.stage, int(100*min(state.fraction, 1)), elapsed)
	}
	c.lines = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithRefreshRate(100*time.Millisecond))
	c.bar = c.lines.New(0, mpb.SpinnerStyle(), mpb.BarWidth(1), mpb.BarFillerTrim(), mpb.AppendDecorators(decor.Any(describe)))
}

// endProgress erases the progress line for good.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ended = true
	if c.lines != nil {
		c.erase()
	}
}

// erase removes the progress line. The caller holds c.mu.
func (c *console) erase() {
	c.bar.Abort(true)
	c.lines.Wait()
	c.lines = nil
}
