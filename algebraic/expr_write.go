package algebraic

import "github.com/rooster-math/rooster/internal/bigint"

// How tightly the parts of an expression bind.
const (
	bindSum = iota
	bindProduct
	bindPower
	bindAtom
)

// String returns e as PARI/GP and Sage read it, such as "(a^2 + 3)/(2*a - 5)".
// A shared operand is written out each time.
func (e *Expr) String() string { return string(orZero(e).append(nil, bindSum)) }

// append writes e, in brackets if it binds less tightly than least.
func (e *Expr) append(buf []byte, least int) []byte {
	if e.binding() < least {
		return append(e.append(append(buf, '('), bindSum), ')')
	}
	switch e.op {
	case opInt:
		return bigint.Append(nil, buf, e.n)
	case opGenerator:
		return append(buf, e.name...)
	case opNeg:
		return e.operands[0].append(append(buf, '-'), bindProduct)
	case opPow:
		buf = append(e.operands[0].append(buf, bindAtom), '^')
		return (&Expr{op: opInt, n: e.n}).append(buf, bindAtom)
	case opProduct:
		return e.appendProduct(buf)
	}
	return e.appendSum(buf)
}

func (e *Expr) appendSum(buf []byte) []byte {
	if len(e.operands) == 0 {
		return append(buf, '0')
	}
	buf = e.operands[0].append(buf, bindSum)
	for _, x := range e.operands[1:] {
		if x.op == opNeg {
			buf = x.operands[0].append(append(buf, " - "...), bindProduct)
		} else {
			buf = x.append(append(buf, " + "...), bindProduct)
		}
	}
	return buf
}

func (e *Expr) appendProduct(buf []byte) []byte {
	if len(e.operands) == 0 {
		return append(buf, '1')
	}
	buf = e.operands[0].append(buf, bindProduct)
	for _, x := range e.operands[1:] {
		if x.op == opPow && x.n.IsInt64() && x.n.Int64() == -1 {
			buf = x.operands[0].append(append(buf, '/'), bindPower)
		} else {
			buf = x.append(append(buf, '*'), bindPower)
		}
	}
	return buf
}

func (e *Expr) binding() int {
	switch {
	case e.op == opNeg, e.op == opInt && e.n.Sign() < 0:
		return bindSum
	case len(e.operands) == 0:
		return bindAtom
	case e.op == opSum:
		return bindSum
	case e.op == opProduct:
		return bindProduct
	}
	return bindPower
}
