package cli

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/lattice"
)

type shortFlags struct {
	targetFlags
	bound *big.Rat
	count bool
	limit int // negative unless given
}

func shortCommand() *command {
	f := shortFlags{limit: -1}
	return &command{
		use:   "short [INPUT] --bound C",
		short: "List or count the vectors up to a squared length",
		long: `Print one of each pair ±v of nonzero vectors with squared length at most C, one a
line, as they are found. With a target, print every vector within that squared
distance of it. Counts include both signs. With --columns the vectors are the
columns of one matrix, printed at the end.`,
		example: "  rooster short --gram '[[2 -1][-1 2]]' --bound 6\n  rooster gen leech | rooster short --gram --bound 6 --count",
		maxArgs: 1,
		batch:   true,
		resumes: true,
		splits:  true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			parsedVar(flags, &f.bound, "bound", "", "the greatest squared length `C`", parseExact)
			flags.BoolVar(&f.count, "count", false, "only count the vectors; --json gives the count for each norm")
			countVar(flags, &f.limit, "limit", "print at most `N` vectors, with exit status 3 if there are more")
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *shortFlags) prepare(j *job) error {
	switch {
	case f.bound == nil:
		return errors.New("pass --bound, the greatest squared length")
	case f.bound.Sign() < 0:
		return errors.New("--bound is a squared length, and cannot be negative")
	case f.count && f.limit >= 0:
		return errors.New("--limit cuts a list short, and --count prints none: pass one")
	case f.limit >= 0 && !j.batch && (j.sharded() || j.plan != ""):
		return errors.New("--limit ends a list where no shard can know it: lower --bound instead")
	}
	return f.targetFlags.prepare(j)
}

func (f *shortFlags) solve(j *job) (*answer, error) {
	in, err := f.read(j)
	if err != nil {
		return nil, err
	}
	if f.gram {
		_, err := lattice.ProfileOf(j.ctx, in.Matrix, &lattice.ProfileOptions{Gram: true, Threads: j.threads})
		if errors.Is(err, lattice.ErrDependent) {
			return nil, fmt.Errorf("%w, so coordinates are not unique: run lll --gram first", err)
		} else if err != nil {
			return nil, locate(j, in, err)
		}
	}
	s, err := openSession(j, "short", func(d resume.Digest) {
		f.describe(d, in)
		d.AddRats("bound", f.bound)
		if d.Add("count", strconv.FormatBool(f.count)); !f.count {
			d.Add("limit", strconv.Itoa(f.limit))
			d.Add("columns", strconv.FormatBool(f.columns))
		}
	})
	if err != nil {
		return nil, err
	}
	opts := f.searchOptions(j, "a lower --bound is faster")
	if !f.count {
		if f.limit >= 0 {
			opts.Forecast = nil // it would be of the whole list
		}
		return (&shortList{f, s, in, opts}).answer()
	}
	var shells []lattice.Shell
	err = s.do(func(ctx context.Context) (err error) {
		if in.Target == nil {
			shells, err = lattice.CountShortVectors(ctx, in.Matrix, f.wholeBound(), opts)
		} else {
			shells, err = lattice.CountCloseVectors(ctx, in.Matrix, in.Target, f.bound, opts)
		}
		return err
	})
	if err != nil {
		return nil, searchError(j, in, err)
	}
	return s.label(countAnswer(shells), &resume.Label{Kind: resume.Count}), nil
}

func (f *shortFlags) wholeBound() *big.Int { return new(big.Int).Div(f.bound.Num(), f.bound.Denom()) }

func countAnswer(shells []lattice.Shell) *answer {
	return &answer{
		text: func(p *printer) { p.linef("%d", vectorsIn(shells)) },
		json: func(o *object) { o.shells(shells) },
	}
}

func vectorsIn(shells []lattice.Shell) (count uint64) {
	for _, s := range shells {
		count += s.Count
	}
	return count
}

// shells adds the members count and theta.
func (o *object) shells(shells []lattice.Shell) {
	o.string("count", strconv.FormatUint(vectorsIn(shells), 10))
	o.key("theta").object(func(theta *object) {
		for _, s := range shells {
			theta.string(s.Norm.RatString(), strconv.FormatUint(s.Count, 10))
		}
	})
}
