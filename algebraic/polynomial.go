package algebraic

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// Polynomial is the sum of Terms over Denominator, in lowest terms.
type Polynomial struct {
	Generators []string
	// Terms are sorted by their exponents, the last generator's deciding first,
	// from the constant term up. Zero has none.
	Terms       []Term
	Denominator *big.Int // positive
}

// Term is a nonzero integer times a power of each generator.
type Term struct {
	Coefficient *big.Int
	Exponents   []int
}

// Expr returns p as an expression, leading term first. A nil p is 0, a nil
// Denominator is 1, and exponents without a generator are ignored.
func (p *Polynomial) Expr() *Expr {
	if p == nil {
		return Sum()
	}
	var terms []*Expr
	for _, term := range slices.Backward(p.Terms) {
		var factors []*Expr
		for i, n := range term.Exponents[:min(len(term.Exponents), len(p.Generators))] {
			if x := Generator(p.Generators[i]); n == 1 {
				factors = append(factors, x)
			} else if n != 0 {
				factors = append(factors, Pow(x, big.NewInt(int64(n))))
			}
		}
		c := Int(term.Coefficient)
		negative := c.n.Sign() < 0
		if !isOne(c.n.Abs(c.n)) || len(factors) == 0 {
			factors = slices.Insert(factors, 0, c)
		}
		e := factors[0]
		if len(factors) > 1 {
			e = Product(factors...)
		}
		if negative {
			e = Neg(e)
		}
		terms = append(terms, e)
	}
	e := Sum(terms...)
	if len(terms) == 1 {
		e = terms[0]
	}
	switch {
	case p.Denominator == nil || isOne(p.Denominator):
		return e
	case e.op == opNeg:
		return Neg(Quo(e.operands[0], Int(p.Denominator)))
	}
	return Quo(e, Int(p.Denominator))
}

// String returns p as PARI/GP and Sage read it, such as "(a^2*b - 3)/2".
func (p *Polynomial) String() string { return p.Expr().String() }

// polynomial returns the given coefficients over den ≠ 0. They belong to the
// monomials in the named generators, in the order of [Field.flat]. If there is
// one name more than f has, its exponent has no bound.
func (f *Field) polynomial(t *par.Team, names []string, coefficients []*big.Int, den *big.Int) *Polynomial {
	g := new(big.Int).Abs(den)
	for i := 0; i < len(coefficients) && !isOne(g); i++ {
		g = bigint.GCD(t, g, coefficients[i])
	}
	if den.Sign() < 0 {
		g = new(big.Int).Neg(g)
	}
	return f.terms(names, coefficients, den, func(c *big.Int) *big.Int { return quo(t, c, g) })
}

// terms is polynomial, given the function that copies each integer into lowest terms.
func (f *Field) terms(names []string, coefficients []*big.Int, den *big.Int, lowest func(*big.Int) *big.Int) *Polynomial {
	p := &Polynomial{Generators: slices.Clone(names), Denominator: lowest(den)}
	for index, c := range coefficients {
		if c.Sign() == 0 {
			continue
		}
		exponents := make([]int, len(names))
		for i := range names {
			exponents[i] = index
			if i < len(f.names) {
				d := len(f.levels[i].tail)
				exponents[i], index = index%d, index/d
			}
		}
		p.Terms = append(p.Terms, Term{lowest(c), exponents})
	}
	return p
}

// unscaled returns the coefficients of x in the field's own generators.
func (o *order) unscaled(x integral) []*big.Int {
	all := o.field.flat(x)
	mul := func(x, y *big.Int) *big.Int { return times(o.team, x, y) }
	for i, scale := range o.field.monomials(func(level int) *big.Int { return o.field.levels[level].scale }, mul) {
		if !isOne(scale) {
			all[i] = mul(all[i], scale)
		}
	}
	return all
}

// written returns x as a polynomial in the field's generators.
func (a *exact) written(x element) *Polynomial {
	f := a.field
	if slices.ContainsFunc(f.levels, func(l level) bool { return !isOne(l.scale) }) {
		return f.polynomial(a.team, f.names, a.unscaled(x.num), x.den)
	}
	return f.terms(f.names, f.flat(x.num), x.den, copyOf)
}

// numerator returns the multiple of a polynomial over the field whose
// coefficients are coprime integers. Its variable is the last of the names.
func (a *exact) numerator(g []element, names []string) *Polynomial {
	den := a.commonDenominator(g)
	var all []*big.Int
	for _, c := range g {
		all = append(all, a.unscaled(a.scale(c.num, quo(a.team, den, c.den)))...)
	}
	p := a.field.polynomial(a.team, names, all, den)
	p.Denominator.SetInt64(1)
	return p
}
