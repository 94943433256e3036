package format

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

const (
	smallDigits = 9 * bits.UintSize / 32 // a magnitude of this length leaves a word's top bit free
	signBit     = 1 << (bits.UintSize - 1)
	chunkCells  = 1 << 14
)

// cells collects the entries of a matrix whose shape is not yet known.
//
// Each entry takes one word, in sign and magnitude. The words are never moved
// and become the storage of the matrix's integers, so a small entry costs no
// allocation. Longer entries stay text until they are converted in parallel.
type cells struct {
	team     *par.Team
	expected int // no more entries than this will come
	n        int
	chunks   [][]big.Word // all but the last have chunkCells words
	large    []largeCell
}

type largeCell struct {
	index  int
	digits []byte
}

// add appends the integer with the given sign and decimal digits.
func (c *cells) add(negative bool, digits []byte) {
	if c.n%chunkCells == 0 {
		c.team.Check()
		c.chunks = append(c.chunks, make([]big.Word, 0, min(c.expected, chunkCells)))
	}
	var w big.Word
	if len(digits) > smallDigits {
		c.large = append(c.large, largeCell{c.n, digits})
	} else {
		for _, d := range digits {
			w = 10*w + big.Word(d-'0')
		}
	}
	if negative {
		w |= signBit
	}
	last := &c.chunks[len(c.chunks)-1]
	*last = append(*last, w)
	c.n++
}

// size returns entry k if it lies in [0, maxSize], and −1 otherwise.
func (c *cells) size(k int) int {
	if k >= c.n || len(c.large) > 0 && c.large[0].index <= k || c.chunks[0][k] > maxSize {
		return -1
	}
	return int(c.chunks[0][k])
}

// matrix turns the cells into a rows×cols matrix, or into its transpose.
// Entries that were not added are zero.
func (c *cells) matrix(rows, cols int, transpose bool) *intmat.Matrix {
	var m *intmat.Matrix
	if transpose {
		m = intmat.New(cols, rows)
	} else {
		m = intmat.New(rows, cols)
	}
	at := func(k int) *big.Int {
		if transpose {
			return m.At(k%cols, k/cols)
		}
		return m.At(k/cols, k%cols)
	}
	c.team.For(len(c.chunks), func(chunk int) {
		words := c.chunks[chunk]
		for k, w := range words {
			if w&^signBit == 0 {
				continue
			}
			words[k] &^= signBit
			x := at(chunk*chunkCells + k).SetBits(words[k : k+1 : k+1])
			if w&signBit != 0 {
				x.Neg(x)
			}
		}
	})
	bounds := split(len(c.large), func(i int) int { return len(c.large[i].digits) })
	c.team.For(len(bounds)-1, func(piece int) {
		for _, cell := range c.large[bounds[piece]:bounds[piece+1]] {
			magnitude, _ := bigint.Parse(c.team, cell.digits) // the scanner saw only digits
			x := at(cell.index).SetBits(magnitude.Bits())
			if c.chunks[cell.index/chunkCells][cell.index%chunkCells]&signBit != 0 {
				x.Neg(x)
			}
		}
	})
	return m
}

// pieceBytes is the amount of text that a thread converts at a time: some
// hundred microseconds of work, well above the cost of handing it over.
const pieceBytes = 1 << 15

// split cuts [0, n) into pieces of about pieceBytes, given the length of each
// item, and returns their bounds from 0 to n.
func split(n int, length func(i int) int) []int {
	bounds, total := []int{0}, 0
	for i := range n {
		if total += length(i); total >= pieceBytes || i == n-1 {
			bounds, total = append(bounds, i+1), 0
		}
	}
	return bounds
}
