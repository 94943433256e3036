package cli

import (
	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
	"github.com/rooster-math/rooster/normalform"
)

func kernelCommand() *command {
	var f latticeFlags
	return &command{
		use:   "kernel [INPUT]",
		short: "Find all integer relations among the rows",
		long: `Print an LLL-reduced basis of the integer rows x with x·A = 0, or with --columns
of the columns x with A·x = 0. It generates every integer solution.`,
		example: "  rooster kernel '[[6][10][15]]'\n  rooster kernel --columns equations.txt",
		maxArgs: 1,
		batch:   true,
		flags:   func(flags *pflag.FlagSet) { f.declare(flags) },
		solve: func(j *job) (*answer, error) {
			a, err := f.readChecked(j)
			if err != nil {
				return nil, err
			}
			j.progress("kernel", -1)
			k, err := normalform.Kernel(j.ctx, a, &normalform.Options{Threads: j.threads})
			if err != nil {
				return nil, err
			}
			return &answer{
				text: func(p *printer) { p.matrix(k, f.columns) },
				json: func(o *object) {
					o.matrix("basis", k, f.columns)
					o.int("rank", k.Rows())
				},
			}, nil
		},
	}
}

// readChecked reads a matrix for a function that treats a Gram matrix as any other.
// Under --gram it proves first that the matrix is one.
func (f *latticeFlags) readChecked(j *job) (*intmat.Matrix, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	if f.gram {
		if _, err := lattice.Reduce(j.ctx, in.Matrix, &lattice.Options{Gram: true, Threads: j.threads}); err != nil {
			return nil, locate(j, in, err)
		}
	}
	return in.Matrix, nil
}
