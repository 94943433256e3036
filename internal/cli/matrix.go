package cli

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// latticeFlags says how a matrix stands for a lattice.
type latticeFlags struct {
	columns, gram bool
	skipColumns   int
}

func (f *latticeFlags) declare(flags *pflag.FlagSet) {
	flags.BoolVar(&f.columns, "columns", false, "the vectors are columns, in input and output")
	flags.BoolVar(&f.gram, "gram", false, "the input is a Gram matrix")
	countVar(flags, &f.skipColumns, "skip-columns", "ignore the first `N` columns of a table")
}

// parser returns the function that reads a lattice for [readInput].
func (f *latticeFlags) parser(j *job) func([]byte) (*format.MatrixInput, error) {
	return f.parserWith(j, false)
}

// parserWith is parser, but lets a vector follow the matrix if target is set.
func (f *latticeFlags) parserWith(j *job, target bool) func([]byte) (*format.MatrixInput, error) {
	return func(text []byte) (*format.MatrixInput, error) {
		opts := &format.ReadOptions{
			From: j.from, SkipRows: j.skipRows, SkipColumns: f.skipColumns, Transpose: f.columns, Threads: j.threads, Target: target,
		}
		in, err := format.ParseMatrix(j.ctx, text, opts)
		if err != nil {
			return nil, err
		}
		if in.Gram && !f.gram {
			return nil, errors.New("the input is marked as a Gram matrix: pass --gram")
		}
		j.readerNotes(in.Notes)
		return in, nil
	}
}

// locate adds the input line to an error about an entry of in.
func locate(j *job, in *format.MatrixInput, err error) error {
	line := 0
	if entry, ok := errors.AsType[*lattice.EntryError](err); ok {
		line = in.Line(entry.Row, entry.Col)
	} else if errors.Is(err, lattice.ErrNotSquare) {
		line = in.Line(0, 0)
	}
	if line == 0 || j.lineNumber > 0 {
		return err
	}
	return fmt.Errorf("line %d: %w", line, err)
}

// reducedness holds the parameters of LLL reduction; nil means the default.
type reducedness struct {
	delta, eta *big.Rat
}

func (r *reducedness) declare(flags *pflag.FlagSet) {
	parsedVar(flags, &r.delta, "delta", "0.99", "Lovász factor δ, a `NUMBER` in (1/4, 1)", parseExact)
	parsedVar(flags, &r.eta, "eta", "0.51", "bound η on |μ|, a `NUMBER` in [1/2, √δ)", parseExact)
}

// check refuses parameters out of range, by trying them on the empty lattice.
func (r *reducedness) check(ctx context.Context) error {
	_, err := lattice.Check(ctx, intmat.New(0, 0), &lattice.CheckOptions{Delta: r.delta, Eta: r.eta})
	return err
}
