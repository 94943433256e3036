package dyadic

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/heap"
	"github.com/rooster-math/rooster/internal/par"
)

// A packed matrix has no list of entries, which is most of the room of short ones. Its arena
// has a slot of the same size for each: a sign bit, and above it the magnitude over 2^low.
type packing struct {
	size int32 // in bytes
	low  int32
}

// packingFor returns the least packing that holds the span.
func packingFor(s span) packing {
	if s.width() == 0 {
		return packing{1, 0}
	}
	return packing{int32(s.width()/8 + 1), int32(s.low)}
}

// span returns the bits that a slot holds.
func (p packing) span() span { return span{int(p.low), int(p.low + 8*p.size - 1)} }

const (
	// From packedFrom entries on, the room matters more than the time to decode them
	// (qary-256).
	packedFrom = 1 << 16
	// Up to packedTo entries, converting and allocating matter more (small-uniform).
	packedTo = 1 << 8
)

func worthPacking(entries int) bool {
	return entries >= packedFrom || 0 < entries && entries <= packedTo
}

// wordPacking holds any integer below 2^63.
var wordPacking = packing{8, 0}

func newPacked(rows, cols int, p packing) Matrix {
	return Matrix{rows: rows, cols: cols, arena: heap.Make[byte](int(p.size)*rows*cols + 8), packing: p}
}

func firstWord(bytes []byte) uint64 { return binary.LittleEndian.Uint64(bytes) }

// putWord stores as many of a word's bytes as there is room for. The rest must be zeros.
func putWord(to []byte, word uint64) {
	if len(to) >= 8 {
		binary.LittleEndian.PutUint64(to, word)
		return
	}
	for k := range to {
		to[k] = byte(word >> (8 * k & 63))
	}
}

func (m *Matrix) isPacked() bool { return m.entries == nil }

// inWords reports whether m is packed in slots that fit a word.
func (m *Matrix) inWords() bool { return m.isPacked() && m.size <= 8 }

// mask selects a slot that fits a word.
func (p packing) mask() uint64 { return ^uint64(0) >> ((64 - 8*p.size) & 63) }

// slots returns the arena of a packed m from row i on.
func (m *Matrix) slots(i int) arena { return m.arena[int(m.size)*i*m.cols:] }

// rowSlots returns those of row i alone. Writing them in order touches no other row.
func (m *Matrix) rowSlots(i int) []byte { return m.slots(i)[:int(m.size)*m.cols] }

// at returns entry k, counted row by row.
func (m *Matrix) at(k int) entry {
	if m.isPacked() {
		return m.unpack(k)
	}
	return m.entries[k]
}

func (m *Matrix) unpack(k int) entry {
	start := int(m.size) * k
	word := firstWord(m.arena[start:])
	e := entry{uint64(start)<<4 | 2 | word&1, m.low, m.low + 8*m.size - 1}
	if m.size > 8 {
		return m.arena.trim(e)
	}
	magnitude := word & m.mask() >> 1
	if magnitude == 0 {
		return entry{}
	}
	zeros := bits.TrailingZeros64(magnitude)
	return entry{e.place + uint64(zeros)<<1, e.low + int32(zeros), e.low + int32(bits.Len64(magnitude))}
}

// trim makes an entry of a run of bits that may have zeros at both ends.
func (a arena) trim(e entry) entry {
	for !e.isZero() {
		count := min(e.top-e.low, maxLoad)
		lead := a.load(e.addr()+uint64(e.top-e.low-count)) & (1<<(count&63) - 1)
		if e.top += int32(bits.Len64(lead)) - count; lead != 0 {
			break
		}
	}
	for !e.isZero() {
		zeros := min(bits.TrailingZeros64(a.load(e.addr())), maxLoad)
		if e.place, e.low = e.place+uint64(zeros)<<1, e.low+int32(zeros); zeros < maxLoad {
			return e
		}
	}
	return entry{}
}

// read returns row i. If m is packed the result lives in the buffer, which may be
// nil at first.
func (m *Matrix) read(i int, buffer *[]entry) []entry {
	if m.isPacked() {
		return m.unpackRow(i, buffer)
	}
	return m.row(i)
}

func (m *Matrix) unpackRow(i int, buffer *[]entry) []entry {
	if *buffer == nil {
		*buffer = make([]entry, m.cols)
	}
	for j := range *buffer {
		(*buffer)[j] = m.unpack(i*m.cols + j)
	}
	return *buffer
}

// listed returns m with a list of entries.
func (m Matrix) listed() Matrix {
	if m.isPacked() {
		return m.Block(0, m.rows, 0, m.cols)
	}
	return m
}

// packedTop returns the greatest top in row i of a packed m.
func (m *Matrix) packedTop(i int) int {
	size, row := int(m.size), m.slots(i)
	// The slots' last words come first.
	for end := size; end > 0; end -= 8 {
		start, all := max(0, end-8), uint64(0)
		for k := start; k < size*m.cols; k += size {
			all |= firstWord(row[k : k+8])
		}
		all &= packing{size: int32(end - start)}.mask()
		if top := 8*start + bits.Len64(all) - 1; all != 0 && top > 0 {
			return int(m.low) + top
		}
	}
	return NoTop
}

func (m *Matrix) packedTranspose() Matrix {
	t, size := newPacked(m.cols, m.rows, m.packing), int(m.size)
	for j := range m.cols {
		to := t.slots(j)
		for i := range m.rows {
			// A word may reach into the next slot, which is written later.
			from := m.slots(i)[size*j:]
			for k := 0; k < size; k += 8 {
				binary.LittleEndian.PutUint64(to[size*i+k:], firstWord(from[k:]))
			}
		}
	}
	return t
}

// packedFloats sets to to row i of an m in words, over 2^m.low and times a power of two.
func (m *Matrix) packedFloats(to []float64, i int, factor float64) {
	row, size, mask := m.slots(i), int(m.size), m.mask()
	for j := range to[:m.cols] {
		word := firstWord(row[size*j:size*j+8]) & mask
		to[j] = math.Float64frombits(math.Float64bits(float64(int64(word>>1))*factor) | word<<63)
	}
}

// packedInts is [Matrix.setInts] for an m in words with a low of 0, where a [big.Word] has 64 bits.
func (m *Matrix) packedInts(at func(i, j int) *big.Int, lo, hi int) {
	words, size, mask := heap.Make[big.Word]((hi-lo)*m.cols), int(m.size), m.mask()
	for i := lo; i < hi; i++ {
		row := m.slots(i)
		for j := range m.cols {
			word := firstWord(row[size*j:]) & mask
			words[0] = big.Word(word >> 1)
			if z := at(i, j).SetBits(words[:1:1]); word&1 != 0 {
				z.Neg(z)
			}
			words = words[1:]
		}
	}
}

// pack copies a part, whose entries must fit the slots, into the packed m from row first on.
func (m *Matrix) pack(t *par.Team, first int, part Matrix) {
	size, low := int(m.size), int(m.low)
	t.Ranges(part.rows, 1+sharedSteps/(1+part.cols), func(lo, hi int) {
		var buffer []entry
		for i := lo; i < hi; i++ {
			to := m.rowSlots(first + i)
			for j, e := range part.read(i, &buffer) {
				if e.isZero() {
					continue
				}
				putWord(to[size*j:], part.arena.field(e, low-1, low+55)|e.place&1)
				for k := 7; low-1+8*k < int(e.top); k += 7 {
					putWord(to[size*j+k:], part.arena.field(e, low-1+8*k, low+55+8*k))
				}
			}
		}
	})
}

// FromIntegers returns f, whose entries must be integers below 2^53.
func FromIntegers(t *par.Team, f fmat.Matrix) Matrix {
	if !worthPacking(f.Rows * f.Cols) {
		return FromFloats(t, f, Exponents{})
	}
	if f.Rows*f.Cols <= packedTo {
		m := newPacked(f.Rows, f.Cols, wordPacking)
		m.packFloats(f, 0, f.Rows)
		return m
	}
	m := newPacked(f.Rows, f.Cols, packingFor(span{0, fmat.Exponent(f.Bound()) + 1}))
	t.Ranges(f.Rows, 1+sharedSteps/f.Cols, func(lo, hi int) { m.packFloats(f, lo, hi) })
	return m
}

func (m Matrix) packFloats(f fmat.Matrix, lo, hi int) {
	for i := lo; i < hi; i++ {
		to := m.rowSlots(i)
		for j, x := range f.Row(i) {
			putWord(to[int(m.size)*j:], uint64(int64(math.Abs(x)))<<1|math.Float64bits(x)>>63)
		}
	}
}
