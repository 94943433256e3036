package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/relation"
)

func relationCommand() *command {
	var in measuredInput
	return &command{
		use:   "relation [X1 X2 ...]",
		short: "Find an integer relation among numbers",
		long: `Print integers m_i with m_1*X1 + m_2*X2 + ... = 0, for real, complex or p-adic
numbers. Give them one by one, or as one list. Their digits set the precision.

A relation must fit all digits and leave some to spare. If there is none, the
exit status is 1, and the answer is a proved bound on the length of any relation.`,
		example: `  rooster relation 0.7853981634 0.1973955598 0.0041840760
  rooster relation "[1, 3.14159265358979323846, 2.71828182845904523536]" --json`,
		maxArgs: math.MaxInt,
		batch:   true,
		flags:   in.declare,
		prepare: func(j *job) error { return errors.Join(oneListALine(j), in.checkModulus(j)) },
		solve:   in.solveRelation,
	}
}

func (in *measuredInput) solveRelation(j *job) (*answer, error) {
	xs, err := in.readAll(j)
	if err != nil {
		return nil, err
	}
	r, err := relation.Find(j.ctx, xs, relationOptions(j))
	if err != nil {
		return nil, err
	}
	v := verdict{r.Coefficients != nil, r.Exact, r.SpareDigits}
	v.note(j)
	return &answer{
		no: !v.found,
		text: func(p *printer) {
			switch {
			case v.found:
				p.vector(r.Coefficients)
			case r.ExcludedBelow == nil:
				p.linef("none: there is no relation of any length.")
			case isOne(r.ExcludedBelow):
				p.linef("none: the digits are too few to support a relation, or to rule one out.")
			default:
				p.linef("none: no relation has a length below %s.", scientific(r.ExcludedBelow))
				p.linef("More digits would reach longer ones.")
			}
			if r.NearMiss != nil {
				p.nearMiss(string(format.AppendVector(nil, r.NearMiss.Coefficients, format.Default)), r.NearMiss)
			}
		},
		json: func(o *object) {
			o.verdict(v, "relation", r.Coefficients)
			o.exclusion(r.ExcludedBelow, r.NearMiss)
			if !v.found {
				o.bool("more_digits", r.ExcludedBelow != nil)
			}
		},
	}, nil
}

func relationOptions(j *job) *relation.Options {
	opts := &relation.Options{Threads: j.threads}
	if j.console.live {
		opts.Progress = func(stage string) { j.progress(stage, -1) }
	}
	return opts
}

// verdict is how far a relation or polynomial can be trusted.
type verdict struct {
	found, exact bool
	spareDigits  int
}

func (v verdict) note(j *job) {
	if v.found && !v.exact && !j.json {
		j.notef("%d digits to spare", v.spareDigits)
	}
}

// verdict adds the coefficients under the given key, and what supports them.
func (o *object) verdict(v verdict, key string, coefficients []*big.Int) {
	o.bool("found", v.found)
	if !v.found {
		return
	}
	o.bigInts(key, coefficients)
	if o.bool("exact", v.exact); v.exact {
		o.key("spare_digits").WriteString("null")
	} else {
		o.int("spare_digits", v.spareDigits)
	}
}

// exclusion adds the bound, which is null if nothing of any length exists.
func (o *object) exclusion(bound *big.Int, near *relation.NearMiss) {
	if bound == nil {
		o.key("excluded_below").WriteString("null")
	} else {
		o.bigInt("excluded_below", bound)
	}
	if near != nil {
		o.key("near_miss").object(func(o *object) {
			o.bigInts("coefficients", near.Coefficients)
			o.int("digits", near.Digits)
		})
	}
}

func (p *printer) nearMiss(text string, near *relation.NearMiss) {
	if near.Digits == 1 {
		p.linef("%s fits all but the last digit. Drop it if it may be wrong.", text)
	} else {
		p.linef("%s fits all but the last %d digits. Drop them if they may be wrong.", text, near.Digits)
	}
}

// scientific returns x > 0 in full if it is short, and otherwise rounded down, as 1.23e45.
func scientific(x *big.Int) string {
	digits := bigint.String(nil, x)
	if len(digits) <= 6 {
		return digits
	}
	return fmt.Sprintf("%s.%se%d", digits[:1], digits[1:3], len(digits)-1)
}
