package isometry_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/isometry"
)

// The face-centred cubic lattice has the symmetries of a cube.
func ExampleAutomorphisms() {
	basis, _ := intmat.FromInt64([][]int64{{1, 1, 0}, {1, 0, 1}, {0, 1, 1}})
	group, err := isometry.Automorphisms(context.Background(), basis, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(group.Order)
	// Output: 48
}

// Both Gram matrices are of the hexagonal lattice.
func ExampleFind() {
	ctx := context.Background()
	a, _ := intmat.FromInt64([][]int64{{2, -1}, {-1, 2}})
	b, _ := intmat.FromInt64([][]int64{{2, 3}, {3, 6}})
	t, isometric, err := isometry.Find(ctx, a, b, &isometry.Options{Gram: true})
	if err != nil {
		log.Fatal(err)
	}
	ta, _ := intmat.Mul(ctx, t, a)
	tat, _ := intmat.Mul(ctx, ta, t.Transpose())
	fmt.Println(isometric, tat)
	// Output: true [[2 3] [3 6]]
}
