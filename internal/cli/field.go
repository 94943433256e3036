package cli

import (
	"cmp"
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
	leadingFirst bool
	exact, prove bool
	field        *algebraic.Field // once defined
}

func (in *fieldInput) declare(flags *pflag.FlagSet, proveUsage string) {
	flags.StringArrayVar(&in.where, "where", nil, "a generator is a root of `POLYNOMIAL`; repeat it for a tower")
	flags.BoolVar(&in.leadingFirst, "leading-first", false, "a list of coefficients in --where starts with the leading one")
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
		e, err := readArgument(j, text, func(text []byte) (*algebraic.Expr, error) { return in.definition(j, text) })
		if err != nil {
			return fmt.Errorf("--where: %w", err)
		}
		polynomials = append(polynomials, e)
	}
	j.progress("checking the field", -1)
	if in.field, err = algebraic.NewField(j.ctx, polynomials, in.options(j)); err != nil {
		return fmt.Errorf("--where: %w", err)
	}
	return nil
}

// definition reads one --where: an expression or an equation, or else a polynomial
// in a notation that only one variable has, such as a list of coefficients.
func (in *fieldInput) definition(j *job, text []byte) (*algebraic.Expr, error) {
	e, refusal := in.parser(j, format.ExpressionOptions{Equation: true})(text)
	switch {
	case refusal == nil:
		return e.Expr, nil
	case errors.Is(refusal, format.ErrTooLarge):
		return nil, refusal
	}
	f, err := format.ParsePolynomial(j.ctx, text, &format.PolynomialOptions{
		From: j.from, LeadingFirst: in.leadingFirst, Exact: in.exact, Threads: j.threads,
	})
	if err != nil {
		return nil, refusal
	}
	if f.Modulus != nil {
		return nil, faultAt(f.ModulusStart, "a polynomial modulo a number defines no number field")
	}
	j.readerNotes(f.Notes)
	p := algebraic.Polynomial{Generators: []string{cmp.Or(f.Variable, "x")}}
	for i, c := range f.Numerator {
		if c.Sign() != 0 {
			p.Terms = append(p.Terms, algebraic.Term{Coefficient: c, Exponents: []int{i}})
		}
	}
	return p.Expr(), nil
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
