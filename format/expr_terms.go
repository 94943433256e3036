package format

import (
	"math/big"

	"github.com/rooster-math/rooster/algebraic"
)

// termTable reads the table that [AppendAlgebraic] writes as CSV.
func (t *trees) termTable() (*algebraic.Expr, error) {
	header, _ := t.tableHeader(termsHeader)
	var generators, terms []*algebraic.Expr
	for _, cell := range header[2:] {
		t.pos = cell.start
		name := t.identifier()
		if name == "" || t.pos != cell.end {
			return nil, t.errorf(cell.start, "expected the name of a generator, found %s", t.found(cell.start))
		}
		generator, err := t.name(name)
		if err != nil {
			return nil, t.placed(cell.start, err)
		}
		generators = append(generators, generator.whole())
	}
	err := t.tableRows(len(header), func(cells []monomial, at int) (err error) {
		n := make([]*big.Int, len(cells))
		for i := range cells {
			if n[i], err = t.integer(polySum{terms: cells[i : i+1]}, at, "a cell of this table"); err != nil {
				return err
			}
		}
		factors := []*algebraic.Expr{algebraic.Quo(algebraic.Int(n[0]), algebraic.Int(n[1]))}
		for i, generator := range generators {
			factors = append(factors, algebraic.Pow(generator, n[2+i]))
		}
		terms = append(terms, algebraic.Product(factors...))
		return t.grow(len(cells) + 1)
	})
	return algebraic.Sum(terms...), err
}
