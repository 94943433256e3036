package fmat

import (
	"math/bits"
	"sync"
	"unsafe"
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
var pools [4 * bits.UintSize]sync.Pool

const (
	smallBuffer = 1 << 10 // the least size of a buffer; short requests share one
	largeBuffer = 1 << 15
)

// sizeClass rounds n ≥ smallBuffer up by at most a quarter.
func sizeClass(n int) (class, size int) {
	n--
	shift := bits.Len(uint(n)) - 3
	return 4*shift + n>>shift&3, (n>>shift + 1) << shift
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
	b, ok := pools[class].Get().(*buffer)
	// Fresh pages are slow and count as memory, so a large request takes what there is.
	for larger := class + 1; !ok && n >= largeBuffer && larger <= class+12; larger++ {
		b, ok = pools[larger].Get().(*buffer)
	}
	if !ok {
		values := make([]float64, size+line)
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
