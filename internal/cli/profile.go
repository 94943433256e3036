package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/chart"
	"github.com/rooster-math/rooster/lattice"
)

// maxProfiles is the most inputs that a picture's legend takes.
const maxProfiles = 100

// profileFlags holds the flags of profile.
type profileFlags struct {
	latticeFlags
	exact bool
}

func profileCommand() *command {
	var f profileFlags
	return &command{
		use:   "profile [INPUT...]",
		short: "Show the Gram–Schmidt profile of a basis",
		long: `Print log₂ of the length of each Gram–Schmidt vector b*, with the volume, the
root Hermite factor and the length that the Gaussian heuristic expects of a
shortest vector. With --plot there may be several inputs, to compare.`,
		example: "  rooster gen knapsack 40 400 | rooster lll | rooster profile\n  rooster profile '[[3 1][1 2]]' --exact\n  rooster profile basis.txt reduced.txt --plot profiles.svg",
		maxArgs: maxProfiles,
		batch:   true,
		plots:   "the profiles",
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			flags.BoolVar(&f.exact, "exact", false, "also print μ and B = |b*|² as fractions; the rows may then be dependent")
		},
		prepare: checkProfileInputs,
		solve:   f.solve,
	}
}

func checkProfileInputs(j *job) error {
	if len(j.args) > 1 && j.plot.path == "" {
		return fmt.Errorf("%d arguments where at most 1 fit without --plot: put an input that has spaces in quotes", len(j.args))
	}
	if i := slices.Index(j.args, "-"); i >= 0 && slices.Contains(j.args[i+1:], "-") {
		return errors.New("only one of the inputs can be standard input")
	}
	return nil
}

// profileReport is the answer of profile for one input.
type profileReport struct {
	name    string
	rank    int
	profile *lattice.Profile // nil if the rows are dependent
	exact   bool
	mu      [][]*big.Rat
	norms   []*big.Rat
}

func (f *profileFlags) solve(j *job) (*answer, error) {
	reports := make([]*profileReport, max(1, len(j.args)))
	var curves []chart.Curve
	for i := range reports {
		r, err := f.report(j, i)
		if err != nil {
			return nil, err
		}
		if reports[i] = r; j.plot.path != "" {
			curves = append(curves, curveOf(r.name, r.profile))
		}
	}
	a := &answer{text: reports[0].text, json: reports[0].json}
	if len(reports) > 1 {
		a = severalProfiles(reports)
	}
	if j.plot.path == "" {
		return a, nil
	}
	return a, j.draw(curves)
}

func severalProfiles(reports []*profileReport) *answer {
	return &answer{
		text: func(p *printer) {
			for i, r := range reports {
				if i > 0 {
					p.WriteByte('\n')
				}
				p.linef("input                    %q", r.name)
				r.text(p)
			}
		},
		json: func(o *object) {
			o.objects("profiles", len(reports), func(i int, item *object) {
				item.string("input", reports[i].name)
				reports[i].json(item)
			})
		},
	}
}

// report answers for positional argument i.
func (f *profileFlags) report(j *job, i int) (*profileReport, error) {
	in, err := readInput(j, i, f.parser(j))
	if err != nil {
		return nil, err
	}
	j.progress("orthogonalising", -1)
	r, opts := &profileReport{name: j.argument(i), exact: f.exact}, &lattice.ProfileOptions{Gram: f.gram, Threads: j.threads}
	if r.name == "-" {
		r.name = "standard input"
	}
	r.profile, err = lattice.ProfileOf(j.ctx, in.Matrix, opts)
	if err != nil && len(j.args) > 1 {
		err = fmt.Errorf("%.60s: %w", r.name, err)
	}
	switch {
	case err == nil:
		r.rank = r.profile.Rank()
	case !errors.Is(err, lattice.ErrDependent):
		return nil, locate(j, in, err)
	case !f.exact || j.plot.path != "":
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
	return r, nil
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
