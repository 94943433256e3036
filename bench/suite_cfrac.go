package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
)

func cfracSuites() []suite {
	const memory = 500 * megabyte
	return []suite{{
		name: "cfrac", title: "Growth of continued fractions",
		note: "Terms of the cube root of 5. PARI's time grows quadratically, so it only checks the answers here.",
		targets: []target{
			growthAtMost("Ten times the terms cost at most 25 times as much", 25, "cfrac-100000", "cfrac-1000000"),
			memoryWithin("500 MB"),
		},
		cases: []workload{cubeRootTerms(100_000, false, memory), cubeRootTerms(1_000_000, false, memory)},
	}}
}

// cubeRootTerms is the case of n terms of the cube root of 5.
func cubeRootTerms(n int, withPARI bool, memory int64) workload {
	return workload{fmt.Sprint("cfrac-", n), func(w *workspace) (*job, error) {
		j := &job{
			rooster:  roosterOn("cfrac", "--root-of", "x^3-5", "--terms", strconv.Itoa(n), "--format", "pari"),
			threaded: true, check: checkCubeRootTerms(w, n), memoryBound: memory,
		}
		if withPARI {
			// A term takes 3.424 bits on average, so this is the precision needed and 1% more.
			script := fmt.Sprintf("default(realbitprecision, %d); print(contfrac(sqrtn(5, 3))[1..%d])", n*346/100, n)
			j.peers = []entrant{{peer: pari, command: w.gp(".gp", script)}}
		}
		return j, nil
	}}
}

// checkCubeRootTerms has PARI prove the terms in integers. The numbers that begin
// with them lie between p/q and (p+p′)/(q+q′), where p′/q′ and p/q are the last two
// convergents, so x³ − 5 must change its sign there.
func checkCubeRootTerms(w *workspace, n int) answerCheck {
	const proof = `a = read(%q);
P(i, j) = if(i == j, [a[i], 1; 1, 0], my(k = (i+j)\2); P(i, k) * P(k+1, j));
M = P(1, #a); s(v) = sign(v[1]^3 - 5*v[2]^3);
print([#a == %d, vecmin(a) > 0, s(M[,1]) == -s(M[,1] + M[,2])])`
	return func(ctx context.Context, output string) (string, error) {
		verdicts, _, err := w.consult(ctx, w.gp(".check.gp", fmt.Sprintf(proof, output, n)))
		if got := strings.TrimSpace(string(verdicts)); err == nil && got != "[1, 1, 1]" {
			err = &wrongError{"[enough, positive, enclosing the root] = " + got}
		}
		return pari, err
	}
}
