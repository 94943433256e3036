package factor_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/zpoly"
)

func ExamplePolynomial() {
	f := zpoly.FromInt64(0, 0, 0, 12, 0, -12) // 12x³ - 12x⁵
	result, err := factor.Polynomial(context.Background(), f, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Content.RatString())
	for _, g := range result.Factors {
		fmt.Printf("(%v)^%d\n", g.Poly, g.Multiplicity)
	}
	// Output:
	// -12
	// (x - 1)^1
	// (x)^3
	// (x + 1)^1
}

func ExampleRational() {
	f := []*big.Rat{big.NewRat(-1, 4), nil, big.NewRat(1, 1)} // x² - 1/4
	result, err := factor.Rational(context.Background(), f, &factor.Options{Method: factor.LLL82})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Content, result.Factors[0].Poly, "and", result.Factors[1].Poly)
	// Output: 1/4 2*x - 1 and 2*x + 1
}
