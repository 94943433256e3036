package cli

import (
	"errors"
	"math/big"

	"github.com/rooster-math/rooster/format"
)

// readNumber parses positional argument i.
func readNumber(j *job, i int, opts format.NumberOptions) (*format.Number, error) {
	opts.SkipRows, opts.Threads = j.skipRows, j.threads
	x, err := readInput(j, i, func(text []byte) (*format.Number, error) { return format.ParseNumber(j.ctx, text, &opts) })
	if err == nil {
		j.readerNotes(x.Notes)
	}
	return x, err
}

// readNumbers parses the positional arguments: one list, or a number each.
func readNumbers(j *job, opts format.NumberOptions) ([]*format.Number, error) {
	if len(j.args) > 1 && j.lineNumber == 0 {
		numbers := make([]*format.Number, len(j.args))
		for i := range numbers {
			var err error
			if numbers[i], err = readNumber(j, i, opts); err != nil {
				return nil, err
			}
		}
		return numbers, nil
	}
	opts.SkipRows, opts.Threads = j.skipRows, j.threads
	numbers, err := readInput(j, 0, func(text []byte) ([]*format.Number, error) { return format.ParseNumbers(j.ctx, text, &opts) })
	if err == nil {
		j.readerNotes(numbers[0].Notes)
	}
	return numbers, err
}

// parseNumber reads the value of a flag.
func parseNumber(j *job, text string, opts format.NumberOptions) (*format.Number, error) {
	opts.Threads = j.threads
	return format.ParseNumber(j.ctx, []byte(text), &opts)
}

// parseIntegerExpression reads an integer such as 2^61-1 or 1e9+7.
func parseIntegerExpression(j *job, text string) (*big.Int, error) {
	x, err := parseNumber(j, text, format.NumberOptions{Exact: true})
	if statusOf(err) == exitStopped {
		return nil, err
	}
	if err != nil || x.B.Sign() != 0 || x.Prime != nil || !isOne(x.Den) {
		return nil, errors.New("expected an integer, such as 17 or 2^61-1")
	}
	return x.A, nil
}

// readerNotes tells the user which readings were chosen, each once. A batch gives
// only the first few, since they may differ on every line.
func (j *job) readerNotes(notes []string) {
	const batchNotes = 3
	for _, note := range notes {
		if j.batch && j.console.noteCount.Load() >= batchNotes {
			return
		}
		if _, given := j.console.notes.LoadOrStore(note, struct{}{}); !given {
			j.console.noteCount.Add(1)
			j.notef("%s", note)
		}
	}
}
