package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"sort"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"

	"github.com/rooster-math/rooster/internal/pasted"
)

// ErrSyntax matches every [SyntaxError].
var ErrSyntax = errors.New("malformed input")

// SyntaxError reports where and why input cannot be read. Where a setting of
// the reader would help, Cause names it as the rooster command spells it.
type SyntaxError struct {
	Line, Column int // from 1; columns count characters
	Cause        string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Cause)
}

// Unwrap returns [ErrSyntax].
func (e *SyntaxError) Unwrap() error { return ErrSyntax }

// limitError is the place where a text passes a limit. It matches [ErrTooLarge] too.
type limitError struct{ place *SyntaxError }

func (e limitError) Error() string   { return e.place.Error() }
func (e limitError) Unwrap() []error { return []error{ErrTooLarge, e.place} }

// source is input without the wrapping that must not matter. Its text is
// UTF-8 with no byte order mark and no backslash continuations. Every line
// break ends in \n, every space is ASCII and every minus sign is a hyphen.
type source struct {
	text     []byte
	original []byte // as given, but in UTF-8
	shifts   []shift
}

// shift says that text from offset text on is original from offset original on.
type shift struct{ text, original int }

// newSource prepares data for a parser. Plain ASCII is not copied.
func newSource(data []byte) (*source, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		var err error
		if data, err = textunicode.UTF16(textunicode.LittleEndian, textunicode.ExpectBOM).NewDecoder().Bytes(data); err != nil {
			return nil, &SyntaxError{1, 1, "damaged UTF-16: " + err.Error()}
		}
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	s := &source{text: data, original: data}
	if !isPlain(data) {
		s.normalize()
	}
	if i := bytes.IndexByte(s.text, 0); i >= 0 {
		return nil, s.errorf(i, "a zero byte: this is a binary file, or UTF-16 without a byte order mark")
	}
	return s, nil
}

// isPlain reports whether data is ASCII with no backslash or carriage return.
func isPlain(data []byte) bool {
	var seen uint64
	rest := data
	for ; len(rest) >= 8; rest = rest[8:] {
		seen |= binary.LittleEndian.Uint64(rest)
	}
	for _, c := range rest {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0 && bytes.IndexByte(data, '\\') < 0 && bytes.IndexByte(data, '\r') < 0
}

func (s *source) normalize() {
	data := s.original
	var text []byte
	copied := 0 // data[:copied] is accounted for in text
	for i := 0; i < len(data); {
		if c := data[i]; c < utf8.RuneSelf && c != '\\' && c != '\r' {
			i++
			continue
		}
		with, size, changed := replacement(data, i)
		if changed {
			if text == nil {
				text = make([]byte, 0, len(data))
			}
			text = append(append(text, data[copied:i]...), with...)
			copied = i + size
			if size != len(with) {
				s.shifts = append(s.shifts, shift{len(text), copied})
			}
		}
		i += size
	}
	if text != nil {
		s.text = append(text, data[copied:]...)
	}
}

// replacement returns what stands for data[i:i+size] in a source's text.
func replacement(data []byte, i int) (with string, size int, changed bool) {
	r, size := utf8.DecodeRune(data[i:])
	switch {
	case r == '\r':
		return "\n", 1, !bytes.HasPrefix(data[i:], []byte("\r\n"))
	case r == '\\':
		n := continuation(data, i)
		return "", max(n, 1), n > 0
	case '\u2010' <= r && r <= '\u2013' || r == '−' || r == '\ufe63' || r == '\uff0d': // hyphens, short dashes and minus signs
		return "-", size, true
	case r == '“' || r == '”':
		return `"`, size, true
	case data[i] == 0xa0: // the non-breaking space of Latin-1
		return " ", size, true
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return "\n", size, true
	case r == '\ufeff' || r == '\u200b' || r == '\u2060' || r == '\u200e' || r == '\u200f':
		return "", size, true
	case unicode.Is(unicode.Zs, r):
		return " ", size, true
	}
	return "", size, false
}

// continuation returns the length of the line continuation at the backslash
// data[i], or 0. Inside a number it includes the next line's indentation.
func continuation(data []byte, i int) int {
	rest := bytes.TrimPrefix(bytes.TrimPrefix(data[i+1:], []byte("\r")), []byte("\n"))
	if len(rest) == len(data)-i-1 || !pasted.Continues(data[bytes.LastIndexAny(data[:i], "\r\n")+1:i+1]) {
		return 0
	}
	next := rest
	for len(next) > 0 && (next[0] == 0xa0 || bytes.IndexFunc(next[:min(len(next), utf8.UTFMax)], isIndentation) == 0) {
		_, size := utf8.DecodeRune(next)
		next = next[size:]
	}
	if i > 0 && isDigit(data[i-1]) && len(next) > 0 && isDigit(next[0]) {
		rest = next
	}
	return len(data) - i - len(rest)
}

func isIndentation(r rune) bool { return r == '\t' || unicode.Is(unicode.Zs, r) }

// originalOffset maps an offset in text to one in original.
func (s *source) originalOffset(offset int) int {
	k := sort.Search(len(s.shifts), func(k int) bool { return s.shifts[k].text > offset })
	if k == 0 {
		return offset
	}
	return offset - s.shifts[k-1].text + s.shifts[k-1].original
}

// position returns the line and column at which the user sees text[offset].
func (s *source) position(offset int) (line, column int) {
	before := s.original[:s.originalOffset(offset)]
	return 1 + lineBreaks(before), 1 + utf8.RuneCount(before[bytes.LastIndexAny(before, "\r\n")+1:])
}

// lines returns the line of each of the ascending offsets, in one pass.
func (s *source) lines(offsets []int) []int {
	lines := make([]int, len(offsets))
	line, from := 1, 0
	for i, offset := range offsets {
		to := s.originalOffset(offset)
		line += lineBreaks(s.original[from:to])
		lines[i], from = line, to
	}
	return lines
}

func lineBreaks(b []byte) int {
	n := bytes.Count(b, []byte("\n"))
	if returns := bytes.Count(b, []byte("\r")); returns > 0 {
		n += returns - bytes.Count(b, []byte("\r\n"))
	}
	return n
}

// errorf returns a [SyntaxError] at text[offset].
func (s *source) errorf(offset int, format string, args ...any) error {
	line, column := s.position(offset)
	return &SyntaxError{line, column, fmt.Sprintf(format, args...)}
}

// tooLargef is errorf for a limit that is passed.
func (s *source) tooLargef(offset int, format string, args ...any) error {
	line, column := s.position(offset)
	return limitError{&SyntaxError{line, column, "too large: " + fmt.Sprintf(format, args...)}}
}
