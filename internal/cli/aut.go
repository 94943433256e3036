package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/isometry"
	"github.com/rooster-math/rooster/lattice"
)

// groupFlags holds the flags that aut and isom share.
type groupFlags struct {
	latticeFlags
	maxVectors int
}

func (f *groupFlags) declare(flags *pflag.FlagSet) {
	f.latticeFlags.declare(flags)
	countVar(flags, &f.maxVectors, "max-vectors", "keep at most `N` pairs of short vectors (default: what fits in about 1 GB)")
}

func (f *groupFlags) options(j *job) *isometry.Options {
	return &isometry.Options{
		Gram: f.gram, MaxVectors: f.maxVectors, Threads: j.threads,
		Forecast: warnIfLong(j, "the short vectors of so large a lattice are out of easy reach"),
		Progress: func(p lattice.Progress) { j.progress(p.Stage, p.Fraction) },
	}
}

// advise adds the remedy to an error of package isometry.
func advise(err error) error {
	switch {
	case errors.Is(err, lattice.ErrDependent):
		return fmt.Errorf("%w; run lll --gram first", err)
	case errors.Is(err, isometry.ErrTooManyVectors):
		return fmt.Errorf("%w: %w; --max-vectors allows more", errLimit, err)
	case errors.Is(err, isometry.ErrLimit):
		return fmt.Errorf("%w: %w", errLimit, err)
	}
	return err
}

// autFlags holds the flags of aut.
type autFlags struct {
	groupFlags
	orderOnly bool
}

func autCommand() *command {
	var f autFlags
	return &command{
		use:   "aut [INPUT]",
		short: "Find the automorphism group of a lattice",
		long: `Print the order of the automorphism group, proved, and then generators. Each is
a matrix g with g·G·gᵗ = G, where G is the Gram matrix of the input's rows.`,
		example: "  rooster aut --gram '[[2 -1][-1 2]]'\n  rooster gen leech | rooster aut --gram --order",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.orderOnly, "order", false, "print the order alone")
		},
		solve: f.solve,
	}
}

func (f *autFlags) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	group, err := isometry.Automorphisms(j.ctx, in.Matrix, f.options(j))
	if err != nil {
		return nil, advise(locate(j, in, err))
	}
	if f.orderOnly {
		group.Generators = nil
	}
	return &answer{
		text: func(p *printer) {
			p.linef("%v", group.Order)
			for i, g := range group.Generators {
				p.nextMatrix(fmt.Sprint("generator ", i+1))
				p.matrix(g, f.columns)
			}
		},
		json: func(o *object) {
			o.bigInt("order", group.Order)
			if !f.orderOnly {
				p := o.key("generators")
				p.array(len(group.Generators), func(i int) { p.matrixAs(format.JSON, group.Generators[i], f.columns) })
			}
		},
	}, nil
}
