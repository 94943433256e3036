package relation_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rooster-math/rooster/relation"
)

// decimal returns digits/10^12, give or take one in the last place.
func decimal(digits int64) relation.Number {
	return relation.Number{Re: big.NewInt(digits), Radius: big.NewInt(1), Denominator: big.NewInt(1e12)}
}

// Machin's formula relates π/4, arctan(1/5) and arctan(1/239).
func ExampleFind() {
	numbers := []relation.Number{decimal(785398163397), decimal(197395559850), decimal(4184076002)}
	r, err := relation.Find(context.Background(), numbers, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Coefficients, "with", r.SpareDigits, "digits to spare")
	// Output: [1 -4 1] with 8 digits to spare
}

func ExampleMinimalPolynomial() {
	for _, x := range []relation.Number{
		decimal(3146264369942), // √2 + √3
		decimal(3141592653590),
		{Re: big.NewInt(6708428), Prime: big.NewInt(5), Precision: 12},
	} {
		r, err := relation.MinimalPolynomial(context.Background(), x, 4, nil)
		if err != nil {
			log.Fatal(err)
		}
		if r.Coefficients != nil {
			fmt.Println(r.Coefficients)
		} else if r.ExcludedBelow.Cmp(big.NewInt(100)) >= 0 {
			fmt.Println("none shorter than 100")
		}
	}
	// Output:
	// x^4 - 10*x^2 + 1
	// none shorter than 100
	// x^3 - 2
}

func ExampleApproximate() {
	numbers := []relation.Number{decimal(1414213562373), decimal(1732050807569)}
	r, err := relation.Approximate(context.Background(), numbers, big.NewRat(1, 100), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.P, "over", r.Q)
	// Output: [5811 7117] over 4109
}
