package format

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// reservedNames are the usual names of variables that a system takes for a
// constant, a function or a keyword.
var reservedNames = map[Style][]string{
	PARI:        strings.Fields("I O Pi Euler Catalan oo eta gamma omega psi sigma theta zeta"),
	Python:      {"lambda"},
	Sage:        {"lambda"},
	Mathematica: strings.Fields("C D E I N O Pi"),
}

// variableIn returns name, or x if the system of the given style could not take it
// for a variable.
func variableIn(style Style, name string) string {
	foreign := strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf })
	if name == "" || slices.Contains(reservedNames[style], name) || (style == PARI || style == Magma) && foreign ||
		style == PARI && name[0] == '_' || style == Mathematica && strings.Contains(name, "_") {
		return "x"
	}
	return name
}

// Names returns distinct names as the style writes them. One that its system cannot
// take for a variable, such as theta in PARI or zeta_5 in Mathematica, gives way to
// the first of x, x2, x3, … that is free.
func (s Style) Names(names []string) []string {
	written := slices.Clone(names)
	for i, name := range names {
		if variableIn(s, name) == name {
			continue
		}
		free := "x"
		for n := 2; slices.Contains(written, free); n++ {
			free = "x" + strconv.Itoa(n)
		}
		written[i] = free
	}
	return written
}

// The parsers of other systems recurse on each operator of a chain. That of PARI
// 2.15 gives up between 10,000 and 20,000 operands, Python's from about 3,000. So a
// longer chain is cut into groups in brackets.
const groupLength = 1000

// longestChain returns the number of operands that the style writes without groups.
func longestChain(style Style) int {
	if style == Python || style == Sage {
		return groupLength
	}
	return 10 * groupLength
}

// groupTerms puts the terms of the sum buf[from:] in groups, if it needs them.
func groupTerms(buf []byte, from int, style Style) []byte {
	if style == LaTeX || bytes.Count(buf[from:], []byte(" "))/2 < longestChain(style) {
		return buf
	}
	words := bytes.Clone(buf[from:]) // terms and signs by turns
	buf = append(buf[:from], '(')
	i := 0
	for word := range bytes.SplitSeq(words, []byte(" ")) {
		switch i++; {
		case i%2 == 1:
			buf = append(buf, word...)
		case i%(2*groupLength) != 0:
			buf = append(buf, ' ', word[0], ' ')
		case word[0] == '-':
			buf = append(buf, ") + (-"...)
		default:
			buf = append(buf, ") + ("...)
		}
	}
	return append(buf, ')')
}
