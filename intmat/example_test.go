package intmat_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rooster-math/rooster/intmat"
)

func ExampleFromInt64() {
	m, err := intmat.FromInt64([][]int64{{1, 2, 3}, {4, 5, 6}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Transpose())
	// Output: [[1 4] [2 5] [3 6]]
}

func ExampleMatrix_At() {
	m := intmat.Identity(2)
	m.At(1, 0).SetString("100000000000000000000", 10)
	fmt.Println(m)
	// Output: [[1 0] [100000000000000000000 1]]
}

func ExampleMul() {
	b, err := intmat.FromInt64([][]int64{{1, 2, 3}, {0, -1, 4}})
	if err != nil {
		log.Fatal(err)
	}
	gram, err := intmat.Mul(context.Background(), b, b.Transpose())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(gram)
	// Output: [[14 10] [10 17]]
}
