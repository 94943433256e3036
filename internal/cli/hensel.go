package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/modpoly"
	"github.com/rooster-math/rooster/zpoly"
)

// maxLiftBits bounds the size of a lifted factorisation.
const maxLiftBits = 1 << 30

// lifter holds the flags of hensel.
type lifter struct {
	polynomialInput
	power  int
	linear bool
}

func henselCommand() *command {
	var c lifter
	return &command{
		use:   "hensel [POLYNOMIAL] --mod P --power K",
		short: "Lift the factors modulo a prime to a power of it",
		long: `Factor a polynomial modulo the prime P, and lift its monic factors to P^K.

P must not divide the leading coefficient, and no factor may repeat modulo P
unless it repeats over the integers.`,
		example: `  rooster hensel "x^4+1" --mod 3 --power 4`,
		maxArgs: 1,
		batch:   true,
		flags: func(flags *pflag.FlagSet) {
			c.declare(flags, "start from the factors modulo the prime `P`")
			countVar(flags, &c.power, "power", "lift them to P^`K`")
			flags.BoolVar(&c.linear, "linear", false, "gain one power a step instead of doubling; the result is the same")
		},
		prepare: func(j *job) error {
			if c.mod == nil || c.power < 1 {
				return errors.New("pass --mod with a prime, and --power with an exponent of 1 or more")
			}
			return c.checkModulus(j)
		},
		solve: c.solve,
	}
}

func (c *lifter) solve(j *job) (*answer, error) {
	f, err := c.read(j, 0)
	switch {
	case err != nil:
		return nil, err
	case len(f.Numerator) == 0:
		return nil, zeroFault(f)
	case f.Modulus != nil && c.power > 1:
		return nil, errors.New("the polynomial is given modulo the prime only: lifting needs it over the integers")
	case float64(c.power)*float64(c.modulus.BitLen())*float64(len(f.Numerator)) > maxLiftBits:
		return nil, fmt.Errorf("%w: the lifted factors would take more than %d MiB", errLimit, maxLiftBits>>23)
	}
	modulus := zx.PowInt(nil, c.modulus, c.power)
	lead, err := reduced(&format.Polynomial{Numerator: f.Numerator[len(f.Numerator)-1:], Denominator: f.Denominator, Start: f.Start}, modulus)
	if err != nil {
		return nil, err
	}
	if len(lead) == 0 || new(big.Int).Mod(lead[0], c.modulus).Sign() == 0 {
		return nil, errors.New("the prime divides the leading coefficient: choose another")
	}
	j.progress("lifting", -1)
	product := &format.Product{Content: new(big.Rat).SetInt(lead[0]), Variable: f.Variable}
	if product.Factors, err = c.lift(j, f.Numerator); err != nil {
		return nil, err
	}
	return &answer{
		text: func(p *printer) { p.product(product) },
		json: func(o *object) {
			o.product(product)
			o.bigInt("modulus", modulus)
		},
	}, nil
}

// lift lifts each squarefree part of f, and sorts the factors.
func (c *lifter) lift(j *job, f zpoly.Poly) (powers []zpoly.Power, err error) {
	var parts []zx.Power
	err = par.Run(j.ctx, j.threads, func(t *par.Team) error {
		_, g := zx.Primitive(t, zx.From(f))
		parts = zx.Squarefree(t, g)
		return nil
	})
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for _, part := range parts {
		modular, err := c.field.Factor(j.ctx, part.Poly, &modpoly.Options{Threads: j.threads})
		if err != nil {
			return nil, err
		}
		var factors []zpoly.Poly
		for _, g := range modular.Factors {
			name := zpoly.Poly(g.Poly).String()
			if g.Multiplicity > 1 || seen[name] {
				return nil, errors.New("a factor repeats modulo the prime, so there is no unique lift: choose another prime")
			}
			factors, seen[name] = append(factors, g.Poly), true
		}
		tree, err := zpoly.NewLifter(j.ctx, zpoly.Poly(part.Poly), c.field, factors, &zpoly.LiftOptions{Linear: c.linear, Threads: j.threads})
		if err == nil {
			factors, err = tree.Lift(j.ctx, c.power)
		}
		if err != nil {
			return nil, err
		}
		for _, g := range factors {
			powers = append(powers, zpoly.Power{Poly: g, Multiplicity: part.Multiplicity})
		}
	}
	slices.SortFunc(powers, func(a, b zpoly.Power) int { return zx.Compare(zx.Poly(a.Poly), zx.Poly(b.Poly)) })
	return powers, nil
}
