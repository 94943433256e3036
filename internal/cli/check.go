package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// checkFlags holds the flags of check.
type checkFlags struct {
	latticeFlags
	reducedness
	sameAs *string
	other  *intmat.Matrix // what sameAs names
}

func checkCommand() *command {
	var f checkFlags
	return &command{
		use:   "check [INPUT]",
		short: "Prove or refute that a basis is LLL-reduced",
		long: `Decide, with proof, whether the rows are a (δ, η)-reduced basis, and name the
first violation if not. The exit status is 1 if any answer is "no".`,
		example: "  rooster check '[[1 0][5 1]]'\n  rooster lll basis.txt | rooster check --same-as basis.txt",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.latticeFlags.declare(flags)
			f.reducedness.declare(flags)
			parsedVar(flags, &f.sameAs, "same-as", "", "also decide whether `OTHER`, a file or text, generates the same lattice",
				func(text string) (*string, error) { return &text, nil })
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *checkFlags) prepare(j *job) error {
	if err := f.check(j.ctx); err != nil || f.sameAs == nil {
		return err
	}
	switch {
	case f.gram:
		return errors.New("--same-as compares vectors, which --gram does not give")
	case *f.sameAs == "-" && j.argument(0) == "-":
		return errors.New("the input and --same-as cannot both be standard input")
	}
	other, err := readArgument(j, *f.sameAs, f.parser(j))
	if err != nil {
		return fmt.Errorf("--same-as: %w", err)
	}
	f.other = other.Matrix
	return nil
}

func (f *checkFlags) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	j.progress("checking", -1)
	violation, err := lattice.Check(j.ctx, in.Matrix, &lattice.CheckOptions{Delta: f.delta, Eta: f.eta, Gram: f.gram, Threads: j.threads})
	if err != nil {
		return nil, locate(j, in, err)
	}
	same := true
	if f.other != nil {
		j.progress("comparing the lattices", -1)
		if same, err = lattice.Same(j.ctx, in.Matrix, f.other, j.threads); err != nil {
			return nil, err
		}
	}
	return &answer{
		no: violation != nil || !same,
		text: func(p *printer) {
			if violation == nil {
				p.linef("reduced")
			} else {
				p.linef("not reduced: %v", violation)
			}
			if !same {
				p.linef("not the same lattice")
			} else if f.other != nil {
				p.linef("same lattice")
			}
		},
		json: func(o *object) {
			o.bool("reduced", violation == nil)
			if violation != nil {
				o.string("violation", violation.String())
			}
			if f.other != nil {
				o.bool("same_lattice", same)
			}
		},
	}, nil
}
