package cli

import (
	"errors"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/relation"
	"github.com/rooster-math/rooster/zpoly"
)

type minpolyFlags struct {
	measuredInput
	degree int // 0 without the flag
}

func minpolyCommand() *command {
	var f minpolyFlags
	return &command{
		use:   "minpoly [X]",
		short: "Find the minimal polynomial of a number from its digits",
		long: `Print the irreducible integer polynomial that has X as a root. X is real, complex
or p-adic, and its digits set the precision.

A polynomial must fit all digits and leave some to spare. If there is none, the
exit status is 1, and the answer is a proved bound on the length of its
coefficients, with what could help.`,
		example: `  rooster minpoly 3.146264369941972342329
  rooster minpoly "1.259921049894873 + I" --degree 6 --json
  rooster minpoly 266983762 --mod 7^10`,
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declare(flags)
			parsedVar(flags, &f.degree, "degree", "", "the degree is at most `D` (default 24 to 100, by the digits)", parseAtLeastOne)
		},
		prepare: f.checkModulus,
		solve:   f.solve,
	}
}

func parseAtLeastOne(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("expected a whole number, 1 or more")
	}
	return n, nil
}

func (f *minpolyFlags) solve(j *job) (*answer, error) {
	x, err := f.read(j)
	if err != nil {
		return nil, err
	}
	r, err := relation.MinimalPolynomial(j.ctx, x, f.degree, relationOptions(j))
	if err != nil {
		return nil, err
	}
	v := verdict{r.Coefficients != nil, r.Exact, r.SpareDigits}
	v.note(j)
	return &answer{
		no: !v.found,
		text: func(p *printer) {
			if v.found {
				p.product(&format.Product{Factors: []zpoly.Power{{Poly: r.Coefficients, Multiplicity: 1}}})
			} else {
				p.noPolynomial(r)
			}
		},
		json: func(o *object) {
			if o.verdict(v, "coefficients", r.Coefficients); !v.found {
				o.int("max_degree", r.Degree)
				o.exclusion(r.ExcludedBelow, r.NearMiss)
				o.bool("more_digits", r.ExcludedBelow != nil)
				o.bool("higher_degree", r.HigherDegree)
			}
		},
	}, nil
}

func (p *printer) noPolynomial(r *relation.Polynomial) {
	switch {
	case r.ExcludedBelow == nil:
		p.linef("none: the number is exact, and no polynomial up to degree %d has it as a root.", r.Degree)
	case isOne(r.ExcludedBelow):
		p.linef("none: the digits are too few to support a polynomial up to degree %d, or to rule one out.", r.Degree)
	default:
		p.linef("none: no polynomial up to degree %d has coefficients of length below %s.", r.Degree, scientific(r.ExcludedBelow))
	}
	switch {
	case r.ExcludedBelow == nil:
		p.linef("A higher degree would help.")
	case r.HigherDegree:
		p.linef("A higher degree could help; more digits would reach longer coefficients.")
	default:
		p.linef("More digits are needed. At a higher degree, these could support only a sparse polynomial.")
	}
	if r.NearMiss != nil {
		p.nearMiss(zpoly.Poly(r.NearMiss.Coefficients).String(), r.NearMiss)
	}
}
