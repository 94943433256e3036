package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"os"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/modpoly"
	"github.com/rooster-math/rooster/zpoly"
)

// factorMethod is a value of --method: at most one of the two is not Auto.
type factorMethod struct {
	integer factor.Method
	modular modpoly.Method
}

func (m factorMethod) String() string {
	if m.modular != modpoly.Auto {
		return m.modular.String()
	}
	return m.integer.String()
}

// factorer holds the flags of factor.
type factorer struct {
	polynomialInput
	flags   *pflag.FlagSet
	method  factorMethod
	rootIn  factor.Field
	explain bool
}

func factorCommand() *command {
	var c factorer
	return &command{
		use:   "factor [POLYNOMIAL]",
		short: "Factor a polynomial over the rationals or modulo a prime",
		long: `Factor a polynomial in one variable into irreducible ones, with proof.

POLYNOMIAL is an expression, a list of coefficients such as [-2 0 1] with the
constant term first, or FLINT's format. All methods give the same factors;
auto is the fastest.`,
		example: `  rooster factor "x^4+x^3-x-1"
  rooster factor "x^4+1" --mod 17
  rooster factor "x^4-10x^2+1" --method van-hoeij --explain`,
		maxArgs: 1,
		batch:   true,
		flags:   c.declare,
		prepare: c.prepare,
		solve:   c.solve,
	}
}

func (c *factorer) declare(flags *pflag.FlagSet) {
	c.flags = flags
	c.polynomialInput.declare(flags, "factor modulo the prime `P`")
	var methods []factorMethod
	for m := factor.Auto; m <= factor.Novocin; m++ {
		methods = append(methods, factorMethod{integer: m})
	}
	methods = append(methods, factorMethod{modular: modpoly.Berlekamp}, factorMethod{modular: modpoly.CantorZassenhaus})
	choiceVar(flags, &c.method, "method", "use the method (the last two need --mod)", methods)
	choiceVar(flags, &c.rootIn, "root-in", "for --method root, take a root of the kind", []factor.Field{factor.Real, factor.Complex, factor.PAdic})
	flags.BoolVar(&c.explain, "explain", false, "show each step on standard error")
}

func (c *factorer) prepare(j *job) error {
	if c.flags.Changed("root-in") {
		if c.flags.Changed("method") && c.method.integer != factor.Root {
			return errors.New("--root-in goes with --method root")
		}
		c.method.integer = factor.Root
	}
	if c.explain && j.batch {
		return errors.New("--explain is for one polynomial: it cannot go with --batch")
	}
	return c.checkModulus(j)
}

func (c *factorer) solve(j *job) (*answer, error) {
	f, err := c.read(j, 0)
	if err != nil {
		return nil, err
	}
	field, err := c.fieldOf(j, f)
	if err != nil {
		return nil, err
	}
	if len(f.Numerator) == 0 {
		return nil, zeroFault(f)
	}
	var explain func(string)
	if c.explain {
		j.console.endProgress()
		explain = func(line string) { fmt.Fprintln(os.Stderr, line) }
	}
	j.progress("factoring", -1)
	product := &format.Product{Variable: f.Variable}
	var method string
	if field != nil {
		method, err = c.modular(j, f, field, product, explain)
	} else {
		method, err = c.rational(j, f, product, explain)
	}
	if err != nil {
		return nil, err
	}
	return &answer{
		text: func(p *printer) { p.product(product) },
		json: func(o *object) {
			o.product(product)
			o.string("method", method)
			if field != nil {
				o.bigInt("modulus", field.Prime())
			}
		},
	}, nil
}

// rational fills in the factorisation over Q and returns the method that ran.
func (c *factorer) rational(j *job, f *format.Polynomial, product *format.Product, explain func(string)) (string, error) {
	if c.method.modular != modpoly.Auto {
		return "", fmt.Errorf("--method %v works modulo a prime: pass --mod", c.method)
	}
	if explain != nil && !isOne(f.Denominator) {
		explain(fmt.Sprint("multiplying by the common denominator ", f.Denominator))
	}
	result, err := factor.Polynomial(j.ctx, f.Numerator, &factor.Options{
		Method: c.method.integer, RootIn: c.rootIn, Threads: j.threads, Explain: explain, Variable: f.Variable,
	})
	if err != nil {
		return "", err
	}
	if product.Content = result.Content; !isOne(f.Denominator) {
		product.Content.SetFrac(result.Content.Num(), f.Denominator)
	}
	for _, g := range result.Factors {
		product.Factors = append(product.Factors, zpoly.Power(g))
	}
	return result.Method.String(), nil
}

// modular fills in the factorisation over the field and returns the method that ran.
func (c *factorer) modular(j *job, f *format.Polynomial, field *modpoly.Field, product *format.Product, explain func(string)) (string, error) {
	if c.method.integer != factor.Auto {
		return "", fmt.Errorf("--method %v works over the integers: modulo a prime choose berlekamp or cantor-zassenhaus", c.method)
	}
	g, err := reduced(f, field.Prime())
	if err != nil {
		return "", err
	}
	if len(g) == 0 {
		return "", faultAt(f.Start, modpoly.ErrZero.Error())
	}
	opts := &modpoly.Options{Method: c.method.modular, Threads: j.threads}
	if explain != nil {
		if err := explainModular(j, field, g, opts, cmp.Or(f.Variable, "x"), explain); err != nil {
			return "", err
		}
	}
	result, err := field.Factor(j.ctx, g, opts)
	if err != nil {
		return "", err
	}
	product.Content = new(big.Rat).SetInt(result.Lead)
	for _, h := range result.Factors {
		product.Factors = append(product.Factors, zpoly.Power{Poly: h.Poly, Multiplicity: h.Multiplicity})
	}
	return result.Method.String(), nil
}

// explainModular goes through the stages of factoring f one at a time.
func explainModular(j *job, field *modpoly.Field, f modpoly.Poly, opts *modpoly.Options, variable string, explain func(string)) error {
	show := func(f modpoly.Poly) []byte { return zx.Plain(variable).Append(nil, f) }
	parts, err := field.Squarefree(j.ctx, f, opts)
	if err != nil {
		return err
	}
	explain(fmt.Sprintf("mod %v the polynomial is %s", field.Prime(), show(f)))
	split := func(g modpoly.Poly, stage string) error {
		result, err := field.Factor(j.ctx, g, opts)
		if err != nil {
			return err
		}
		explain(fmt.Sprintf("%s: %d", stage, len(result.Factors)))
		for _, h := range result.Factors {
			explain(fmt.Sprintf("  irreducible factor %s", show(h.Poly)))
		}
		return nil
	}
	for _, part := range parts {
		explain(fmt.Sprintf("squarefree part of multiplicity %d: %s", part.Multiplicity, show(part.Poly)))
		if opts.Method == modpoly.Berlekamp {
			if err := split(part.Poly, "dimension of the kernel of Q - I, which is the number of factors"); err != nil {
				return err
			}
			continue
		}
		byDegree, err := field.DistinctDegree(j.ctx, part.Poly, opts)
		if err != nil {
			return err
		}
		for _, d := range byDegree {
			if err := split(d.Poly, fmt.Sprintf("factors of degree %d, whose product is %s", d.Degree, show(d.Poly))); err != nil {
				return err
			}
		}
	}
	return nil
}
