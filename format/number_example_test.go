package format_test

import (
	"context"
	"fmt"

	"github.com/rooster-math/rooster/format"
)

func ExampleParseNumber() {
	x, _ := format.ParseNumber(context.Background(), []byte("1.4142 E-1"), nil)
	fmt.Printf("(%v ± %v)/%v\n", x.A, x.Radius, x.Den)
	x, _ = format.ParseNumber(context.Background(), []byte("1/(1 + Sqrt[5])"), &format.NumberOptions{Roots: true})
	fmt.Printf("(%v + %v·√%v)/%v\n", x.A, x.B, x.D, x.Den)
	// Output:
	// (14142 ± 1)/100000
	// (-1 + 1·√5)/4
}

func ExampleParseExpression() {
	e, _ := format.ParseExpression(context.Background(), []byte(`\frac{2a^{10^6}}{b - 1}`), nil)
	fmt.Println(e.Expr, e.Names)
	// Output: 2*a^1000000/(b - 1) [a b]
}
