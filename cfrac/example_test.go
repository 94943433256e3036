package cfrac_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/cfrac"
	"github.com/rooster-math/rooster/zpoly"
)

// The convergent 8/3 solves Pell's equation: 8² − 7·3² = 1.
func ExampleExpand() {
	ctx := context.Background()
	x, err := cfrac.Surd(ctx, big.NewInt(0), big.NewInt(1), big.NewInt(7), big.NewInt(1))
	if err != nil {
		log.Fatal(err)
	}
	e, err := cfrac.Expand(ctx, x, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.Terms, e.Period)
	for p, q := range cfrac.Convergents(slices.Values(slices.Concat(e.Terms, e.Period))) {
		fmt.Print(p, "/", q, " ")
	}
	// Output:
	// [2] [1 1 1 4]
	// 2/1 3/1 5/2 8/3 37/14
}

// Search the cube root of 5 for its first term above 20,000.
func ExampleTerms() {
	ctx := context.Background()
	x, err := cfrac.Root(ctx, zpoly.FromInt64(-5, 0, 0, 1), nil)
	if err != nil {
		log.Fatal(err)
	}
	n := 0
	for a, err := range cfrac.Terms(ctx, x, nil) {
		if err != nil {
			log.Fatal(err)
		}
		if n++; a.Cmp(big.NewInt(20_000)) > 0 {
			fmt.Println("term", n, "is", a)
			break
		}
	}
	// Output: term 813 is 49968
}
