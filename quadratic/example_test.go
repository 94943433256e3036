package quadratic_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rooster-math/rooster/quadratic"
)

func ExampleRing_GCD() {
	gaussian, err := quadratic.NewRing(big.NewInt(-1))
	if err != nil {
		log.Fatal(err)
	}
	x := quadratic.Element{A: big.NewInt(13)}
	y := quadratic.Element{A: big.NewInt(5), B: big.NewInt(1)} // 5 + i
	result, err := gaussian.GCD(context.Background(), x, y, &quadratic.Options{Bezout: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.GCD, result.Bezout)
	// Output: [2, 3] [[1, 0] [-2, 1]]
}

// In Z[√−5], 3 and 1 + √−5 have no gcd.
func ExampleRing_GCD_notPrincipal() {
	ring, err := quadratic.NewRing(big.NewInt(-5))
	if err != nil {
		log.Fatal(err)
	}
	x := quadratic.Element{A: big.NewInt(3)}
	y := quadratic.Element{A: big.NewInt(1), B: big.NewInt(1)}
	result, err := ring.GCD(context.Background(), x, y, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Principal, result.Norm, result.Ideal)
	// Output: false 3 [[3, 0] [1, 1]]
}
