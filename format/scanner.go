package format

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strconv"
	"unicode/utf8"
)

// scanner is a position in a source, with the lexical rules that all readers share.
type scanner struct {
	*source
	pos int
}

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }
func isBlank(c byte) bool  { return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v' }

func (s *scanner) atEnd() bool { return s.pos >= len(s.text) }

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte { return s.byteAt(s.pos) }

func (s *scanner) byteAt(offset int) byte {
	if offset < len(s.text) {
		return s.text[offset]
	}
	return 0
}

// accept consumes c if it comes next.
func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

// acceptText consumes text if it comes next.
func (s *scanner) acceptText(text string) bool {
	if !bytes.HasPrefix(s.text[s.pos:], []byte(text)) {
		return false
	}
	s.pos += len(text)
	return true
}

// digits consumes a run of digits, which may be empty.
func (s *scanner) digits() []byte {
	start := s.pos
	s.pos = digitsEnd(s.text, start)
	return s.text[start:s.pos]
}

// digitsEnd returns the offset of the first byte from i on that is no digit.
func digitsEnd(text []byte, i int) int {
	for ; i+8 <= len(text); i += 8 {
		// A digit becomes 0 to 9, which adding 6 keeps below 16. Only a byte that
		// is no digit can carry into the next.
		v := binary.LittleEndian.Uint64(text[i:]) ^ 0x3030303030303030
		if other := (v | (v + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0; other != 0 {
			return i + bits.TrailingZeros64(other)/8
		}
	}
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

// name consumes an identifier, dotted as in np.array, or returns "".
func (s *scanner) name() string {
	start := s.pos
	if isLetter(s.peek()) {
		for c := s.peek(); isLetter(c) || isDigit(c) || c == '.' && isLetter(s.byteAt(s.pos+1)); c = s.peek() {
			s.pos++
		}
	}
	return string(s.text[start:s.pos])
}

// restOfLine returns the text up to the next line break, without consuming it.
func (s *scanner) restOfLine() []byte {
	line, _, _ := bytes.Cut(s.text[s.pos:], []byte("\n"))
	return line
}

func (s *scanner) skipLine() {
	s.pos += len(s.restOfLine())
	s.accept('\n')
}

// skipLines passes over up to n lines.
func (s *scanner) skipLines(n int) {
	for ; n > 0 && !s.atEnd(); n-- {
		s.skipLine()
	}
}

// skipBlanks passes over white space within a line.
func (s *scanner) skipBlanks() {
	for isBlank(s.peek()) {
		s.pos++
	}
}

// found describes the text at offset for a message.
func (s *scanner) found(offset int) string {
	rest := s.text[offset:]
	if len(rest) == 0 {
		return "the end of the input"
	}
	if rest[0] == '\n' || rest[0] == '\r' {
		return "the end of the line"
	}
	end := bytes.IndexAny(rest[:min(len(rest), 256)], " \t\r\n,;[]{}()")
	if end < 0 {
		end = len(rest)
	}
	return excerpt(rest[:max(end, 1)])
}

// excerpt quotes the start of text, with control characters escaped.
func excerpt(text []byte) string {
	limit := 40
	if len(text) <= limit {
		return strconv.Quote(string(text))
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return strconv.Quote(string(text[:limit]) + "…")
}

// expected returns the error for finding something other than what.
func (s *scanner) expected(what string) error {
	return s.errorf(s.pos, "expected %s, found %s", what, s.found(s.pos))
}
