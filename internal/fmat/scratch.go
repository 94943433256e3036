package fmat

import (
	"math/bits"
	"sync"
	"unsafe"
)

// Scratch hands out temporary matrices and takes them all back at once, so that
// hot loops leave no garbage. The zero value is ready, and serves one goroutine.
type Scratch struct {
	first [8]*[]float64 // spares most users an allocation
	count int
	more  []*[]float64
}

// pools holds the spare buffers of each size class.
var pools [4 * bits.UintSize]sync.Pool

// sizeClass rounds n up by at most a quarter.
func sizeClass(n int) (class, size int) {
	n = max(n, 64) - 1
	shift := bits.Len(uint(n)) - 3
	return 4*shift + n>>shift&3, (n>>shift + 1) << shift
}

// Values returns n values with arbitrary contents, aligned to a cache line.
func (s *Scratch) Values(n int) []float64 {
	class, size := sizeClass(n)
	buffer, ok := pools[class].Get().(*[]float64)
	if !ok {
		values := make([]float64, size+line)
		skip := int(-uintptr(unsafe.Pointer(&values[0])) / 8 % line)
		buffer = new(values[skip : skip+size])
	}
	if s.count < len(s.first) {
		s.first[s.count] = buffer
		s.count++
	} else {
		s.more = append(s.more, buffer)
	}
	return (*buffer)[:n]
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
	for _, buffers := range [...][]*[]float64{s.first[:s.count], s.more} {
		for _, buffer := range buffers {
			class, _ := sizeClass(len(*buffer))
			pools[class].Put(buffer)
		}
	}
	s.count, s.more = 0, nil
}
