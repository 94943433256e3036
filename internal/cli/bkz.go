package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// blockFlags holds the flags of bkz and hkz, which print as lll does.
type blockFlags struct {
	lllFlags
	blockSize, tours int
}

func (f *blockFlags) declare(flags *pflag.FlagSet) {
	f.latticeFlags.declare(flags)
	flags.BoolVar(&f.transform, "transform", false, "also print U with U·input = output, and the relations among the rows")
}

func bkzCommand() *command {
	f := blockFlags{blockSize: 20}
	var flags *pflag.FlagSet
	return &command{
		use:   "bkz [INPUT]",
		short: "BKZ-reduce a lattice",
		long: `Print a basis reduced by BKZ 2.0, which is also proved LLL-reduced. Smaller block
sizes, preprocessing and pruning are chosen for you. An interrupt or time-out
prints the basis reached so far, with exit status 3.`,
		example: "  rooster bkz basis.txt --block-size 40 --tours 8\n  rooster bkz basis.txt --block-size 70 --timeout 1h -o best.txt",
		maxArgs: 1,
		batch:   true,
		resumes: true,
		plots:   "the profile before and after",
		flags: func(set *pflag.FlagSet) {
			flags = set
			f.declare(flags)
			countVar(flags, &f.blockSize, "block-size", "search blocks of `N` vectors (default 20)")
			countVar(flags, &f.tours, "tours", "make at most `N` tours at the full block size (default: while they improve)")
		},
		prepare: func(j *job) error {
			if flags.Changed("tours") && f.tours == 0 {
				return errors.New("--tours must be at least 1: leave it out to go on while tours improve the basis")
			}
			_, err := lattice.BKZ(j.ctx, nil, f.blockSize, nil)
			return err
		},
		solve: func(j *job) (*answer, error) {
			return f.solve(j, fmt.Sprint("BKZ-", f.blockSize), "a smaller --block-size is faster", func(ctx context.Context, b *intmat.Matrix, opts *lattice.BlockOptions) (*lattice.Result, error) {
				return lattice.BKZ(ctx, b, f.blockSize, opts)
			})
		},
	}
}

func hkzCommand() *command {
	var f blockFlags
	return &command{
		use:   "hkz [INPUT]",
		short: "HKZ-reduce a lattice, with proof",
		long: `Print a size-reduced basis in which every Gram–Schmidt vector is a shortest one of
its projected lattice. An interrupt or time-out prints the basis reached so far,
which is only LLL-reduced, with exit status 3.`,
		example: "  rooster gen knapsack 30 300 | rooster hkz --json",
		maxArgs: 1,
		batch:   true,
		plots:   "the profile before and after",
		flags:   f.declare,
		solve: func(j *job) (*answer, error) {
			return f.solve(j, "HKZ", "bkz is faster", func(ctx context.Context, b *intmat.Matrix, opts *lattice.BlockOptions) (*lattice.Result, error) {
				return lattice.HKZ(ctx, b, opts)
			})
		},
	}
}

func (f *blockFlags) solve(j *job, name, advice string, reduce func(context.Context, *intmat.Matrix, *lattice.BlockOptions) (*lattice.Result, error)) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	s, err := openSession(j, "bkz", func(d resume.Digest) {
		f.describe(d, in)
		d.Add("block size", strconv.Itoa(f.blockSize))
		d.Add("tours", strconv.Itoa(f.tours))
		d.Add("transform", strconv.FormatBool(f.transform))
	})
	if err != nil {
		return nil, err
	}
	plot := j.plotChange(in.Matrix, f.gram)
	if !j.batch {
		j.salvaging.Store(true)
	}
	var r *lattice.Result
	err = s.do(func(ctx context.Context) (err error) {
		r, err = reduce(ctx, in.Matrix, &lattice.BlockOptions{
			Tours: f.tours, Gram: f.gram, Transform: f.transform, Threads: j.threads,
			Progress: func(p lattice.Progress) { j.progress(p.Stage, p.Fraction) },
			Forecast: warnIfLong(j, advice),
		})
		return err
	})
	if r == nil || err != nil && j.batch {
		return nil, searchError(j, in, err)
	}
	a := f.answer(r)
	if a.stopped = err != nil; a.stopped {
		j.warnf("%v: this is the best basis so far", context.Cause(j.ctx))
		name += " (stopped)"
	}
	if !j.batch {
		j.ctx = context.WithoutCancel(j.ctx) // for printing
	}
	return a, plot("after "+name, r.Basis)
}
