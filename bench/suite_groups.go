package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func groupSuites() []suite {
	return []suite{{
		name: "groups", title: "Automorphism groups",
		note: "Each input is the Gram matrix of a random basis after LLL, drawn again until all its vectors are minimal: " +
			"PARI lists every vector up to the longest.",
		targets: []target{meanAtLeast(2), noCaseBelow(1), memoryWithin("1 GB")},
		cases: []workload{
			groupCase("aut-bw16", gen.BarnesWall16, 4, "89181388800"),
			groupCase("aut-leech", gen.Leech, 4, "8315553613086720000"),
		},
	}}
}

// groupCase asks for the group of a lattice whose minimum and order are known.
func groupCase(name string, classical func() *intmat.Matrix, minimum int64, order string) workload {
	return workload{name, func(w *workspace) (*job, error) {
		gram, err := arbitraryReduced(w.source, classical(), big.NewInt(minimum))
		if err != nil {
			return nil, err
		}
		input := w.write(".txt", joinRows(gram, "[[", " ", "]\n[", "]]\n"))
		matrix := w.write(".matrix.gp", joinRows(gram, "[", ",", ";", "]\n"))
		return &job{
			rooster:     command{tool: roosterTool, args: []string{"aut", input, "--gram", "--json"}},
			threaded:    true,
			peers:       []entrant{{peer: pari, command: w.gp(".gp", fmt.Sprintf("print(qfauto(read(%q)))", matrix))}},
			check:       checkGroup(w, matrix, order),
			memoryBound: 1000 * megabyte,
		}, nil
	}}
}

// arbitraryReduced returns the Gram matrix of a random reduced basis of minimal vectors.
func arbitraryReduced(s *gen.Source, gram *intmat.Matrix, minimum *big.Int) (*intmat.Matrix, error) {
	n := gram.Rows()
	for range 1000 {
		skewed := gram.Clone()
		for range 20 * n {
			to, from := int(s.Below(big.NewInt(int64(n))).Int64()), int(s.Below(big.NewInt(int64(n))).Int64())
			if to == from {
				continue
			}
			for k := range n {
				skewed.At(to, k).Add(skewed.At(to, k), skewed.At(from, k))
			}
			for k := range n {
				skewed.At(k, to).Add(skewed.At(k, to), skewed.At(k, from))
			}
		}
		r, err := lattice.Reduce(context.Background(), skewed, &lattice.Options{Gram: true})
		if err != nil {
			return nil, err
		}
		minimal := true
		for i := range n {
			minimal = minimal && r.Basis.At(i, i).Cmp(minimum) == 0
		}
		if minimal {
			return r.Basis, nil
		}
	}
	return nil, fmt.Errorf("no reduced basis had all norms %v", minimum)
}

// checkGroup compares the order with the known one, and has PARI confirm that each
// generator keeps the Gram matrix.
func checkGroup(w *workspace, matrix, order string) func(context.Context, string) (string, error) {
	return func(ctx context.Context, output string) (string, error) {
		text, err := os.ReadFile(output)
		if err != nil {
			return "", err
		}
		var group struct {
			Order      string
			Generators [][][]string
		}
		if err := json.Unmarshal(text, &group); err != nil {
			return "", &wrongError{err.Error()}
		}
		if group.Order != order || len(group.Generators) == 0 {
			return "", &wrongError{fmt.Sprintf("the order is %s, with %d generators, where %s is known", group.Order, len(group.Generators), order)}
		}
		script := fmt.Sprintf("G = read(%q);\n", matrix)
		for _, g := range group.Generators {
			rows := make([]string, len(g))
			for i, row := range g {
				rows[i] = strings.Join(row, ",")
			}
			script += fmt.Sprintf("g = [%s]; print(g*G*g~ == G)\n", strings.Join(rows, ";"))
		}
		verdicts, _, err := w.consult(ctx, w.gp(".check.gp", script))
		if err == nil && !slices.Equal(strings.Fields(string(verdicts)), slices.Repeat([]string{"1"}, len(group.Generators))) {
			return "", &wrongError{"a generator is no automorphism"}
		}
		return pari, err
	}
}
