package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

// librarySuites compare function calls, so their drivers time themselves.
func librarySuites() []suite {
	return []suite{{
		name: "lll-small", title: "LLL, small lattices through the library",
		note:    "100,000 bases of rank 8 with 30-bit entries, one call after another. Only the calls are timed.",
		targets: []target{noSlowerThan(flint)},
		cases: []workload{
			smallLattices("small-uniform", 100_000, func(s *gen.Source) *intmat.Matrix { return s.Uniform(8, 30) }),
			smallLattices("small-knapsack", 100_000, knapsack(8, 30)),
		},
	}, {
		name: "kernels", title: "Matrix products against their limits",
		note: "One product of square matrices, named by rank and bits: the best call in a quarter of a second, on all cores.",
		cases: []workload{
			floatProduct(64), floatProduct(256), floatProduct(1024),
			integerProduct(256, 20), integerProduct(128, 100), integerProduct(128, 1000), integerProduct(40, 40000),
		},
	}}
}

func selfTimed(t tool, args ...string) command {
	return command{tool: t, args: args, selfTimed: true}
}

// writeMatrices stores matrices one a line.
func writeMatrices(w *workspace, count int, draw family) string {
	var text strings.Builder
	for range count {
		text.WriteString(joinRows(draw(w.source), "[[", " ", "] [", "]]\n"))
	}
	return w.write(".txt", text.String())
}

func smallLattices(name string, count int, draw family) workload {
	return workload{name, func(w *workspace) (*job, error) {
		input := writeMatrices(w, count, draw)
		return &job{
			rooster: selfTimed(libraryTool, "lll-each", input),
			peers:   []entrant{{peer: flint, command: selfTimed(flintTool, "lll-each", input)}},
			check:   checkReduced(w, input, ""),
		}, nil
	}}
}

// floatProduct has 16-bit entries, so that doubles give the exact product.
func floatProduct(n int) workload {
	return workload{fmt.Sprint("float64-", n), func(w *workspace) (*job, error) {
		input := writeMatrices(w, 2, signedSquare(n, 16))
		return productJob(w, "multiply-floats", input, entrant{peer: openBLAS, command: selfTimed(openBLASTool, input)}), nil
	}}
}

func integerProduct(n, bits int) workload {
	return workload{fmt.Sprintf("integer-%dx%d", n, bits), func(w *workspace) (*job, error) {
		input := writeMatrices(w, 2, signedSquare(n, bits))
		return productJob(w, "multiply", input, entrant{peer: flint, command: selfTimed(flintTool, "multiply", input)}), nil
	}}
}

// productJob checks Rooster's product against the peer's, which prints alike.
func productJob(w *workspace, call, input string, peer entrant) *job {
	return &job{
		rooster: selfTimed(libraryTool, call, input),
		peers:   []entrant{peer},
		check: func(ctx context.Context, output string) (string, error) {
			want, _, err := w.consult(ctx, peer.command)
			if err != nil {
				return "", err
			}
			got, err := os.ReadFile(output)
			if err == nil && !bytes.Equal(got, want) {
				err = &wrongError{"the product differs"}
			}
			return peer.peer, err
		},
	}
}
