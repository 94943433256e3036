package main

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"strings"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

func normalFormSuites() []suite {
	const memory = 1000 * megabyte
	// flip turns a Hermite form by rows into PARI's by columns, and back.
	const flip = "flip(M) = matrix(#M, #M~, i, j, M[#M~+1-j, #M+1-i]);\n"
	load := func(name, command string, basis family, gpCall string, check func(w *workspace, input, matrix string) answerCheck) workload {
		return workload{name, func(w *workspace) (*job, error) {
			a := basis(w.source)
			input := w.write(".txt", joinRows(a, "[[", " ", "]\n[", "]]\n"))
			matrix := w.write(".matrix.gp", joinRows(a, "[", ",", ";", "]\n"))
			j := &job{rooster: roosterOn(command, input), threaded: true, check: check(w, input, matrix), memoryBound: memory}
			if command != "kernel" { // FLINT has no reduced integer kernel
				j.peers = append(j.peers, entrant{peer: flint, command: flintOn(command, input)})
			}
			script := fmt.Sprintf("%sA = read(%q); print(%s)", flip, matrix, gpCall)
			j.peers = append(j.peers, entrant{peer: pari, command: w.gp(".gp", script)})
			return j, nil
		}}
	}
	square := func(s *gen.Source) *intmat.Matrix { return bounded(s, 200, 200, 100) }
	tall := func(s *gen.Source) *intmat.Matrix { return bounded(s, 66, 20, 1<<30-1) }
	return []suite{{
		name: "normalform", title: "Normal forms",
		note:    "hnf-200 and snf-200 have entries in ±100. The kernel is that of a 66×20 matrix of 30-bit entries.",
		targets: []target{meanAtLeast(1.5), noCaseBelow(0.7), memoryWithin("1 GB")},
		cases: []workload{
			load("hnf-200", "hnf", square, "mathnf(flip(A))", sameAsFLINT("hnf")),
			load("snf-200", "snf", square, "matsnf(A)", sameAsFLINT("snf")),
			load("kernel-66x20", "kernel", tall, "matkerint(A~)", checkKernel),
		},
	}}
}

type answerCheck = func(ctx context.Context, output string) (string, error)

func roosterOn(args ...string) command { return command{tool: roosterTool, args: args} }
func flintOn(args ...string) command   { return command{tool: flintTool, args: args} }

// bounded has uniform entries of magnitude at most bound.
func bounded(s *gen.Source, rows, cols int, bound int64) *intmat.Matrix {
	m := intmat.New(rows, cols)
	for i := range rows {
		for _, x := range m.Row(i) {
			x.Sub(s.Below(big.NewInt(2*bound+1)), big.NewInt(bound))
		}
	}
	return m
}

// sameAsFLINT compares the brackets and numbers of a canonical form.
func sameAsFLINT(job string) func(w *workspace, input, matrix string) answerCheck {
	tokens := func(text []byte) string {
		return strings.Join(strings.Fields(strings.NewReplacer("[", " [ ", "]", " ] ").Replace(string(text))), " ")
	}
	return func(w *workspace, input, _ string) answerCheck {
		return func(ctx context.Context, output string) (string, error) {
			want, _, err := w.consult(ctx, flintOn(job, input))
			if err != nil {
				return "", err
			}
			got, err := os.ReadFile(output)
			if err == nil && tokens(got) != tokens(want) {
				err = &wrongError{"the form differs from FLINT's"}
			}
			return flint, err
		}
	}
}

// checkKernel has PARI confirm relations of the right number that generate a
// saturated lattice, and that they are reduced.
func checkKernel(w *workspace, _, matrix string) answerCheck {
	const script = `A = read(%q); K = %s; n = #K~; Q = qfgaussred(K*K~); ok = 1;
for(i = 2, n, for(j = 1, i-1, ok = ok && abs(Q[j,i]) <= 51/100); ok = ok && Q[i,i] >= (99/100 - Q[i-1,i]^2)*Q[i-1,i-1]);
print([K*A == 0, n + matrank(A) == #A~, mathnf(K) == matid(n), ok])`
	return func(ctx context.Context, output string) (string, error) {
		text, err := os.ReadFile(output)
		if err != nil {
			return "", err
		}
		k, err := format.ParseMatrix(ctx, text, nil)
		if err != nil {
			return "", &wrongError{err.Error()}
		}
		verdicts, _, err := w.consult(ctx, w.gp(".check.gp", fmt.Sprintf(script, matrix, joinRows(k.Matrix, "Mat([", ",", ";", "])"))))
		if got := strings.TrimSpace(string(verdicts)); err == nil && got != "[1, 1, 1, 1]" {
			err = &wrongError{"[relations, enough, saturated, reduced] = " + got}
		}
		return pari, err
	}
}
