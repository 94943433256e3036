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
const heapSlack = 16 << 20

// relaxSmallHeap lets a heap grow by about heapSlack between collections. A
// heap larger than that is collected as usual, and so is any if GOGC is set.
func relaxSmallHeap() {
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
}

// paceCollector sets the collector's pace for a live heap of the given size, and
// arranges to be called again after the next collection.
func paceCollector(live uint64) {
	const runtimeMinimum = 4 << 20 // the runtime scales it by the percentage
	debug.SetGCPercent(int(max(100, 100*heapSlack/max(live, runtimeMinimum))))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(sample[0].Value.Uint64())
	}, struct{}{})
}
