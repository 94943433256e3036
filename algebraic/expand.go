package algebraic

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// sparse is a polynomial over a field: its nonzero coefficients by exponent.
type sparse map[int]element

// expander multiplies out an expression in the generators of a field and one more.
type expander struct{ *exact }

// expand returns the coefficients of p in its last generator, constant term first.
func (a *exact) expand(p *program) ([]element, error) {
	f, err := evaluate(a.team, p, expander{a})
	if err != nil {
		return nil, err
	}
	dense := slices.Repeat([]element{a.integer(zero)}, f.degree()+1)
	for i, c := range f {
		dense[i] = c
	}
	return dense, nil
}

func (f sparse) degree() (d int) {
	for i := range f {
		d = max(d, i)
	}
	return d
}

func monomial(c element, exponent int) sparse {
	if c.isZero() {
		return nil
	}
	return sparse{exponent: c}
}

// maxExponent is the highest degree that the field can still be extended by.
func (a expander) maxExponent() int { return maxDegree / a.field.Degree() }

var errDegree = fmt.Errorf("%w: the degree of the field would pass %d", ErrTooLarge, maxDegree)

func (a expander) integer(n *big.Int) sparse { return monomial(a.exact.integer(n), 0) }

func (a expander) generator(level int) sparse {
	if level == len(a.field.names) {
		return monomial(a.exact.integer(one), 1)
	}
	return monomial(a.exact.generator(level), 0)
}

func (a expander) neg(f sparse) sparse {
	g := make(sparse, len(f))
	for i, c := range f {
		g[i] = a.exact.neg(c)
	}
	return g
}

// addTerm adds c·x^i to f in place.
func (a expander) addTerm(f sparse, c element, i int) (err error) {
	if earlier, ok := f[i]; ok {
		c, err = a.exact.add(earlier, c)
	}
	if f[i] = c; c.isZero() {
		delete(f, i)
	}
	return err
}

func (a expander) add(f, g sparse) (sparse, error) {
	sum := make(sparse, len(f)+len(g))
	maps.Copy(sum, f)
	for i, c := range g {
		if err := a.addTerm(sum, c, i); err != nil {
			return nil, err
		}
	}
	return sum, nil
}

func (a expander) mul(f, g sparse) (sparse, error) {
	degree := f.degree() + g.degree()
	if degree > a.maxExponent() {
		return nil, errDegree
	}
	terms := min(int64(degree+1), int64(len(f))*int64(len(g)))
	if terms*(f.longest()+g.longest()) > a.limit {
		return nil, fmt.Errorf("%w: multiplied out, it would have over 80 million digits", ErrTooLarge)
	}
	product := sparse{}
	for i, b := range f {
		for j, c := range g {
			term, err := a.exact.mul(b, c)
			if err == nil {
				err = a.addTerm(product, term, i+j)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return product, nil
}

// longest returns the bits of the longest coefficient.
func (f sparse) longest() (bits int64) {
	for _, c := range f {
		_, total := c.measure()
		bits = max(bits, total)
	}
	return bits
}

func (a expander) pow(f sparse, n *big.Int) (g sparse, err error) {
	d := f.degree()
	if d > 0 && n.Cmp(big.NewInt(int64(a.maxExponent()/d))) > 0 {
		return nil, errDegree
	}
	if len(f) <= 1 {
		c, err := a.exact.pow(a.coefficient(f, d), n)
		return monomial(c, d*int(n.Int64())), err
	}
	g = a.integer(one)
	for i := n.BitLen() - 1; i >= 0 && err == nil; i-- {
		if g, err = a.mul(g, g); err == nil && n.Bit(i) == 1 {
			g, err = a.mul(g, f)
		}
	}
	return g, err
}

func (a expander) inverse(f sparse) (sparse, error) {
	if f.degree() > 0 {
		return nil, fmt.Errorf("%w: it is no polynomial, since its generator stands in a divisor", ErrDefinition)
	}
	c, err := a.exact.inverse(a.coefficient(f, 0))
	return monomial(c, 0), err
}

func (a expander) coefficient(f sparse, i int) element {
	if c, ok := f[i]; ok {
		return c
	}
	return a.exact.integer(zero)
}
