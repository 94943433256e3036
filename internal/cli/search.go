package cli

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/lattice"
)

// warnIfLong returns a listener that warns, once, of a search of an hour or more.
func warnIfLong(j *job, advice string) func(lattice.Forecast) {
	const hour, day, year = 3600, 24 * 3600, 365 * 24 * 3600
	warned := false
	return func(f lattice.Forecast) {
		if warned || f.Seconds < hour {
			return
		}
		warned = true
		span := "over a thousand years"
		switch {
		case f.Seconds < 2*hour:
			span = "over an hour"
		case f.Seconds < 2*day:
			span = fmt.Sprintf("about %.0f hours", f.Seconds/hour)
		case f.Seconds < 2*year:
			span = fmt.Sprintf("about %.0f days", f.Seconds/day)
		case f.Seconds < 1000*year:
			span = fmt.Sprintf("about %.0f years", f.Seconds/year)
		}
		j.warnf("this search is predicted to take %s (%.0e nodes); %s", span, f.Nodes, advice)
	}
}

func (f *latticeFlags) searchOptions(j *job, advice string) *lattice.SearchOptions {
	warn, shards := warnIfLong(j, advice), float64(max(1, j.parts))
	if j.sharded() && !j.batch {
		shards = float64(j.shard.Count)
	}
	return &lattice.SearchOptions{
		Gram: f.gram, Threads: j.threads,
		Forecast: func(f lattice.Forecast) { warn(lattice.Forecast{Nodes: f.Nodes / shards, Seconds: f.Seconds / shards}) },
		Progress: func(p lattice.Progress) { j.progress(p.Stage, p.Fraction) },
	}
}

// describe adds a lattice and its target, if any, to the digest of a job.
func (f *latticeFlags) describe(d resume.Digest, in *format.MatrixInput) {
	d.Add("gram", strconv.FormatBool(f.gram))
	d.AddMatrix(in.Matrix)
	if in.Target != nil {
		d.Add("target", strconv.Itoa(len(in.Target)))
		d.AddRats("entry", in.Target...)
	}
}

// searchError gives the error of a search its line and exit status.
func searchError(j *job, in *format.MatrixInput, err error) error {
	if errors.Is(err, lattice.ErrTooWide) {
		return fmt.Errorf("%w: %w", errLimit, err)
	}
	return locate(j, in, err)
}

// vector prints v on a line, in the style of --format.
func (p *printer) vector(v []*big.Int) {
	p.wholeLine(format.AppendVector(p.AvailableBuffer(), v, p.job.style))
}

// targetFlags is a lattice with a target, which a flag gives or which follows the matrix.
type targetFlags struct {
	latticeFlags
	argument string
	target   []*big.Rat // nil without the flag
}

func (f *targetFlags) declare(flags *pflag.FlagSet) {
	f.latticeFlags.declare(flags)
	parsedVar(flags, &f.argument, "target", "", "the target `VECTOR`, as a file or as text; entries may be fractions", nonEmpty)
}

func (f *targetFlags) prepare(j *job) (err error) {
	if f.argument == "" {
		return nil
	}
	if f.argument == "-" && j.argument(0) == "-" {
		return errors.New("the matrix and --target cannot both be standard input: let the vector follow the matrix instead")
	}
	if f.target, err = readVector(j, f.argument); err != nil {
		return fmt.Errorf("--target: %w", err)
	}
	return nil
}

// read returns the input, with its Target set if there is one.
func (f *targetFlags) read(j *job) (*format.MatrixInput, error) {
	in, err := readInput(j, 0, f.parserWith(j, true))
	switch {
	case err != nil:
		return nil, err
	case in.Target == nil:
		in.Target = f.target
	case f.target != nil:
		return nil, errors.New("a vector follows the matrix, and --target gives another: keep one")
	}
	return in, nil
}
