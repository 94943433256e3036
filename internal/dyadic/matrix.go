// Package dyadic provides exact matrices whose entries are integers times
// powers of two, in flat storage without pointers, and their fast products.
//
// Matrices are immutable. An entry only points at a run of bits, so cutting,
// scaling, transposing and dropping low bits never copy digits.
package dyadic

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/rooster-math/rooster/internal/heap"
)

// MaxBits is the largest entry that callers may put in a matrix. Exponents have 32
// bits, which leaves room for products of sixteen such entries.
const MaxBits = 1 << 26

// NoTop is the top of zero: lower than any other.
const NoTop = math.MinInt32 / 2

// Matrix is a dense matrix of dyadic rationals.
type Matrix struct {
	rows, cols int
	entries    []entry // nil if packed
	arena      arena
	packing
}

// arena is a little-endian string of bits, with a spare word at its end so that
// a word can be loaded from any byte.
type arena []byte

// entry is ±2^low times the top − low bits that start at bit addr() of an
// arena. The highest of them is set. Zero is entry{}.
type entry struct {
	place    uint64 // twice the address, plus 1 if negative
	low, top int32
}

const entryBytes = 16

func (e entry) isZero() bool { return e.top == e.low }
func (e entry) addr() uint64 { return e.place >> 1 }
func (e entry) negative() bool {
	return e.place&1 != 0
}

// maxLoad is the number of bits that one load is sure to return.
const maxLoad = 57

func (a arena) load(addr uint64) uint64 {
	return binary.LittleEndian.Uint64(a[addr>>3:]) >> (addr & 7)
}

// field returns the bits of |e| from weight 2^from up to, but without, 2^to.
// There may be at most maxLoad of them.
func (a arena) field(e entry, from, to int) uint64 {
	lo, hi := max(from, int(e.low)), min(to, int(e.top))
	if lo >= hi {
		return 0
	}
	return a.load(e.addr()+uint64(lo-int(e.low))) & (1<<((hi-lo)&63) - 1) << ((lo - from) & 63)
}

// word returns the 64 bits of |e| from weight 2^from up.
func (a arena) word(e entry, from int) uint64 {
	if from < int(e.low) || from+64+8 > int(e.top) {
		return a.field(e, from, from+32) | a.field(e, from+32, from+64)<<32
	}
	addr := e.addr() + uint64(from-int(e.low))
	return a.load(addr) | uint64(a[addr>>3+8])<<1<<(^addr&7+56)
}

// slice returns the part of e that lies in the bits from 2^from up to, but
// without, 2^to.
func (a arena) slice(e entry, from, to int) entry {
	from = max(from, int(e.low))
	if to < int(e.top) {
		for to > from && a.field(e, to-32, to) == 0 {
			to -= 32
		}
		e.top = int32(to - 32 + bits.Len64(a.field(e, to-32, to)))
	}
	if from >= int(e.top) {
		return entry{}
	}
	return entry{e.place + uint64(from-int(e.low))<<1, int32(from), e.top}
}

// Zero returns a zero matrix.
func Zero(rows, cols int) Matrix { return newMatrix(rows, cols, 0) }

// newMatrix returns a zero matrix whose arena has room for that many bytes.
func newMatrix(rows, cols, bytes int) Matrix {
	return Matrix{rows: rows, cols: cols, entries: heap.Make[entry](rows * cols), arena: heap.Make[byte](bytes + 8)}
}

// Powers returns the diagonal matrix of the powers of two with these exponents.
func Powers(exponents []int) Matrix {
	m := newMatrix(len(exponents), len(exponents), 1)
	m.arena[0] = 1
	for i, e := range exponents {
		m.row(i)[i] = entry{0, int32(e), int32(e + 1)}
	}
	return m
}

// Identity returns the n×n identity.
func Identity(n int) Matrix { return Powers(make([]int, n)) }

// Rows returns the number of rows.
func (m Matrix) Rows() int { return m.rows }

// Cols returns the number of columns.
func (m Matrix) Cols() int { return m.cols }

// row returns row i of a matrix that is not packed.
func (m *Matrix) row(i int) []entry { return m.entries[i*m.cols : (i+1)*m.cols] }

// Top returns the least t with |m[i,j]| < 2^t, or NoTop.
func (m *Matrix) Top(i, j int) int {
	if e := m.at(i*m.cols + j); !e.isZero() {
		return int(e.top)
	}
	return NoTop
}

// Sign returns the sign of m[i,j].
func (m *Matrix) Sign(i, j int) int {
	if e := m.at(i*m.cols + j); !e.isZero() {
		return 1 - 2*int(e.place&1)
	}
	return 0
}

// RowTop returns the greatest top in row i.
func (m *Matrix) RowTop(i int) int {
	if m.isPacked() {
		return m.packedTop(i)
	}
	top := int32(NoTop)
	for _, e := range m.row(i) {
		if !e.isZero() {
			top = max(top, e.top)
		}
	}
	return int(top)
}

// MaxTop returns the greatest top in m.
func (m Matrix) MaxTop() int {
	m.cols *= m.rows
	return m.RowTop(0)
}

// IsZero reports whether every entry is zero.
func (m Matrix) IsZero() bool { return m.MaxTop() == NoTop }

// IntegersBelow reports whether all entries are integers of at most that many bits.
func (m Matrix) IntegersBelow(bits int) bool {
	if m.isPacked() && m.low < 0 {
		m = m.listed()
	}
	for _, e := range m.entries {
		if e.low < 0 && !e.isZero() {
			return false
		}
	}
	return m.MaxTop() <= bits
}
