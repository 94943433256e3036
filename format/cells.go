package format

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

const (
	smallDigits = 9 * bits.UintSize / 32              // a magnitude of this length leaves a word's top bit free
	smallBase   = 1e9 + (1e18-1e9)*(bits.UintSize/64) // 10^smallDigits
	signBit     = 1 << (bits.UintSize - 1)
	chunkCells  = 1 << 14

	// mediumDigits is the length up to which an allocation costs more than the
	// conversion, so that entries share one (BenchmarkMatrixText).
	mediumDigits = 100

	// pieceBytes is the amount of text that a thread converts at a time: some
	// hundred microseconds of work, well above the cost of handing it over.
	pieceBytes = 1 << 15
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
	pieces   []piece
}

// piece is a run of the longer entries, for one thread to convert.
type piece struct {
	cells         []largeCell
	digits, words int // in all cells, and to share among those of medium length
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
		c.addLarge(digits)
	} else {
		w = parseWord(digits)
	}
	if negative {
		w |= signBit
	}
	last := &c.chunks[len(c.chunks)-1]
	*last = append(*last, w)
	c.n++
}

func (c *cells) addLarge(digits []byte) {
	if n := len(c.pieces); n == 0 {
		c.pieces = append(c.pieces, piece{})
	} else if last := c.pieces[n-1]; last.digits >= pieceBytes {
		c.pieces = append(c.pieces, piece{cells: make([]largeCell, 0, len(last.cells)*9/8)})
	}
	p := &c.pieces[len(c.pieces)-1]
	p.cells = append(p.cells, largeCell{c.n, digits})
	p.digits += len(digits)
	if len(digits) <= mediumDigits {
		p.words += wordsFor(digits)
	}
}

// size returns entry k if it lies in [0, maxSize], and −1 otherwise.
func (c *cells) size(k int) int {
	if k >= c.n || len(c.pieces) > 0 && c.pieces[0].cells[0].index <= k || c.chunks[0][k] > maxSize {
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
	c.team.For(len(c.pieces), func(i int) {
		shared := make([]big.Word, c.pieces[i].words)
		for _, cell := range c.pieces[i].cells {
			x := at(cell.index)
			if n := wordsFor(cell.digits); len(cell.digits) <= mediumDigits {
				x.SetBits(parseWords(shared[:n:n], cell.digits))
				shared = shared[n:]
			} else {
				magnitude, _ := bigint.Parse(c.team, cell.digits) // the scanner saw only digits
				x.SetBits(magnitude.Bits())
			}
			if c.chunks[cell.index/chunkCells][cell.index%chunkCells]&signBit != 0 {
				x.Neg(x)
			}
		}
	})
	return m
}

// parseWord converts at most smallDigits digits.
func parseWord(digits []byte) (w big.Word) {
	for _, d := range digits {
		w = 10*w + big.Word(d-'0')
	}
	return w
}

func wordsFor(digits []byte) int { return (len(digits) + smallDigits - 1) / smallDigits }

// parseWords converts digits into z, which has wordsFor(digits) words.
func parseWords(z []big.Word, digits []byte) []big.Word {
	n := len(digits) - (len(z)-1)*smallDigits
	for top := range z {
		carry := uint(parseWord(digits[:n]))
		digits, n = digits[n:], smallDigits
		for i, w := range z[:top] {
			hi, lo := bits.Mul(uint(w), smallBase)
			lo, c := bits.Add(lo, carry, 0)
			z[i], carry = big.Word(lo), hi+c
		}
		z[top] = big.Word(carry)
	}
	return z
}
