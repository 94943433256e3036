// Package par runs the loops of one computation on several cores and stops
// them when its context ends.
//
// The loops are often only tens of microseconds long, which is less than the
// scheduler takes to wake a thread, so idle workers spin for a while before
// they sleep.
package par

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// spinTime is how long an idle worker polls before it sleeps. It covers the
// serial stretches between the loops of the qary-256 benchmark.
const spinTime = 2 * time.Millisecond

// Team is the set of threads of one computation. A nil Team runs everything
// on the caller's goroutine and is never cancelled.
type Team struct {
	threads   int
	cancelled atomic.Bool
	closed    atomic.Bool

	_    [128]byte    // the fields above are read often, and those below written often
	open atomic.Int32 // len(loops), readable without the lock

	mu      sync.Mutex
	wake    sync.Cond
	loops   []*loop // those that may have unclaimed iterations, oldest first
	started int     // workers
}

// cancellation is the panic that unwinds a cancelled computation up to [Run].
type cancellation struct{}

// Run calls f with a team of at most the given number of threads, or of all
// cores if that is not positive. If ctx ends first, f is abandoned at its next
// call of [Team.Check] or [Team.For], and Run returns ctx.Err().
func Run(ctx context.Context, threads int, f func(*Team) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > cores {
		threads = cores
	}
	t := &Team{threads: threads}
	t.wake.L = &t.mu
	if ctx.Done() != nil {
		defer context.AfterFunc(ctx, func() { t.cancelled.Store(true) })()
	}
	defer func() {
		t.mu.Lock()
		t.closed.Store(true)
		t.wake.Broadcast()
		t.mu.Unlock()
		switch r := recover().(type) {
		case nil:
		case cancellation:
			err = ctx.Err()
		default:
			panic(r)
		}
	}()
	return f(t)
}

// Threads returns the size of the team. Results must not depend on it.
func (t *Team) Threads() int {
	if t == nil {
		return 1
	}
	return t.threads
}

// Check abandons the computation if its context has ended. It costs one load.
// Only code running under [Run] or [Team.For] may call it.
func (t *Team) Check() {
	if t != nil && t.cancelled.Load() {
		panic(cancellation{})
	}
}

// For calls body(i) for each i in [0, n), in any order and possibly at once,
// and returns when all calls have. The caller starts on the first. Calls of For may
// nest. A panic in body continues on the caller's goroutine.
func (t *Team) For(n int, body func(i int)) { t.run(n, jobs, body) }

// Parts is [Team.For] for neighbouring parts of the same data. The caller takes them
// from the front and the others from the back, so that loop after loop a thread finds
// its parts in its own cache.
func (t *Team) Parts(n int, body func(i int)) { t.run(n, parts, body) }

func (t *Team) run(n int, k kind, body func(i int)) {
	if n <= 1 || t.Threads() == 1 {
		for i := range n {
			t.Check()
			body(i)
		}
		return
	}
	l := &loop{body: body, n: int64(n), kind: k}
	l.next.Store(1)
	t.publish(l)
	t.iterate(l, 0)
	t.work(l, false)
	t.await(l)
	l.rethrow()
}

// Filler is a loop that runs beside its caller. The zero value has nothing to do.
type Filler struct {
	team *Team
	loop *loop
}

// Fill offers the calls body(i), for each i in [0, n). They should be short: they run
// whenever a thread has nothing else to do, and at the latest in [Filler.Finish].
func (t *Team) Fill(n int, body func(i int)) Filler {
	l := &loop{body: body, n: int64(n), kind: filler}
	if n > 0 && t.Threads() > 1 {
		t.publish(l)
	}
	return Filler{t, l}
}

// Finish returns when all calls have, and leaves f with nothing to do. It must be called
// even during a panic, or a call may outlive the memory that it works on.
func (f *Filler) Finish() {
	t, l := f.team, f.loop
	switch *f = (Filler{}); {
	case l == nil:
	case t.Threads() == 1:
		t.For(int(l.n), l.body)
	default:
		t.work(l, false)
		t.await(l)
		l.rethrow()
	}
}

// Ranges covers [0, n) with calls body(lo, hi), as [Team.Parts] does. Every lo
// is a multiple of grain, which should be a few microseconds of work.
func (t *Team) Ranges(n, grain int, body func(lo, hi int)) {
	grains := (n + grain - 1) / grain
	if grains <= 1 {
		body(0, n)
		return
	}
	count := min(grains, 4*t.Threads())
	t.Parts(count, func(i int) {
		body(grains*i/count*grain, min(n, grains*(i+1)/count*grain))
	})
}

// Both calls first and second, as [Team.For] does. The caller starts on first.
func (t *Team) Both(first, second func()) {
	t.For(2, func(i int) { [2]func(){first, second}[i]() })
}
