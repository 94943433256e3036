package format_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/intmat"
)

func ExampleParseMatrix() {
	for _, text := range []string{"[1, 2; 3, 4]", "x,y\n1,2\n3,4\n", "[[1 2 3]\n[4 5]]"} {
		in, err := format.ParseMatrix(context.Background(), []byte(text), nil)
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(in.Matrix)
	}
	// Output:
	// [[1 2] [3 4]]
	// [[1 2] [3 4]]
	// line 2, column 1: row 2 has 2 entries where 3 were expected
}

func ExampleWriteMatrix() {
	opts := &format.WriteOptions{Style: format.PARI}
	if err := format.WriteMatrix(context.Background(), os.Stdout, intmat.Identity(2), opts); err != nil {
		log.Fatal(err)
	}
	// Output: [1, 0; 0, 1]
}
