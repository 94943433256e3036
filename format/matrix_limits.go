package format

import (
	"bytes"
	"math"
	"strconv"
)

// The limits on a matrix or vector. Text beyond them gives [ErrTooLarge] before
// memory or time is spent on it.
const (
	maxSize      = 1 << 24  // rows, columns, and the entries of a matrix that is not written out
	maxEntries   = 1 << 26  // in all
	maxDigits    = 20201782 // of one entry: those of 2^(2^26), which no computation takes
	maxExponents = 1 << 22  // the sum of the magnitudes of a vector's decimal exponents
	maxBrackets  = 1000     // inside each other
)

// size reads a declared number of rows or columns, which may be a power.
func (p *matrixParser) size() (int, error) {
	start := p.pos
	value := func() float64 {
		x, _ := strconv.ParseFloat(string(p.digits()), 64) // +Inf if it is out of range
		return x
	}
	size := value()
	if p.accept('^') || p.acceptText("**") {
		if !isDigit(p.peek()) {
			return 0, p.expected("an exponent")
		}
		size = math.Round(math.Pow(size, value()))
	}
	if size > maxSize {
		return 0, p.tooManyLines(start)
	}
	return int(size), nil
}

func (p *matrixParser) tooManyLines(at int) error {
	return p.tooLargef(at, "a matrix may have at most %d rows and as many columns", maxSize)
}

func (p *matrixParser) tooManyEntries(at int) error {
	return p.tooLargef(at, "a matrix may have at most %d entries", maxEntries)
}

// numberAfter returns the offset of the number that follows the first n in text, or −1.
// It takes a fifth of the time of parsing them, and counts those in labels and
// comments too.
func numberAfter(text []byte, n int) int {
	if len(text) <= 2*n {
		return -1
	}
	const ends, starts = 1, 2
	var class [256]byte
	for _, c := range []byte(" \t\n,;|\"'([{<") {
		class[c] = ends
	}
	for _, c := range []byte("0123456789+-.") {
		class[c] = starts
	}
	before := byte(ends)
	for at, c := range text {
		if n -= int(before & (class[c] >> 1)); n < 0 {
			return at
		}
		before = class[c]
	}
	return -1
}

func (p *matrixParser) tooDeep(at int) error {
	return p.tooLargef(at, "brackets are nested more than %d deep", maxBrackets)
}

// checkNesting refuses a run of more than maxBrackets opening brackets.
func (p *matrixParser) checkNesting() error {
	ahead := p.scanner
	for range maxBrackets + 1 {
		if c := ahead.peekAfterSpace(); closerOf(c) == 0 && c != '<' {
			return nil
		}
		ahead.pos++
	}
	return p.tooDeep(ahead.pos - 1)
}

// significant returns digits, which stand at offset at, without leading zeros.
func (p *matrixParser) significant(at int, digits []byte) ([]byte, error) {
	if digits = bytes.TrimLeft(digits, "0"); len(digits) > maxDigits {
		return nil, p.tooLargef(at, "an entry may have at most %d digits", maxDigits)
	}
	return digits, nil
}
