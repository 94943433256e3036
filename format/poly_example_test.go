package format_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/format"
)

func ExampleParsePolynomial() {
	p, _ := format.ParsePolynomial(context.Background(), []byte("(t + 1/2)**2 - 3t"), nil)
	fmt.Println(p.Variable, []*big.Int(p.Numerator), p.Denominator)
	_, err := format.ParsePolynomial(context.Background(), []byte("x^2 + y"), nil)
	fmt.Println(err)
	// Output:
	// t [1 -8 4] 4
	// line 1, column 7: a second variable, "y" beside "x": only one is allowed
}
