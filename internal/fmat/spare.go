package fmat

import (
	"math/bits"
	"slices"
	"sync"
	"unsafe"
	"weak"

	"github.com/rooster-math/rooster/internal/heap"
)

// buffer is memory that a [Scratch] holds, or that waits for the next one.
type buffer struct {
	values []float64
	next   *buffer
}

const (
	smallBuffer = 1 << 10 // the least size of a buffer; short requests share one
	largeBuffer = 1 << 15
	// A huge buffer costs little to allocate, beside the product that it serves,
	// and sets the peak memory (qary-512).
	hugeBuffer = 1 << 16
)

// pools holds the spare buffers of each size class, except huge ones.
var pools [4 * bits.UintSize]sync.Pool

// hugeSpares holds its buffers weakly: they serve again until a collection wants
// the room, which a pool would keep for two more.
var hugeSpares struct {
	sync.Mutex
	list []hugeSpare // the oldest first
}

// hugeSpare knows its size, since a look at the buffer might keep it alive.
type hugeSpare struct {
	size   int
	buffer weak.Pointer[buffer]
}

// sizeClass rounds n ≥ smallBuffer up by at most a quarter.
func sizeClass(n int) (class, size int) {
	n--
	shift := bits.Len(uint(n)) - 3
	return 4*shift + n>>shift&3, (n>>shift + 1) << shift
}

// takeBuffer returns a buffer of at least n values.
func takeBuffer(n int) *buffer {
	if n > hugeBuffer {
		return takeHuge(n)
	}
	class, size := sizeClass(max(n, smallBuffer))
	b, ok := pools[class].Get().(*buffer)
	// Fresh pages are slow and count as memory, so a large request takes what there is.
	for larger := class + 1; !ok && n >= largeBuffer && larger <= class+8; larger++ {
		b, ok = pools[larger].Get().(*buffer)
	}
	if !ok {
		return newBuffer(size)
	}
	return b
}

func takeHuge(n int) *buffer {
	hugeSpares.Lock()
	defer hugeSpares.Unlock()
	for i, spare := range slices.Backward(hugeSpares.list) {
		if n <= spare.size && spare.size <= n+n/4 {
			hugeSpares.list = slices.Delete(hugeSpares.list, i, i+1)
			if b := spare.buffer.Value(); b != nil {
				return b
			}
		}
	}
	return newBuffer(n)
}

// newBuffer returns n values, aligned to a cache line.
func newBuffer(n int) *buffer {
	values := heap.Make[float64](n + line)
	skip := int(-uintptr(unsafe.Pointer(&values[0])) / 8 % line)
	return &buffer{values: values[skip : skip+n]}
}

// giveBack makes b a spare.
func (b *buffer) giveBack() {
	if len(b.values) <= hugeBuffer {
		class, _ := sizeClass(len(b.values))
		pools[class].Put(b)
		return
	}
	hugeSpares.Lock()
	defer hugeSpares.Unlock()
	const most = 64 // older ones have probably been collected
	hugeSpares.list = append(hugeSpares.list[max(0, len(hugeSpares.list)-most):], hugeSpare{len(b.values), weak.Make(b)})
}
