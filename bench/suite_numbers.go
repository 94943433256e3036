package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"strconv"
	"strings"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/roots"
	"github.com/rooster-math/rooster/internal/zx"
)

func numberSuites() []suite {
	return []suite{{
		name: "numbers", title: "Numbers",
		note: "minpoly-56 is 3^(1/7) − 2^(1/8) from 1200 digits, and minpoly-100 is 3^(1/10) − 2^(1/10) from 3600. " +
			"The continued fraction is that of 5^(1/3).",
		targets: []target{meanAtLeast(4), noCaseBelow(1)},
		cases:   []workload{radicalsCase(7, 8, 1200), radicalsCase(10, 10, 3600), cubeRootTerms(200_000, true, 0)},
	}, {
		name: "minpoly", title: "Minimal polynomials of other kinds",
		note: "Roots of random polynomials with 60-bit coefficients, from a tenth more digits than those hold. " +
			"The bound is the degree, except that loose-5 has the bound 40 and 10,000 digits.",
		targets: []target{noCaseBelow(1)},
		cases: []workload{
			randomRootCase("real-30", 30, 30, 650, realRoot),
			randomRootCase("real-80", 80, 80, 1650, realRoot),
			randomRootCase("complex-60", 60, 60, 625, complexRoot),
			randomRootCase("p-adic-60", 60, 60, 1250, pAdicRoot),
			randomRootCase("loose-5", 5, 40, 10_000, realRoot),
		},
	}}
}

// minpolyJob gives a number to both programs. PARI's want must evaluate to its polynomial.
func minpolyJob(w *workspace, number string, degree, digits int, want string) *job {
	input := w.write(".txt", number+"\n")
	script := fmt.Sprintf("default(realprecision, %d); print(algdep(read(%q), %d))", digits, input, degree)
	return &job{
		rooster:  roosterOn("minpoly", input, "--degree", strconv.Itoa(degree), "--json", "--quiet"),
		threaded: true,
		peers:    []entrant{{peer: pari, command: w.gp(".gp", script)}},
		check: func(ctx context.Context, output string) (string, error) {
			text, err := os.ReadFile(output)
			if err != nil {
				return "", err
			}
			var got struct{ Coefficients []string }
			if err := json.Unmarshal(text, &got); err != nil {
				return "", &wrongError{err.Error()}
			}
			script := fmt.Sprintf("f = Polrev([%s]); print([f == %s, polisirreducible(f)])", strings.Join(got.Coefficients, ","), want)
			verdicts, _, err := w.consult(ctx, w.gp(".check.gp", script))
			if got := strings.TrimSpace(string(verdicts)); err == nil && got != "[1, 1]" {
				err = &wrongError{"[as known, irreducible] = " + got}
			}
			return pari, err
		},
	}
}

// radicalsCase is 3^(1/m) − 2^(1/n), whose polynomial is a resultant.
func radicalsCase(m, n, digits int) workload {
	return workload{fmt.Sprint("minpoly-", m*n), func(w *workspace) (*job, error) {
		radical := func(a int64, k int) *big.Int {
			return largestRoot(zx.FromInt64(-a, 1).Inflate(k), rootBits(digits))
		}
		x := radical(3, m)
		want := fmt.Sprintf("polresultant((x+y)^%d - 3, y^%d - 2, y)", m, n)
		return minpolyJob(w, decimals(x.Sub(x, radical(2, n)), digits), m*n, digits, want), nil
	}}
}

// rootBits is the scale of the fixed-point numbers from which so many decimals are printed.
func rootBits(digits int) int { return int(float64(digits)*math.Log2(10)) + 16 }

func largestRoot(f zx.Poly, bits int) *big.Int {
	all := roots.Real(nil, f)
	d := all[len(all)-1].Refine(nil, f, bits).Disc(bits)
	return rescaled(d.Re, d.Scale, bits)
}

func rescaled(x *big.Int, from, to int) *big.Int {
	y := new(big.Int).Lsh(x, uint(to))
	return y.Rsh(y, uint(from))
}

func decimals(x *big.Int, digits int) string {
	return new(big.Rat).SetFrac(x, rescaled(big.NewInt(1), 0, rootBits(digits))).FloatString(digits)
}

// rootText writes a root of f with the information of so many decimals in each part.
type rootText func(f zx.Poly, digits int) string

func realRoot(f zx.Poly, digits int) string {
	return decimals(largestRoot(f, rootBits(digits)), digits)
}

func complexRoot(f zx.Poly, digits int) string {
	bits := rootBits(digits)
	d := roots.Complex(nil, f, bits, nil)
	return fmt.Sprintf("%s + (%s)*I", decimals(rescaled(d.Re, d.Scale, bits), digits), decimals(rescaled(d.Im, d.Scale, bits), digits))
}

// pAdicRoot lifts the first simple root modulo an odd prime, by Newton's method.
func pAdicRoot(f zx.Poly, digits int) string {
	at := func(f zx.Poly, x, modulus *big.Int) *big.Int {
		y := new(big.Int)
		for i := f.Degree(); i >= 0; i-- {
			y.Mod(y.Add(y.Mul(y, x), f[i]), modulus)
		}
		return y
	}
	for p := int64(3); ; p += 2 {
		for a := range p {
			x, prime := big.NewInt(a), big.NewInt(p)
			if !prime.ProbablyPrime(0) || at(f, x, prime).Sign() != 0 || at(f.Derivative(), x, prime).Sign() == 0 {
				continue
			}
			k := int(float64(digits) / math.Log10(float64(p)))
			modulus := zx.PowInt(nil, prime, k)
			for y := at(f, x, modulus); y.Sign() != 0; y = at(f, x, modulus) {
				slope := at(f.Derivative(), x, modulus)
				x.Mod(x.Sub(x, y.Mul(y, slope.ModInverse(slope, modulus))), modulus)
			}
			return fmt.Sprintf("%v + O(%d^%d)", x, p, k)
		}
	}
}

func randomRootCase(name string, degree, bound, digits int, root rootText) workload {
	return workload{name, func(w *workspace) (*job, error) {
		f := irreducibleWithRealRoot(w.source, degree)
		return minpolyJob(w, root(f, digits), bound, digits, f.String()), nil
	}}
}

// irreducibleWithRealRoot meets Eisenstein's criterion for 2, and is negative at 0.
func irreducibleWithRealRoot(s *gen.Source, degree int) zx.Poly {
	f := zx.Poly(bounded(s, 1, degree+1, 1<<59).Row(0))
	f[0].Neg(f[0].SetBit(f[0].Abs(f[0]), 0, 1))
	f[degree].SetBit(f[degree].Abs(f[degree]), 0, 1)
	for _, c := range f[:degree] {
		c.Lsh(c, 1)
	}
	_, f = zx.Primitive(nil, f)
	return f
}
