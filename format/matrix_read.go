package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// ReadOptions adjusts [ParseMatrix] and [ParseVector]. A nil pointer or zero
// field means the default.
type ReadOptions struct {
	From        Style // settles ambiguous input; by default the text decides
	SkipRows    int   // lines to ignore at the top
	SkipColumns int   // cells to ignore at the start of each row of a table
	Transpose   bool  // return the transpose of the matrix as written
	Threads     int   // default: all cores
	Target      bool  // a vector may follow a matrix that is written with brackets
}

// MatrixInput is a matrix and what its text said about it.
type MatrixInput struct {
	Matrix *intmat.Matrix
	Gram   bool       // it stood under the key "gram" of a JSON object
	Notes  []string   // for the user: lines skipped and readings chosen
	Target []*big.Rat // under [ReadOptions.Target], the vector that followed, or nil

	rowLines   []int // of the rows as written
	transposed bool
}

// Line returns the line of the input on which the written row that holds entry
// (i, j) of Matrix begins, or 0 if the entry was not written out.
func (in *MatrixInput) Line(i, j int) int {
	if in.transposed {
		i = j
	}
	if i < 0 || i >= len(in.rowLines) {
		return 0
	}
	return in.rowLines[i]
}

// ParseMatrix reads one integer matrix in any [Style] but [LaTeX], as Maple or
// SymPy print it, or from a JSON object of the rooster command. The rows of the
// result are those of the matrix that the text denotes, whatever its system takes
// for the vectors. Entries are decimal.
//
// Malformed or ambiguous text gives a [SyntaxError]. It also matches [ErrTooLarge]
// beyond 2^24 rows or columns, 2^26 entries, or 20 million digits in an entry.
// The result does not refer to data, which is left unchanged.
func ParseMatrix(ctx context.Context, data []byte, opts *ReadOptions) (*MatrixInput, error) {
	var in MatrixInput // a pointer into the parser would keep the text alive
	err := withParser(ctx, data, opts, func(p *matrixParser) error {
		if err := p.document(); err != nil {
			return err
		}
		in = p.in
		in.transposed = in.transposed != p.opts.Transpose
		in.rowLines = p.lines(p.rowStarts)
		in.Matrix = p.cells.matrix(p.rows, max(p.cols, 0), in.transposed)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &in, nil
}

// matrixParser reads the text once, collecting entries in the order written.
type matrixParser struct {
	scanner
	opts       *ReadOptions
	in         MatrixInput
	cells      cells
	rows, cols int // cols is −1 until a row has ended
	rowStarts  []int
	separator  byte // between entries; ' ' for white space, 0 until one is seen
	drawn      bool // the brackets are drawn with characters beyond ASCII

	// A vector is read as a matrix whose entries may be rational.
	isVector  bool
	fractions []fraction
	exponents int // the sum that maxExponents bounds
}

// withParser calls read with a parser that stands below the rows to skip.
func withParser(ctx context.Context, data []byte, opts *ReadOptions, read func(*matrixParser) error) error {
	opts = cmp.Or(opts, &ReadOptions{})
	if !opts.From.valid() || opts.From == LaTeX {
		return fmt.Errorf("%w: cannot read %v", ErrStyle, opts.From)
	}
	src, err := newSource(data)
	if err != nil {
		return err
	}
	return par.Run(ctx, opts.Threads, func(team *par.Team) error {
		p := newMatrixParser(scanner{source: src}, team, opts)
		p.skipLines(opts.SkipRows)
		if at := numberAfter(p.text[p.pos:], maxEntries); at >= 0 {
			return p.tooManyEntries(p.pos + at)
		}
		return read(p)
	})
}

func newMatrixParser(s scanner, team *par.Team, opts *ReadOptions) *matrixParser {
	return &matrixParser{scanner: s, opts: opts, cols: -1, cells: cells{team: team, expected: (len(s.text)-s.pos)/2 + 1}}
}

// document reads all that is left of the text.
func (p *matrixParser) document() error {
	header, err := p.headings()
	if err != nil {
		return err
	}
	switch from := p.opts.From; {
	case header.empty:
		return p.end()
	case p.atExpression() && p.opts.SkipColumns > 0:
		return p.errorf(p.pos, "--skip-columns is for tables, but this %s has brackets", p.subject())
	case p.atExpression():
		return p.expression(header.pariPrompt)
	case from == FLINT:
		return p.flint()
	case from == CSV || from == Table:
		return p.table(header)
	case p.atEnd():
		return p.errorf(p.pos, "the input is empty: write [] for a %s with no entries, or pass --from csv for an empty table", p.subject())
	case from == Default:
		return p.table(header)
	default:
		return p.expected("a " + p.subject() + " in " + from.String() + " format")
	}
}

func (p *matrixParser) subject() string {
	if p.isVector {
		return "vector"
	}
	return "matrix"
}

// endRow closes the row that began at offset start and has n entries.
func (p *matrixParser) endRow(start, n int) error {
	p.cells.team.Check()
	if p.cols >= 0 && n != p.cols {
		row := "row"
		if p.in.transposed {
			row = "column"
		}
		return p.errorf(start, "%s %d has %s where %d %s expected",
			row, p.rows+1, count(n, "entry", "entries"), p.cols, plural(p.cols, "was", "were"))
	}
	if n > maxSize || p.rows == maxSize {
		return p.tooManyLines(start)
	}
	p.rows, p.cols = p.rows+1, n
	p.rowStarts = append(p.rowStarts, start)
	return nil
}

// skipClosing passes over the punctuation that may end a statement or a row.
func (p *matrixParser) skipClosing() {
	for p.skipEmptyRows(); p.accept(';') || p.accept(':') || p.accept(','); {
		p.skipEmptyRows()
	}
}

// end checks that only such punctuation is left.
func (p *matrixParser) end() error {
	if p.skipClosing(); !p.atEnd() {
		return p.errorf(p.pos, "leftover text after the %s: %s", p.subject(), p.found(p.pos))
	}
	return nil
}

// withHint adds to the cause of err, which may be nil.
func withHint(err error, hint string) error {
	if syntax, ok := errors.AsType[*SyntaxError](err); ok {
		syntax.Cause += hint
	}
	return err
}

// note tells the user something once.
func (p *matrixParser) note(text string) {
	if !slices.Contains(p.in.Notes, text) {
		p.in.Notes = append(p.in.Notes, text)
	}
}

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

func count(n int, one, many string) string { return fmt.Sprint(n, " ", plural(n, one, many)) }
