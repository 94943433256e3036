package fmat

// Scratch hands out temporary matrices and takes them all back at once, so that
// hot loops leave no garbage. The zero value is ready, and serves one goroutine.
type Scratch struct {
	held *buffer
	free []float64 // the rest of the last small buffer
}

// Values returns n values with arbitrary contents, aligned to a cache line.
func (s *Scratch) Values(n int) []float64 {
	whole := (n + line - 1) / line * line
	if whole <= len(s.free) {
		values := s.free[:n:n]
		s.free = s.free[whole:]
		return values
	}
	b := takeBuffer(n)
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
		b.giveBack()
	}
}
