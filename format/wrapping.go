package format

import (
	"bytes"

	"github.com/rooster-math/rooster/internal/pasted"
)

// skipSpace passes over white space, line breaks and comments.
func (s *scanner) skipSpace() {
	for {
		switch c := s.peek(); {
		case c == '\n' || isBlank(c):
			s.pos++
		case (c == '#' || c == '/' || c == '\\' || c == '`') && pasted.IsComment(s.text[s.pos:]):
			s.skipLine()
		case (c == '/' || c == '(') && s.byteAt(s.pos+1) == '*' && s.skipBlockComment():
		default:
			return
		}
	}
}

// skipBlockComment passes over the /* … */ or (* … *) that starts here, unless
// it is never closed.
func (s *scanner) skipBlockComment() bool {
	closer := "*/"
	if s.peek() == '(' {
		closer = "*)"
	}
	n := bytes.Index(s.text[s.pos+2:], []byte(closer))
	if n >= 0 {
		s.pos += n + 4
	}
	return n >= 0
}

// peekAfterSpace is skipSpace, then peek.
func (s *scanner) peekAfterSpace() byte {
	s.skipSpace()
	return s.peek()
}

// skipEmptyRows is skipSpace, but also passes over whole lines of delimiters.
func (s *scanner) skipEmptyRows() {
	for {
		start := s.pos
		s.skipSpace()
		ownLine := start == 0 || s.text[start-1] == '\n' || bytes.IndexByte(s.text[start:s.pos], '\n') >= 0
		if s.atEnd() || !ownLine {
			return
		}
		if rest := bytes.TrimLeft(s.text[s.pos:], pasted.Delimiters); len(rest) > 0 && rest[0] != '\n' {
			return
		}
		s.skipLine()
	}
}

// skipPrompts passes over space and over what comes along when a value is
// copied from a session: %1 =, Out[3]=, sage:, >>>, M := and the like.
func (s *scanner) skipPrompts() {
	for {
		s.skipEmptyRows()
		if start := s.pos; !s.prompt() {
			s.pos = start
			return
		}
	}
}

func (s *scanner) prompt() bool {
	for _, text := range [...]string{"sage:", ">>>", "gp >", "gap>", "julia>"} {
		if s.acceptText(text) {
			return true
		}
	}
	if s.acceptAlone('?') || s.acceptAlone('>') {
		return true
	}
	if s.accept('%') {
		s.digits()
	} else if name := s.name(); name == "" || name == "sep" {
		return false
	} else if name == "In" || name == "Out" {
		s.skipBlanks()
		if s.accept('[') && len(s.digits()) > 0 && s.accept(']') && s.acceptAlone(':') {
			return true
		}
		if s.acceptText("//") { // as in Out[3]//InputForm=
			s.name()
		}
	}
	s.skipBlanks()
	return s.acceptText(":=") || s.accept('=') && s.peek() != '='
}

// acceptAlone consumes c if it comes next and white space or nothing follows.
func (s *scanner) acceptAlone(c byte) bool {
	next := s.byteAt(s.pos + 1)
	return (next == 0 || next == '\n' || isBlank(next)) && s.accept(c)
}
