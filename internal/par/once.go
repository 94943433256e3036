package par

import (
	"runtime"
	"sync/atomic"
)

// Once is [sync.Once] for work of some microseconds, which is less than it takes to wake
// a thread that waits.
type Once struct{ begun, ended atomic.Bool }

// Do calls f unless Do has been called before, and returns when the first call has.
// f must run no loop on a team, since a thread that waits for one may take up other work.
func (o *Once) Do(f func()) {
	if !o.begun.Swap(true) {
		defer o.ended.Store(true)
		f()
		return
	}
	for polls := 1; !o.ended.Load(); polls++ {
		if polls%pollsPerYield == 0 {
			runtime.Gosched()
		}
	}
}
