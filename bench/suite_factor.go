package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
)

const factorMemory = 500 * megabyte

func factorSuites() []suite {
	shifted := func(n int, by int64) polynomial { return swinnertonDyer(n).compose(polynomialOf(by, 1)) }
	random := func(count, degree, bits int) func(*gen.Source) polynomial {
		return func(s *gen.Source) polynomial { return randomProduct(s, count, degree, bits) }
	}
	return []suite{{
		name: "factor", title: "Factoring over Z, standard cases",
		targets: []target{meanAtLeast(2), noCaseBelow(1), noCaseBelow(1.0 / 3), memoryWithin("500 MB")},
		cases: []workload{
			polynomialFile("P4", flint), polynomialFile("P8", flint), polynomialFile("T1", flint),
			polynomialFile("T3", flint), polynomialFile("H1", flint), polynomialFile("H2", pari),
			polynomialFile("C1", pari), polynomialFile("M12_5", flint), polynomialFile("M12_6", pari),
			generated("S7", pari, func(*gen.Source) polynomial { return swinnertonDyer(7) }),
			generated("S8", pari, func(*gen.Source) polynomial { return swinnertonDyer(8) }),
			generated("S7-S8-shifted", pari, func(*gen.Source) polynomial { return product(shifted(7, 1), shifted(8, -2)) }),
			generated("rand-2x500", flint, random(2, 500, 64)),
			generated("rand-20x50", flint, random(20, 50, 100)),
			generated("rand-1x2000", flint, random(1, 2000, 32)),
			generated("wilkinson-500", flint, func(*gen.Source) polynomial { return wilkinson(500) }),
			generated("cyclotomic-5040", pari, func(*gen.Source) polynomial { return binomial(5040, -1) }),
		},
	}, {
		name: "factor-files", title: "Factoring over Z, the other test files",
		targets: []target{noCaseBelow(1.0 / 3)},
		cases: []workload{
			polynomialFile("P1", flint), polynomialFile("P2", flint), polynomialFile("P3", flint),
			polynomialFile("P5", flint), polynomialFile("P6", flint),
		},
	}, {
		name: "factor-shapes", title: "Factoring over Z, other shapes",
		targets: []target{meanAtLeast(2), noCaseBelow(1)},
		cases: []workload{
			generated("chebyshev-945", ntl, func(*gen.Source) polynomial { return chebyshev(945) }),
			generated("S7-scaled", flint, func(s *gen.Source) polynomial { return swinnertonDyer(7).compose(randomPolynomial(s, 1, 16)) }),
			generated("sparse-1500", flint, func(s *gen.Source) polynomial {
				return product(randomPolynomial(s, 3, 20).compose(binomial(300, 0)), binomial(600, 0).plus(1, randomPolynomial(s, 1, 20)))
			}),
			generated("repeated-900", flint, func(s *gen.Source) polynomial {
				f, g := randomPolynomial(s, 100, 40), randomPolynomial(s, 150, 40)
				return product(f, f, f, f, f, g, g, randomPolynomial(s, 100, 40))
			}),
			generated("wide-3x5", flint, random(3, 5, 33333)),
		},
	}, {
		name: "factor-mod", title: "Factoring modulo p",
		targets: []target{meanAtLeast(1.5), noCaseBelow(1), memoryWithin("500 MB")},
		cases:   []workload{modular("deg-4000-mod-17", flint, 4000, 17), modular("deg-2000-mod-60-bit", ntl, 2000, 1<<60-93)},
	}, {
		name: "factor-scale", title: "Factoring over Z, scale",
		note:    "S10 is irreducible because its ten square roots generate a field of degree 1024.",
		targets: []target{eachAtLeast("S9 at least 3×", 3, caseResult.ratio).on("S9"), finishes("S10")},
		cases: []workload{
			generated("S9", pari, func(*gen.Source) polynomial { return swinnertonDyer(9) }),
			{"S10", func(w *workspace) (*job, error) { return irreducibleJob(w, swinnertonDyer(10)), nil }},
		},
	}, {
		name: "factor-batch", title: "Factoring a batch",
		note:    "100,000 random polynomials of degree 2 to 10 with 20-bit coefficients: `--batch` against a loop in PARI.",
		targets: []target{noSlowerThan(pari)},
		cases:   []workload{{"batch-100000", func(w *workspace) (*job, error) { return batchJob(w, 100_000), nil }}},
	}}
}

func generated(name, leader string, draw func(*gen.Source) polynomial) workload {
	return workload{name, func(w *workspace) (*job, error) { return factorJob(w, draw(w.source), nil, leader), nil }}
}

func polynomialFile(name, leader string) workload {
	return workload{name, func(w *workspace) (*job, error) {
		text, err := w.readData("polynomials/" + name + ".txt")
		if err != nil {
			return nil, err
		}
		f, err := parseCoefficients(text)
		if err != nil {
			return nil, err
		}
		return factorJob(w, f, nil, leader), nil
	}}
}

// modular is a random monic polynomial modulo a prime.
func modular(name, leader string, degree int, prime int64) workload {
	return workload{name, func(w *workspace) (*job, error) {
		f, p := binomial(degree, 0), big.NewInt(prime)
		for i := range degree {
			f[i] = w.source.Below(p)
		}
		return factorJob(w, f, p, leader), nil
	}}
}

// roosterFactor asks for JSON, so that the output that is timed is the one checked.
func roosterFactor(w *workspace, list ...polynomial) command {
	var text strings.Builder
	for _, f := range list {
		text.WriteString(f.expression() + "\n")
	}
	return command{tool: roosterTool, args: []string{"factor", w.write(".txt", text.String()), "--json"}}
}

// gpVectors writes each polynomial as a line that GP reads without arithmetic.
func gpVectors(list ...polynomial) string {
	var text strings.Builder
	for _, f := range list {
		text.WriteString("[" + joinInts(f, ",") + "]\n")
	}
	return text.String()
}

// gpFactor returns the GP call that factors f, over Z if p is nil.
func gpFactor(p *big.Int) string {
	if p == nil {
		return "factor(f)"
	}
	return fmt.Sprintf("lift(factormod(f, %v))", p)
}

// pariJob compares Rooster with PARI, in time and in answers.
func pariJob(w *workspace, p *big.Int, list ...polynomial) *job {
	vectors := w.write(".vectors.gp", gpVectors(list...))
	loop := fmt.Sprintf("foreach(readvec(%q), v, my(f = Polrev(v)); print(%s))", vectors, gpFactor(p))
	return &job{
		rooster:  roosterFactor(w, list...),
		threaded: true,
		peers:    []entrant{{peer: pari, command: w.gp(".gp", loop)}},
		check: func(ctx context.Context, output string) (string, error) {
			want, err := pariFactors(ctx, w, vectors, p)
			if err != nil {
				return "", err
			}
			return pari, compareFactors(output, want)
		},
		memoryBound: factorMemory,
	}
}

// factorJob factors f modulo p, or over Z if p is nil.
func factorJob(w *workspace, f polynomial, p *big.Int, leader string) *job {
	j := pariJob(w, p, f)
	args := []string{w.write(".list", "["+joinInts(f, " ")+"]\n")}
	if p != nil {
		args = append(args, p.String())
		j.rooster.args = append(j.rooster.args, "--mod", p.String())
	}
	j.peers = leadWith(leader, append(j.peers,
		entrant{peer: flint, command: command{tool: flintTool, args: append([]string{"factor"}, args...)}},
		entrant{peer: ntl, command: command{tool: ntlTool, args: args}},
	))
	return j
}

// irreducibleJob is for a monic polynomial beyond the peers that theory shows
// to be irreducible.
func irreducibleJob(w *workspace, f polynomial) *job {
	want := factorisation{"1", []factorPower{{strings.Fields(joinInts(f, " ")), 1}}}
	return &job{
		rooster: roosterFactor(w, f),
		check: func(_ context.Context, output string) (string, error) {
			return "theory", compareFactors(output, []factorisation{want})
		},
		memoryBound: factorMemory,
	}
}

func batchJob(w *workspace, count int) *job {
	list := make([]polynomial, count)
	for i := range list {
		list[i] = randomPolynomial(w.source, 2+i%9, 20)
	}
	j := pariJob(w, nil, list...)
	j.rooster.args = append(j.rooster.args, "--batch")
	return j
}
