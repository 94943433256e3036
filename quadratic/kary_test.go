package quadratic

import (
	"fmt"
	"math/rand"
	"testing"
)

// agrees runs the k-ary method on a table, and reports whether it fell back.
func agrees(t *testing.T, r arithmetic, table *karyTable, x, y Element) bool {
	t.Helper()
	g, fallback, err := r.kary(table, x, y)
	if err != nil || span(r, g) != span(r, x, y) {
		t.Fatalf("D = %d: gcd(%v, %v) = %v, %v", r.d, x, y, g, err)
	}
	return fallback
}

// Small elements are where steps could cycle, and they include all associates.
func TestKAryEndsUnaidedOnSmallElements(t *testing.T) {
	const side = 7
	for _, d := range karyRings {
		r := ringOf(t, d)
		for i := range int64(rounds(side * side * side * side)) {
			x, y := element(i%side-side/2, i/side%side-side/2), element(i/side/side%side-side/2, i/side/side/side-side/2)
			if agrees(t, r, r.table(), x, y) {
				t.Fatalf("D = %d: gcd(%v, %v) fell back", d, x, y)
			}
		}
	}
}

// Steps that are valid but seldom shorten anything must still end, with the gcd.
func TestFallbackEndsStalledSteps(t *testing.T) {
	rng := rand.New(rand.NewSource(7))
	r := ringOf(t, -163)
	table := newKaryTable(r.Ring, 41)
	for _, s := range table.primes[:2] {
		for _, row := range s.pairs {
			for j, pairs := range row {
				for _, c := range pairs {
					if c.k == 1 {
						row[j] = []pair{c}
					}
				}
			}
		}
	}
	fallbacks := 0
	for range 20 {
		common := r.mul(randomElement(rng, 50), element(0, 6))
		if agrees(t, r, table, r.mul(common, randomElement(rng, 200)), r.mul(common, randomElement(rng, 200))) {
			fallbacks++
		}
	}
	if fallbacks == 0 {
		t.Error("no run fell back")
	}
}

// trials lists the tables that were weighed: each ring's own first, then others.
var trials = []struct {
	d      int64
	moduli [][]int64
}{
	{-1, [][]int64{{2}, {5}, {2, 5}}},
	{-2, [][]int64{{3}, {2, 3}}},
	{-3, [][]int64{{3}, {13}, {3, 7}}},
	{-7, [][]int64{{2}, {11}, {2, 11}}},
	{-11, [][]int64{{3}, {5}, {3, 5}}},
	{-19, [][]int64{{5}, {5, 7}}}, // from here, the second is the norm of 1 + w
	{-43, [][]int64{{11}, {11, 13}}},
	{-67, [][]int64{{17}, {17, 19}}},
	{-163, [][]int64{{41}, {41, 43}}},
	{2, [][]int64{{2}, {7}}},
	{5, [][]int64{{5}, {11}}},
	{13, [][]int64{{3}, {17}}},
	{29, [][]int64{{5}, {13}}},
}

func TestEveryTrialTableIsRight(t *testing.T) {
	rng := rand.New(rand.NewSource(8))
	for _, c := range trials {
		r := ringOf(t, c.d)
		for _, moduli := range c.moduli {
			table := newKaryTable(r.Ring, moduli...)
			for range rounds(20) {
				x, y := randomPair(rng, r)
				agrees(t, r, table, x, y)
			}
		}
	}
}

// BenchmarkKAryPrimes weighs further primes, and real rings, on elements of 10,000
// bits with a gcd of 1000. No time includes the final check.
func BenchmarkKAryPrimes(b *testing.B) {
	for _, c := range trials {
		r, rng := ringOf(b, c.d), rand.New(rand.NewSource(9))
		var pairs [8][2]Element
		for i := range pairs {
			common := randomElement(rng, 1000)
			pairs[i] = [2]Element{r.mul(common, randomElement(rng, 9000)), r.mul(common, randomElement(rng, 9000))}
		}
		run := func(name string, gcd func(x, y Element) (fallback bool)) {
			b.Run(fmt.Sprintf("D=%d/%s", c.d, name), func(b *testing.B) {
				i, fallbacks := 0, 0.0
				for ; b.Loop(); i++ {
					if p := pairs[i%len(pairs)]; gcd(p[0], p[1]) {
						fallbacks++
					}
				}
				b.ReportMetric(fallbacks/float64(i), "fallbacks/op")
			})
		}
		for _, moduli := range c.moduli {
			table := newKaryTable(r.Ring, moduli...)
			run(fmt.Sprint(moduli), func(x, y Element) bool {
				_, fallback, _ := r.kary(table, x, y)
				return fallback
			})
		}
		run("lattice", func(x, y Element) bool {
			_, _ = r.generator(r.hermite(x, y, r.idealNorm(x, y, false).value))
			return false
		})
	}
}
