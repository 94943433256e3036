package cli

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/lattice"
)

// profileFlags holds the flags of profile.
type profileFlags struct {
	latticeFlags
	exact bool
}

func profileCommand() *command {
	var f profileFlags
	return &command{
		use:   "profile [INPUT]",
		short: "Show the Gram–Schmidt profile of a basis",
		long: `Print log₂ of the length of each Gram–Schmidt vector b*, with the volume, the
root Hermite factor and the length that the Gaussian heuristic expects of a
shortest vector.`,
		example: "  rooster gen knapsack 40 400 | rooster lll | rooster profile\n  rooster profile '[[3 1][1 2]]' --exact",
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.exact, "exact", false, "also print μ and B = |b*|² as fractions; the rows may then be dependent")
		},
		solve: f.solve,
	}
}

// profileReport is the answer of profile.
type profileReport struct {
	rank    int
	profile *lattice.Profile // nil if the rows are dependent
	exact   bool
	mu      [][]*big.Rat
	norms   []*big.Rat
}

func (f *profileFlags) solve(j *job) (*answer, error) {
	in, err := readInput(j, 0, f.parser(j))
	if err != nil {
		return nil, err
	}
	j.progress("orthogonalising", -1)
	r, opts := &profileReport{exact: f.exact}, &lattice.ProfileOptions{Gram: f.gram, Threads: j.threads}
	r.profile, err = lattice.ProfileOf(j.ctx, in.Matrix, opts)
	switch {
	case err == nil:
		r.rank = r.profile.Rank()
	case !errors.Is(err, lattice.ErrDependent):
		return nil, locate(j, in, err)
	case !f.exact:
		return nil, fmt.Errorf("%w: run lll first to get a basis", err)
	}
	if f.exact {
		if r.mu, r.norms, err = lattice.GramSchmidt(j.ctx, in.Matrix, opts); err != nil {
			return nil, locate(j, in, err)
		}
		r.rank = 0
		for _, norm := range r.norms {
			r.rank += norm.Sign()
		}
	}
	return &answer{text: r.text, json: r.json}, nil
}

func (r *profileReport) text(p *printer) {
	p.linef("rank                     %d", r.rank)
	if r.profile != nil && r.rank > 0 {
		p.linef("log2 volume              %.6f", r.profile.Log2Volume())
		p.linef("root Hermite factor      %.7g", r.profile.RootHermiteFactor())
		p.linef("log2 Gaussian heuristic  %.6f", r.profile.Log2GaussianHeuristic())
		p.linef("\n   i     log2 |b*|")
		for i, x := range r.profile.Log2Norms {
			p.linef("%4d %13.6f", i+1, x)
		}
	}
	if len(r.norms) > 0 {
		p.WriteByte('\n')
	}
	for i, norm := range r.norms {
		line := appendRat(fmt.Appendf(nil, "B%d = ", i+1), norm)
		if i > 0 {
			line = fmt.Appendf(line, ", mu%d =", i+1)
		}
		for _, mu := range r.mu[i] {
			line = appendRat(append(line, ' '), mu)
		}
		p.Write(append(line, '\n'))
	}
}

func (r *profileReport) json(o *object) {
	p := o.printer
	o.int("rank", r.rank)
	if r.profile != nil {
		o.key("log2_norms").array(r.rank, func(i int) { p.float(r.profile.Log2Norms[i]) })
		o.float("log2_error", r.profile.Log2Error)
		o.float("log2_volume", r.profile.Log2Volume())
		o.float("drop", r.profile.Drop())
		o.float("rhf", r.profile.RootHermiteFactor())
		o.float("log2_gaussian_heuristic", r.profile.Log2GaussianHeuristic())
	}
	if r.exact {
		rats := func(xs []*big.Rat) { p.array(len(xs), func(i int) { p.rat(xs[i]) }) }
		o.key("mu").array(len(r.mu), func(i int) { rats(r.mu[i]) })
		o.key("B")
		rats(r.norms)
	}
}
