package cfrac

import (
	"iter"
	"math/big"
	"slices"
)

// Expansion is a continued fraction, or its beginning.
type Expansion struct {
	Terms []*big.Int
	// Period, unless empty, is the block that repeats for ever after Terms.
	Period []*big.Int
	// Truncated says that there is no Period, and that the number has or may have
	// further terms.
	Truncated bool
}

// Convergents yields, for each term, the numerator and positive denominator of
// the value of the terms so far, in lowest terms. It stops at a nil term, and a
// denominator may be zero if the terms are those of no expansion.
func Convergents(terms iter.Seq[*big.Int]) iter.Seq2[*big.Int, *big.Int] {
	return func(yield func(p, q *big.Int) bool) {
		if terms == nil {
			return
		}
		p, q, lastP, lastQ := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
		var product big.Int
		for a := range terms {
			if a == nil {
				return
			}
			p, lastP = lastP.Add(lastP, product.Mul(a, p)), p
			q, lastQ = lastQ.Add(lastQ, product.Mul(a, q)), q
			num := new(big.Int).Set(p)
			if q.Sign() < 0 {
				num.Neg(num)
			}
			if !yield(num, new(big.Int).Abs(q)) {
				return
			}
		}
	}
}

// shortest returns the expansion in which terms[start:] repeats for ever, with
// the shortest period and the fewest terms, but at least one, before it.
func shortest(terms []*big.Int, start int) *Expansion {
	equal := func(a, b *big.Int) bool { return a.Cmp(b) == 0 }
	block, n := terms[start:], 1
	for len(block)%n != 0 || !slices.EqualFunc(block[n:], block[:len(block)-n], equal) {
		n++
	}
	if start == 0 {
		terms, start = append(terms[:n:n], new(big.Int).Set(terms[0])), 1
	}
	for start > 1 && equal(terms[start-1], terms[start-1+n]) {
		start--
	}
	return &Expansion{Terms: terms[:start:start], Period: terms[start : start+n : start+n]}
}

// arena copies integers. Those of one word, as nearly all terms are, share allocations.
type arena struct {
	ints  []big.Int
	words []big.Word
	size  int
}

func (c *arena) copy(a *big.Int) *big.Int {
	if len(a.Bits()) != 1 {
		return new(big.Int).Set(a)
	}
	if len(c.ints) == 0 {
		c.size = min(2*c.size+8, 512)
		c.ints, c.words = make([]big.Int, c.size), make([]big.Word, c.size)
	}
	z := &c.ints[0]
	c.words[0] = a.Bits()[0]
	if z.SetBits(c.words[:1:1]); a.Sign() < 0 {
		z.Neg(z)
	}
	c.ints, c.words = c.ints[1:], c.words[1:]
	return z
}

// collector keeps the terms that its sink add is given.
type collector struct {
	arena
	terms []*big.Int
}

func (c *collector) add(a *big.Int) bool {
	c.terms = append(c.terms, c.copy(a))
	return true
}
