package algebraic

import (
	"math/big"
	"slices"
	"testing"
)

func num(n int64) *Expr { return Int(big.NewInt(n)) }

func pow(x *Expr, n int64) *Expr { return Pow(x, big.NewInt(n)) }

func TestString(t *testing.T) {
	a, b := Generator("a"), Generator("b")
	for want, e := range map[string]*Expr{
		"0":                   nil,
		"1":                   Product(),
		"(a^2 + 3)/(2*a - 5)": Quo(Sum(pow(a, 2), num(3)), Sub(Product(num(2), a), num(5))),
		"a - (b - 0)":         Sub(a, Sub(b, nil)),
		"(-a)^(-2)":           pow(Neg(a), -2),
		"-(a^2)^3":            Neg(pow(pow(a, 2), 3)),
		"a/(a*b)":             Quo(a, Product(a, b)),
		"a*((-1)/2)":          Product(a, Rat(big.NewRat(-1, 2))),
	} {
		if got := e.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestGeneratorsOfSharedOperands(t *testing.T) {
	e := Sum(Generator("b"), Generator("a"), Generator("b"))
	for range 1000 {
		e = Product(e, e)
	}
	if got := e.Generators(); !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("got %v", got)
	}
}
