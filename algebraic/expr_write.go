package algebraic

import (
	"math"

	"github.com/rooster-math/rooster/internal/bigint"
)

// How tightly the parts of an expression bind.
const (
	bindSum = iota
	bindProduct
	bindPower
	bindAtom
)

// String returns e as PARI/GP and Sage read it, such as "(a^2 + 3)/(2*a - 5)".
// A shared operand is written out each time.
func (e *Expr) String() string {
	w := writer{room: math.MaxInt}
	w.expr(orZero(e), bindSum)
	return string(w.text)
}

// brief returns the start of e, for a message.
func (e *Expr) brief() string {
	const length = 60
	w := writer{room: length}
	w.expr(e, bindSum)
	if text := []rune(string(w.text)); len(text) > length {
		return string(text[:length]) + "…"
	}
	return string(w.text)
}

// writer writes expressions. Parts past the first room are left out.
type writer struct {
	text []byte
	room int
}

// expr writes e, in brackets if it binds less tightly than least.
func (w *writer) expr(e *Expr, least int) {
	if w.room--; w.room < 0 {
		w.put("…")
		return
	}
	if e.binding() < least {
		w.put("(")
		defer w.put(")")
	}
	switch e.op {
	case opInt:
		w.text = bigint.Append(nil, w.text, e.n)
	case opGenerator:
		w.put(e.name)
	case opNeg:
		w.put("-")
		w.expr(e.operands[0], bindProduct)
	case opPow:
		w.expr(e.operands[0], bindAtom)
		w.put("^")
		w.expr(&Expr{op: opInt, n: e.n}, bindAtom)
	case opProduct:
		w.chain(e.operands, "1", "*", "/", bindProduct, func(x *Expr) bool {
			return x.op == opPow && x.n.IsInt64() && x.n.Int64() == -1
		})
	case opSum:
		w.chain(e.operands, "0", " + ", " - ", bindSum, func(x *Expr) bool { return x.op == opNeg })
	}
}

// chain writes a sum or a product. An inverted operand is written as what it
// inverts, after the opposite sign.
func (w *writer) chain(operands []*Expr, empty, sign, opposite string, binding int, inverted func(*Expr) bool) {
	if len(operands) == 0 {
		w.put(empty)
		return
	}
	w.expr(operands[0], binding)
	for _, x := range operands[1:] {
		if inverted(x) {
			w.put(opposite)
			x = x.operands[0]
		} else {
			w.put(sign)
		}
		w.expr(x, binding+1)
	}
}

func (w *writer) put(text string) { w.text = append(w.text, text...) }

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
