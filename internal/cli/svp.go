package cli

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/lattice"
)

type svpFlags struct {
	latticeFlags
	pruned bool
}

func svpCommand() *command {
	var f svpFlags
	return &command{
		use:   "svp [INPUT]",
		short: "Find a shortest nonzero vector, with proof",
		long: `Print a shortest nonzero vector of the lattice that the rows generate. Of all those
whose first nonzero entry is positive, it is the lexicographically least.`,
		example: "  rooster svp '[[19 7][30 12]]' --json\n  rooster svp basis.txt --pruned",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.pruned, "pruned", false, "search far faster, and miss the shortest with a chance of about 1%")
		},
		solve: f.solve,
	}
}

func (f *svpFlags) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	var v *lattice.Vector
	proved := true
	if f.pruned {
		v, proved, err = lattice.ProbablyShortestVector(j.ctx, in.Matrix, j.seed, f.searchOptions(j, "bkz finds a fairly short vector faster"))
	} else {
		v, err = lattice.ShortestVector(j.ctx, in.Matrix, f.searchOptions(j, "--pruned is faster"))
	}
	if err != nil {
		return nil, searchError(j, in, err)
	}
	if !proved && !j.batch {
		j.notef("the search was pruned: this vector is probably shortest, but that is not proved")
	}
	return &answer{
		text: func(p *printer) { p.vector(v.Entries) },
		json: func(o *object) {
			o.bigInts("vector", v.Entries)
			o.bigInt("norm", v.Norm)
			o.bigInts("coordinates", v.Coordinates)
			o.bool("proved", proved)
		},
	}, nil
}

type cvpFlags struct {
	targetFlags
	babai bool
}

func cvpCommand() *command {
	var f cvpFlags
	return &command{
		use:   "cvp [INPUT]",
		short: "Find a closest vector to a target, with proof",
		long: `Print the lattice vector closest to the target, which --target gives or which
follows the matrix. Of several, it is the lexicographically least.`,
		example: "  rooster cvp '[[5 -3]]' --target '[7 1]'\n  rooster cvp '[[2 0][1 2]] [1/2 3.7]' --json",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.babai, "babai", false, "use the nearest plane method: fast, but not always closest")
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *cvpFlags) solve(j *job) (*answer, error) {
	in, err := f.read(j)
	if err != nil {
		return nil, err
	}
	if in.Target == nil {
		return nil, errors.New("there is no target: pass --target, or let a vector follow the matrix's closing bracket")
	}
	find := lattice.ClosestVector
	if f.babai {
		find = lattice.NearestPlane
	}
	v, err := find(j.ctx, in.Matrix, in.Target, f.searchOptions(j, "--babai is faster"))
	if err != nil {
		return nil, searchError(j, in, err)
	}
	return &answer{
		text: func(p *printer) { p.vector(v.Entries) },
		json: func(o *object) {
			o.bigInts("vector", v.Entries)
			o.rat("distance", v.Distance)
			o.bigInts("coordinates", v.Coordinates)
			o.bool("proved", !f.babai)
		},
	}, nil
}
