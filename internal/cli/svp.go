package cli

import (
	"context"
	"errors"
	"math/big"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/resume"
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
		resumes: true,
		splits:  true,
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
	s, err := openSession(j, "svp", func(d resume.Digest) {
		if f.describe(d, in); f.pruned {
			d.Add("pruned", strconv.FormatUint(j.seed, 10))
		}
	})
	if err != nil {
		return nil, err
	}
	advice := "--pruned is faster"
	if f.pruned {
		advice = "bkz finds a fairly short vector faster"
	}
	var v *lattice.Vector
	opts, proved := f.searchOptions(j, advice), true
	err = s.do(func(ctx context.Context) (err error) {
		if f.pruned {
			v, proved, err = lattice.ProbablyShortestVector(ctx, in.Matrix, j.seed, opts)
		} else {
			v, err = lattice.ShortestVector(ctx, in.Matrix, opts)
		}
		return err
	})
	if err != nil {
		return nil, searchError(j, in, err)
	}
	if !proved && !j.batch && !j.sharded() {
		j.notef(prunedNote)
	}
	found := &leastVector{resume.Shortest, v.Entries, v.Coordinates, new(big.Rat).SetInt(v.Norm), proved}
	return s.label(found.answer(), &resume.Label{Kind: found.kind}), nil
}

const prunedNote = "the search was pruned: this vector is probably shortest, but that is not proved"

// leastVector is the answer of svp or cvp.
type leastVector struct {
	kind                 resume.Kind
	entries, coordinates []*big.Int
	norm                 *big.Rat
	proved               bool
}

func (v *leastVector) answer() *answer {
	key := "norm"
	if v.kind == resume.Closest {
		key = "distance"
	}
	return &answer{
		text: func(p *printer) { p.vector(v.entries) },
		json: func(o *object) {
			o.bigInts("vector", v.entries)
			o.rat(key, v.norm)
			o.bigInts("coordinates", v.coordinates)
			o.bool("proved", v.proved)
		},
	}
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
		resumes: true,
		splits:  true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.babai, "babai", false, "use the nearest plane method: fast, but not always closest")
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *cvpFlags) prepare(j *job) error {
	if f.babai && !j.batch && j.splitFlags != (splitFlags{}) {
		return errors.New("--babai makes no search to save, split or count")
	}
	return f.targetFlags.prepare(j)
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
	s, err := openSession(j, "cvp", func(d resume.Digest) { f.describe(d, in) })
	if err != nil {
		return nil, err
	}
	var v *lattice.CloseVector
	opts := f.searchOptions(j, "--babai is faster")
	err = s.do(func(ctx context.Context) (err error) {
		v, err = find(ctx, in.Matrix, in.Target, opts)
		return err
	})
	if err != nil {
		return nil, searchError(j, in, err)
	}
	found := &leastVector{resume.Closest, v.Entries, v.Coordinates, v.Distance, !f.babai}
	return s.label(found.answer(), &resume.Label{Kind: found.kind}), nil
}
