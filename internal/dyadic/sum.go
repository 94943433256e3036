package dyadic

import (
	"math"
	"math/bits"

	"github.com/rooster-math/rooster/internal/par"
)

// span is a range of bit positions, empty if low ≥ top.
type span struct{ low, top int }

var emptySpan = span{math.MaxInt32 / 2, NoTop}

func (s span) width() int { return max(0, s.top-s.low) }

// cover widens s to hold e·2^shift.
func (s *span) cover(e entry, shift int) {
	if !e.isZero() {
		s.low, s.top = min(s.low, int(e.low)+shift), max(s.top, int(e.top)+shift)
	}
}

// term is an entry with its arena.
type term struct {
	entry
	arena *arena
}

// sumOf returns the matrix whose entry (i, j) is the sum of the terms that
// list appends. Terms in rising order cost only their own lengths.
func sumOf(t *par.Team, rows, cols int, list func(terms []term, i, j int) []term) Matrix {
	extent := func(terms []term) (base, words int) {
		s := emptySpan
		for _, x := range terms {
			s.cover(x.entry, 0)
		}
		if s.width() == 0 {
			return 0, 0
		}
		return s.low, (s.width()+bits.Len(uint(len(terms))))/64 + 1
	}
	offsets := make([]int, rows+1)
	var terms []term
	for i := range rows {
		offsets[i+1] = offsets[i]
		for j := range cols {
			terms = list(terms[:0], i, j)
			_, words := extent(terms)
			offsets[i+1] += 8 * words
		}
	}
	m := newMatrix(rows, cols, offsets[rows])
	t.Ranges(rows, 1+(rows<<14)/(1+offsets[rows]), func(lo, hi int) {
		var terms []term
		var total []uint64
		offset := offsets[lo]
		for i := lo; i < hi; i++ {
			for j := range cols {
				terms = list(terms[:0], i, j)
				if base, words := extent(terms); words > 0 {
					total = addTerms(total[:0], terms, base, words)
					m.entries[i*cols+j] = m.arena.put(offset, total, 1, base)
					offset += 8 * words
				}
			}
		}
	})
	return m
}

// addTerms returns the sum of the terms over 2^base, in two's complement. It
// must fit the given number of words.
func addTerms(total []uint64, terms []term, base, words int) []uint64 {
	total = append(total, 0)
	for _, x := range terms {
		if x.isZero() {
			continue
		}
		for end := min(words, (int(x.top)-base)/64+2); len(total) < end; {
			total = append(total, -(total[len(total)-1] >> 63))
		}
		carry := x.place & 1
		flip := -carry
		for k := (int(x.low) - base) / 64; k < len(total); k++ {
			total[k], carry = bits.Add64(total[k], x.arena.word(x.entry, base+64*k)^flip, carry)
		}
	}
	return total
}

// Add returns a + b.
func Add(t *par.Team, a, b Matrix) Matrix {
	if a.rows != b.rows || a.cols != b.cols {
		panic("dyadic: mismatched sizes in a sum")
	}
	return sumOf(t, a.rows, a.cols, func(terms []term, i, j int) []term {
		return append(terms, term{a.at(i*a.cols + j), &a.arena}, term{b.at(i*a.cols + j), &b.arena})
	})
}

// Sub returns a − b.
func Sub(t *par.Team, a, b Matrix) Matrix { return Add(t, a, b.Neg()) }

// Round returns m with each entry rounded to a nearest integer.
func (m Matrix) Round() Matrix {
	one := Identity(1)
	return sumOf(nil, m.rows, m.cols, func(terms []term, i, j int) []term {
		e := m.at(i*m.cols + j)
		terms = append(terms, term{m.arena.slice(e, 0, math.MaxInt32), &m.arena})
		if m.arena.field(e, -1, 0) != 0 {
			terms = append(terms, term{entry{e.place & 1, 0, 1}, &one.arena})
		}
		return terms
	})
}
