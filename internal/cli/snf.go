package cli

import (
	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/normalform"
)

// snfFlags holds the flags of snf.
type snfFlags struct {
	latticeFlags
	transform bool
}

func snfCommand() *command {
	var f snfFlags
	return &command{
		use:   "snf [INPUT]",
		short: "Compute the Smith normal form",
		long: `Print the diagonal of the Smith normal form: positive invariants, each dividing
the next, then zeros. Those of a Gram matrix give the discriminant group.`,
		example: "  rooster snf '[[4 0 14][0 6 9][0 0 35]]'\n  rooster snf relations.txt --transform --json",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.transform, "transform", false, "also print unimodular L and R with L·input·R diagonal")
		},
		solve: f.solve,
	}
}

func (f *snfFlags) solve(j *job) (*answer, error) {
	a, err := f.readChecked(j)
	if err != nil {
		return nil, err
	}
	j.progress("Smith form", -1)
	s, err := normalform.Smith(j.ctx, a, &normalform.Options{Transform: f.transform, Threads: j.threads})
	if err != nil {
		return nil, err
	}
	left, right := s.Left, s.Right
	if f.columns { // transposing a product reverses it
		left, right = right, left
	}
	return &answer{
		text: func(p *printer) {
			p.vector(s.Invariants)
			if f.transform {
				p.nextMatrix("left")
				p.matrix(left, f.columns)
				p.nextMatrix("right")
				p.matrix(right, f.columns)
			}
		},
		json: func(o *object) {
			o.bigInts("invariants", s.Invariants)
			o.int("rank", s.Rank)
			if f.transform {
				o.matrix("left", left, f.columns)
				o.matrix("right", right, f.columns)
			}
		},
	}, nil
}
