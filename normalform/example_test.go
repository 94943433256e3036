package normalform_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/normalform"
)

// The rows that result generate all integer solutions of 6a + 10b + 15c = 0.
func ExampleKernel() {
	a, err := intmat.FromInt64([][]int64{{6}, {10}, {15}})
	if err != nil {
		log.Fatal(err)
	}
	k, err := normalform.Kernel(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(k)
	// Output: [[0 3 -2] [-5 0 2]]
}

func ExampleHermite() {
	a, err := intmat.FromInt64([][]int64{{3, 5, 7}, {2, 8, 4}})
	if err != nil {
		log.Fatal(err)
	}
	h, err := normalform.Hermite(context.Background(), a, &normalform.Options{Transform: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.Basis, h.Transform)
	// Output: [[1 11 1] [0 14 -2]] [[-1 2] [-2 3]]
}

// Z³ modulo these three relations is the group Z/2 × Z/420.
func ExampleSmith() {
	a, err := intmat.FromInt64([][]int64{{4, 0, 14}, {0, 6, 9}, {0, 0, 35}})
	if err != nil {
		log.Fatal(err)
	}
	s, err := normalform.Smith(context.Background(), a, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Invariants)
	// Output: [1 2 420]
}
