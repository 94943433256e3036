package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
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
	opts := f.searchOptions(j, "a lower --bound is faster")
	if !f.count {
		if f.limit >= 0 {
			opts.Forecast = nil // it would be of the whole list
		}
		return f.listing(j, in, opts), nil
	}
	var shells []lattice.Shell
	if in.Target == nil {
		shells, err = lattice.CountShortVectors(j.ctx, in.Matrix, f.wholeBound(), opts)
	} else {
		shells, err = lattice.CountCloseVectors(j.ctx, in.Matrix, in.Target, f.bound, opts)
	}
	if err != nil {
		return nil, searchError(j, in, err)
	}
	return &answer{
		text: func(p *printer) { p.linef("%d", vectorsIn(shells)) },
		json: func(o *object) { o.shells(shells) },
	}, nil
}

func (f *shortFlags) wholeBound() *big.Int { return new(big.Int).Div(f.bound.Num(), f.bound.Denom()) }

// listing returns an answer that searches while it is printed. Bad input fails
// before the first vector, and so before anything leaves the printer's buffer.
func (f *shortFlags) listing(j *job, in *format.MatrixInput, opts *lattice.SearchOptions) *answer {
	a := new(answer)
	each := func(p *printer, show func(entries []*big.Int, norm *big.Rat)) {
		shown := 0
		take := func(entries []*big.Int, norm *big.Rat) bool {
			if a.stopped = shown == f.limit; a.stopped {
				j.warnf("stopped at --limit %d: there are more vectors", f.limit)
				return false
			}
			shown++
			show(entries, norm)
			return p.err == nil
		}
		if in.Target != nil {
			for v, err := range lattice.CloseVectors(j.ctx, in.Matrix, in.Target, f.bound, opts) {
				if p.fail(searchError(j, in, err)); err != nil || !take(v.Entries, v.Distance) {
					return
				}
			}
			return
		}
		var norm big.Rat
		for v, err := range lattice.ShortVectors(j.ctx, in.Matrix, f.wholeBound(), opts) {
			if p.fail(searchError(j, in, err)); err != nil || !take(v.Entries, norm.SetInt(v.Norm)) {
				return
			}
		}
	}
	vectors := &vectorList{length: in.Matrix.Cols(), columns: f.columns}
	a.text = func(p *printer) {
		vectors.printer = p
		each(p, func(entries []*big.Int, _ *big.Rat) { vectors.add(entries) })
		vectors.end()
	}
	a.json = func(o *object) {
		p, shells, weight := o.key("vectors"), map[string]*lattice.Shell{}, uint64(1)
		if in.Target == nil {
			weight = 2
		}
		vectors.printer = p
		each(p, func(entries []*big.Int, norm *big.Rat) {
			vectors.add(entries)
			key := norm.RatString()
			if shells[key] == nil {
				shells[key] = &lattice.Shell{Norm: new(big.Rat).Set(norm)}
			}
			shells[key].Count += weight
		})
		vectors.end()
		var list []lattice.Shell
		for _, shell := range shells {
			list = append(list, *shell)
		}
		slices.SortFunc(list, func(a, b lattice.Shell) int { return a.Norm.Cmp(b.Norm) })
		o.shells(list)
	}
	return a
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
