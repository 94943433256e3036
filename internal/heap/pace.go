package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// heapSlack is the garbage that a small heap may hold before it is collected.
// With the runtime's 4 MiB, collections took a third of the time of reading and
// printing the unif-200x100 benchmark.
const heapSlack = 12 << 20

// firstSlack is heapSlack for the first collection. A run that never needs one keeps its
// second core, and ends 4% sooner (qary-256).
const firstSlack = 24 << 20

// runtimeMinimum is the least goal of the collector, which it scales by the percentage.
const runtimeMinimum = 4 << 20

// pace sets the collector's pace for a live heap of the given size, 0 at first, and arranges to
// be called again after the next collection. A small heap may grow by about
// heapSlack between collections, and a larger one by a share of its size.
func pace(live uint64) {
	const leastPercent = 40 // matrices hold no pointers, so collecting them is cheap
	slack := heapSlack + min(allowed.Load()/3, heapSlack)
	if live == 0 {
		slack = firstSlack
	}
	debug.SetGCPercent(int(max(leastPercent, 100*slack/max(live, runtimeMinimum))))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		// This call may come a collection late, so the pace must suit a heap that has
		// meanwhile grown (knap-128x10000).
		pace(max(sample[0].Value.Uint64(), heapSlack*2/3))
	}, struct{}{})
}
