package format

import (
	"bytes"
	"encoding/json"
	"math/big"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/algebraic"
)

// termTable reads the table that [AppendAlgebraic] writes as CSV.
func (t *trees) termTable() (*algebraic.Expr, error) {
	header := t.tableHeader()
	top, bottom := t.column(header, "numerator"), t.column(header, "denominator")
	recased := t.text[header[top].start] == 'N'
	generators := make([]*algebraic.Expr, len(header))
	for i, cell := range header {
		if i == top || i == bottom {
			continue
		}
		name, err := t.heading(cell, recased)
		if err != nil {
			return nil, err
		}
		generator, err := t.name(name)
		if err != nil {
			return nil, t.placed(cell.start, err)
		}
		generators[i] = generator.whole()
	}
	var terms []*algebraic.Expr
	err := t.tableRows(len(header), func(cells []monomial, at int) (err error) {
		n := make([]*big.Int, len(cells))
		for i := range cells {
			if n[i], err = t.integer(polySum{terms: cells[i : i+1]}, at, "a cell of this table"); err != nil {
				return err
			}
		}
		factors := []*algebraic.Expr{algebraic.Quo(algebraic.Int(n[top]), algebraic.Int(n[bottom]))}
		for i, generator := range generators {
			if generator != nil {
				factors = append(factors, algebraic.Pow(generator, n[i]))
			}
		}
		terms = append(terms, algebraic.Product(factors...))
		return t.grow(len(cells) + 1)
	})
	return algebraic.Sum(terms...), err
}

// heading returns the generator that heads a further column. If the case of the
// header was changed, a name stands for the allowed one that it matches in any case.
func (t *trees) heading(cell span, recased bool) (string, error) {
	t.pos = cell.start
	name := t.identifier()
	if name == "" || t.pos != cell.end {
		return "", t.errorf(cell.start, "expected the name of a generator, found %s", t.found(cell.start))
	}
	matches := slices.DeleteFunc(slices.Clone(t.allowed), func(allowed string) bool {
		return allowed != name && (!recased || !strings.EqualFold(allowed, name))
	})
	switch shown := excerpt([]byte(name)); {
	case len(matches) == 1:
		name = matches[0]
	case len(matches) > 1 && recased:
		return "", t.errorf(cell.start, "%s may be %s or %s, as the header's case was changed: write it as it was", shown, matches[0], matches[1])
	case len(matches) == 0 && t.allowed != nil:
		return "", t.errorf(cell.start, "%s is not a generator: remove its column, or define it with --where", shown)
	}
	if t.generators[name] != nil {
		return "", t.errorf(cell.start, "%s has a column already", excerpt([]byte(name)))
	}
	return name, nil
}

// object reads the expression in a JSON object of the rooster command.
func (t *trees) object() (*algebraic.Expr, error) {
	start, text := t.pos, t.text
	var object struct{ Expression json.RawMessage }
	decoder := json.NewDecoder(bytes.NewReader(text[start:]))
	if decoder.Decode(&object) != nil || !bytes.HasPrefix(object.Expression, []byte(`"`)) {
		return nil, t.errorf(start, `expected a JSON object with the key "expression", as rooster simplify --json prints it`)
	}
	// The string is read where it stands, so that a fault in it has its place.
	end := start + int(decoder.InputOffset())
	t.pos = bytes.LastIndex(text[:end], object.Expression)
	t.text = text[:t.pos+len(object.Expression)]
	value, err := quoted(t.parser, (&grammar[chain]{parser: t.parser, algebra: t}).sum)
	if t.text, t.pos = text, end; err != nil {
		return nil, err
	}
	if err := t.refuseAmbiguousNumbers(slices.Concat(t.names, t.allowed)...); err != nil {
		return nil, err
	}
	return value.whole(), t.end(start)
}
