package cli

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/cfrac"
	"github.com/rooster-math/rooster/format"
)

type cfracFlags struct {
	polynomialInput
	terms                           int
	nearest, convergents, toRegular bool
	method                          cfrac.Method
	rootOf, nearText                string
	near                            *big.Rat
}

func cfracCommand() *command {
	var f cfracFlags
	return &command{
		use:   "cfrac X | --root-of F",
		short: "Expand a number into a continued fraction",
		long: `Print the continued fraction of X. Every term is proved. A fraction gets all its
terms, a quadratic surd its period in parentheses, and a decimal only the terms
that its digits determine. Dots mark an expansion that goes on.

--root-of expands a real root of a polynomial. If that root is neither rational
nor quadratic and --terms is not given, terms are printed one a line, without end.
For many polynomials, pass --batch --root-of FILE.`,
		example: `  rooster cfrac 345/98 --nearest
  rooster cfrac "(-7+sqrt(13))/3"
  rooster cfrac 3.14159265 --convergents
  rooster cfrac --root-of "x^3-5" --terms 20
  rooster cfrac --root-of "x^3-3*x+1" --near 0.3 | head
  rooster cfrac --to-regular "[4; -2, -12, 4]"`,
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			parsedVar(flags, &f.terms, "terms", "", "print at most `N` terms", parseAtLeastOne)
			flags.BoolVar(&f.nearest, "nearest", false, "round to the nearest integer at each step, not down")
			flags.BoolVar(&f.convergents, "convergents", false, "print the convergents, one a line")
			flags.BoolVar(&f.toRegular, "to-regular", false, "X is a nearest-integer expansion: print the regular one")
			parsedVar(flags, &f.rootOf, "root-of", "", "expand a real root of the polynomial `F`", nonEmpty)
			parsedVar(flags, &f.nearText, "near", "", "take the root nearest to `X` (default the largest)", nonEmpty)
			choiceVar(flags, &f.method, "method", "expand a root by", []cfrac.Method{cfrac.Auto, cfrac.Reduced, cfrac.HalfGCD})
			flags.BoolVar(&f.exact, "exact", false, "read a decimal as the fraction that it spells")
			flags.BoolVar(&f.leadingFirst, "leading-first", false, "a list of coefficients starts with the leading one")
		},
		prepare: f.prepare,
		solve:   f.solve,
	}
}

func (f *cfracFlags) prepare(j *job) error {
	switch {
	case f.rootOf != "" && len(j.args) > 0:
		return errors.New("give a number or --root-of, not both")
	case f.rootOf == "" && (f.nearText != "" || f.method != cfrac.Auto || f.leadingFirst):
		return errors.New("--near, --method and --leading-first need --root-of")
	case f.toRegular && (f.nearest || f.rootOf != ""):
		return errors.New("--to-regular converts an expansion, so it takes neither --nearest nor --root-of")
	case f.rootOf != "":
		j.args = []string{f.rootOf}
	}
	if f.nearText == "" {
		return nil
	}
	x, err := parseNumber(j, f.nearText, format.NumberOptions{})
	if err == nil && (x.B.Sign() != 0 || x.Prime != nil) {
		err = errors.New("expected a decimal or a fraction")
	}
	if err != nil {
		return fmt.Errorf("--near: %w", err)
	}
	f.near = new(big.Rat).SetFrac(x.A, x.Den)
	return nil
}

func (f *cfracFlags) solve(j *job) (*answer, error) {
	if f.toRegular {
		return f.convert(j)
	}
	read := f.readNumber
	if f.rootOf != "" {
		read = f.readRoot
	}
	x, err := read(j)
	if err != nil {
		return nil, err
	}
	opts := &cfrac.Options{Terms: f.terms, Nearest: f.nearest, Method: f.method, Threads: j.threads}
	switch degree := x.Degree(); {
	case degree > 2 && f.terms == 0 && (j.json || j.batch || j.output != "" && j.output != "-"):
		return nil, fmt.Errorf("the root has degree %d, so its expansion never ends: pass --terms", degree)
	case degree > 2 && f.terms == 0:
		return &answer{text: func(p *printer) { p.endless(p.termsOf(x, opts), f.convergents) }}, nil
	case degree > 2 || degree == 2 && f.terms > 0 && !j.json:
		return f.answer(func(p *printer) listing { return listing{terms: p.termsOf(x, opts), truncated: true} }), nil
	}
	e, err := cfrac.Expand(j.ctx, x, opts)
	switch {
	case errors.Is(err, cfrac.ErrTooLong) && f.terms == 0:
		return nil, fmt.Errorf("%w: %w; pass --terms for a beginning", errLimit, err)
	case errors.Is(err, cfrac.ErrTooLong):
		return nil, fmt.Errorf("%w: %w; without --json they are streamed", errLimit, err)
	case err != nil:
		return nil, err
	}
	if n := len(e.Terms); x.Degree() == 0 && (n == 0 || n < f.terms) {
		j.notef("certain terms: %d; more need more digits", n)
	}
	return f.held(j, e)
}

func (f *cfracFlags) readNumber(j *job) (*cfrac.Number, error) {
	x, err := readNumber(j, 0, format.NumberOptions{Exact: f.exact, Roots: true})
	switch {
	case errors.Is(err, format.ErrSyntax) && !errors.Is(err, format.ErrTooLarge) && !j.batch:
		return nil, fmt.Errorf("%w (a root of a polynomial needs --root-of, and an expansion --to-regular)", err)
	case err != nil:
		return nil, err
	case x.Prime != nil:
		return nil, faultAt(x.Start, "a p-adic number has no continued fraction")
	case x.B.Sign() == 0:
		return cfrac.Approximation(x.A, x.Den, x.Radius)
	case x.D.Sign() < 0:
		return nil, faultAt(x.Start, "the number is not real")
	}
	return cfrac.Surd(j.ctx, x.A, x.B, x.D, x.Den)
}

func (f *cfracFlags) readRoot(j *job) (*cfrac.Number, error) {
	g, err := f.read(j, 0)
	if err != nil {
		return nil, err
	} else if g.Modulus != nil {
		return nil, faultAt(g.ModulusStart, "a polynomial modulo a number has no real root")
	}
	x, err := cfrac.Root(j.ctx, g.Numerator, &cfrac.RootOptions{Near: f.near, Threads: j.threads})
	switch {
	case errors.Is(err, cfrac.ErrInvalid):
		err = faultAt(g.Start, "the polynomial is zero, so every number is a root")
	case errors.Is(err, cfrac.ErrNotReal):
		err = faultAt(g.Start, "the polynomial has no real root")
	case errors.Is(err, cfrac.ErrAmbiguous):
		err = fmt.Errorf("%w: move --near toward one", err)
	}
	return x, err
}

func (f *cfracFlags) convert(j *job) (*answer, error) {
	in, err := readInput(j, 0, func(text []byte) (*format.ExpansionInput, error) {
		return format.ParseExpansion(j.ctx, text, &format.ReadOptions{From: j.from, SkipRows: j.skipRows, Threads: j.threads})
	})
	if err != nil {
		return nil, err
	}
	j.readerNotes(in.Notes)
	e, err := cfrac.ToRegular(in.Expansion)
	if err != nil {
		return nil, err
	}
	if f.terms == 0 || len(e.Period) == 0 && len(e.Terms) <= f.terms {
		return f.held(j, e)
	}
	first := func(yield func(*big.Int) bool) {
		for i := range f.terms {
			terms := e.Terms
			if i >= len(terms) {
				terms, i = e.Period, (i-len(terms))%len(e.Period)
			}
			if !yield(terms[i]) {
				return
			}
		}
	}
	return f.answer(func(*printer) listing { return listing{terms: first, truncated: true} }), nil
}
