package format

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// ReadOptions adjusts [ParseMatrix]. A nil pointer or zero field means the default.
type ReadOptions struct {
	From      Style // settles ambiguous input; by default the text decides
	SkipRows  int   // lines to ignore at the top
	Transpose bool  // return the transpose of the matrix as written
	Threads   int   // default: all cores
	Target    bool  // a vector may follow a matrix that is written with brackets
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

// ParseMatrix reads one integer matrix in any [Style] but [LaTeX], or from the
// key "basis" or "gram" of a JSON object. Rows as written are the rows of the
// result, whatever the notation. Entries are decimal and of any size.
//
// Malformed or ambiguous text gives a [SyntaxError]. The result does not refer
// to data, which is left unchanged.
func ParseMatrix(ctx context.Context, data []byte, opts *ReadOptions) (*MatrixInput, error) {
	opts = cmp.Or(opts, &ReadOptions{})
	if !opts.From.valid() || opts.From == LaTeX {
		return nil, fmt.Errorf("%w: cannot read %v", ErrStyle, opts.From)
	}
	src, err := newSource(data)
	if err != nil {
		return nil, err
	}
	p := &matrixParser{scanner: scanner{source: src}, opts: opts, cols: -1}
	err = par.Run(ctx, opts.Threads, func(team *par.Team) error {
		p.cells = cells{team: team, expected: len(src.text)/2 + 1}
		if err := p.document(); err != nil {
			return err
		}
		p.in.transposed = p.in.transposed != opts.Transpose
		p.in.Matrix = p.cells.matrix(p.rows, max(p.cols, 0), p.in.transposed)
		p.in.rowLines = src.lines(p.rowStarts)
		return nil
	})
	if err != nil {
		return nil, err
	}
	in := p.in // a pointer into p would keep the text alive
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
}

func (p *matrixParser) document() error {
	p.skipLines(p.opts.SkipRows)
	header, err := p.headings()
	if err != nil {
		return err
	}
	switch from := p.opts.From; {
	case from == FLINT:
		return p.flint()
	case from == CSV || from == Table:
		return p.table(header)
	case p.atEnd():
		return p.errorf(p.pos, "the input is empty: write [] for a matrix with no rows, or pass --from csv for an empty table")
	case p.atExpression():
		return p.expression()
	case from == Default:
		return p.table(header)
	default:
		return p.expected("a matrix in " + from.String() + " format")
	}
}

// endRow closes the row that began at offset start and has n entries.
func (p *matrixParser) endRow(start, n int) error {
	p.cells.team.Check()
	if p.cols >= 0 && n != p.cols {
		return p.errorf(start, "row %d has %s where %d %s expected",
			p.rows+1, count(n, "entry", "entries"), p.cols, plural(p.cols, "was", "were"))
	}
	p.rows, p.cols = p.rows+1, n
	p.rowStarts = append(p.rowStarts, start)
	return nil
}

func (p *matrixParser) note(text string) { p.in.Notes = append(p.in.Notes, text) }

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

func count(n int, one, many string) string { return fmt.Sprint(n, " ", plural(n, one, many)) }
