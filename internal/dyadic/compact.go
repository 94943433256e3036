package dyadic

import (
	"iter"

	"github.com/rooster-math/rooster/internal/heap"
	"github.com/rooster-math/rooster/internal/par"
)

// Compact returns a copy of m in little room, which keeps no other digits alive.
func (m Matrix) Compact(t *par.Team) Matrix {
	s := stacker{team: t, rows: m.rows}
	s.add(m)
	return s.m
}

// FromBlocks returns the compact matrix whose rows [lo, hi) are part(lo, hi), for some
// blocks that cover the rows in order. Only one part is alive at a time.
func FromBlocks(t *par.Team, rows int, blocks iter.Seq2[int, int], part func(lo, hi int) Matrix) Matrix {
	s := stacker{team: t, rows: rows}
	for lo, hi := range blocks {
		s.add(part(lo, hi))
	}
	return s.m
}

// extent is the room that some entries need: its span if packed, and else its bytes.
type extent struct {
	span
	bytes int
}

func (m *Matrix) extent() extent {
	x := extent{span: emptySpan}
	var buffer []entry
	for i := range m.rows {
		for _, e := range m.read(i, &buffer) {
			x.cover(e, 0)
			x.bytes += e.bytes()
		}
	}
	return x
}

// stacker copies parts below each other. It expects later rows to be like those so far,
// and moves everything if they need more room.
type stacker struct {
	team       *par.Team
	rows, done int
	m          Matrix
	used       int // bytes of the arena, if m is listed
}

func (s *stacker) add(part Matrix) {
	need := part.extent()
	switch room := s.m.span(); {
	case s.done == 0:
		s.reserve(part.rows, part.cols, need)
	case s.m.isPacked() && (need.low < room.low || room.top < need.top):
		earlier := s.m.RowRange(0, s.done)
		more := earlier.extent()
		both := span{min(need.low, more.low), max(need.top, more.top)}
		s.reserve(s.done+part.rows, part.cols, extent{both, need.bytes + more.bytes})
		s.put(earlier)
	case !s.m.isPacked() && s.used+need.bytes+8 > len(s.m.arena):
		larger := heap.Make[byte](s.expected(s.done+part.rows, s.used+need.bytes) + 8)
		copy(larger, s.m.arena[:s.used])
		s.m.arena = larger
	}
	s.put(part)
}

// expected returns the bytes for all rows of a listed matrix, given those of the first.
func (s *stacker) expected(first, bytes int) int {
	if first == s.rows {
		return bytes
	}
	rest := (bytes/first + 1) * (s.rows - first)
	return bytes + rest + rest/16
}

// reserve starts afresh, given what the first rows need.
func (s *stacker) reserve(first, cols int, need extent) {
	if first < s.rows {
		need.top += 2
	}
	s.done, s.used = 0, 0
	p, entries, bytes := packingFor(need.span), s.rows*cols, s.expected(first, need.bytes)
	// Products list their operands from longBits on.
	if need.width() < longBits && int(p.size)*entries < bytes+entryBytes*entries {
		s.m = newPacked(s.rows, cols, p)
	} else {
		s.m = newMatrix(s.rows, cols, bytes)
	}
}

func (s *stacker) put(part Matrix) {
	if s.m.isPacked() {
		s.m.pack(s.team, s.done, part)
	} else {
		s.used = s.m.place(Part{Row: s.done, Matrix: part}, s.used)
	}
	s.done += part.rows
}
