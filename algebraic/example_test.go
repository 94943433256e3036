package algebraic_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rooster-math/rooster/algebraic"
)

func Example() {
	ctx := context.Background()
	a, one := algebraic.Generator("a"), algebraic.Int(big.NewInt(1))
	cube, next := algebraic.Pow(a, big.NewInt(3)), algebraic.Sum(a, one)
	field, err := algebraic.NewField(ctx, []*algebraic.Expr{algebraic.Sub(cube, next)}, nil) // a³ = a + 1
	if err != nil {
		log.Fatal(err)
	}

	result, err := field.Simplify(ctx, algebraic.Pow(a, big.NewInt(20)), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Value, result.Proved)

	googol := new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil)
	verdict, err := field.Equal(ctx, algebraic.Pow(cube, googol), algebraic.Pow(next, googol), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Equal, verdict.ErrorBits)
	// Output:
	// 65*a^2 + 86*a + 49 true
	// true 100
}
