package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/quadratic"
)

// read parses input i, which must hold the given number of elements.
func (c *gcdFinder) read(j *job, i, count int) ([]quadratic.Element, error) {
	return readInput(j, i, func(text []byte) ([]quadratic.Element, error) {
		parse := c.parseExpressions
		if j.skipRows == 0 && hasCoordinatesHeader(text) {
			parse = parseCoordinates
		} else if j.skipRows == 0 && isObject(text) {
			parse = parseObject
		}
		xs, err := parse(j, text, count)
		if err == nil && len(xs) != count {
			err = fmt.Errorf("expected %s, found %d", [...]string{"one element", "two elements"}[count-1], len(xs))
		}
		return xs, err
	})
}

func (c *gcdFinder) parseExpressions(j *job, text []byte, count int) (xs []quadratic.Element, err error) {
	opts := &format.NumberOptions{D: c.ring.D(), Exact: c.exact, SkipRows: j.skipRows, Threads: j.threads}
	numbers := make([]*format.Number, 1)
	if count == 1 {
		numbers[0], err = format.ParseNumber(j.ctx, text, opts)
	} else {
		numbers, err = format.ParseNumbers(j.ctx, text, opts)
	}
	if err != nil {
		return nil, err
	}
	j.readerNotes(numbers[0].Notes)
	for _, n := range numbers {
		a, b := n.A, n.B
		if halfIntegral(opts.D.Int64()) { // √D = 2w − 1
			a, b = a.Sub(a, n.B), b.Lsh(b, 1)
		}
		a, restA := bigint.QuoRem(nil, a, n.Den)
		b, restB := bigint.QuoRem(nil, b, n.Den)
		if restA.Sign() != 0 || restB.Sign() != 0 {
			return nil, faultAt(n.Start, "this number is not in the ring: it is not a + b*w for integers a and b")
		}
		xs = append(xs, quadratic.Element{A: a, B: b})
	}
	return xs, nil
}

// hasCoordinatesHeader allows for the separators and quotes of a spreadsheet.
func hasCoordinatesHeader(text []byte) bool {
	const longest = 32
	end := bytes.IndexAny(text[:min(len(text), longest)], "\r\n")
	names := bytes.FieldsFunc(text[:max(end, 0)], func(c rune) bool { return strings.ContainsRune("\ufeff\",; \t", c) })
	return bytes.EqualFold(bytes.Join(names, []byte(",")), []byte(coordinatesHeader))
}

// parseCoordinates reads what --format csv prints.
func parseCoordinates(j *job, text []byte, _ int) (xs []quadratic.Element, err error) {
	in, err := format.ParseMatrix(j.ctx, text, &format.ReadOptions{From: j.from, SkipRows: 1, Threads: j.threads})
	if err != nil {
		return nil, err
	}
	if in.Matrix.Cols() != 2 {
		return nil, fmt.Errorf("expected the two columns a and b, found %d", in.Matrix.Cols())
	}
	for i := range in.Matrix.Rows() {
		xs = append(xs, quadratic.Element{A: in.Matrix.At(i, 0), B: in.Matrix.At(i, 1)})
	}
	return xs, nil
}

// isObject tells JSON from a list in Mathematica's braces.
func isObject(text []byte) bool {
	rest, ok := bytes.CutPrefix(bytes.TrimSpace(text), []byte("{"))
	return ok && bytes.HasPrefix(bytes.TrimSpace(rest), []byte(`"`))
}

// parseObject reads the gcd, or the two generators of the ideal, that --json prints.
func parseObject(j *job, text []byte, _ int) (xs []quadratic.Element, err error) {
	malformed := errors.New(`expected one JSON object with the key "gcd" or "ideal", as --json prints it`)
	var object struct {
		GCD   json.RawMessage
		Ideal []json.RawMessage
	}
	if json.Unmarshal(text, &object) != nil || (object.GCD == nil) == (object.Ideal == nil) {
		return nil, malformed
	}
	if object.GCD != nil {
		object.Ideal = []json.RawMessage{object.GCD}
	}
	for _, pair := range object.Ideal {
		in, err := format.ParseVector(j.ctx, pair, &format.ReadOptions{Threads: j.threads})
		if err != nil || len(in.Vector) != 2 || !in.Vector[0].IsInt() || !in.Vector[1].IsInt() {
			return nil, cmp.Or(j.ctx.Err(), malformed)
		}
		xs = append(xs, quadratic.Element{A: in.Vector[0].Num(), B: in.Vector[1].Num()})
	}
	return xs, nil
}
