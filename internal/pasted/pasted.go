// Package pasted recognises the lines that come along with copied text and hold
// no input. The readers and the batches of the command line share it.
package pasted

import "bytes"

// Delimiters are all that a spreadsheet writes for a row with no values.
const Delimiters = " \t\r,;|\""

// IsEmptyRow reports whether line holds only [Delimiters].
func IsEmptyRow(line []byte) bool { return len(bytes.TrimLeft(line, Delimiters)) == 0 }

// IsComment reports whether b starts with a comment that runs to the end of
// the line. A spreadsheet's error value, such as #N/A, or the #### of a column
// that is too narrow, is a bad entry instead.
func IsComment(b []byte) bool {
	if rest, ok := bytes.CutPrefix(b, []byte("#")); ok {
		for _, value := range [...]string{"N/A", "DIV/0!", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"} {
			if bytes.HasPrefix(rest, []byte(value)) {
				return false
			}
		}
		after := bytes.TrimLeft(rest, "#")
		return len(after) == len(rest) || len(after) == 0 || after[0] != ',' && after[0] != ';' && after[0] != '\t'
	}
	return bytes.HasPrefix(b, []byte("//")) || bytes.HasPrefix(b, []byte(`\\`)) || isFence(b)
}

// isFence reports whether b starts with a line that opens or closes a code block in Markdown.
func isFence(b []byte) bool {
	rest, ok := bytes.CutPrefix(b, []byte("```"))
	if !ok {
		return false
	}
	rest = bytes.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyz \r")
	return len(rest) == 0 || rest[0] == '\n'
}

// Continues reports whether line, given without its line break, ends in a
// backslash that joins it to the next. One in a comment does not.
func Continues(line []byte) bool {
	if !bytes.HasSuffix(line, []byte(`\`)) {
		return false
	}
	for _, mark := range [...]string{"#", "//", `\\`} {
		if bytes.Contains(line, []byte(mark)) {
			return false
		}
	}
	return true
}

// HoldsNothing reports whether line is blank, an empty row or one comment.
func HoldsNothing(line []byte) bool {
	line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff")))
	for _, marks := range [...][2]string{{"(*", "*)"}, {"/*", "*/"}} {
		if rest, ok := bytes.CutPrefix(line, []byte(marks[0])); ok {
			_, after, closed := bytes.Cut(rest, []byte(marks[1]))
			return closed && len(after) == 0
		}
	}
	return IsEmptyRow(line) || IsComment(line)
}
