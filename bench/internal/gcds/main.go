// Gcds is Rooster's side of the benchmarks of gcds in quadratic rings.
//
//	gcds k-ary|lattice FILE
//
// Each row of the matrix in FILE holds D and the coordinates of two elements. It
// prints a line for each, with the gcd's coordinates and 1 if the k-ary method fell
// back, else 0. It reports the mean time of a call on standard error.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/quadratic"
)

func main() {
	if err := run(context.Background(), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gcds:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) error {
	methods := map[string]quadratic.Method{"k-ary": quadratic.KAry, "lattice": quadratic.Lattice}
	if len(args) != 2 || methods[args[0]] == quadratic.Auto {
		return errors.New("usage: gcds k-ary|lattice FILE")
	}
	text, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	input, err := format.ParseMatrix(ctx, text, nil)
	if err != nil {
		return err
	}
	m, out := input.Matrix, bufio.NewWriter(os.Stdout)
	if m.Cols() != 5 {
		return errors.New("expected five columns")
	}
	var elapsed time.Duration
	var ring *quadratic.Ring
	for i := range m.Rows() {
		if ring.D().Cmp(m.At(i, 0)) != 0 {
			if ring, err = quadratic.NewRing(m.At(i, 0)); err != nil {
				return err
			}
		}
		x, y := quadratic.Element{A: m.At(i, 1), B: m.At(i, 2)}, quadratic.Element{A: m.At(i, 3), B: m.At(i, 4)}
		start := time.Now()
		r, err := ring.GCD(ctx, x, y, &quadratic.Options{Method: methods[args[0]]})
		if elapsed += time.Since(start); err != nil {
			return err
		} else if !r.Principal {
			return fmt.Errorf("row %d has no gcd", i+1)
		}
		fallback := 0
		if r.Fallback {
			fallback = 1
		}
		fmt.Fprintln(out, bigint.String(nil, r.GCD.A), bigint.String(nil, r.GCD.B), fallback)
	}
	fmt.Fprintf(os.Stderr, "seconds %.9f\n", elapsed.Seconds()/float64(m.Rows()))
	return out.Flush()
}
