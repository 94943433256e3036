package cli

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/normalform"
)

// hnfFlags holds the flags of hnf.
type hnfFlags struct {
	latticeFlags
	transform bool
}

func hnfCommand() *command {
	var f hnfFlags
	return &command{
		use:   "hnf [INPUT]",
		short: "Compute the Hermite normal form",
		long: `Print the nonzero rows of the Hermite normal form: the basis of the rows' lattice
in echelon form, with positive pivots and the entries above each in [0, pivot).`,
		example: "  rooster hnf '[[3 5 7][2 8 4]]'\n  rooster hnf generators.txt --transform --json",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.Lookup("gram").Hidden = true // it is only there to be refused with a reason
			flags.BoolVar(&f.transform, "transform", false, "also print a small U with U·input = output, and the relations among the rows")
		},
		prepare: func(*job) error {
			if f.gram {
				return errors.New("the Hermite form needs coordinates, which a Gram matrix does not give")
			}
			return nil
		},
		solve: f.solve,
	}
}

func (f *hnfFlags) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	j.progress("Hermite form", -1)
	h, err := normalform.Hermite(j.ctx, in.Matrix, &normalform.Options{Transform: f.transform, Threads: j.threads})
	if err != nil {
		return nil, err
	}
	return &answer{
		text: func(p *printer) {
			p.matrix(h.Basis, f.columns)
			if f.transform {
				p.transform(h.Transform, h.Kernel, f.columns)
			}
		},
		json: func(o *object) {
			o.matrix("basis", h.Basis, f.columns)
			o.int("rank", h.Rank)
			if f.transform {
				o.matrix("transform", h.Transform, f.columns)
				o.matrix("kernel", h.Kernel, f.columns)
			}
		},
	}, nil
}
