package format

import (
	"slices"
	"strings"
)

var (
	matrixConstructors = []string{"Mat", "matrix", "Matrix", "array", "ImmutableMatrix", "ImmutableDenseMatrix", "MutableDenseMatrix", "fmpz_mat"}
	vectorConstructors = []string{"vector", "Vector", "Vecsmall"}
	modules            = []string{"", "np", "numpy", "sp", "sympy", "flint"}
	rings              = []string{"ZZ", "QQ", "Integers()", "IntegerRing()", "Rationals()", "RationalField()"}
)

// constructor consumes the name of a matrix's or vector's constructor and returns
// it without its module, if a bracket follows. Otherwise it returns "".
func (s *scanner) constructor() string {
	module, name, dotted := strings.Cut(s.name(), ".")
	if !dotted {
		module, name = "", module
	}
	_ = name == "Vector" && (s.acceptText("[row]") || s.acceptText("[column]"))
	known := slices.Contains(matrixConstructors, name) || slices.Contains(vectorConstructors, name)
	if !known || !slices.Contains(modules, module) || s.peek() != '(' {
		return ""
	}
	return name
}

func (p *matrixParser) atCall() bool {
	ahead := p.scanner
	return ahead.constructor() != ""
}

// call reads a constructor of PARI, Sage, Magma, Maple, SymPy or numpy, in the
// shape name([ring,] [rows, [cols,]] [entries] [, option=value…]).
func (p *matrixParser) call() error {
	name := p.constructor()
	open := p.pos
	p.pos++
	p.skipSpace()
	var err error
	if name == "Mat" {
		err = p.pariArgument()
	} else {
		err = p.arguments(slices.Contains(vectorConstructors, name))
	}
	if err != nil {
		return err
	}
	return p.close(open)
}

// pariArgument reads what PARI's Mat turns into a matrix.
func (p *matrixParser) pariArgument() error {
	p.noteOrientation()
	if closerOf(p.peek()) == 0 {
		return p.row()
	}
	if closerOf(p.inside()) != 0 {
		return p.errorf(p.pos, "PARI reads nested lists in Mat in its own way: write [a, b; c, d]")
	}
	err := p.lists()
	p.tilde()
	return err
}

func (p *matrixParser) arguments(oneRow bool) error {
	if slices.ContainsFunc(rings, p.acceptText) {
		p.skipComma()
	}
	var sizes []int
	if oneRow && isDigit(p.peek()) {
		sizes = []int{1}
	}
	for len(sizes) < 2 && isDigit(p.peek()) {
		size, err := p.size()
		if err != nil {
			return err
		}
		sizes = append(sizes, size)
		p.skipComma()
	}
	if err := p.contents(sizes); err != nil {
		return err
	}
	for p.skipComma(); isLetter(p.peek()); p.skipComma() {
		if err := p.option(); err != nil {
			return err
		}
	}
	return nil
}

// contents reads the entries in a constructor that has declared the given sizes.
func (p *matrixParser) contents(sizes []int) error {
	open := p.pos
	switch {
	case closerOf(p.peek()) == 0 && p.peek() != ')':
		return p.expected("a list of integers")
	case len(sizes) == 0:
		return p.lists()
	case p.peek() == ')':
		p.rows, p.cols = sizes[0], sizes[len(sizes)-1]
		if p.cols > 0 && p.rows > maxSize/p.cols {
			return p.tooLargef(open, "a matrix that is not written out may have at most %d entries", maxSize)
		}
		return nil
	case closerOf(p.inside()) != 0:
		if len(sizes) == 2 {
			p.cols = sizes[1]
		}
		if err := p.lists(); err != nil {
			return err
		}
		if p.rows != sizes[0] {
			return p.errorf(open, "the list has %s where %d were declared", count(p.rows, "row", "rows"), sizes[0])
		}
		return nil
	}
	// A single size counts rows in Sage and columns in Magma, so only a square is safe.
	p.pos++
	if err := p.flatEntries(sizes[0], sizes[len(sizes)-1]); err != nil {
		return err
	}
	return p.close(open)
}

// option reads an argument name=value. It must not change what the entries mean.
func (p *matrixParser) option() error {
	start, name := p.pos, p.name()
	p.skipBlanks()
	harmless := p.accept('=')
	switch p.skipBlanks(); name {
	case "dtype", "datatype", "order", "sparse":
		quoted := p.accept('\'')
		harmless = harmless && p.name() != "" && (!quoted || p.accept('\''))
		if p.accept('[') { // Maple's integer[8]
			harmless = harmless && len(p.digits()) > 0 && p.accept(']')
		}
	case "storage":
		harmless = harmless && p.acceptText("rectangular")
	case "shape":
		if harmless && p.peek() == '(' && p.rows == 0 {
			return p.emptyShape()
		}
		harmless = harmless && p.acceptText("[]")
	default:
		harmless = false
	}
	if !harmless {
		return p.errorf(start, "the argument %s may change the entries: write them out without it", p.found(start))
	}
	return nil
}

// emptyShape reads the sizes that numpy prints beside an array with no entries.
func (p *matrixParser) emptyShape() (err error) {
	open := p.pos
	p.pos++
	for _, size := range [...]*int{&p.rows, &p.cols} {
		if !isDigit(p.peek()) {
			return p.expected("the numbers of rows and columns")
		}
		if *size, err = p.size(); err != nil {
			return err
		}
		p.skipComma()
	}
	if p.rows > 0 && p.cols > 0 {
		return p.errorf(open, "the shape is %d×%d, but the list is empty", p.rows, p.cols)
	}
	return p.close(open)
}
