package dyadic

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/heap"
	"github.com/rooster-math/rooster/internal/par"
)

// A large or small matrix of short integers is packed, which takes a third of the room:
// it has no list of entries, and word k of its arena is entry k in sign and magnitude.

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

const packedSign = 1 << 63

func newPacked(rows, cols int) Matrix {
	return Matrix{rows: rows, cols: cols, arena: heap.Make[byte](8*rows*cols + 8)}
}

func firstWord(bytes []byte) uint64 { return binary.LittleEndian.Uint64(bytes) }

func (m *Matrix) isPacked() bool { return m.entries == nil }

func (m *Matrix) setPacked(k int, word uint64) { binary.LittleEndian.PutUint64(m.arena[8*k:], word) }

// at returns entry k, counted row by row.
func (m *Matrix) at(k int) entry {
	if m.isPacked() {
		return m.arena.unpack(k)
	}
	return m.entries[k]
}

func (a arena) unpack(k int) entry {
	word := firstWord(a[8*k:])
	magnitude := word &^ packedSign
	if magnitude == 0 {
		return entry{}
	}
	low := bits.TrailingZeros64(magnitude)
	return entry{uint64(64*k+low)<<1 | word>>63, int32(low), int32(bits.Len64(magnitude))}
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
		(*buffer)[j] = m.arena.unpack(i*m.cols + j)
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

// packedTop returns the greatest top of the entries [from, to) of a packed m.
func (m *Matrix) packedTop(from, to int) int {
	var all uint64
	words := m.arena[8*from : 8*to]
	for ; len(words) >= 32; words = words[32:] {
		all |= firstWord(words) | firstWord(words[8:]) | firstWord(words[16:]) | firstWord(words[24:])
	}
	for ; len(words) >= 8; words = words[8:] {
		all |= firstWord(words)
	}
	if all &^= packedSign; all == 0 {
		return NoTop
	}
	return bits.Len64(all)
}

func (m *Matrix) packedTranspose() Matrix {
	t := newPacked(m.cols, m.rows)
	for i := range m.rows {
		for j := range m.cols {
			t.setPacked(j*m.rows+i, firstWord(m.arena[8*(i*m.cols+j):]))
		}
	}
	return t
}

// packedFloats sets to to row i of a packed m, times a power of two.
func (m *Matrix) packedFloats(to []float64, i int, factor float64) {
	row := m.arena[8*i*m.cols:]
	for j := range to[:m.cols] {
		word := firstWord(row[8*j : 8*j+8])
		to[j] = math.Float64frombits(math.Float64bits(float64(int64(word&^packedSign))*factor) | word&packedSign)
	}
}

// packedInts is [Matrix.setInts] for a packed m, where a [big.Word] has 64 bits.
func (m *Matrix) packedInts(at func(i, j int) *big.Int, lo, hi int) {
	words := heap.Make[big.Word]((hi - lo) * m.cols)
	for i := lo; i < hi; i++ {
		for j := range m.cols {
			word := firstWord(m.arena[8*(i*m.cols+j):])
			words[0] = big.Word(word &^ packedSign)
			if z := at(i, j).SetBits(words[:1:1]); word&packedSign != 0 {
				z.Neg(z)
			}
			words = words[1:]
		}
	}
}

// packRows copies the listed part into the packed m from row lo on. It reports
// false if an entry is no integer or too long.
func (m *Matrix) packRows(t *par.Team, lo int, part Matrix) bool {
	var failed atomic.Bool
	t.Ranges(len(part.entries), sharedSteps, func(from, to int) {
		for k, e := range part.entries[from:to] {
			if e.isZero() {
				continue
			}
			if e.low < 0 || e.top > maxLoad {
				failed.Store(true)
				return
			}
			m.setPacked(lo*m.cols+from+k, part.arena.field(e, 0, maxLoad)|e.place<<63)
		}
	})
	return !failed.Load()
}

// FromIntegers returns f, whose entries must be integers below 2^53.
func FromIntegers(t *par.Team, f fmat.Matrix) Matrix {
	if !worthPacking(f.Rows * f.Cols) {
		return FromFloats(t, f, Exponents{})
	}
	m := newPacked(f.Rows, f.Cols)
	if f.Rows*f.Cols <= packedTo {
		m.packFloats(f, 0, f.Rows)
	} else {
		t.Ranges(f.Rows, 1+sharedSteps/f.Cols, func(lo, hi int) { m.packFloats(f, lo, hi) })
	}
	return m
}

func (m Matrix) packFloats(f fmat.Matrix, lo, hi int) {
	for i := lo; i < hi; i++ {
		for j, x := range f.Row(i) {
			m.setPacked(i*f.Cols+j, uint64(int64(math.Abs(x)))|math.Float64bits(x)&packedSign)
		}
	}
}

// mulPacked returns a·b for a packed b. It works in blocks of rows, and packs the
// result for as long as that fits.
func mulPacked(t *par.Team, a, b Matrix, grades []int) Matrix {
	c := newPacked(a.rows, b.cols)
	for lo, hi := range Blocks(a.rows, b.cols) {
		part := mulGraded(t, a.RowRange(lo, hi), b, grades)
		if !c.packRows(t, lo, part) {
			rest := mulGraded(t, a.RowRange(hi, a.rows), b, grades)
			return Assemble(a.rows, b.cols, Part{0, 0, c.RowRange(0, lo)}, Part{lo, 0, part}, Part{hi, 0, rest})
		}
	}
	return c
}

// measureWords finds the spans of the columns of a packed b.
func (p *product) measureWords() {
	all := make([]uint64, p.b.cols)
	for l := range p.b.rows {
		row := p.b.arena[8*l*p.b.cols:]
		for j := range all {
			all[j] |= firstWord(row[8*j : 8*j+8])
		}
	}
	for j, word := range all {
		if word &^= packedSign; word != 0 {
			p.cols[j] = line{span{bits.TrailingZeros64(word), bits.Len64(word)}, 0, p.b.rows}
		}
	}
}

// cutWords is cutPanel for a packed b.
func (p *product) cutWords(c *cutter, b fmat.Matrix, pan panel, lo, hi int) {
	// Rows lie far apart, and their cache misses overlap only in a short loop.
	const batch = 32
	var words [batch][lanes]uint64
	c.reset()
	for ; lo < hi; lo += batch {
		rows := words[:min(batch, hi-lo)]
		for lane, j := range pan.columns {
			for l := range rows {
				rows[l][lane] = firstWord(p.b.arena[8*((lo+l)*p.b.cols+j):])
			}
		}
		for l := range rows {
			limbs := c.limbs[:2*lanes]
			for lane, j := range pan.columns {
				word := rows[l][lane]
				twice := word << 1 >> (p.cols[j].low & 63)
				limbs[lane], limbs[lanes+lane], c.signs[lane] = twice&(1<<limbBits-1), twice>>limbBits, word&packedSign
			}
			c.write(b.Row(lo+l), len(pan.columns), 0, pan.count)
		}
	}
}
