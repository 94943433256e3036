package algebraic

import (
	"math/big"
	"slices"
)

// Expr is an expression in named generators, kept as it was built: nothing is
// expanded or evaluated, so a^(10^100) is as small as it looks.
//
// An Expr never changes. One may be an operand many times, and is then
// evaluated once. A nil or zero Expr stands for 0.
type Expr struct {
	op       op
	operands []*Expr
	n        *big.Int // the value of an integer, or an exponent
	name     string   // of a generator
}

// op is the operation at the top of an expression.
type op uint8

const (
	opSum op = iota
	opProduct
	opNeg
	opPow // the only one that divides, by a negative exponent
	opInt
	opGenerator
)

// Int returns the integer n. Nil counts as 0.
func Int(n *big.Int) *Expr { return &Expr{op: opInt, n: copyOf(n)} }

// Rat returns the fraction q. Nil counts as 0.
func Rat(q *big.Rat) *Expr {
	switch {
	case q == nil:
		return Int(nil)
	case q.IsInt():
		return Int(q.Num())
	}
	return Quo(Int(q.Num()), Int(q.Denom()))
}

// Generator returns the generator of the given name.
func Generator(name string) *Expr { return &Expr{op: opGenerator, name: name} }

// Sum returns the sum of the terms, which is 0 if there are none.
func Sum(terms ...*Expr) *Expr { return combine(opSum, terms...) }

// Product returns the product of the factors, which is 1 if there are none.
func Product(factors ...*Expr) *Expr { return combine(opProduct, factors...) }

// Neg returns −x.
func Neg(x *Expr) *Expr { return combine(opNeg, x) }

// Sub returns x − y.
func Sub(x, y *Expr) *Expr { return Sum(x, Neg(y)) }

// Quo returns x/y. Whether y is zero shows only when it is evaluated.
func Quo(x, y *Expr) *Expr { return Product(x, Pow(y, big.NewInt(-1))) }

// Pow returns x^n, for n of any sign and size. Nil counts as 0, and 0^0 is 1.
func Pow(x *Expr, n *big.Int) *Expr {
	e := combine(opPow, x)
	e.n = copyOf(n)
	return e
}

// Generators returns the distinct names in e, sorted.
func (e *Expr) Generators() []string {
	var names []string
	for _, s := range flatten(e) {
		if s.op == opGenerator {
			names = append(names, s.source.name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func combine(o op, operands ...*Expr) *Expr {
	e := &Expr{op: o, operands: make([]*Expr, len(operands))}
	for i, x := range operands {
		e.operands[i] = orZero(x)
	}
	return e
}

func orZero(e *Expr) *Expr {
	if e == nil {
		return new(Expr)
	}
	return e
}

func copyOf(n *big.Int) *big.Int {
	if n == nil {
		return new(big.Int)
	}
	return new(big.Int).Set(n)
}
