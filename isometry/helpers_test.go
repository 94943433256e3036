package isometry

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

var (
	background = context.Background()
	asGram     = &Options{Gram: true}
)

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func parse(t failer, text string) *intmat.Matrix {
	t.Helper()
	in, err := format.ParseMatrix(background, []byte(text), nil)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return in.Matrix
}

// product shares no code with the package's own.
func product(a, b *intmat.Matrix) *intmat.Matrix {
	var term big.Int
	return fill(a.Rows(), b.Cols(), func(e *big.Int, r, c int) {
		for k := range a.Cols() {
			e.Add(e, term.Mul(a.At(r, k), b.At(k, c)))
		}
	})
}

func gramOf(b *intmat.Matrix) *intmat.Matrix { return product(b, b.Transpose()) }

func inBasis(u, gram *intmat.Matrix) *intmat.Matrix { return product(product(u, gram), u.Transpose()) }

// unimodular returns a product of 6n random row operations, with factors below 2^bits.
func unimodular(seed uint64, n, bits int) *intmat.Matrix {
	random, u := rand.New(rand.NewPCG(seed, 0)), intmat.Identity(n)
	for range 6 * n {
		to, from, factor := random.IntN(n), random.IntN(n), big.NewInt(1+random.Int64N(1<<bits))
		for c, x := range u.Row(to) {
			if to == from {
				x.Neg(x)
			} else {
				x.Add(x, new(big.Int).Mul(factor, u.At(from, c)))
			}
		}
	}
	return u
}

func skewed(seed uint64, gram *intmat.Matrix) *intmat.Matrix {
	return inBasis(unimodular(seed, gram.Rows(), 4), gram)
}

func scaled(m *intmat.Matrix, factor *big.Int) *intmat.Matrix {
	return fill(m.Rows(), m.Cols(), func(e *big.Int, r, c int) { e.Mul(m.At(r, c), factor) })
}

func times(factor int64, m *intmat.Matrix) *intmat.Matrix { return scaled(m, big.NewInt(factor)) }

// sum returns the block diagonal matrix.
func sum(parts ...*intmat.Matrix) *intmat.Matrix {
	n := 0
	for _, part := range parts {
		n += part.Rows()
	}
	m, at := intmat.New(n, n), 0
	for _, part := range parts {
		for r := range part.Rows() {
			for c, x := range part.Row(r) {
				m.At(at+r, at+c).Set(x)
			}
		}
		at += part.Rows()
	}
	return m
}

// glued returns the Gram matrix of the lattice that q·Z^n and the words generate.
func glued(t failer, q int64, words ...[]int64) *intmat.Matrix {
	t.Helper()
	code, err := intmat.FromInt64(words)
	if err != nil {
		t.Fatalf("%v", err)
	}
	r, err := lattice.Reduce(background, linear.Stack(code, times(q, intmat.Identity(code.Cols()))), nil)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return gramOf(r.Basis)
}

// dPlus returns 4 times the Gram matrix of D_n with the glue vector (1/2, …, 1/2).
func dPlus(t failer, n int) *intmat.Matrix {
	words := make([][]int64, n)
	for i := range words {
		words[i] = make([]int64, n)
		words[0][i] = 1
		if i > 0 {
			words[i][i-1], words[i][i] = 2, 2
		}
	}
	return glued(t, 4, words...)
}

// golay returns generators of the extended binary Golay code.
func golay() [][]int64 {
	words := make([][]int64, 12)
	for i := range words {
		words[i] = make([]int64, 24)
		copy(words[i][i:], []int64{1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1})
		words[i][23] = 1
	}
	return words
}

func integer(text string) *big.Int {
	x, _ := new(big.Int).SetString(text, 10)
	return x
}

// signedPermutations returns 2^k·n!.
func signedPermutations(k uint, n int64) *big.Int {
	x := new(big.Int).MulRange(1, n)
	return x.Lsh(x, k)
}

func productOf(factors ...*big.Int) *big.Int {
	x := big.NewInt(1)
	for _, f := range factors {
		x.Mul(x, f)
	}
	return x
}

// groupOf returns the group of a Gram matrix, having checked its generators.
func groupOf(t failer, gram *intmat.Matrix, start effort) *Group {
	t.Helper()
	group, err := run(background, asGram, func(j *job) (*Group, error) {
		j.effort = start
		return j.automorphisms(gram)
	})
	if err != nil {
		t.Fatalf("%v: %v", gram, err)
	}
	for _, g := range group.Generators {
		if !inBasis(g, gram).Equal(gram) {
			t.Fatalf("%v is no automorphism of %v", g, gram)
		}
	}
	return group
}

// isometric compares two Gram matrices, and checks the isometry if there is one.
func isometric(t failer, a, b *intmat.Matrix) bool {
	t.Helper()
	u, found, err := Find(background, a, b, asGram)
	if err != nil || found != (u != nil) || found && !inBasis(u, a).Equal(b) {
		t.Fatalf("Find(%v, %v) = %v, %v, %v", a, b, u, found, err)
	}
	return found
}

// closure counts the elements of the group that the matrices generate.
func closure(n int, generators []*intmat.Matrix) int64 {
	elements := []*intmat.Matrix{intmat.Identity(n)}
	seen := map[string]bool{elements[0].String(): true}
	for i := 0; i < len(elements); i++ {
		for _, g := range generators {
			if h := product(elements[i], g); !seen[h.String()] {
				seen[h.String()], elements = true, append(elements, h)
			}
		}
	}
	return int64(len(elements))
}
