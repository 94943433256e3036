package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/format"
)

// fieldInput holds the flags of the commands that work in a number field.
type fieldInput struct {
	where        []string
	exact, prove bool
	field        *algebraic.Field // once defined
}

func (in *fieldInput) declare(flags *pflag.FlagSet, proveUsage string) {
	flags.StringArrayVar(&in.where, "where", nil, "a generator is a root of `POLYNOMIAL`; repeat it for a tower")
	flags.BoolVar(&in.prove, "prove", false, proveUsage)
	flags.BoolVar(&in.exact, "exact", false, "read a decimal as the fraction that it spells")
}

func (in *fieldInput) options(j *job) *algebraic.Options {
	return &algebraic.Options{Prove: in.prove, Seed: j.seed, Threads: j.threads}
}

// define builds the field of --where.
func (in *fieldInput) define(j *job) (err error) {
	if slices.Contains(in.where, "-") {
		return errors.New("--where takes a polynomial or a file, not standard input")
	}
	var polynomials []*algebraic.Expr
	for _, text := range in.where {
		e, err := readArgument(j, text, in.parser(j, format.ExpressionOptions{Equation: true}))
		if err != nil {
			return fmt.Errorf("--where: %w", err)
		}
		polynomials = append(polynomials, e.Expr)
	}
	j.progress("checking the field", -1)
	if in.field, err = algebraic.NewField(j.ctx, polynomials, in.options(j)); err != nil {
		return fmt.Errorf("--where: %w", err)
	}
	return nil
}

func (in *fieldInput) parser(j *job, opts format.ExpressionOptions) func([]byte) (*format.Expression, error) {
	opts.Exact, opts.Threads = in.exact, j.threads
	return func(text []byte) (*format.Expression, error) {
		e, err := format.ParseExpression(j.ctx, text, &opts)
		if err != nil {
			return nil, err
		}
		j.readerNotes(e.Notes)
		return e, nil
	}
}

// operand returns the parser for a positional argument, once the field is defined.
func (in *fieldInput) operand(j *job, equation bool) func([]byte) (*format.Expression, error) {
	generators := append([]string{}, in.field.Generators()...) // nil would allow any name
	return in.parser(j, format.ExpressionOptions{Generators: generators, Equation: equation, SkipRows: j.skipRows})
}

// noteCertainty says how sure an answer is, unless the JSON object does.
func noteCertainty(j *job, c algebraic.Certainty, how string) {
	switch {
	case j.json:
	case c.Proved:
		j.notef("proved, %s", how)
	default:
		j.notef("probable, %s: the chance of error is below 2^-%d; --prove makes sure", how, c.ErrorBits)
	}
}

// certainty adds the key "proved", and "error_bits" where that is false.
func (o *object) certainty(c algebraic.Certainty) {
	o.bool("proved", c.Proved)
	if !c.Proved {
		o.int("error_bits", c.ErrorBits)
	}
}
