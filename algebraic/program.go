package algebraic

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// step is one operation of a program. Its operands are the values of the steps
// a and b, or −1 where it has fewer.
type step struct {
	op        op
	a, b      int
	generator int   // its level
	lastUse   int   // the last step that needs this value
	source    *Expr // holds the integer, exponent or name
}

// shape identifies a step whose integer, if it has one, fits in a word.
type shape struct {
	op      op
	a, b    int
	integer int64
	name    string
}

// flatten lists the operations of e, each after its operands and e itself last.
// Parts that are written alike are listed once.
// Sums and products become balanced trees, so that few values are alive at once
// and long ones meet late. It keeps its own stack, since an expression built in a
// loop is as deep as the loop is long.
func flatten(e *Expr) []step {
	type visit struct {
		e          *Expr
		next, base int // operands started; where their values start in pending
	}
	var steps []step
	var pending []int
	listed := map[shape]int{}
	emit := func(o op, e *Expr, operands int) {
		s := step{op: o, a: -1, b: -1, source: e}
		if operands > 0 {
			s.a = pending[len(pending)-operands]
		}
		if operands > 1 {
			s.b = pending[len(pending)-1]
		}
		index := len(steps)
		if n := cmp.Or(e.n, zero); n.IsInt64() {
			key := shape{o, s.a, s.b, n.Int64(), e.name}
			if earlier, ok := listed[key]; ok {
				index = earlier
			} else {
				listed[key] = index
			}
		}
		if index == len(steps) {
			steps = append(steps, s)
		}
		pending = append(pending[:len(pending)-operands], index)
	}
	done := map[*Expr]int{}
	for stack := []visit{{e: orZero(e)}}; len(stack) > 0; {
		v := &stack[len(stack)-1]
		e := v.e
		for len(pending)-v.base > bits.OnesCount(uint(v.next)) {
			emit(e.op, e, 2)
		}
		if v.next < len(e.operands) {
			x := e.operands[v.next]
			v.next++
			if i, ok := done[x]; ok {
				pending = append(pending, i)
			} else {
				stack = append(stack, visit{e: x, base: len(pending)})
			}
			continue
		}
		switch {
		case e.op == opNeg, e.op == opPow:
			emit(e.op, e, 1)
		case e.op == opInt, e.op == opGenerator:
			emit(e.op, e, 0)
		case len(e.operands) > 0:
			for len(pending)-v.base > 1 {
				emit(e.op, e, 2)
			}
		case e.op == opSum:
			emit(opInt, Int(nil), 0)
		default:
			emit(opInt, Int(one), 0)
		}
		if len(e.operands) > 0 || e.op == opInt && !e.n.IsInt64() {
			done[e] = pending[len(pending)-1]
		}
		stack = stack[:len(stack)-1]
	}
	return steps
}

// program is an expression, ready to be evaluated in any arithmetic.
type program struct {
	steps    []step
	divisors []*Expr // in the order that evaluate inverts them
	products int     // about how many multiplications it takes
}

// compile prepares e, whose generators must be among the names.
func compile(e *Expr, names []string) (*program, error) {
	p := &program{steps: flatten(e)}
	for i := range p.steps {
		s := &p.steps[i]
		for _, operand := range [...]int{s.a, s.b} {
			if operand >= 0 {
				p.steps[operand].lastUse = i
			}
		}
		switch s.op {
		case opGenerator:
			if s.generator = slices.Index(names, s.source.name); s.generator < 0 {
				return nil, unknownGenerator(s.source, names)
			}
		case opProduct:
			p.products++
		case opPow:
			p.products += s.source.n.BitLen()
			if s.source.n.Sign() < 0 {
				p.divisors = append(p.divisors, s.source.operands[0])
			}
		}
	}
	return p, nil
}

func unknownGenerator(e *Expr, names []string) error {
	if len(names) == 0 {
		return fmt.Errorf("%w %q", ErrUnknownGenerator, e.brief())
	}
	return fmt.Errorf("%w %q (the field has %s)", ErrUnknownGenerator, e.brief(), strings.Join(names, ", "))
}

func divisionByZero(divisor *Expr) error {
	if divisor.op == opInt {
		return ErrDivisionByZero
	}
	return fmt.Errorf("%w: %s is 0 in this field", ErrDivisionByZero, divisor.brief())
}

// digest returns a hash of the program that also depends on an earlier one.
func (p *program) digest(earlier [sha256.Size]byte) [sha256.Size]byte {
	buf := slices.Clone(earlier[:])
	for _, s := range p.steps {
		for _, n := range [...]int{int(s.op), s.a, s.b, s.generator} {
			buf = binary.AppendVarint(buf, int64(n))
		}
		if n := s.source.n; n != nil {
			buf = binary.AppendVarint(buf, int64(n.Sign()*n.BitLen()))
			for _, limb := range bigint.Limbs(n) {
				buf = binary.AppendUvarint(buf, limb)
			}
		}
	}
	return sha256.Sum256(buf)
}

// arithmetic gives the operations of a program a meaning. None changes its operands.
type arithmetic[T any] interface {
	integer(n *big.Int) T
	generator(level int) T
	neg(x T) T
	add(x, y T) (T, error)
	mul(x, y T) (T, error)
	pow(x T, n *big.Int) (T, error) // n ≥ 0
	inverse(x T) (T, error)
}

func evaluate[T any](t *par.Team, p *program, a arithmetic[T]) (T, error) {
	var none T
	values := make([]T, len(p.steps))
	for i, s := range p.steps {
		t.Check()
		var v T
		var err error
		switch s.op {
		case opInt:
			v = a.integer(s.source.n)
		case opGenerator:
			v = a.generator(s.generator)
		case opNeg:
			v = a.neg(values[s.a])
		case opSum:
			v, err = a.add(values[s.a], values[s.b])
		case opProduct:
			v, err = a.mul(values[s.a], values[s.b])
		case opPow:
			v, err = signedPower(a, values[s.a], s.source)
		}
		if err != nil {
			return none, err
		}
		values[i] = v
		for _, operand := range [...]int{s.a, s.b} {
			if operand >= 0 && p.steps[operand].lastUse == i {
				values[operand] = none
			}
		}
	}
	return values[len(values)-1], nil
}

// signedPower evaluates the power e, whose base has the value x.
func signedPower[T any](a arithmetic[T], x T, e *Expr) (_ T, err error) {
	n := e.n
	if n.Sign() < 0 {
		if x, err = a.inverse(x); errors.Is(err, ErrDivisionByZero) {
			return x, divisionByZero(e.operands[0])
		} else if err != nil {
			return x, err
		}
		n = new(big.Int).Neg(n)
	}
	if isOne(n) {
		return x, nil
	}
	return a.pow(x, n)
}
