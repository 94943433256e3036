package format

import (
	"bytes"
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/algebraic"
)

// ExpressionOptions adjusts [ParseExpression]. A nil pointer or zero field means
// the default.
type ExpressionOptions struct {
	Generators []string // unless nil, the only names allowed
	Equation   bool     // L = R may stand for L − R
	SkipRows   int      // lines to ignore at the top
	Exact      bool     // a decimal such as 0.5 is the fraction that it spells
	Threads    int      // default: all cores
}

// Expression is an expression in named generators, as it was written.
type Expression struct {
	Expr     *algebraic.Expr
	Names    []string // of its generators, in order of first use
	Notes    []string // for the user: readings chosen
	Start    Position
	Equation bool // it was written L = R
}

// ParseExpression reads an expression in any number of generators, in the
// notations of [ParsePolynomial]. It may divide by anything, and its exponents are
// integers of any sign. Only the exponents are evaluated. It also reads the CSV of
// [AppendAlgebraic], and the JSON object of rooster simplify.
//
// Malformed or ambiguous text gives a [SyntaxError]. The result does not refer
// to data, which is left unchanged.
func ParseExpression(ctx context.Context, data []byte, opts *ExpressionOptions) (*Expression, error) {
	opts = cmp.Or(opts, &ExpressionOptions{})
	return parse(ctx, data, opts.Threads, "expression", func(p *parser) (*Expression, error) {
		p.exact = opts.Exact
		t := &trees{parser: p, allowed: opts.Generators, generators: map[string]*algebraic.Expr{}}
		label, err := p.skipPreamble(opts.SkipRows, "an expression such as (a + 1)^5/a")
		if err = cmp.Or(err, p.refuseRaisedExponents()); err != nil {
			return nil, err
		}
		if isObject := p.atObject(); isObject || p.atTable(termsHeader) {
			start, read := p.place(p.pos), t.termTable
			if isObject {
				read = t.object
			}
			value, err := read()
			return &Expression{Expr: value, Names: t.names, Notes: p.notes, Start: start}, err
		}
		g := &grammar[chain]{parser: p, algebra: t}
		read := g.sum
		if opts.Equation {
			if read = g.equation; label.end > 0 && bytes.IndexByte(p.text[p.pos:], '=') < 0 {
				p.pos, label = label.start, span{}
			}
		}
		start := p.pos
		value, err := quoted(p, read)
		names := slices.Concat(t.names, opts.Generators)
		if err = cmp.Or(p.refuseAmbiguousNumbers(names...), err, p.refuseEquation(label, names...)); err != nil {
			return nil, err
		}
		p.noteLines(start)
		equation := bytes.IndexByte(p.text[start:p.pos], '=') >= 0
		return &Expression{value.whole(), t.names, p.notes, p.place(start), equation}, p.end(start)
	})
}

// chain is a sum or a product that may still grow, so that a long one is flat.
type chain struct {
	parts   []*algebraic.Expr
	product bool
}

func single(e *algebraic.Expr) chain { return chain{parts: []*algebraic.Expr{e}} }

func (c chain) whole() *algebraic.Expr {
	switch {
	case len(c.parts) == 1:
		return c.parts[0]
	case c.product:
		return algebraic.Product(c.parts...)
	}
	return algebraic.Sum(c.parts...)
}

// and returns the product or the sum of c and next.
func (c chain) and(next chain, product bool) chain {
	if c.product != product && len(c.parts) > 1 {
		c = single(c.whole())
	}
	return chain{append(c.parts, next.whole()), product}
}

// trees is the algebra that evaluates nothing.
type trees struct {
	*parser
	allowed    []string
	names      []string
	generators map[string]*algebraic.Expr
	nodes      int
}

// grow accounts for n new parts of the tree, whose memory the limit bounds.
func (t *trees) grow(n int) error {
	const maxNodes = 1 << 22
	if t.nodes += n; t.nodes > maxNodes {
		return overLimit("the expression has more than the limit of 4194304 parts")
	}
	return nil
}

func (t *trees) node(e *algebraic.Expr) (chain, error) { return single(e), t.grow(1) }

func (t *trees) number() (chain, error) {
	value, err := t.exactNumber()
	if err != nil {
		return chain{}, err
	}
	m := value.terms[0]
	if m.den == bigOne {
		return t.node(algebraic.Int(m.num))
	}
	return t.node(algebraic.Quo(algebraic.Int(m.num), algebraic.Int(m.den)))
}

func (t *trees) other() (chain, error) { return chain{}, t.expected("a number, a generator or (") }

func (*trees) call(name string) (chain, error) {
	return chain{}, unknownFunction(name, "an expression has only + - * / ^ and brackets")
}

func (t *trees) knows(name string) bool {
	return t.generators[name] != nil || slices.Contains(t.allowed, name)
}

func (t *trees) name(name string) (chain, error) {
	if t.generators[name] == nil {
		if t.allowed != nil && !slices.Contains(t.allowed, name) {
			return chain{}, fault(excerpt([]byte(name)) + " is not a generator: " + t.adviceOn(name))
		}
		t.names, t.generators[name] = append(t.names, name), algebraic.Generator(name)
	}
	return t.node(t.generators[name])
}

func (t *trees) adviceOn(name string) string {
	switch {
	case !strings.ContainsFunc(name, func(r rune) bool { return !t.knows(string(r)) }):
		return "write * between factors"
	case t.knows(strings.TrimRight(name, "0123456789")):
		return "write a power with ^"
	}
	return "define it with --where"
}

func (t *trees) neg(a chain) chain {
	t.nodes++
	return single(algebraic.Neg(a.whole()))
}

func (*trees) add(a, b chain) (chain, error) { return a.and(b, false), nil }

func (*trees) mul(a, b chain) (chain, error) { return a.and(b, true), nil }

func (t *trees) invert(a chain) (chain, error) { return t.pow(a, big.NewInt(-1)) }

func (t *trees) pow(a chain, k *big.Int) (chain, error) {
	return t.node(algebraic.Pow(a.whole(), k))
}

func (*trees) sqrt(chain) (chain, error) {
	return chain{}, fault(`a root needs a name: define it with --where, as in "s^2 - 2"`)
}
