package cli

import (
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/zx"
)

// simplifier holds the flags of simplify.
type simplifier struct {
	fieldInput
	method algebraic.Method
}

func simplifyCommand() *command {
	var c simplifier
	return &command{
		use:   "simplify [EXPRESSION]",
		short: "Write an expression in algebraic numbers as a polynomial in them",
		long: `Write an expression as a polynomial of least degree in the generators, over one
denominator. Each --where defines one generator by an irreducible polynomial,
which may mention earlier ones.

All methods give the same result. small-root and lll lift it from a value modulo
one number, and so never meet long intermediate values. A lift is wrong with a
probability below 2^-100, and says so; any other result is proved.`,
		example: `  rooster simplify "(a^2+3)/(2*a-5)" --where "a^3-a-1"
  rooster simplify "a^20" --where "a^3-a-1" --method small-root
  rooster simplify "1/(1+a+b)" --where "a^2=2" --where "b^2=1+a"`,
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			c.declare(flags, "confirm a lift by exact arithmetic")
			choiceVar(flags, &c.method, "method", "use the method",
				[]algebraic.Method{algebraic.Auto, algebraic.SmallRoot, algebraic.LLL, algebraic.Exact})
		},
		prepare: c.prepare,
		solve:   c.solve,
	}
}

func (c *simplifier) prepare(j *job) error {
	if err := c.define(j); err != nil {
		return err
	}
	names := c.field.Generators()
	for i, written := range j.style.Names(names) {
		if written != names[i] {
			j.notef("%s is written as %s, since %v cannot take it for a variable", names[i], written, j.style)
		}
	}
	return nil
}

func (c *simplifier) solve(j *job) (*answer, error) {
	e, err := readInput(j, 0, c.operand(j, false))
	if err != nil {
		return nil, err
	}
	opts := c.options(j)
	opts.Method = c.method
	r, err := c.field.Simplify(j.ctx, e.Expr, opts)
	if err != nil {
		return nil, err
	}
	if r.Method != algebraic.Exact {
		noteCertainty(j, r.Certainty, "lifted by "+r.Method.String())
	}
	return &answer{
		text: func(p *printer) {
			text, err := format.AppendAlgebraic(p.AvailableBuffer(), r.Value, j.style)
			p.fail(err)
			p.Write(append(text, '\n'))
		},
		json: func(o *object) {
			o.algebraic(r.Value)
			o.string("method", r.Method.String())
			o.certainty(r.Certainty)
		},
	}, nil
}

// algebraic adds "coefficients", or for a tower "generators" and "terms", and then
// "denominator" and "expression".
func (o *object) algebraic(value *algebraic.Polynomial) {
	if len(value.Generators) > 1 {
		names, err := json.Marshal(value.Generators)
		o.printer.fail(err)
		o.key("generators").Write(names)
		o.objects("terms", len(value.Terms), func(i int, item *object) {
			term := value.Terms[i]
			item.bigInt("coefficient", term.Coefficient)
			item.key("exponents").array(len(term.Exponents), func(k int) { o.printer.WriteString(strconv.Itoa(term.Exponents[k])) })
		})
	} else {
		var coefficients []*big.Int
		for _, term := range value.Terms {
			for _, degree := range term.Exponents {
				coefficients = append(coefficients, zx.Zeros(degree-len(coefficients))...)
			}
			coefficients = append(coefficients, term.Coefficient)
		}
		o.bigInts("coefficients", coefficients)
	}
	o.bigInt("denominator", value.Denominator)
	o.string("expression", value.String())
}
