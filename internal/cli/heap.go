package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// heapSlack is the garbage that a small heap may hold before it is collected.
// With the runtime's 4 MiB, collections took a third of the time of reading and
// printing the unif-200x100 benchmark.
const heapSlack = 12 << 20

// relaxSmallHeap lets a heap grow by about heapSlack between collections. A
// larger heap may grow by a share of its size. Setting GOGC overrides both.
func relaxSmallHeap() {
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
}

// paceCollector sets the collector's pace for a live heap of the given size, and
// arranges to be called again after the next collection.
func paceCollector(live uint64) {
	const leastPercent = 40        // matrices hold no pointers, so collecting them is cheap
	const runtimeMinimum = 4 << 20 // the runtime scales it by the percentage
	debug.SetGCPercent(int(max(leastPercent, 100*heapSlack/max(live, runtimeMinimum))))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		// This call may come a collection late, so the pace must suit a heap that has
		// meanwhile grown (knap-128x10000).
		paceCollector(max(sample[0].Value.Uint64(), heapSlack*2/3))
	}, struct{}{})
}
