package format

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math/big"
)

// NumberOptions adjusts [ParseNumber] and [ParseNumbers]. A nil pointer or zero
// field means the default.
type NumberOptions struct {
	SkipRows int  // lines to ignore at the top
	Exact    bool // a decimal such as 0.5 is the fraction that it spells
	Roots    bool // allow exact quadratic surds, such as (1 + sqrt(5))/2

	// D, if not nil, asks for an exact element of Q(√D), for a squarefree D other
	// than 0 and 1. It may use square roots, i, and w, which is (1+√D)/2 for
	// D ≡ 1 mod 4 and otherwise √D. [a, b] is a + b·w, unless its brackets enclose
	// all of the list that [ParseNumbers] reads.
	D *big.Int

	Threads int // default: all cores
}

// Number is a real, complex or p-adic number, with the precision of its digits.
//
// Its centre is (A + B·√D)/Den. D is −1 unless the options allow other roots, so
// that B/Den is the imaginary part. A decimal has a power of ten for Den; an
// exact number is in lowest terms.
type Number struct {
	A, B, D *big.Int // D is not a square, but need not be squarefree
	Den     *big.Int // positive

	// The real and the imaginary part each lie within Radius/Den of the centre's.
	// It is 0 unless the text holds an inexact decimal, and then D is −1.
	Radius *big.Int

	// A p-adic number is A/Den + O(Prime^Precision). Prime is nil for any other
	// number. It is at least 2, but has not been tested for primality.
	Prime     *big.Int
	Precision int

	Notes []string // for the user: readings chosen
	Start Position
}

// ParseNumber reads one number, as PARI/GP, Sage, Python, Mathematica, Maple,
// Fortran or Arb print it, or an expression in such numbers.
//
// Integers and fractions are exact. A decimal may be off by one unit of its last
// digit either way, unless it says otherwise: 1.41... lies between 1.41 and 1.42,
// and 1.414?12, 1.41`3 and [1.41 +/- 0.005] state their error.
//
// Malformed or ambiguous text gives a [SyntaxError]. The result does not refer
// to data, which is left unchanged.
func ParseNumber(ctx context.Context, data []byte, opts *NumberOptions) (*Number, error) {
	opts = cmp.Or(opts, &NumberOptions{})
	return parse(ctx, data, opts.Threads, "number", func(p *parser) (*Number, error) {
		r, err := newNumberReader(p, opts)
		if err != nil {
			return nil, err
		}
		start := p.pos
		// In 1 -2, two numbers are likelier than a difference.
		if len(bytes.Trim(p.text[start:], "0123456789.eE+-/; \t\r\n")) == 0 {
			p.list = &numberList{}
		}
		n, err := quoted(p, r.entry)
		if err != nil {
			return nil, err
		}
		p.noteLines(start)
		n.Notes = p.notes
		if end := p.pos; p.list != nil && len(bytes.Trim(p.restOfLine(), "; \t\r")) > 0 && isBlank(p.peek()) {
			p.skipBlanks()
			return nil, p.errorf(p.pos, "a second number follows %s: give one, without spaces between its digits", excerpt(p.text[start:end]))
		}
		return n, p.end(start)
	})
}

// numberReader reads the numbers of one text.
type numberReader struct {
	*parser
	opts  *NumberOptions
	balls *balls

	inPair bool     // among the coordinates of [a, b]
	last   Position // of the latest number, which starts at offset lastAt
	lastAt int
}

// newNumberReader moves up to the first number.
func newNumberReader(p *parser, opts *NumberOptions) (*numberReader, error) {
	p.exact, p.padic = opts.Exact, opts.D == nil && bytes.Contains(p.text, []byte("O("))
	p.maxDepth = maxNumberDepth
	r := &numberReader{parser: p, opts: opts, balls: newBalls(p, opts), last: Position{1, 1}}
	name := constantSize(0) // of i
	if opts.D != nil {
		if err := r.balls.fixField(opts.D); err != nil {
			return nil, errors.New("the field's D must be squarefree, and neither 0 nor 1")
		}
		name = constantSize(1 + log2(opts.D)/2)
	}
	_, err := p.skipPreamble(opts.SkipRows, "a number")
	if !p.padic { // whose powers are never computed one by one
		p.forecastFromHere(name)
	}
	return r, err
}

// entry reads the number that comes next.
func (r *numberReader) entry() (*Number, error) {
	r.skipSpace()
	start := r.pos
	place := r.placeAfter(r.last, r.lastAt, start)
	r.last, r.lastAt = place, start
	read := r.balls.read
	if r.padic {
		read = r.series
	} else if r.opts.D != nil && r.peek() == '[' && !r.inPair {
		read = r.pair
	}
	n, err := read()
	if err != nil {
		return nil, r.placed(start, err)
	}
	n.Start = place
	return n, nil
}

// pair reads [a, b] as a + b·w.
func (r *numberReader) pair() (*Number, error) {
	start := r.pos
	r.pos++
	r.inPair = true
	parts, err := r.entries(']')
	if r.inPair = false; err == nil {
		err = r.closing(start, "[", "]")
	}
	if err != nil {
		return nil, err
	}
	if len(parts) != 2 || parts[0].B.Sign() != 0 || parts[1].B.Sign() != 0 {
		return nil, r.errorf(start, "expected two rational numbers [a, b], for a + b*w")
	}
	r.accept('~')
	f := r.balls
	value, err := f.mul(exactBall(parts[1].A, parts[1].Den), f.omega)
	if err == nil {
		value, err = f.add(exactBall(parts[0].A, parts[0].Den), value)
	}
	if err != nil {
		return nil, err
	}
	return f.finish(value)
}

// newNumber returns (a + b·√d)/den ± radius/den, which shares no memory with
// them, in lowest terms if it is exact.
func (p *parser) newNumber(a, b, d, den, radius *big.Int) (*Number, error) {
	if radius.Sign() == 0 && den != bigOne {
		g, err := p.gcd(den, a)
		if err == nil {
			g, err = p.gcd(g, b)
		}
		if err != nil {
			return nil, err
		}
		a, b, den = p.quo(a, g), p.quo(b, g), p.quo(den, g)
	}
	own := func(x *big.Int) *big.Int { return new(big.Int).Set(x) }
	return &Number{A: own(a), B: own(b), D: own(d), Den: own(den), Radius: own(radius)}, nil
}
