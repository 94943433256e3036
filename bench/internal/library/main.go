// Library is Rooster's side of the benchmarks that compare function calls.
//
//	library lll-each|multiply|multiply-floats FILE
//
// It reads matrices one a line, prints its answers likewise, and reports the
// time of the calls alone on standard error.
package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// A call returns its answers and the time that they took.
type call func(context.Context, []*intmat.Matrix) ([]*intmat.Matrix, time.Duration, error)

func main() {
	if err := run(context.Background(), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "library:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) error {
	calls := map[string]call{"lll-each": reduceEach, "multiply": product(multiply), "multiply-floats": product(multiplyFloats)}
	if len(args) != 2 || calls[args[0]] == nil {
		return errors.New("usage: library lll-each|multiply|multiply-floats FILE")
	}
	text, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	var inputs []*intmat.Matrix
	for line := range bytes.Lines(text) {
		input, err := format.ParseMatrix(ctx, line, nil)
		if err != nil {
			return err
		}
		inputs = append(inputs, input.Matrix)
	}
	answers, elapsed, err := calls[args[0]](ctx, inputs)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	for _, m := range answers {
		fmt.Fprintln(out, m)
	}
	fmt.Fprintf(os.Stderr, "seconds %.9f\n", elapsed.Seconds())
	return out.Flush()
}

func reduceEach(ctx context.Context, bases []*intmat.Matrix) ([]*intmat.Matrix, time.Duration, error) {
	start := time.Now()
	for i, basis := range bases {
		result, err := lattice.Reduce(ctx, basis, nil)
		if err != nil {
			return nil, 0, err
		}
		bases[i] = result.Basis
	}
	return bases, time.Since(start), nil
}

// product makes a call of a function that sets c = a·b and returns its time.
func product(mul func(t *par.Team, c, a, b *intmat.Matrix) time.Duration) call {
	return func(ctx context.Context, inputs []*intmat.Matrix) (_ []*intmat.Matrix, elapsed time.Duration, err error) {
		if len(inputs) != 2 || inputs[0].Cols() != inputs[1].Rows() {
			return nil, 0, intmat.ErrShape
		}
		c := intmat.New(inputs[0].Rows(), inputs[1].Cols())
		err = par.Run(ctx, 0, func(t *par.Team) error {
			elapsed = mul(t, c, inputs[0], inputs[1])
			return nil
		})
		return []*intmat.Matrix{c}, elapsed, err
	}
}

// best returns the shortest time of f, repeated for a quarter of a second, as
// the peers' drivers do.
func best(f func()) time.Duration {
	shortest := time.Duration(math.MaxInt64)
	for end := time.Now().Add(time.Second / 4); time.Now().Before(end); {
		start := time.Now()
		f()
		shortest = min(shortest, time.Since(start))
	}
	return shortest
}

func multiply(t *par.Team, c, a, b *intmat.Matrix) time.Duration {
	x, y := dyadic.FromInts(a.Rows(), a.Cols(), a.At), dyadic.FromInts(b.Rows(), b.Cols(), b.At)
	var z dyadic.Matrix
	elapsed := best(func() { z = dyadic.Mul(t, x, y) })
	z.ToInts(nil, c.At)
	return elapsed
}

func multiplyFloats(t *par.Team, c, a, b *intmat.Matrix) time.Duration {
	x, y, z := toFloats(a), toFloats(b), toFloats(c)
	elapsed := best(func() { fmat.Mul(t, z, x, y, fmat.Set) })
	for i := range z.Rows {
		for j, entry := range z.Row(i) {
			c.At(i, j).SetInt64(int64(entry))
		}
	}
	return elapsed
}

func toFloats(m *intmat.Matrix) fmat.Matrix {
	f := fmat.New(m.Rows(), m.Cols())
	for i := range f.Rows {
		for j := range f.Cols {
			f.Row(i)[j], _ = m.At(i, j).Float64()
		}
	}
	return f
}
