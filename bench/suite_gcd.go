package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"strings"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/intmat"
)

var gcdsTool = tool{name: "gcds", goPackage: "./bench/internal/gcds"}

// uniqueFactorisation lists the imaginary rings that have it.
var uniqueFactorisation = []int64{-163, -67, -43, -19, -11, -7, -3, -2, -1}

func gcdSuites() []suite {
	const pairs = "The mean time of a library call, its exact check included, over the nine imaginary rings with unique " +
		"factorisation. Cases are named by the bits of a coordinate, and the gcd has a tenth as many. "
	return []suite{{
		name: "gcd-k-ary", title: "Gcds in quadratic rings, k-ary method",
		note:    pairs + "The last column counts the calls that fell back on the lattice method.",
		targets: []target{growthAtMost("From 10³ to 10⁵ bits the time grows at most quadratically, by 10,000×", 1e4, "k-ary-1000", "k-ary-100000")},
		cases:   []workload{gcdCase("k-ary", 1000, 900, false), gcdCase("k-ary", 10_000, 90, false), gcdCase("k-ary", 100_000, 9, false)},
	}, {
		name: "gcd", title: "Gcds in quadratic rings, lattice method",
		note: pairs + "The longest has D = −163 alone. PARI first reduces both elements modulo the gcd of their norms, which " +
			"speeds its idealadd more than tenfold, and then calls bnfisprincipal. The real cases time the whole command on " +
			"(2, 1 + √D), whose generator lies halfway round a long cycle, against qfbsolve, which is faster there than bnfisprincipal.",
		targets: []target{noCaseBelow(1), growthAtMost("From 10⁵ to 10⁶ bits the time grows at most 25×", 25, "lattice-100000", "lattice-1000000")},
		cases: []workload{
			gcdCase("lattice", 30, 9000, true), gcdCase("lattice", 1000, 900, true), gcdCase("lattice", 10_000, 90, true),
			gcdCase("lattice", 100_000, 9, true), gcdCase("lattice", 1_000_000, 1, true),
			longCycleCase(999991591), longCycleCase(9999994159),
		},
	}}
}

// gpRings defines a + b·w in the ring of D.
const gpRings = `poly(D) = if (D % 4 == 1, z^2 - z - (D-1)/4, z^2 - D);
element(D, a, b) = Mod(a + b*z, poly(D));
`

func gcdCase(method string, bits, count int, withPeer bool) workload {
	return workload{fmt.Sprint(method, "-", bits), func(w *workspace) (*job, error) {
		m := intmat.New(count, 5)
		for i := range count {
			d := uniqueFactorisation[i*len(uniqueFactorisation)/count]
			m.At(i, 0).SetInt64(d)
			a, b := w.source.Bits(bits/10), w.source.Bits(bits/10)
			a.SetBit(a, bits/10-1, 1) // so that the common factor is not 0
			for _, column := range []int{1, 3} {
				multiplyInRing(d, m.At(i, column), m.At(i, column+1), a, b, w.source.Bits(bits-bits/10), w.source.Bits(bits-bits/10))
			}
		}
		input := w.write(".txt", joinRows(m, "[[", " ", "]\n[", "]]\n"))
		load := gpRings + fmt.Sprintf("R = read(%q);\n", w.write(".rows.gp", joinRows(m, "[[", ",", "],[", "]]\n")))
		j := &job{rooster: selfTimed(gcdsTool, method, input), check: checkGCDs(w, load, count, method == "k-ary")}
		if withPeer {
			peer := w.gp(".gp", load+`F = Map(); foreach(Set([r[1] | r <- R]), D, mapput(F, D, bnfinit(poly(D), 1)));
{solveRow(r) = my(K = mapget(F, r[1]), x = element(r[1], r[2], r[3]), y = element(r[1], r[4], r[5]), m = gcd(norm(x), norm(y)));
  bnfisprincipal(K, idealadd(K, idealhnf(K, m, nfalgtobasis(K, x) % m), idealhnf(K, m, nfalgtobasis(K, y) % m)), 3)[2];}
start = getwalltime(); G = apply(solveRow, R); elapsed = getwalltime() - start;
print(G); warning(strprintf("seconds %.9f", elapsed / 1000 / #R))`)
			peer.selfTimed = true
			j.peers = []entrant{{peer: pari, command: peer}}
		}
		return j, nil
	}}
}

// multiplyInRing sets x + y·w to (a + b·w)(c + e·w).
func multiplyInRing(d int64, x, y, a, b, c, e *big.Int) {
	mul := func(u, v *big.Int) *big.Int { return bigint.Mul(nil, new(big.Int), u, v) }
	be := mul(b, e)
	if y.Add(mul(a, e), mul(b, c)); d&3 == 1 { // w² = w + (d−1)/4
		y.Add(y, be)
		d = (d - 1) / 4
	}
	x.Add(mul(a, c), mul(be, big.NewInt(d)))
}

// checkGCDs has PARI confirm that each gcd divides both elements and leaves
// coprime quotients.
func checkGCDs(w *workspace, load string, count int, countFallbacks bool) func(context.Context, string) (string, error) {
	return func(ctx context.Context, output string) (string, error) {
		text, err := os.ReadFile(output)
		if err != nil {
			return "", err
		}
		rows := strings.NewReplacer(" ", ",", "\n", "],[").Replace(strings.TrimSpace(string(text)))
		verdict, _, err := w.consult(ctx, w.gp(".check.gp", load+"G = [["+rows+`]];
{right(r, g) = my(c = element(r[1], g[1], g[2]), [x, y] = [element(r[1], r[i], r[i+1]) * conj(c) / norm(c) | i <- [2, 4]]);
  denominator(concat(Vec(lift(x)), Vec(lift(y)))) == 1 && gcd([norm(x), norm(y), trace(x * conj(y))]) == 1;}
print(sum(i = 1, #G, right(R[i], G[i])))`))
		if err == nil && strings.TrimSpace(string(verdict)) != fmt.Sprint(count) {
			return "", &wrongError{fmt.Sprintf("%s of %d gcds are right", strings.TrimSpace(string(verdict)), count)}
		}
		if countFallbacks {
			return fmt.Sprintf("%s; %d of %d fell back", pari, strings.Count(string(text), " 1\n"), count), err
		}
		return pari, err
	}
}

// longCycleCase takes a prime d ≡ 7 mod 8, for which x² − d·y² = 2 has a solution.
// Any solution generates the one ideal of norm 2.
func longCycleCase(d int64) workload {
	return workload{fmt.Sprint("real-", d), func(w *workspace) (*job, error) {
		return &job{
			rooster:  command{tool: roosterTool, args: []string{"gcd", "2", "1+w", "--ring", fmt.Sprint(d), "--json"}},
			threaded: true,
			peers:    []entrant{{peer: pari, command: w.gp(".gp", fmt.Sprintf("print(qfbsolve(Qfb(1, 0, -%d), 2))", d))}},
			check: func(ctx context.Context, output string) (string, error) {
				text, err := os.ReadFile(output)
				if err != nil {
					return "", err
				}
				var got struct{ GCD [2]string }
				if err := json.Unmarshal(text, &got); err != nil || got.GCD[0] == "" {
					return "", &wrongError{"no gcd was printed"}
				}
				norm, _, err := w.consult(ctx, w.gp(".check.gp", fmt.Sprintf("print((%s)^2 - %d*(%s)^2)", got.GCD[0], d, got.GCD[1])))
				if err == nil && strings.TrimSpace(string(norm)) != "2" {
					return "", &wrongError{"the norm is not 2"}
				}
				return pari, err
			},
		}, nil
	}}
}
