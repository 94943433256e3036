package cli

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/format"
)

// comparer holds the flags and the second expression of equal.
type comparer struct {
	fieldInput
	second *format.Expression // nil for an equation
}

func equalCommand() *command {
	var c comparer
	return &command{
		use:   "equal E1 E2 | EQUATION",
		short: "Decide whether two expressions in algebraic numbers are equal",
		long: `Compare two expressions by their values modulo random primes, which stay small
however large the true values are. "not equal" is proved, and has exit status 1.
"equal" is wrong with a probability below 2^-100, or proved with --prove.

Each --where defines one generator by an irreducible polynomial, which may
mention earlier ones. With --batch, each line holds an E1 or an equation.`,
		example: `  rooster equal "a^5" "a^2+a+1" --where "a^3-a-1"
  rooster equal "a^(10^100)*(a+1) = a^(10^100+3)" --where "a^3-a-1"
  rooster equal "(a+b)^2" "5+2*a*b" --where "a^2=2" --where "b^2=3" --prove`,
		maxArgs: 2,
		batch:   true,
		flags:   func(flags *pflag.FlagSet) { c.declare(flags, "confirm equality by exact arithmetic") },
		prepare: c.prepare,
		solve:   c.solve,
	}
}

func (c *comparer) prepare(j *job) (err error) {
	if len(j.args) == 2 && j.args[0] == "-" && j.args[1] == "-" {
		return errors.New("only one expression can come from standard input")
	}
	if err = c.define(j); err == nil && len(j.args) == 2 {
		c.second, err = readInput(j, 1, c.operand(j, false))
	}
	return err
}

func (c *comparer) solve(j *job) (*answer, error) {
	first, err := readInput(j, 0, c.operand(j, c.second == nil))
	if err != nil {
		return nil, err
	}
	if c.second == nil && !first.Equation {
		return nil, errors.New("give two expressions, or one equation such as \"a^2 = 2\"")
	}
	var second *algebraic.Expr
	if c.second != nil {
		second = c.second.Expr
	}
	v, err := c.field.Equal(j.ctx, first.Expr, second, c.options(j))
	if err != nil {
		return nil, err
	}
	text := "not equal"
	if v.Equal {
		text = "equal"
		if v.Proved {
			noteCertainty(j, v.Certainty, "by exact arithmetic")
		} else {
			noteCertainty(j, v.Certainty, "by signatures")
		}
	}
	return &answer{
		no:   !v.Equal,
		text: func(p *printer) { p.linef("%s", text) },
		json: func(o *object) {
			o.bool("equal", v.Equal)
			o.certainty(v.Certainty)
		},
	}, nil
}
