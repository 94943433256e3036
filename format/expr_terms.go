package format

import (
	"math/big"

	"github.com/rooster-math/rooster/algebraic"
	"github.com/rooster-math/rooster/internal/bigint"
)

// termTable reads the table that [AppendAlgebraic] writes as CSV.
func (t *trees) termTable() (*algebraic.Expr, error) {
	t.acceptText(termsHeader)
	var generators, terms []*algebraic.Expr
	for t.accept(',') {
		at := t.pos
		name := t.identifier()
		if name == "" {
			return nil, t.expected("the name of a generator")
		}
		generator, err := t.name(name)
		if err != nil {
			return nil, t.placed(at, err)
		}
		generators = append(generators, generator.whole())
	}
	for t.skipSpace(); !t.atEnd() || len(terms) == 0; t.skipSpace() {
		cells, err := t.termCells(2 + len(generators))
		if err != nil {
			return nil, err
		}
		factors := []*algebraic.Expr{algebraic.Quo(algebraic.Int(cells[0]), algebraic.Int(cells[1]))}
		for i, generator := range generators {
			factors = append(factors, algebraic.Pow(generator, cells[2+i]))
		}
		terms = append(terms, algebraic.Product(factors...))
	}
	return algebraic.Sum(terms...), nil
}

// termCells reads a line of n integers.
func (t *trees) termCells(n int) ([]*big.Int, error) {
	cells := make([]*big.Int, n)
	for i := range cells {
		if i > 0 && !t.accept(',') {
			return nil, t.expected("a comma, since the header has " + count(n, "cell", "cells"))
		}
		negative := t.accept('-')
		var ok bool
		if cells[i], ok = bigint.Parse(t.team, t.digits()); !ok {
			return nil, t.expected("an integer")
		}
		if negative {
			cells[i].Neg(cells[i])
		}
	}
	if !t.atEnd() && t.peek() != '\n' && t.peek() != '\r' {
		return nil, t.expected("the end of the line")
	}
	return cells, nil
}
