package lattice_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func ExampleShortestVector() {
	b, _ := intmat.FromInt64([][]int64{{19, 7}, {30, 12}})
	v, err := lattice.ShortestVector(context.Background(), b, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(v.Entries, v.Norm, v.Coordinates)
	// Output: [3 3] 18 [-3 2]
}

func ExampleClosestVector() {
	b, _ := intmat.FromInt64([][]int64{{101, 57, 33}, {88, 49, 30}, {45, 26, 14}})
	target := []*big.Rat{big.NewRat(20, 1), big.NewRat(-13, 1), big.NewRat(41, 1)}
	v, err := lattice.ClosestVector(context.Background(), b, target, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(v.Entries, v.Distance.RatString())
	// Output: [19 -13 40] 2
}

func ExampleShortVectors() {
	b, _ := intmat.FromInt64([][]int64{{2, 0}, {1, 2}})
	for v, err := range lattice.ShortVectors(context.Background(), b, big.NewInt(5), nil) {
		if err != nil {
			panic(err)
		}
		fmt.Println(v.Entries, v.Norm)
	}
	// Unordered output:
	// [2 0] 4
	// [1 2] 5
	// [1 -2] 5
}

func ExampleCountShortVectors() {
	d4, _ := intmat.FromInt64([][]int64{{2, -1, 0, 0}, {-1, 2, -1, -1}, {0, -1, 2, 0}, {0, -1, 0, 2}})
	shells, err := lattice.CountShortVectors(context.Background(), d4, big.NewInt(6), &lattice.SearchOptions{Gram: true})
	if err != nil {
		panic(err)
	}
	for _, s := range shells {
		fmt.Println(s.Norm.RatString(), s.Count)
	}
	// Output:
	// 2 24
	// 4 24
	// 6 96
}

func ExampleBKZ() {
	b, _ := intmat.FromInt64([][]int64{{6, 10}, {15, 4}, {10, -6}, {21, 14}})
	r, err := lattice.BKZ(context.Background(), b, 20, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Rank, r.Certified)
	// Output: 2 true
}

func ExampleHKZ() {
	g, _ := intmat.FromInt64([][]int64{{474, 16841, -510966}, {16841, 598954, -18122507}, {-510966, -18122507, 552505478}})
	r, err := lattice.HKZ(context.Background(), g, &lattice.BlockOptions{Gram: true})
	if err != nil {
		panic(err)
	}
	fmt.Println("minimum", r.Basis.At(0, 0))
	// Output: minimum 2
}
