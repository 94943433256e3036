package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/rooster-math/rooster/format"
)

// maxInputBytes bounds the text of one input, so that an endless one ends.
const maxInputBytes = min(1<<32, math.MaxInt/2)

var errLongInput = fmt.Errorf("%w: an input may have at most %d GiB", errLimit, (maxInputBytes+1)>>30)

// input is an opened INPUT argument.
type input struct {
	name    string   // the file's, for messages; empty for text and standard input
	file    *os.File // nil if the argument is the text itself
	text    string
	notFile error // why text was not taken for a file
}

// openInput opens the file named arg, or standard input for "-". If there is
// no such file, arg is the text itself.
func openInput(j *job, arg string) (*input, error) {
	if arg == "-" {
		if term.IsTerminal(int(os.Stdin.Fd())) {
			j.notef("reading standard input; end it with Ctrl-D")
		}
		return &input{file: os.Stdin}, nil
	}
	info, err := os.Stat(arg)
	if err == nil && info.IsDir() {
		err = errors.New("it is a directory")
	}
	if err != nil {
		return &input{text: arg, notFile: reason(err)}, nil
	}
	file, err := os.Open(arg)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", arg, reason(err))
	}
	return &input{name: arg, file: file}, nil
}

// reason strips the operation and path from an error of package os.
func reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

func (in *input) reader() io.Reader {
	if in.file == nil {
		return strings.NewReader(in.text)
	}
	return in.file
}

func (in *input) close() {
	if in.file != nil && in.file != os.Stdin {
		_ = in.file.Close() // only read
	}
}

// readAll reads a regular file into one buffer of its size, so with no copy.
func (in *input) readAll() (text []byte, err error) {
	if in.file == nil {
		return []byte(in.text), nil
	}
	r := io.LimitReader(in.file, maxInputBytes+1)
	switch info, statErr := in.file.Stat(); {
	case statErr != nil || !info.Mode().IsRegular():
		text, err = io.ReadAll(r)
	case info.Size() > maxInputBytes:
		return nil, errLongInput
	default:
		buf := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
		_, err = buf.ReadFrom(r)
		text = buf.Bytes()
	}
	if len(text) > maxInputBytes {
		return nil, errLongInput
	}
	return text, err
}

// explain adds to a parser's error where the text came from.
func (in *input) explain(err error) error {
	switch {
	case statusOf(err) != exitBadInput && (in.file == nil || !errors.Is(err, format.ErrTooLarge)):
		return err
	case in.file == nil:
		shown := in.text
		if runes := []rune(shown); len(runes) > 60 {
			shown = string(runes[:60]) + "…"
		}
		return fmt.Errorf("%s is neither a file (%w) nor valid input: %w", strconv.Quote(shown), in.notFile, err)
	case in.name != "":
		return fmt.Errorf("%s: %w", in.name, err)
	}
	return err
}

// readInput parses positional argument i, which is standard input if absent.
// Under --batch, input 0 is the job's line. The result must not keep the text.
func readInput[T any](j *job, i int, parse func(text []byte) (T, error)) (T, error) {
	if i == 0 && j.lineNumber > 0 {
		return parse(j.line)
	}
	return readArgument(j, j.argument(i), parse)
}

func (j *job) argument(i int) string {
	if i < len(j.args) {
		return j.args[i]
	}
	return "-"
}

// readArgument parses arg, which is a file, "-" or the text itself.
func readArgument[T any](j *job, arg string, parse func(text []byte) (T, error)) (value T, err error) {
	in, err := openInput(j, arg)
	if err != nil {
		return value, err
	}
	defer in.close()
	text, err := in.readAll()
	if err != nil {
		return value, err
	}
	j.identity.note(arg, text)
	// Only now does the clock start: in a pipeline, the command at work has the line.
	j.progress("reading", -1)
	if value, err = parse(text); err != nil {
		return value, in.explain(err)
	}
	j.progress("working", -1)
	return value, nil
}
