package format

import (
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// VectorInput is a vector and what its text said about it.
type VectorInput struct {
	Vector []*big.Rat
	Notes  []string // for the user: lines skipped and readings chosen
}

// ParseVector reads one row or one column in any notation that [ParseMatrix]
// reads, and gives the same errors. An entry may also be a fraction a/b or a
// decimal, which is taken exactly. Bare numbers are FLINT's sizes only if that
// style is named. The options Transpose and Target have no effect.
func ParseVector(ctx context.Context, data []byte, opts *ReadOptions) (*VectorInput, error) {
	var in VectorInput
	err := withParser(ctx, data, opts, func(p *matrixParser) (err error) {
		in.Vector, err = p.vector()
		in.Notes = p.in.Notes
		return err
	})
	if err != nil {
		return nil, err
	}
	return &in, nil
}

// vector reads all that is left of the text.
func (p *matrixParser) vector() ([]*big.Rat, error) {
	start := p.scanner
	p.isVector = true
	if err := p.document(); err != nil {
		return nil, err
	}
	rows, cols := p.rows, max(p.cols, 0)
	if rows != 1 && cols != 1 && rows+cols > 0 {
		if start.skipPrompts(); len(p.rowStarts) > 1 {
			start.pos = p.rowStarts[1]
		}
		return nil, p.errorf(start.pos, "expected a vector, found a %d×%d matrix", rows, cols)
	}
	entries := p.cells.matrix(1, rows*cols, false)
	v := make([]*big.Rat, entries.Cols())
	for _, x := range p.fractions {
		v[x.index] = x.value
	}
	for i := range v {
		if p.cells.team.Check(); v[i] == nil {
			v[i] = new(big.Rat).SetInt(entries.At(0, i))
		}
	}
	return v, nil
}

// target reads the vector that follows a matrix.
func (p *matrixParser) target() (err error) {
	opts := new(ReadOptions)
	if p.opts.From == Table {
		opts.From = Table
	}
	rest := newMatrixParser(p.scanner, p.cells.team, opts)
	p.in.Target, err = rest.vector()
	p.in.Notes = append(p.in.Notes, rest.in.Notes...)
	return err
}

// AppendVector appends v to text, on one line and with no line break at the end.
// [ParseVector] reads every style but [LaTeX] back, and [ParseMatrix] reads
// several such lines as rows.
func AppendVector(text []byte, v []*big.Int, style Style) []byte {
	if len(v) == 0 && (style == CSV || style == Table) {
		return fmt.Appendf(text, emptyTableText, 1, 0)
	}
	open, between, end := "[", " ", "]"
	switch style {
	case PARI, Python, Magma:
		between = ", "
	case Sage:
		if open, between, end = "(", ", ", ")"; len(v) == 1 {
			end = ",)"
		}
	case Mathematica:
		open, between, end = "{", ", ", "}"
	case CSV:
		open, between, end = "", ",", ""
	case Table:
		open, end = "", ""
	case LaTeX:
		open, between, end = `\left(`, ", ", `\right)`
	case JSON:
		if len(v) > 0 {
			open, between, end = `["`, `","`, `"]`
		}
	}
	text = append(text, open...)
	for i, x := range v {
		if i > 0 {
			text = append(text, between...)
		}
		text = bigint.Append(nil, text, x)
	}
	return append(text, end...)
}
