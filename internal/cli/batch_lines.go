package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"

	"github.com/rooster-math/rooster/internal/pasted"
)

// batchLine is one input of a batch. It holds line breaks only after a backslash.
type batchLine struct {
	text   []byte
	number int // of its first line, from 1
}

// lineReader yields the lines of a batch that hold an input.
type lineReader struct {
	*bufio.Reader
	skip, number int
	limit        int // on the bytes of one input
	// keep, unless nil, sees each input, and says whether to yield it.
	keep func(batchLine) bool
}

// newLineReader returns a reader that looks ahead by size bytes.
func newLineReader(r io.Reader, skip, size int) *lineReader {
	raw := bufio.NewReaderSize(r, size)
	r = raw
	if first, _ := raw.Peek(1); len(first) > 0 && first[0] >= 0xfe {
		if mark, _ := raw.Peek(2); string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
			r = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(raw)
		}
	}
	return &lineReader{Reader: bufio.NewReaderSize(&lineFeeds{Reader: r}, size), skip: skip, limit: maxInputBytes}
}

// next waits for a line, and returns it with those that have arrived behind it.
func (r *lineReader) next() (lines []batchLine, err error) {
	for len(lines) < roundLines && err == nil && (len(lines) == 0 || r.hasLine()) {
		line := batchLine{number: r.number + 1}
		if line.text, err = r.joinedLine(); line.number > r.skip && !pasted.HoldsNothing(line.text) && (r.keep == nil || r.keep(line)) {
			lines = append(lines, line)
		}
	}
	return lines, err
}

// joinedLine reads a line and those that continue it. It has no text after any
// error but [io.EOF], since a line that is cut short may spell another input.
func (r *lineReader) joinedLine() (text []byte, err error) {
	for {
		start := len(text)
		for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
			var part []byte
			if part, err = r.ReadSlice('\n'); len(part) > r.limit-len(text) {
				return nil, fmt.Errorf("line %d: %w", r.number+1, errLongInput)
			}
			text = append(text, part...)
		}
		r.number++
		if errors.Is(err, io.EOF) {
			return text, err
		} else if err != nil {
			return nil, err
		}
		if end := len(text) - 1; r.number <= r.skip || !pasted.Continues(text[start:end]) {
			return text[:end], nil
		}
	}
}

func (r *lineReader) hasLine() bool {
	buffered, _ := r.Peek(r.Buffered())
	return bytes.IndexByte(buffered, '\n') >= 0
}

// lineFeeds turns CR and CR LF into LF. It passes a CR on at once, so a line
// never waits for the byte after it.
type lineFeeds struct {
	io.Reader
	afterReturn bool
}

func (r *lineFeeds) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if !r.afterReturn && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	text := p[:0]
	for _, c := range p[:n] {
		if c == '\r' {
			text = append(text, '\n')
		} else if c != '\n' || !r.afterReturn {
			text = append(text, c)
		}
		r.afterReturn = c == '\r'
	}
	return len(text), err
}
