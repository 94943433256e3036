package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// eliminator holds the flags and the second polynomial of resultant.
type eliminator struct {
	polynomialInput
	discriminant bool
	second       *format.Polynomial
}

func resultantCommand() *command {
	var c eliminator
	return &command{
		use:   "resultant F G | F --discriminant",
		short: "Compute a resultant or a discriminant",
		long: `Print the resultant of two polynomials: the determinant of their Sylvester
matrix, which is 0 exactly when they have a common root. With --batch, F holds
one polynomial a line.`,
		example: `  rooster resultant "x^3-2" "x^2+1"
  rooster resultant "x^3-x-1" --discriminant`,
		maxArgs: 2,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			c.declare(flags, "work modulo the prime `P`")
			flags.BoolVar(&c.discriminant, "discriminant", false, "print the discriminant of one polynomial")
		},
		prepare: c.prepare,
		solve:   c.solve,
	}
}

func (c *eliminator) prepare(j *job) (err error) {
	if c.discriminant == (len(j.args) == 2) {
		return errors.New("give two polynomials, or one with --discriminant")
	}
	if !c.discriminant && j.args[0] == "-" && j.args[1] == "-" {
		return errors.New("only one polynomial can come from standard input")
	}
	if err = c.checkModulus(j); err != nil || c.discriminant {
		return err
	}
	if c.second, err = c.read(j, 1); err != nil {
		return err
	}
	// A fault in the second polynomial is not that of a line of a batch.
	if c.field, err = c.fieldOf(j, c.second); c.field != nil {
		_, err = reduced(c.second, c.field.Prime())
	}
	if err != nil {
		return fmt.Errorf("the second polynomial: %w", err)
	}
	return nil
}

func (c *eliminator) solve(j *job) (*answer, error) {
	f, err := c.read(j, 0)
	if err != nil {
		return nil, err
	}
	g := cmp.Or(c.second, f)
	switch {
	case f.Variable != "" && g.Variable != "" && f.Variable != g.Variable:
		return nil, fmt.Errorf("the polynomials are in different variables, %q and %q", f.Variable, g.Variable)
	case f.Modulus != nil && g.Modulus != nil && f.Modulus.Cmp(g.Modulus) != 0:
		return nil, errors.New("the polynomials are written modulo different numbers")
	}
	field, err := c.fieldOf(j, f)
	if err != nil {
		return nil, err
	}
	var value *big.Rat
	if field != nil {
		value, err = c.eliminateModulo(j, f, g, field.Prime())
	} else {
		value, err = c.eliminate(j, f, g)
	}
	if err != nil {
		return nil, err
	}
	return &answer{
		text: func(p *printer) {
			if j.style == format.CSV {
				p.linef("%s", appendRat(nil, value))
			} else {
				p.product(&format.Product{Content: value})
			}
		},
		json: func(o *object) { o.rat("resultant", value) },
	}, nil
}

// eliminate works on the numerators. The resultant is homogeneous in each
// polynomial, of the other's degree, and the discriminant of degree 2n-2.
func (c *eliminator) eliminate(j *job, f, g *format.Polynomial) (value *big.Rat, err error) {
	a, b := zx.From(f.Numerator), zx.From(g.Numerator)
	m, n := max(a.Degree(), 0), max(b.Degree(), 0)
	err = par.Run(j.ctx, j.threads, func(t *par.Team) error {
		var num *big.Int
		if c.discriminant {
			num, m, n = zx.Discriminant(t, a), max(m-1, 0), max(n-1, 0)
		} else {
			num = zx.Resultant(t, a, b)
		}
		den := zx.PowInt(t, f.Denominator, n)
		value = new(big.Rat).SetFrac(num, den.Mul(den, zx.PowInt(t, g.Denominator, m)))
		return nil
	})
	return value, err
}

// eliminateModulo reduces first, which may lower the degrees.
func (c *eliminator) eliminateModulo(j *job, f, g *format.Polynomial, p *big.Int) (value *big.Rat, err error) {
	var images [2]zpoly.Poly
	for i, h := range [...]*format.Polynomial{f, g} {
		if images[i], err = reduced(h, p); err != nil {
			return nil, err
		}
	}
	err = par.Run(j.ctx, j.threads, func(t *par.Team) error {
		r := polymod.NewRing(t, p)
		if a := r.FromBig(images[0]); c.discriminant {
			value = new(big.Rat).SetInt(r.Discriminant(a))
		} else {
			value = new(big.Rat).SetInt(r.Resultant(a, r.FromBig(images[1])))
		}
		return nil
	})
	return value, err
}
