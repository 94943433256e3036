package zx

import (
	"strconv"

	"github.com/rooster-math/rooster/internal/bigint"
)

// Notation is a way to write a term such as 3*x^2.
type Notation struct {
	Variable    string
	Times       string // between a coefficient and the variable
	Open, Close string // around an exponent
}

// Plain returns the notation of PARI/GP and Sage.
func Plain(variable string) Notation {
	return Notation{Variable: variable, Times: "*", Open: "^"}
}

// Append appends f to buf, leading term first.
func (n Notation) Append(buf []byte, f Poly) []byte {
	if len(f) == 0 {
		return append(buf, '0')
	}
	for i := f.Degree(); i >= 0; i-- {
		c := f[i]
		switch first := i == f.Degree(); {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0 && first:
			buf = append(buf, '-')
		case c.Sign() < 0:
			buf = append(buf, " - "...)
		case !first:
			buf = append(buf, " + "...)
		}
		if i == 0 || c.CmpAbs(one) != 0 {
			start := len(buf)
			if buf = bigint.Append(nil, buf, c); c.Sign() < 0 {
				buf = append(buf[:start], buf[start+1:]...)
			}
			if i > 0 {
				buf = append(buf, n.Times...)
			}
		}
		if i > 0 {
			buf = append(buf, n.Variable...)
		}
		if i > 1 {
			buf = append(strconv.AppendInt(append(buf, n.Open...), int64(i), 10), n.Close...)
		}
	}
	return buf
}

// String returns f as an expression in x.
func (f Poly) String() string { return string(Plain("x").Append(nil, f)) }
