package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/relation"
)

type approxFlags struct {
	measuredInput
	text    string // of --epsilon
	epsilon *big.Rat
}

func approxCommand() *command {
	var f approxFlags
	return &command{
		use:   "approx [X1 X2 ...] --epsilon E",
		short: "Approximate real numbers by fractions with one denominator",
		long: `Print the vector [q p_1 p_2 ...], with q >= 1 and |p_i - q*X_i| <= E. That is checked
exactly, for all numbers within the error of the digits. q need not be the least.
If the digits run out first, the exit status is 1.`,
		example: `  rooster approx 1.414213562373 1.732050807569 --epsilon 1/100
  rooster approx 3.14159265358979 --epsilon 1e-4 --json`,
		maxArgs: math.MaxInt,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			f.declareExact(flags)
			parsedVar(flags, &f.text, "epsilon", "", "bound `E` on each |p_i - q*X_i|, such as 1/100 or 1e-6", nonEmpty)
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *approxFlags) prepare(j *job) error {
	if f.text == "" {
		return errors.New("pass --epsilon, the bound on each |p_i - q*X_i|, such as 1/100")
	}
	e, err := parseNumber(j, f.text, format.NumberOptions{Exact: true})
	if err != nil {
		return fmt.Errorf("--epsilon: %w", err)
	}
	if e.A.Sign() <= 0 || e.B.Sign() != 0 || e.Radius.Sign() != 0 || e.Prime != nil {
		return errors.New("--epsilon: expected a positive decimal or fraction")
	}
	f.epsilon = new(big.Rat).SetFrac(e.A, e.Den)
	return oneListALine(j)
}

func (f *approxFlags) solve(j *job) (*answer, error) {
	xs, err := f.readAll(j)
	if err != nil {
		return nil, err
	}
	r, err := relation.Approximate(j.ctx, xs, f.epsilon, relationOptions(j))
	if err != nil {
		return nil, err
	}
	found := r.Q != nil
	return &answer{
		no: !found,
		text: func(p *printer) {
			if found {
				p.vector(append([]*big.Int{r.Q}, r.P...))
			} else {
				p.linef("none: the digits ran out before a denominator was found; %d decimals would suffice.", r.Decimals)
			}
		},
		json: func(o *object) {
			if o.bool("found", found); found {
				o.bigInt("q", r.Q)
				o.bigInts("p", r.P)
			} else {
				o.int("decimals", r.Decimals)
			}
		},
	}, nil
}
