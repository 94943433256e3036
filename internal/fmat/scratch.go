package fmat

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/rooster-math/rooster/internal/heap"
)

// Scratch hands out temporary matrices and takes them all back at once, so that
// hot loops leave no garbage. The zero value is ready, and serves one goroutine.
type Scratch struct {
	held *buffer
	free []float64 // the rest of the last small buffer
}

type buffer struct {
	values []float64
	next   *buffer
}

// pools holds the spare buffers of each size class.
var pools [16 * bits.UintSize]sync.Pool

const (
	smallBuffer = 1 << 10 // the least size of a buffer; short requests share one
	largeBuffer = 1 << 15
	hugeBuffer  = 1 << 16 // from here, spare room in a buffer adds to the peak (qary-1024)
	giantBuffer = 1 << 19 // and from here, a new one has none
)

// sizeClass rounds n ≥ smallBuffer up by at most a quarter, or a sixteenth if it is huge.
func sizeClass(n int) (class, size int) {
	if n--; n < hugeBuffer {
		n |= 1<<(bits.Len(uint(n))-3) - 1
	}
	shift := bits.Len(uint(n)) - 5
	return 16*shift + n>>shift&15, (n>>shift + 1) << shift
}

// spare returns a buffer of that size or more from the pool of its class or a near one, or nil.
func spare(class, size int) *buffer {
	// Fresh pages are slow and count as memory, so a large request takes what there is.
	last, step := class, 1
	if size > hugeBuffer {
		last += 6
	} else if size >= largeBuffer {
		last, step = class+16, 4
	}
	for ; class <= last; class += step {
		if b, ok := pools[class].Get().(*buffer); ok && len(b.values) >= size {
			return b
		}
	}
	return nil
}

// Values returns n values with arbitrary contents, aligned to a cache line.
func (s *Scratch) Values(n int) []float64 {
	whole := (n + line - 1) / line * line
	if whole <= len(s.free) {
		values := s.free[:n:n]
		s.free = s.free[whole:]
		return values
	}
	class, size := sizeClass(max(n, smallBuffer))
	if n >= giantBuffer {
		size = n
	}
	b := spare(class, size)
	if b == nil {
		values := heap.Make[float64](size + line)
		skip := int(-uintptr(unsafe.Pointer(&values[0])) / 8 % line)
		b = &buffer{values: values[skip : skip+size]}
	}
	if b.next, s.held = s.held, b; n < smallBuffer {
		s.free = b.values[whole:]
	}
	return b.values[:n:n]
}

// Matrix returns a matrix with arbitrary contents.
func (s *Scratch) Matrix(rows, cols int) Matrix {
	stride := StrideFor(cols)
	return Matrix{rows, cols, stride, s.Values(rows * stride)}
}

// Clone returns a copy of m.
func (s *Scratch) Clone(m Matrix) Matrix {
	c := s.Matrix(m.Rows, m.Cols)
	c.Set(m)
	return c
}

// Release ends the life of everything that s handed out.
func (s *Scratch) Release() {
	for s.free = nil; s.held != nil; {
		b := s.held
		s.held, b.next = b.next, nil
		class, _ := sizeClass(len(b.values))
		pools[class].Put(b)
	}
}
