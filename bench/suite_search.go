package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

const searchMemory = 1000 * megabyte

func searchSuites() []suite {
	return []suite{{
		name: "search", title: "Searches",
		note:    "A BKZ basis counts only if Σ((n+1)/2 − i)·log‖b*_i‖ is at most 2% above that of fplll's.",
		targets: []target{meanAtLeast(2), noCaseBelow(1), memoryWithin("1 GB")},
		cases:   []workload{svpCase(50, true), bkzCase(100, 40, true), leechCase()},
	}, {
		name: "search-scale", title: "Searches, scale",
		note:    "No peer runs here. svp-60 is checked to be a lattice vector near the Gaussian heuristic, not to be shortest.",
		targets: []target{finishes("svp-60"), finishes("bkz-60"), memoryWithin("1 GB")},
		cases:   []workload{svpCase(60, false), bkzCase(128, 60, false)},
	}}
}

// randomLattice writes a Goldstein–Mayer lattice, for fplll and Rooster and for PARI.
func randomLattice(w *workspace, n int) (input, matrix string) {
	basis := w.source.QAry(n, 1, w.source.Prime(10*n))
	return w.write(".txt", joinRows(basis, "[[", " ", "]\n[", "]]\n")), w.write(".matrix.gp", joinRows(basis, "[", ",", ";", "]\n"))
}

// fplllScript returns a shell command in which $0 is fplll. The peer is absent
// if that is not installed.
func fplllScript(ctx context.Context, w *workspace, script, input string) (command, error) {
	path, err := w.tools.path(ctx, fplllTool)
	if err != nil {
		return command{tool: fplllTool}, err
	}
	return command{tool: tool{name: "sh"}, args: []string{"-c", script, path}, stdin: input}, nil
}

func svpCase(n int, peer bool) workload {
	return workload{fmt.Sprint("svp-", n), func(w *workspace) (*job, error) {
		input, matrix := randomLattice(w, n)
		j := &job{rooster: command{tool: roosterTool, args: []string{"svp", input}}, threaded: peer, memoryBound: searchMemory}
		theirs, absent := fplllScript(context.Background(), w, `"$0" -a bkz -b 20 | "$0" -a svp`, input)
		if peer {
			j.peers = []entrant{{peer: fplll, command: theirs, program: fplllTool}}
		}
		j.check = func(ctx context.Context, output string) (string, error) {
			text, err := os.ReadFile(output)
			if err != nil {
				return "", err
			}
			v, norm, err := readVector(text)
			if err != nil {
				return "", &wrongError{err.Error()}
			}
			script := fmt.Sprintf("M=read(%q); v=[%s]; print(v!=0 && denominator(v/M)==1 && norml2(v)<1.2*(abs(matdet(M))*gamma(%d/2+1))^(2/%[3]d)/Pi)", matrix, joinInts(v, ","), n)
			if text, _, err = w.consult(ctx, w.gp(".check.gp", script)); err != nil {
				return "", err
			} else if strings.TrimSpace(string(text)) != "1" {
				return "", &wrongError{"not a short vector of the lattice"}
			} else if !peer {
				return pari, nil
			} else if absent != nil {
				return "", absent
			}
			if text, _, err = w.consult(ctx, theirs); err != nil {
				return "", err
			}
			_, least, err := readVector(text)
			if err == nil && least.Cmp(norm) != 0 {
				err = &wrongError{fmt.Sprintf("the norm is %v, and fplll's %v", norm, least)}
			}
			return fplll, err
		}
		return j, nil
	}}
}

func readVector(text []byte) (v []*big.Int, norm *big.Int, err error) {
	in, err := format.ParseVector(context.Background(), text, nil)
	if err != nil {
		return nil, nil, err
	}
	norm = new(big.Int)
	for _, x := range in.Vector {
		v = append(v, x.Num())
		norm.Add(norm, new(big.Int).Mul(x.Num(), x.Num()))
	}
	return v, norm, nil
}

func bkzCase(n, size int, peer bool) workload {
	return workload{fmt.Sprint("bkz-", size), func(w *workspace) (*job, error) {
		input, _ := randomLattice(w, n)
		j := &job{
			rooster:  command{tool: roosterTool, args: []string{"bkz", input, "--block-size", strconv.Itoa(size), "--tours", "8"}},
			threaded: peer, memoryBound: searchMemory, check: checkReduced(w, input, ""),
		}
		if !peer {
			return j, nil
		}
		// fplll's exit status 8 only says that the tours ran out.
		theirs, absent := fplllScript(context.Background(), w, fmt.Sprintf(`"$0" -a bkz -b %d -s "$1" -bkzmaxloops 8 || [ $? = 8 ]`, size), input)
		if absent == nil {
			theirs.args = append(theirs.args, strategyFile(theirs.args[2]))
		}
		j.peers = []entrant{{peer: fplll, command: theirs, program: fplllTool}}
		reduced := j.check
		j.check = func(ctx context.Context, output string) (string, error) {
			if _, err := reduced(ctx, output); err != nil {
				return "", err
			} else if absent != nil {
				return "", absent
			}
			return compareSteepness(ctx, w, output, theirs)
		}
		return j, nil
	}}
}

// strategyFile finds the strategies that were installed with a program. Failing
// that, fplll looks for the bare name in the folder that it was built for.
func strategyFile(program string) string {
	if found, _ := filepath.Glob(filepath.Join(filepath.Dir(program), "..", "share", "*fplll*", "strategies", "default.json")); len(found) > 0 {
		return found[0]
	}
	return "default.json"
}

func compareSteepness(ctx context.Context, w *workspace, output string, peer command) (string, error) {
	ourText, err := os.ReadFile(output)
	if err != nil {
		return "", err
	}
	theirText, _, err := w.consult(ctx, peer)
	if err != nil {
		return "", err
	}
	var values [2]float64
	for i, text := range [][]byte{ourText, theirText} {
		in, err := format.ParseMatrix(ctx, text, nil)
		if err != nil {
			return "", err
		}
		values[i] = steepness(in.Matrix)
	}
	figure := fmt.Sprintf("%+.1f%% in steepness", 100*(values[0]/values[1]-1))
	if !(values[0] <= 1.02*values[1]) {
		return "", &wrongError{"the basis is worse than fplll's: " + figure}
	}
	return fmt.Sprintf("%s; %s against %s", flint, figure, fplll), nil
}

// steepness returns Σ((n+1)/2 − i)·log‖b*_i‖ for a reduced basis of modest entries,
// by modified Gram–Schmidt.
func steepness(b *intmat.Matrix) (sum float64) {
	var units [][]float64
	for i := range b.Rows() {
		v := make([]float64, b.Cols())
		for j := range v {
			v[j], _ = b.At(i, j).Float64()
		}
		dot := func(u []float64) (d float64) {
			for j, x := range u {
				d += x * v[j]
			}
			return d
		}
		for _, u := range units {
			d := dot(u)
			for j, x := range u {
				v[j] -= d * x
			}
		}
		length := math.Sqrt(dot(v))
		for j := range v {
			v[j] /= length
		}
		units, sum = append(units, v), sum+(float64(b.Rows()-1)/2-float64(i))*math.Log(length)
	}
	return sum
}

func leechCase() workload {
	return workload{"leech-6", func(w *workspace) (*job, error) {
		gram := gen.Leech()
		input := w.write(".txt", joinRows(gram, "[[", " ", "]\n[", "]]\n"))
		return &job{
			rooster:  command{tool: roosterTool, args: []string{"short", input, "--gram", "--bound", "6", "--count", "--json"}},
			threaded: true, memoryBound: searchMemory,
			peers: []entrant{{peer: pari, command: w.gp(".gp", "print(qfminim("+joinRows(gram, "[", ",", ";", "]")+", 6, 0)[1])")}},
			check: func(_ context.Context, output string) (string, error) {
				text, err := os.ReadFile(output)
				if err != nil {
					return "", err
				}
				var got struct{ Theta map[string]string }
				if json.Unmarshal(text, &got) != nil || fmt.Sprint(got.Theta) != "map[4:196560 6:16773120]" {
					return "", &wrongError{"not the Leech lattice's theta series"}
				}
				return "the known theta series", nil
			},
		}, nil
	}}
}
