package lattice_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func ExampleReduce() {
	b, err := intmat.FromInt64([][]int64{{1, 1, 1}, {-1, 0, 2}, {3, 5, 6}})
	if err != nil {
		log.Fatal(err)
	}
	r, err := lattice.Reduce(context.Background(), b, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Basis, r.Certified)
	// Output: [[0 1 0] [1 0 1] [-1 0 2]] true
}

// The relations among dependent rows come back as the kernel.
func ExampleReduce_kernel() {
	b, err := intmat.FromInt64([][]int64{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}})
	if err != nil {
		log.Fatal(err)
	}
	r, err := lattice.Reduce(context.Background(), b, &lattice.Options{Transform: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Rank, r.Kernel)
	// Output: 2 [[1 -2 1]]
}

func ExampleCheck() {
	b, err := intmat.FromInt64([][]int64{{10, 0}, {1, 3}})
	if err != nil {
		log.Fatal(err)
	}
	violation, err := lattice.Check(context.Background(), b, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(violation)
	// Output: vectors 1 and 2 fail Lovász's condition: they allow a delta of only about 0.1
}

func ExampleProfileOf() {
	b, err := intmat.FromInt64([][]int64{{8, 0}, {3, 2}})
	if err != nil {
		log.Fatal(err)
	}
	p, err := lattice.ProfileOf(context.Background(), b, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %.3f\n", p.Log2Norms, p.Log2Volume())
	// Output: [3.000 1.000] 4.000
}

func ExampleGramSchmidt() {
	b, err := intmat.FromInt64([][]int64{{1, 1, 1}, {-1, 0, 2}, {3, 5, 6}})
	if err != nil {
		log.Fatal(err)
	}
	mu, norms, err := lattice.GramSchmidt(context.Background(), b, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mu, norms)
	// Output: [[] [1/3] [14/3 13/14]] [3/1 14/3 9/14]
}
