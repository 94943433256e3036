package ntt

import (
	"math/bits"
	"sync"
)

// buffer is recycled memory, which spares clearing and collecting it.
type buffer struct {
	data     []float64
	class    int
	spectrum Spectrum // if that is what data holds
}

// pools holds sixteen classes of buffer for each doubling of the length.
var pools [16 * 64]sync.Pool

// newBuffer returns at least n values, of arbitrary contents. Lengths are
// multiples of 16, so the allocator aligns them to cache lines.
func newBuffer(n int) *buffer {
	n = max(n, 512) - 1
	shift := bits.Len(uint(n)) - 5
	class := 16*shift + n>>shift&15
	if b, ok := pools[class].Get().(*buffer); ok {
		return b
	}
	return &buffer{data: make([]float64, (n>>shift+1)<<shift), class: class}
}

func (b *buffer) free() { pools[b.class].Put(b) }
