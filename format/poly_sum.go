package format

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/zx"
)

// monomial is num/den·x^exp with den > 0.
type monomial struct {
	exp      int
	num, den *big.Int
}

// polySum is ±x^shift times the sum of its terms, in any order and with like
// terms not yet collected. So adding a term, negating and multiplying by x take
// constant time, which keeps long sums and Horner's form linear.
//
// An operation may reuse the terms of its operands, but never changes a number.
type polySum struct {
	terms    []monomial
	shift    int
	negative bool
}

func constantSum(num, den *big.Int) polySum {
	return polySum{terms: []monomial{{0, num, den}}}
}

func (a polySum) neg() polySum {
	a.negative = !a.negative
	return a
}

func (a polySum) add(b polySum) polySum {
	if len(a.terms) < len(b.terms) {
		a, b = b, a
	}
	for _, m := range b.terms {
		m.exp += b.shift - a.shift
		if a.negative != b.negative {
			m.num = negated(m.num)
		}
		a.terms = append(a.terms, m)
	}
	return a
}

// isPowerOfX reports whether a is written as ±x^k.
func (a polySum) isPowerOfX() bool {
	return len(a.terms) == 1 && a.terms[0].num.Cmp(bigOne) == 0 && a.terms[0].den.Cmp(bigOne) == 0
}

// collected is a sum whose terms are nonzero, rise in degree and share one
// denominator, den.
type collected struct {
	terms []monomial
	den   *big.Int
}

func (c collected) sum() polySum { return polySum{terms: c.terms} }

func (c collected) degree() int {
	if len(c.terms) == 0 {
		return 0
	}
	return c.terms[len(c.terms)-1].exp
}

// span returns the number of coefficients from the lowest term to the highest.
func (c collected) span() int { return c.degree() - c.terms[0].exp + 1 }

// dense returns the numerator of c ≠ 0, divided by x^from.
func (c collected) dense(from int) zx.Poly {
	f := zx.Zeros(c.degree() - from + 1)
	for _, m := range c.terms {
		f[m.exp-from] = m.num
	}
	return f
}

func (c collected) bits() int {
	b := 0
	for _, m := range c.terms {
		b = max(b, m.num.BitLen())
	}
	return b
}

// leaf is the memory of a term whose coefficient fits in 32 bits.
type leaf struct {
	term  [1]monomial
	num   big.Int
	limbs [1]big.Word
}

// small returns c·x^exp. Most terms are such, so they are allocated in bulk.
func (e *expander) small(c uint32, exp int) polySum {
	if len(e.leaves) == 0 {
		e.leaves = make([]leaf, 16)
	}
	l := &e.leaves[0]
	e.leaves, l.limbs[0] = e.leaves[1:], big.Word(c)
	l.term[0] = monomial{exp, l.num.SetBits(l.limbs[:]), bigOne}
	return polySum{terms: l.term[:]}
}

func (e *expander) collect(a polySum) (collected, error) {
	den := bigOne
	for _, m := range a.terms {
		var err error
		if den, err = e.lcm(den, m.den); err != nil {
			return collected{}, err
		}
	}
	if err := e.charge(float64(len(a.terms)), float64(den.BitLen())); err != nil {
		return collected{}, err
	}
	slices.SortFunc(a.terms, func(m, n monomial) int {
		if m.exp != n.exp {
			return m.exp - n.exp
		}
		return m.num.BitLen() - n.num.BitLen() // so that a long one is added once
	})
	terms, written := a.terms[:0], 0
	for _, m := range a.terms {
		if m.den != den {
			m.num = e.times(m.num, e.quo(den, m.den))
			written += m.num.BitLen()
		}
		if a.negative {
			m.num = negated(m.num)
		}
		m.exp, m.den = m.exp+a.shift, den
		if last := len(terms) - 1; last >= 0 && terms[last].exp == m.exp {
			terms[last].num = new(big.Int).Add(terms[last].num, m.num)
			written += m.num.BitLen()
		} else {
			terms = append(terms, m)
		}
	}
	c := collected{slices.DeleteFunc(terms, func(m monomial) bool { return m.num.Sign() == 0 }), den}
	if c.degree() > MaxDegree {
		return collected{}, errDegreeLimit
	}
	return c, e.spend(float64(written) / 64)
}

func (e *expander) product(a, b polySum) (polySum, error) {
	if a.isPowerOfX() {
		a, b = b, a
	}
	if b.isPowerOfX() {
		a.shift += b.shift + b.terms[0].exp
		a.negative = a.negative != b.negative
		if len(a.terms) > 0 && a.shift+a.terms[0].exp > MaxDegree {
			return a, errDegreeLimit
		}
		return a, nil
	}
	x, err := e.collect(a)
	if err != nil {
		return a, err
	}
	y, err := e.collect(b)
	if err != nil {
		return a, err
	}
	return e.convolve(x, y)
}

func (e *expander) convolve(a, b collected) (polySum, error) {
	if len(a.terms) == 0 || len(b.terms) == 0 {
		return polySum{}, nil
	}
	if a.degree()+b.degree() > MaxDegree {
		return polySum{}, errDegreeLimit
	}
	pairs, span := float64(len(a.terms))*float64(len(b.terms)), float64(a.span()+b.span())
	if err := cmp.Or(
		e.charge(min(pairs, span), float64(a.bits()+b.bits())),
		e.charge(1, float64(a.den.BitLen()+b.den.BitLen())),
	); err != nil {
		return polySum{}, err
	}
	den := e.times(a.den, b.den)
	var terms []monomial
	if pairs <= span {
		for _, m := range a.terms {
			for _, n := range b.terms {
				terms = append(terms, monomial{m.exp + n.exp, e.times(m.num, n.num), den})
			}
		}
		return polySum{terms: terms}, nil
	}
	low, high := a.terms[0].exp, b.terms[0].exp
	for i, c := range zx.Mul(e.team, a.dense(low), b.dense(high)) {
		if c.Sign() != 0 {
			terms = append(terms, monomial{low + high + i, c, den})
		}
	}
	return polySum{terms: terms}, nil
}

// expand returns a^k for k ≥ 0, with 0^0 = 1.
func (e *expander) expand(a collected, k *big.Int) (polySum, error) {
	switch {
	case k.Sign() == 0:
		return constantSum(bigOne, bigOne), nil
	case len(a.terms) == 0:
		return polySum{}, nil
	}
	times := magnitude(k)
	if a.degree() > 0 && times*float64(a.degree()) > MaxDegree {
		return polySum{}, errDegreeLimit
	}
	if m := a.terms[0]; len(a.terms) == 1 {
		num, den := m.num, a.den
		if num.CmpAbs(den) == 0 {
			num, den = big.NewInt(int64(num.Sign())), bigOne
		}
		num, err := e.powInt(num, k)
		if err == nil && den != bigOne {
			den, err = e.powInt(den, k)
		}
		return polySum{terms: []monomial{{m.exp * int(k.Int64()), num, den}}}, err
	}
	c, err := power(a, k, func(a, b collected) (collected, error) {
		product, err := e.convolve(a, b)
		if err != nil {
			return a, err
		}
		return e.collect(product)
	})
	return c.sum(), err
}
