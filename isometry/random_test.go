package isometry

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
)

// countIsometries counts the ways to pick vectors of a lattice L, with q·Z^n ⊆ L,
// whose Gram matrix is want. L is the set of integer vectors that member accepts.
func countIsometries(n int, member func([]int64) bool, want *intmat.Matrix) int64 {
	byNorm, longest := map[int64][][]int64{}, int64(0)
	for i := range n {
		longest = max(longest, want.At(i, i).Int64())
	}
	var walk func(v []int64, norm int64)
	walk = func(v []int64, norm int64) {
		if len(v) == n {
			if member(v) {
				byNorm[norm] = append(byNorm[norm], v)
			}
			return
		}
		for x := -longest; x <= longest; x++ {
			if norm+x*x <= longest {
				walk(append(v[:len(v):len(v)], x), norm+x*x)
			}
		}
	}
	walk(nil, 0)
	var count func(rows [][]int64) int64
	count = func(rows [][]int64) (total int64) {
		i := len(rows)
		if i == n {
			return 1
		}
	candidates:
		for _, v := range byNorm[want.At(i, i).Int64()] {
			for k, row := range rows {
				var p int64
				for c := range v {
					p += v[c] * row[c]
				}
				if p != want.At(i, k).Int64() {
					continue candidates
				}
			}
			total += count(append(rows, v))
		}
		return total
	}
	return count(nil)
}

// multipleOf returns the test for the lattice that q·Z^n and one word generate.
func multipleOf(q int64, word []int64) func([]int64) bool {
	return func(v []int64) bool {
		for k := range q {
			equal := true
			for c := range v {
				equal = equal && (v[c]-k*word[c])%q == 0
			}
			if equal {
				return true
			}
		}
		return false
	}
}

func TestAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, q := rapid.IntRange(1, 4).Draw(t, "n"), rapid.Int64Range(2, 12).Draw(t, "q")
		words := rapid.SliceOfN(rapid.Int64Range(0, q-1), n, n).Filter(func(w []int64) bool { return w[0] != 0 })
		word, other, seed := words.Draw(t, "word"), words.Draw(t, "other"), rapid.Uint64().Draw(t, "seed")
		a, b := glued(t, q, word), glued(t, q, other)
		want := countIsometries(n, multipleOf(q, word), a)
		group := groupOf(t, skewed(seed, a), effort{glue: seed&1 != 0, thorough: seed&2 != 0})
		if group.Order.Int64() != want || closure(n, group.Generators) != want {
			t.Fatalf("the order is %v and the generators give %d, not %d", group.Order, closure(n, group.Generators), want)
		}
		// Lattices that embed in each other are isometric.
		same := countIsometries(n, multipleOf(q, word), b) > 0 && countIsometries(n, multipleOf(q, other), a) > 0
		if got := isometric(t, skewed(seed, a), skewed(seed+1, b)); got != same {
			t.Fatalf("isometric: %v, not %v", got, same)
		}
	})
}

// Stretching a sublattice that every automorphism keeps does not change the group,
// though it changes the layers entirely.
func TestStretchedLattices(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	rapid.Check(t, func(t *rapid.T) {
		n, q := rapid.IntRange(2, 6).Draw(t, "n"), rapid.Int64Range(2, 4).Draw(t, "q")
		code, _ := intmat.FromInt64(rapid.SliceOfN(rapid.SliceOfN(rapid.Int64Range(0, q-1), n, n), 1, 3).Draw(t, "code"))
		rows, split := linear.Stack(code, times(q, intmat.Identity(n))), rapid.IntRange(1, n-1).Draw(t, "split")
		var orders [2]int64
		for i, factor := range []*big.Int{big.NewInt(1009), huge} {
			b := product(rows, sum(intmat.Identity(split), scaled(intmat.Identity(n-split), factor)))
			b = product(unimodular(uint64(i), b.Rows(), 2), b)
			group, err := Automorphisms(background, b, nil)
			if err != nil {
				t.Fatal(err)
			}
			if orders[i] = group.Order.Int64(); orders[i] < 50 && closure(b.Rows(), group.Generators) != orders[i] {
				t.Fatalf("the generators do not give the order %v", group.Order)
			}
		}
		if orders[0] != orders[1] {
			t.Fatalf("the orders differ: %v", orders)
		}
	})
}

// graphLattice returns a Gram matrix whose only minimal vectors are its basis,
// with the scalar product 1 along the edges of a graph.
func graphLattice(n int, adjacent func(a, b int) bool) *intmat.Matrix {
	return fill(n, n, func(e *big.Int, r, c int) {
		if r == c {
			e.SetInt64(1000)
		} else if adjacent(r, c) {
			e.SetInt64(1)
		}
	})
}

// Strongly regular graphs give every vector the same scalar products.
func TestStronglyRegularGraphs(t *testing.T) {
	rook := graphLattice(16, func(a, b int) bool { return a/4 == b/4 || a%4 == b%4 })
	shrikhande := graphLattice(16, func(a, b int) bool {
		x, y := (a/4-b/4)&3, (a-b)&3
		return (x == 0 || y == 0 || x == y) && (x|y)&1 == 1
	})
	testKnown(t, []known{
		{"rook", rook, big.NewInt(2 * 1152)},
		{"Shrikhande", shrikhande, big.NewInt(2 * 192)},
	})
	if testing.Short() {
		return
	}
	testKnown(t, []known{{"both", sum(rook, shrikhande, rook), big.NewInt(2 * 2304 * 2304 * 384)}})
	if isometric(t, sum(rook, shrikhande, rook), sum(shrikhande, rook, shrikhande)) {
		t.Error("different sums are called isometric")
	}
}

func TestAgainstPARI(t *testing.T) {
	if testing.Short() {
		t.Skip("runs PARI")
	}
	gp := exec.Command(testenv.Program(t, "gp"), "-q", "-f", "-s", "200M")
	notation := strings.NewReplacer("] [", ";", " ", ",", "[[", "[", "]]", "]")
	random := rand.New(rand.NewPCG(1, 2))
	var script strings.Builder
	var ours []string
	answers := map[bool]int{}
	for i := range 150 {
		n, q := 4+random.IntN(6), 2+random.Int64N(3)
		var pair [2]*intmat.Matrix
		words := make([][]int64, 1+random.IntN(n-2))
		for k := range pair {
			for r := range words {
				if k == 1 && r > 0 {
					break // the second code differs in one word
				}
				words[r] = make([]int64, n)
				for c := range n {
					words[r][c] = random.Int64N(q)
				}
			}
			pair[k] = glued(t, q, words...)
		}
		fmt.Fprintf(&script, "A=%s;B=%s;print(qfauto(A)[1],\" \",matdet(A)==matdet(B)&&qfisom(A,B)!=0)\n", notation.Replace(pair[0].String()), notation.Replace(pair[1].String()))
		a, b := skewed(uint64(i), pair[0]), skewed(uint64(i+1), pair[1])
		same := isometric(t, a, b)
		answers[same]++
		ours = append(ours, fmt.Sprint(groupOf(t, a, effort{glue: i&1 != 0, thorough: i&2 != 0}).Order, map[bool]int{true: 1}[same]))
	}
	gp.Stdin = strings.NewReader(script.String())
	out, err := gp.Output()
	theirs := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(theirs) != len(ours) || min(answers[true], answers[false]) < 10 {
		t.Fatalf("PARI gave %d of %d lines (%v); ours are isometric: %v", len(theirs), len(ours), err, answers)
	}
	for i := range ours {
		if ours[i] != theirs[i] {
			t.Errorf("case %d: we say %q and PARI %q", i, ours[i], theirs[i])
		}
	}
}
