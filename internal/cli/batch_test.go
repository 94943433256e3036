package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestBatchLineEnds(t *testing.T) {
	const want = "1:a 3:b 6:c "
	for _, end := range []string{"\n", "\r\n", "\r"} {
		text := strings.Join([]string{"a", "", "b", "#", "# note", "c"}, end)
		utf16 := "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
		for _, in := range []io.Reader{
			strings.NewReader(text), strings.NewReader(utf16), iotest.OneByteReader(strings.NewReader(text + end)),
		} {
			var got strings.Builder
			for r, err := newLineReader(in, 0, 16), error(nil); err == nil; {
				var lines []batchLine
				lines, err = r.next()
				for _, line := range lines {
					fmt.Fprintf(&got, "%d:%s ", line.number, line.text)
				}
			}
			if got.String() != want {
				t.Errorf("line end %q: got %q, want %q", end, got.String(), want)
			}
		}
	}
}

// A program may write a line and wait for the answer.
func TestBatchLineDoesNotWaitForMore(t *testing.T) {
	for _, text := range []string{"a\r", "a\r\n", "a\rb"} {
		in := io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrNoProgress))
		if lines, err := newLineReader(in, 0, 16).next(); len(lines) != 1 || err != nil {
			t.Errorf("%q: got %d lines, %v", text, len(lines), err)
		}
	}
}

// The start of a line may spell another input than all of it.
func TestBatchDropsALineThatIsCutShort(t *testing.T) {
	failing := newLineReader(io.MultiReader(strings.NewReader("12"), iotest.ErrReader(io.ErrNoProgress)), 0, 16)
	if lines, err := failing.next(); len(lines) > 0 || !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("got %d lines, %v", len(lines), err)
	}
	long := newLineReader(strings.NewReader(strings.Repeat("1", 99)), 0, 16)
	long.limit = 50
	if lines, err := long.next(); len(lines) > 0 || statusOf(err) != exitStopped {
		t.Errorf("got %d lines, %v", len(lines), err)
	}
}
