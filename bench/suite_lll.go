package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
)

const lllMemory = "50 MB plus 30 times the input's size in binary"

func lllSuites() []suite {
	speed := func(more ...target) []target {
		return append([]target{meanAtLeast(3), noCaseBelow(1), avx2MeanAtLeast(2), memoryWithin(lllMemory)}, more...)
	}
	return []suite{{
		name: "lll", title: "LLL, standard cases",
		targets: speed(noSlowerThan(fplll)),
		cases: lllCases(lllPlan{peers: true, fplllOutlasts: true},
			lllCase{"knap-60x600", flint, knapsack(60, 600)},
			lllCase{"knap-100x1000", flint, knapsack(100, 1000)},
			lllCase{"knap-40x40000", flint, knapsack(40, 40000)},
			lllCase{"gm-120", flint, func(s *gen.Source) *intmat.Matrix { return s.QAry(120, 1, s.Prime(1200)) }},
			lllCase{"qary-128", fplll, qary(128, 631)},
			lllCase{"qary-100x100", flatter, qaryOfBits(100, 100)},
			lllCase{"ntru-128x30", fplll, func(s *gen.Source) *intmat.Matrix { return s.NTRU(64, s.Modulus(30)) }},
			lllCase{"unif-200x100", flint, func(s *gen.Source) *intmat.Matrix { return s.Uniform(200, 100) }},
			lllCase{"simdioph-50", flatter, func(s *gen.Source) *intmat.Matrix { return s.Simultaneous(50, 2000, 40) }},
			lllCase{"copp-24", flatter, coppersmith(2048, 480, 12)},
		),
	}, {
		name: "lll-large", title: "LLL, large cases",
		targets: speed(twoThreadsGive(1.5)),
		cases: lllCases(lllPlan{peers: true, paired: true},
			lllCase{"knap-128x10000", flatter, knapsack(128, 10000)},
			lllCase{"qary-200x200", flatter, qaryOfBits(200, 200)},
			lllCase{"qary-256", flatter, qary(256, 829561)},
			lllCase{"copp-40", flatter, coppersmith(2048, 495, 20)},
		),
	}, {
		name: "lll-shapes", title: "LLL, other shapes",
		targets: speed(),
		cases: lllCases(lllPlan{peers: true},
			lllCase{"dual-qary-140x24", flatter, func(s *gen.Source) *intmat.Matrix { return s.DualQAry(140, 50, s.Prime(24)) }},
			lllCase{"hnp-82x256", flatter, hiddenNumber(80, 4, 256)},
			lllCase{"triangular-80x400", flatter, triangular(80, 400)},
			lllCase{"graded-80x2000", flint, gradedRows(80, 2000)},
		),
	}, {
		name: "lll-scale", title: "LLL, scale",
		note:    "qary-1024-rhf runs with `--rhf 1.0219`, which bounds the profile's drop and certifies nothing.",
		targets: []target{memoryWithin(lllMemory)},
		cases: append(lllCases(lllPlan{}, lllCase{"qary-512", "", qary(512, 968665207)}),
			lllCases(lllPlan{rhf: "1.0219"}, lllCase{"qary-1024-rhf", "", qary(1024, 968665207)})...),
	}, {
		name: "lll-steep", title: "LLL, steep profiles",
		note:    "These profiles fall by 40 to 50 bits even when reduced.",
		targets: []target{memoryWithin(lllMemory)},
		cases: lllCases(lllPlan{},
			lllCase{"ntru-512x60", "", func(s *gen.Source) *intmat.Matrix { return s.NTRU(256, s.Modulus(60)) }},
			lllCase{"qary-640x50", "", qaryOfBits(640, 50)},
			lllCase{"qary-768x60", "", qaryOfBits(768, 60)},
		),
	}, {
		name: "lll-memory", title: "LLL, near the bound on memory",
		note:    "High ranks with short entries, and sparse bases whose reduced ones are far larger.",
		targets: []target{memoryWithin(lllMemory)},
		cases: lllCases(lllPlan{},
			lllCase{"qary-1024", "", qary(1024, 968665207)},
			lllCase{"qary-1024x16", "", qaryOfBits(1024, 16)},
			lllCase{"graded-700x130", "", gradedRows(700, 130)},
			lllCase{"hnp-482x521", "", hiddenNumber(480, 2, 521)},
			lllCase{"simdioph-150", "", func(s *gen.Source) *intmat.Matrix { return s.Simultaneous(150, 3000, 100) }},
		),
	}, {
		name: "lll-growth", title: "LLL, growth with the entries",
		targets: []target{
			growthAtMost("Ten times the bits cost at most 25 times the time", 25, "knap-40x4000", "knap-40x40000", "knap-40x400000"),
			memoryWithin(lllMemory),
		},
		cases: lllCases(lllPlan{},
			lllCase{"knap-40x4000", "", knapsack(40, 4000)},
			lllCase{"knap-40x40000", "", knapsack(40, 40000)},
			lllCase{"knap-40x400000", "", knapsack(40, 400000)},
		),
	}, {
		name: "lll-files", title: "LLL, fplll's test lattices",
		cases: []workload{latticeFile("dim55_in"), latticeFile("example_in"), latticeFile("stalling_93_53.txt")},
	}}
}

// lllCase is a generated basis and the peer likely to be fastest on it.
type lllCase struct {
	name, leader string
	basis        family
}

// lllPlan is what the cases of a suite have in common.
type lllPlan struct {
	peers         bool // without it, only BLASter runs beside Rooster
	fplllOutlasts bool
	paired        bool
	rhf           string
}

func lllCases(plan lllPlan, cases ...lllCase) []workload {
	var loads []workload
	for _, c := range cases {
		loads = append(loads, workload{c.name, func(w *workspace) (*job, error) {
			basis := c.basis(w.source)
			input := w.write(".txt", joinRows(basis, "[[", " ", "]\n[", "]]\n"))
			j := lllJob(w, input, plan.rhf)
			j.paired = plan.paired
			total, longest := entryBits(basis)
			j.memoryBound = 50*megabyte + 30*total/8
			if plan.peers {
				matrix := w.write(".matrix.gp", joinRows(basis, "[", ",", ";", "]\n"))
				j.peers = leadWith(c.leader, []entrant{
					// OpenBLAS's threads would fight flatter's own, and slow it on qary-128.
					{peer: flatter, command: command{tool: flatterTool, stdin: input, env: []string{"OPENBLAS_NUM_THREADS=1"}}},
					{peer: flint, command: command{tool: flintTool, args: []string{"lll", input}}},
					{peer: fplll, command: command{tool: fplllTool, stdin: input}, outlasts: plan.fplllOutlasts},
					{peer: pari, command: w.gp(".gp", fmt.Sprintf("print(qflll(read(%q)~, 3))", matrix))},
				})
			}
			if longest < 64 { // all that BLASter reads
				j.peers = append(j.peers, entrant{peer: blaster, command: command{tool: blasterTool, stdin: input}})
			}
			return j, nil
		}})
	}
	return loads
}

func latticeFile(name string) workload {
	return workload{strings.TrimSuffix(name, ".txt"), func(w *workspace) (*job, error) {
		text, err := w.readData("lattices/" + name)
		if err != nil {
			return nil, err
		}
		return lllJob(w, w.write(".txt", text), ""), nil
	}}
}

func lllJob(w *workspace, input, rhf string) *job {
	j := &job{rooster: command{tool: roosterTool, args: []string{"lll", input}}, threaded: true, check: checkReduced(w, input, rhf)}
	if rhf != "" {
		j.rooster.args = append(j.rooster.args, "--rhf", rhf)
	}
	return j
}

// checkReduced has FLINT confirm the same lattice, and either reducedness or,
// given a root Hermite factor, the profile's drop.
func checkReduced(w *workspace, input, rhf string) func(context.Context, string) (string, error) {
	return func(ctx context.Context, output string) (string, error) {
		c := command{tool: verifyTool, args: []string{input, output}}
		if rhf != "" {
			c.args = append(c.args, rhf)
		}
		_, e, err := w.consult(ctx, c)
		if e.exit == "exit status 1" {
			return "", &wrongError{e.lastWords}
		}
		return flint, err
	}
}

// joinRows writes a matrix with the given text before, between and after its
// entries and rows.
func joinRows(m *intmat.Matrix, start, nextEntry, nextRow, end string) string {
	rows := make([]string, m.Rows())
	for i := range rows {
		rows[i] = joinInts(m.Row(i), nextEntry)
	}
	return start + strings.Join(rows, nextRow) + end
}

func joinInts(list []*big.Int, separator string) string {
	words := make([]string, len(list))
	for i, x := range list {
		words[i] = x.String()
	}
	return strings.Join(words, separator)
}

// entryBits returns the sum and the maximum of the entries' lengths.
func entryBits(m *intmat.Matrix) (total int64, longest int) {
	for i := range m.Rows() {
		for _, x := range m.Row(i) {
			total, longest = total+int64(x.BitLen()), max(longest, x.BitLen())
		}
	}
	return total, longest
}
