package zpoly_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rooster-math/rooster/modpoly"
	"github.com/rooster-math/rooster/zpoly"
)

func ExampleGCD() {
	g, err := zpoly.GCD(context.Background(), zpoly.FromInt64(-4, 0, 4), zpoly.FromInt64(6, 12, 6))
	fmt.Println(g, err)
	// Output: 2*x + 2 <nil>
}

func ExampleResultant() {
	r, err := zpoly.Resultant(context.Background(), zpoly.FromInt64(-2, 0, 0, 1), zpoly.FromInt64(1, 0, 1))
	fmt.Println(r, err)
	// Output: 5 <nil>
}

func ExampleLifter() {
	ctx := context.Background()
	field, err := modpoly.NewField(context.Background(), big.NewInt(3))
	if err != nil {
		log.Fatal(err)
	}
	// x⁴ + 1 ≡ (x² + x + 2)(x² + 2x + 2) modulo 3.
	factors := []zpoly.Poly{zpoly.FromInt64(2, 1, 1), zpoly.FromInt64(2, 2, 1)}
	lifter, err := zpoly.NewLifter(ctx, zpoly.FromInt64(1, 0, 0, 0, 1), field, factors, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lifter.Lift(ctx, 2))
	fmt.Println(lifter.Lift(ctx, 4)) // goes on from 3²
	// Output:
	// [x^2 + 4*x + 8 x^2 + 5*x + 8] <nil>
	// [x^2 + 22*x + 80 x^2 + 59*x + 80] <nil>
}
