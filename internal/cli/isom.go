package cli

import (
	"errors"
	"fmt"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/isometry"
)

// isomFlags holds the flags and the second lattice of isom.
type isomFlags struct {
	groupFlags
	second *format.MatrixInput
}

func isomCommand() *command {
	var f isomFlags
	return &command{
		use:   "isom A B",
		short: "Decide whether two lattices are isometric",
		long: `Print a matrix T with T·A·Tᵗ = B for the Gram matrices of the two inputs, or
prove that the lattices are not isometric and exit with status 1. With --batch,
A holds one lattice a line.`,
		example: "  rooster isom --gram '[[2 -1][-1 2]]' '[[2 3][3 6]]'\n  rooster gen E 8 | rooster isom --gram - other.txt",
		maxArgs: 2,
		batch:   true,
		flags:   f.declare,
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *isomFlags) prepare(j *job) (err error) {
	switch {
	case len(j.args) < 2:
		return errors.New("give two lattices; one of them may be - for standard input")
	case j.args[0] == "-" && j.args[1] == "-":
		return errors.New("only one lattice can come from standard input")
	}
	f.second, err = readInput(j, 1, f.parser(j))
	return err
}

func (f *isomFlags) solve(j *job) (*answer, error) {
	first, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	t, isometric, err := isometry.Find(j.ctx, first.Matrix, f.second.Matrix, f.options(j))
	if bad, ok := errors.AsType[*isometry.InputError](err); ok {
		in := [...]*format.MatrixInput{first, f.second}[bad.Input]
		err = fmt.Errorf("%s lattice: %w", [...]string{"first", "second"}[bad.Input], locate(j, in, bad.Err))
	}
	if err != nil {
		return nil, advise(err)
	}
	return &answer{
		no: !isometric,
		text: func(p *printer) {
			if isometric {
				p.matrix(t, f.columns)
			} else {
				p.linef("not isometric")
			}
		},
		json: func(o *object) {
			o.bool("isometric", isometric)
			if isometric {
				o.matrix("transform", t, f.columns)
			}
		},
	}, nil
}
