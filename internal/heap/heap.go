// Package heap keeps a process's peak memory close to what is live.
//
// The collector runs beside the program, so a few large allocations in a row pile
// up on garbage that it has not reached yet. In a process that has called [Manage],
// they wait for it. Elsewhere, as in any program that imports Rooster, this package
// leaves the collector alone.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"unsafe"
)

const (
	// Slices of leastBytes or more count, and each lookBytes of them bring a look at
	// the heap, which takes some microseconds.
	leastBytes = 1 << 14
	lookBytes  = 1 << 20
	// A slice of adviseBytes shows that the input is large enough for huge pages.
	adviseBytes = 1 << 17
	// leastCeiling spares small heaps the waiting (knap-128x10000).
	leastCeiling = 30 << 20
	// overshoot is how far one allocation may take the heap past its ceiling (qary-1024).
	overshoot = 6 << 20
)

var (
	managed atomic.Bool
	unseen  atomic.Uint64 // bytes since the last look
	allowed atomic.Uint64 // by Allow
)

// ceiling is how large the heap may be before an allocation waits for the collector.
var ceiling = struct {
	sync.Mutex
	bytes uint64
}{bytes: leastCeiling}

// Manage takes over the pacing of the collector, unless GOGC is set.
func Manage() {
	if os.Getenv("GOGC") == "" {
		managed.Store(true)
		pace(0)
	}
}

// Allow notes that the process holds an input of that many bytes in binary, and may
// keep some garbage in proportion. Pages that go back to the system and return cost
// copp-40 a tenth of its time.
func Allow(inputBytes int) {
	const factor = 20
	bytes := factor * uint64(inputBytes)
	ceiling.Lock()
	defer ceiling.Unlock()
	allowed.Store(max(allowed.Load(), bytes))
	ceiling.bytes = max(ceiling.bytes, leastCeiling+bytes)
}

// Make is make([]T, n), for slices that may be large.
func Make[T any](n int) []T {
	var element T
	bytes := uint64(n) * uint64(unsafe.Sizeof(element))
	if bytes < leastBytes || !managed.Load() {
		return make([]T, n)
	}
	var slice []T
	if unseen.Add(bytes) < lookBytes {
		slice = make([]T, n)
	} else {
		unseen.Store(0)
		underCeiling(bytes, func() { slice = make([]T, n) })
	}
	if bytes >= adviseBytes {
		adviseHugePages(uintptr(unsafe.Pointer(&slice[0])), uintptr(bytes))
	}
	return slice
}

// underCeiling makes an allocation of that size, after a collection if it needs one.
func underCeiling(bytes uint64, allocate func()) {
	ceiling.Lock()
	defer ceiling.Unlock()
	if objects, _ := sizes(); objects+bytes > ceiling.bytes {
		runtime.GC()
		runtime.GC() // pools let go at the second
		objects, _ = sizes()
		ceiling.bytes = max(ceiling.bytes, withMargin(objects+bytes))
	}
	// The gaps may be too narrow for the slice, and clearing it touches its pages. Where
	// that could raise the peak by much the gaps go first, and otherwise afterwards.
	if objects, free := sizes(); objects+free+bytes > ceiling.bytes+overshoot {
		debug.FreeOSMemory()
	}
	allocate()
	if objects, free := sizes(); objects+free > ceiling.bytes {
		debug.FreeOSMemory()
	}
}

// withMargin returns the ceiling for a need. A narrow margin keeps qary-1024 within its
// bound. A far larger heap may be full of pointers, and too dear to collect that often.
func withMargin(need uint64) uint64 {
	const large = 96 << 20
	return need + need/32 + (max(need, large)-large)/2
}

// sizes returns the bytes in objects, dead or alive, and in free pages that the
// process still holds.
func sizes() (objects, free uint64) {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64(), samples[1].Value.Uint64()
}
