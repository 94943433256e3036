// Reader is Rooster's side of the benchmark of reading.
//
//	reader FILE
//
// It reads a matrix as the commands do, and prints its sizes and the sum of its
// entries, which depends on every digit.
package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/heap"
)

func main() {
	heap.Manage()
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "reader:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("usage: reader FILE")
	}
	text, err := os.ReadFile(args[0])
	if err != nil {
		return err
	}
	in, err := format.ParseMatrix(context.Background(), text, nil)
	if err != nil {
		return err
	}
	m, sum, short := in.Matrix, new(big.Int), int64(0)
	for i := range m.Rows() {
		for j := range m.Cols() {
			if x := m.At(i, j); x.BitLen() < 32 { // so that summing takes little of the time
				short += x.Int64()
			} else {
				sum.Add(sum, x)
			}
		}
	}
	_, err = fmt.Printf("%d %d %x\n", m.Rows(), m.Cols(), sum.Add(sum, big.NewInt(short)))
	return err
}
