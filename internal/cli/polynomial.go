package cli

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/modpoly"
	"github.com/rooster-math/rooster/zpoly"
)

// polynomialInput holds the flags of the commands that read polynomials.
type polynomialInput struct {
	leadingFirst, exact bool
	mod                 *string        // the text of --mod, or nil
	modulus             *big.Int       // its value, once checked
	field               *modpoly.Field // of the modulus, once checked
}

func (in *polynomialInput) declare(flags *pflag.FlagSet, modUsage string) {
	// Evaluating it can take long, so that waits until the time-out applies.
	parsedVar(flags, &in.mod, "mod", "", modUsage, func(text string) (*string, error) { return &text, nil })
	flags.BoolVar(&in.leadingFirst, "leading-first", false, "a list of coefficients starts with the leading one")
	flags.BoolVar(&in.exact, "exact", false, "read a decimal as the fraction that it spells")
}

func isOne(x *big.Int) bool { return x.IsInt64() && x.Int64() == 1 }

// checkModulus makes sure that --mod, if given, is prime.
func (in *polynomialInput) checkModulus(j *job) (err error) {
	if in.mod == nil {
		return nil
	}
	if in.modulus, err = parseIntegerExpression(j, *in.mod); err == nil {
		in.field, err = primeField(j, in.modulus)
	}
	if err != nil {
		return fmt.Errorf("--mod: %w", err)
	}
	return nil
}

func primeField(j *job, p *big.Int) (*modpoly.Field, error) {
	field, err := modpoly.NewField(j.ctx, p)
	if err == nil && !field.Proved() {
		j.notef("the modulus is a probable prime (Baillie-PSW); given that, the result is proved")
	}
	return field, err
}

// read parses positional argument i.
func (in *polynomialInput) read(j *job, i int) (*format.Polynomial, error) {
	f, err := readInput(j, i, func(text []byte) (*format.Polynomial, error) {
		return format.ParsePolynomial(j.ctx, text, &format.PolynomialOptions{
			From: j.from, SkipRows: j.skipRows, LeadingFirst: in.leadingFirst, Exact: in.exact, Threads: j.threads,
		})
	})
	if err != nil {
		return nil, err
	}
	j.readerNotes(f.Notes)
	if f.Modulus != nil && in.modulus != nil && f.Modulus.Cmp(in.modulus) != 0 {
		return nil, faultAt(f.ModulusStart, "the polynomial is written modulo another number than --mod")
	}
	return f, nil
}

// fieldOf returns the field of --mod or of the modulus in f's text, or nil.
func (in *polynomialInput) fieldOf(j *job, f *format.Polynomial) (*modpoly.Field, error) {
	if in.field != nil || f.Modulus == nil {
		return in.field, nil
	}
	field, err := primeField(j, f.Modulus)
	if errors.Is(err, modpoly.ErrNotPrime) {
		err = faultAt(f.ModulusStart, err.Error())
	}
	return field, err
}

// faultAt refuses a well-formed value that stands at the given place.
func faultAt(at format.Position, cause string) error {
	return &format.SyntaxError{Line: at.Line, Column: at.Column, Cause: cause}
}

// reduced returns the coefficients of f in [0, m), without leading zeros.
func reduced(f *format.Polynomial, m *big.Int) (zpoly.Poly, error) {
	inverse := new(big.Int).ModInverse(f.Denominator, m)
	if inverse == nil {
		return nil, faultAt(f.Start, "a denominator of this polynomial is divisible by the prime")
	}
	g := zx.New(len(f.Numerator))
	for i, c := range f.Numerator {
		g[i].Mod(g[i].Mul(c, inverse), m)
	}
	return zpoly.Poly(zx.Trim(g)), nil
}

// product prints a factorisation in the style of --format.
func (p *printer) product(product *format.Product) {
	text, err := format.AppendProduct(p.AvailableBuffer(), product, p.job.style)
	p.fail(err)
	p.Write(append(text, '\n'))
}

// product adds the keys "content" and "factors".
func (o *object) product(product *format.Product) {
	o.rat("content", product.Content)
	o.objects("factors", len(product.Factors), func(i int, item *object) {
		item.bigInts("coefficients", product.Factors[i].Poly)
		item.int("multiplicity", product.Factors[i].Multiplicity)
	})
}

func zeroFault(f *format.Polynomial) error {
	return faultAt(f.Start, "the polynomial is zero, which has no factorisation")
}
