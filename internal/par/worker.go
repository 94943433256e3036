package par

import (
	"runtime"
	"slices"
	"sync/atomic"
	"time"
)

// kind says how a loop is shared. Threads help with the first kinds first.
type kind int

const (
	jobs   kind = iota // of [Team.For]
	filler             // of [Team.Fill]; it yields to other loops after each iteration
	parts              // of [Team.Parts], whose data is better left with the caller
)

// loop is one call of [Team.For] or its like in progress.
type loop struct {
	body       func(int)
	n          int64
	kind       kind
	next, done atomic.Int64
	fromBack   atomic.Int64           // the iterations claimed from that end
	failure    atomic.Pointer[func()] // repeats the first panic or Goexit of body
}

// publish offers l to the workers, starting them on first use.
func (t *Team) publish(l *loop) {
	t.mu.Lock()
	t.loops = append(t.loops, l)
	t.open.Add(1)
	for ; t.started < min(t.threads, max(int(l.n), 2)+t.started)-1; t.started++ {
		go t.serve()
	}
	t.mu.Unlock()
	t.wake.Broadcast()
}

// work runs iterations of l until none is unclaimed.
func (t *Team) work(l *loop, helping bool) {
	for own := int64(1); ; own++ {
		i := l.next.Add(1) - 1
		if i >= l.n {
			return
		}
		if i == l.n-1 {
			t.mu.Lock()
			t.loops = slices.DeleteFunc(t.loops, func(m *loop) bool { return m == l })
			t.open.Add(-1)
			t.mu.Unlock()
		}
		if l.kind == parts && helping {
			i = l.n - l.fromBack.Add(1)
		} else if l.kind == parts {
			i = own
		}
		if t.iterate(l, int(i)); l.kind == filler && helping {
			return
		}
	}
}

func (t *Team) iterate(l *loop, i int) {
	returned := false
	defer func() {
		if !returned {
			rethrow := runtime.Goexit
			if r := recover(); r != nil {
				rethrow = func() { panic(r) }
			}
			l.failure.CompareAndSwap(nil, &rethrow)
		}
		l.done.Add(1)
	}()
	if l.failure.Load() == nil {
		t.Check()
		l.body(i)
	}
	returned = true
}

// await helps with any loop until l is done.
func (t *Team) await(l *loop) {
	for idle := time.Now(); l.done.Load() < l.n; {
		switch {
		case t.help():
			idle = time.Now()
		case time.Since(idle) > spinTime:
			time.Sleep(spinTime / 20)
		default:
			t.pause(l)
		}
	}
}

func (l *loop) rethrow() {
	if rethrow := l.failure.Load(); rethrow != nil {
		(*rethrow)()
	}
}

// help works on the oldest open loop of the first kind, and reports whether there was one.
func (t *Team) help() bool {
	if t.open.Load() == 0 {
		return false
	}
	var l *loop
	t.mu.Lock()
	if len(t.loops) > 0 {
		l = slices.MinFunc(t.loops, func(a, b *loop) int { return int(a.kind - b.kind) })
	}
	t.mu.Unlock()
	if l != nil {
		t.work(l, true)
	}
	return l != nil
}

// pollsPerYield take some microseconds.
const pollsPerYield = 1 << 13

// pause polls until a loop opens or l (if any) is done, or else for a while,
// and then lets other goroutines run.
func (t *Team) pause(l *loop) {
	for range pollsPerYield {
		if t.open.Load() > 0 || l != nil && l.done.Load() == l.n {
			return
		}
	}
	runtime.Gosched()
}

// serve is a worker's life.
func (t *Team) serve() {
	for idle := time.Now(); !t.closed.Load(); {
		switch {
		case t.help():
			idle = time.Now()
		case time.Since(idle) < spinTime:
			t.pause(nil)
		default:
			t.mu.Lock()
			for len(t.loops) == 0 && !t.closed.Load() {
				t.wake.Wait()
			}
			t.mu.Unlock()
		}
	}
}
