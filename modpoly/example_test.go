package modpoly_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/rooster-math/rooster/modpoly"
)

// poly lists small coefficients from the constant term up.
func poly(coefficients ...int64) modpoly.Poly {
	f := make(modpoly.Poly, len(coefficients))
	for i, c := range coefficients {
		f[i] = big.NewInt(c)
	}
	return f
}

func ExampleField_Factor() {
	field, err := modpoly.NewField(context.Background(), big.NewInt(3))
	if err != nil {
		log.Fatal(err)
	}
	// 2x⁶ + 2 = 2·(x² + 1)³ modulo 3.
	result, err := field.Factor(context.Background(), poly(2, 0, 0, 0, 0, 0, 2), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Lead, result.Factors)
	// Output: 2 [{[1 0 1] 3}]
}

func ExampleField_Roots() {
	p, _ := new(big.Int).SetString("170141183460469231731687303715884105727", 10) // 2¹²⁷ − 1
	field, err := modpoly.NewField(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	roots, err := field.Roots(context.Background(), poly(-2, 0, 1), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(roots[0], "proved prime:", field.Proved())
	// Output: 18446744073709551616 proved prime: false
}

func ExampleField_DistinctDegree() {
	field, err := modpoly.NewField(context.Background(), big.NewInt(2))
	if err != nil {
		log.Fatal(err)
	}
	parts, err := field.DistinctDegree(context.Background(), poly(-1, 0, 0, 0, 0, 0, 0, 1), nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range parts {
		fmt.Println("degree", part.Degree, part.Poly)
	}
	// Output:
	// degree 1 [1 1]
	// degree 3 [1 1 1 1 1 1 1]
}

func ExampleField_ExtendedGCD() {
	field, err := modpoly.NewField(context.Background(), big.NewInt(7))
	if err != nil {
		log.Fatal(err)
	}
	// The inverse of x + 1 modulo x² + 1.
	g, inverse, _, err := field.ExtendedGCD(context.Background(), poly(1, 1), poly(1, 0, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g, inverse)
	// Output: [1] [4 3]
}

func ExampleNewField() {
	_, err := modpoly.NewField(context.Background(), big.NewInt(561))
	fmt.Println(errors.Is(err, modpoly.ErrNotPrime))
	// Output: true
}
