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

const wordBytes = bits.UintSize / 8

// FromInts returns the matrix with the entries at(i, j), each of at most
// MaxBits bits. It may call at several times for an entry.
func FromInts(rows, cols int, at func(i, j int) *big.Int) Matrix {
	if worthPacking(rows * cols) {
		if m, ok := packInts(rows, cols, at); ok {
			return m
		}
	}
	// Entries of one word have a slot from the start; longer ones follow.
	m, long := newMatrix(rows, cols, wordBytes*rows*cols), 0
	for i := range rows {
		for j := range cols {
			if x := at(i, j); len(x.Bits()) == 1 {
				m.setEntry(i*cols+j, wordBytes*(i*cols+j), x)
			} else {
				long += len(x.Bits())
			}
		}
	}
	if long == 0 {
		return m
	}
	offset := len(m.arena)
	m.arena = append(make(arena, 0, offset+wordBytes*long+8), m.arena...)[:offset+wordBytes*long+8]
	for k := range m.entries {
		if x := at(k/cols, k%cols); len(x.Bits()) > 1 {
			m.setEntry(k, offset, x)
			offset += wordBytes * len(x.Bits())
		}
	}
	return m
}

// packInts is [FromInts] for a packed result. It reports false if an entry is too long.
func packInts(rows, cols int, at func(i, j int) *big.Int) (Matrix, bool) {
	p := wordPacking
	// From here, the room repays a pass to measure the entries (qary-256, qary-1024x16).
	if rows*cols >= 4*packedFrom {
		top := 0
		for i := 0; i < rows && top < 64; i++ {
			for j := range cols {
				top = max(top, at(i, j).BitLen())
			}
		}
		if p = packingFor(span{0, top}); top >= 64 {
			return Matrix{}, false
		}
	}
	m := newPacked(rows, cols, p)
	for i := range rows {
		to := m.rowSlots(i)
		for j := range cols {
			x := at(i, j)
			if words := x.Bits(); len(words) > 1 || len(words) == 1 && uint64(words[0]) >= 1<<63 {
				return Matrix{}, false
			} else if len(words) == 1 {
				putWord(to[int(p.size)*j:], uint64(words[0])<<1|uint64(x.Sign())>>63)
			}
		}
	}
	return m, true
}

// setEntry stores x ≠ 0 at a byte offset beyond which the arena is still unused.
func (m *Matrix) setEntry(k, offset int, x *big.Int) {
	words, first := x.Bits(), 0
	for n, w := range words {
		binary.LittleEndian.PutUint64(m.arena[offset+wordBytes*n:], uint64(w))
	}
	for words[first] == 0 {
		first++
	}
	last := len(words) - 1
	low, top := bits.UintSize*first+bits.TrailingZeros(uint(words[first])), bits.UintSize*last+bits.Len(uint(words[last]))
	m.entries[k] = entry{uint64(offset)<<4 + uint64(low)<<1 | uint64(x.Sign())>>63, int32(low), int32(top)}
}

// Int returns the integer part of m[i,j].
func (m *Matrix) Int(i, j int) *big.Int {
	e, z := m.at(i*m.cols+j), new(big.Int)
	m.setInt(z, make([]big.Word, e.intWords()), e)
	return z
}

// ToInts sets each at(i, j) to the integer part of m[i,j], with few allocations.
func (m Matrix) ToInts(t *par.Team, at func(i, j int) *big.Int) {
	// The arena's length stands for the entries', though a part may use less of it.
	if steps := max(m.rows*m.cols, len(m.arena)/64); t == nil || m.rows == 0 || steps < sharedSteps {
		m.setInts(at, 0, m.rows)
	} else {
		t.Ranges(m.rows, 1+sharedSteps/2*m.rows/steps, func(lo, hi int) { m.setInts(at, lo, hi) })
	}
}

func (m Matrix) setInts(at func(i, j int) *big.Int, lo, hi int) {
	if m.inWords() && m.low == 0 && wordBytes == 8 {
		m.packedInts(at, lo, hi)
		return
	}
	var buffer []entry
	total := 0
	for i := lo; i < hi; i++ {
		for _, e := range m.read(i, &buffer) {
			total += e.intWords()
		}
	}
	words := heap.Make[big.Word](total)
	for i := lo; i < hi; i++ {
		for j, e := range m.read(i, &buffer) {
			n := e.intWords()
			m.setInt(at(i, j), words[:n:n], e)
			words = words[n:]
		}
	}
}

func (e entry) intWords() int {
	if e.isZero() {
		return 0
	}
	return int(uint(max(e.top, 0)+bits.UintSize-1) / bits.UintSize)
}

func (m *Matrix) setInt(z *big.Int, words []big.Word, e entry) {
	if len(words) == 1 && e.top <= maxLoad {
		words[0] = big.Word(m.arena.field(e, 0, maxLoad))
	} else {
		for k := range words {
			words[k] = big.Word(m.arena.word(e, k*bits.UintSize))
		}
	}
	if z.SetBits(words); e.negative() {
		z.Neg(z)
	}
}

// FromFloats returns f, which must be finite, with each entry multiplied by 2
// to its exponent. Subnormals count as zero.
func FromFloats(t *par.Team, f fmat.Matrix, by Exponents) Matrix {
	m := newMatrix(f.Rows, f.Cols, f.Rows*(7*f.Cols+1))
	if t == nil || len(m.entries) < sharedSteps {
		m.setRows(f, by, 0, f.Rows)
	} else {
		t.Ranges(f.Rows, 1+sharedSteps/2/f.Cols, func(lo, hi int) { m.setRows(f, by, lo, hi) })
	}
	return m
}

func (m Matrix) setRows(f fmat.Matrix, by Exponents, lo, hi int) {
	offset := lo * (7*f.Cols + 1)
	for i := lo; i < hi; i++ {
		to, row := m.row(i), by.row(i)
		for j, x := range f.Row(i) {
			pattern := math.Float64bits(x)
			if pattern<<1>>53 == 0 {
				continue
			}
			mantissa, top := pattern&(1<<52-1)|1<<52, fmat.Exponent(x)+1+row+by.col(j)
			zeros := bits.TrailingZeros64(mantissa)
			binary.LittleEndian.PutUint64(m.arena[offset:], mantissa>>(zeros&63))
			to[j] = entry{uint64(offset)<<4 | pattern>>63, int32(top - 53 + zeros), int32(top)}
			offset += (60 - zeros) >> 3
		}
	}
}

// FloatFloor is the magnitude below which [Matrix.ToFloats] gives zero, so that
// no later product of two values is subnormal, which is slow.
const FloatFloor = 0x1p-300

// ToFloats sets f to m with each entry multiplied by 2 to its exponent. The
// error is at most 2^−52 relative, or FloatFloor. Overflow gives an infinity.
func (m Matrix) ToFloats(t *par.Team, f fmat.Matrix, by Exponents) {
	if t == nil || m.rows*m.cols < sharedSteps {
		m.getRows(f, by, 0, m.rows)
	} else {
		t.Ranges(m.rows, 1+sharedSteps/2/m.cols, func(lo, hi int) { m.getRows(f, by, lo, hi) })
	}
}

func (m Matrix) getRows(f fmat.Matrix, by Exponents, lo, hi int) {
	var buffer []entry
	for i := lo; i < hi; i++ {
		to, row := f.Row(i), by.row(i)
		if unit := row + int(m.low); m.inWords() && by.Col == nil && -300 < unit && unit < 300 {
			m.packedFloats(to, i, fmat.Pow2(unit))
			continue
		}
		for j, e := range m.read(i, &buffer) {
			to[j] = m.arena.float(e, row+by.col(j))
		}
	}
}

// Float returns m[i,j]·2^shift, as [Matrix.ToFloats] would.
func (m *Matrix) Float(i, j, shift int) float64 {
	return m.arena.float(m.at(i*m.cols+j), shift)
}

func (a arena) float(e entry, shift int) float64 {
	if e.isZero() || int(e.top)+shift <= -300 {
		return 0
	}
	size := min(int(e.top-e.low), maxLoad)
	lead := a.load(e.addr()+uint64(int(e.top-e.low)-size)) & (1<<(size&63) - 1)
	x := float64(int64(lead)) * fmat.Pow2(int(e.top)-size+shift)
	return math.Float64frombits(math.Float64bits(x) | e.place<<63)
}
