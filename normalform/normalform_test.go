package normalform_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
	"github.com/rooster-math/rooster/normalform"
)

var (
	background    = context.Background()
	withTransform = &normalform.Options{Transform: true}
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

func must[T *intmat.Matrix | *normalform.HermiteForm | *normalform.SmithForm | *format.MatrixInput](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func parse(text string) *intmat.Matrix {
	return must(format.ParseMatrix(background, []byte(text), nil)).Matrix
}

func isUnimodular(u *intmat.Matrix) bool {
	same, err := lattice.Same(background, u, intmat.Identity(u.Rows()), 0)
	return u.Rows() == u.Cols() && same && err == nil
}

func isReduced(k *intmat.Matrix) bool {
	violation, err := lattice.Check(background, k, nil)
	return violation == nil && err == nil
}

// forms computes everything about a in each way, and proves the answers right from
// the transforms.
func forms(t rapid.TB, a *intmat.Matrix) (*intmat.Matrix, []*big.Int) {
	t.Helper()
	before := a.Clone()
	h, k := must(normalform.Hermite(background, a, withTransform)), must(normalform.Kernel(background, a, nil))
	padded := stack(h.Basis, intmat.New(a.Rows()-h.Rank, a.Cols()))
	for _, relations := range []*intmat.Matrix{h.Kernel, k} {
		if u := stack(h.Transform, relations); !mul(u, a).Equal(padded) || !isUnimodular(u) || !isReduced(relations) {
			t.Fatalf("Hermite form %v: wrong transform or kernel %v", h.Basis, u)
		}
	}
	if !naiveHermite(h.Basis).Equal(h.Basis) || !must(normalform.Hermite(background, a, nil)).Basis.Equal(h.Basis) {
		t.Fatalf("%v is not the Hermite form", h.Basis)
	}
	s := must(normalform.Smith(background, a, withTransform))
	d := diagonal(a.Rows(), a.Cols(), func(i int) *big.Int { return s.Invariants[i] })
	if !mul(mul(s.Left, a), s.Right).Equal(d) || !isUnimodular(s.Left) || !isUnimodular(s.Right) || s.Rank != h.Rank {
		t.Fatalf("wrong Smith form %+v", s)
	}
	if plain := must(normalform.Smith(background, a, nil)); fmt.Sprint(plain.Invariants) != fmt.Sprint(s.Invariants) || fmt.Sprint(naiveInvariants(d)) != fmt.Sprint(s.Invariants) {
		t.Fatalf("invariants %v, but with transforms %v", plain.Invariants, s.Invariants)
	}
	if !a.Equal(before) {
		t.Fatalf("the input changed")
	}
	return h.Basis, s.Invariants
}

func TestKnownValues(t *testing.T) {
	for _, c := range []struct{ a, hermite, smith string }{
		{"[[1 2 3][4 5 6][7 8 9]]", "[[1 2 3] [0 3 6]]", "[1 3 0]"},
		{"[[2 4 4][-6 6 12][10 -4 -16]]", "[[2 4 4] [0 6 0] [0 0 12]]", "[2 6 12]"},
		{"[[3 5 7][2 8 4]]", "[[1 11 1] [0 14 -2]]", "[1 2]"},
		{"[[2 4][-3 1][5 3]]", "[[1 9] [0 14]]", "[1 14]"},
		{"[[6 0 0][0 10 0][0 0 15]]", "[[6 0 0] [0 10 0] [0 0 15]]", "[1 30 30]"},
		{"[[4 0 14][0 6 9][0 0 35]]", "[[4 0 14] [0 6 9] [0 0 35]]", "[1 2 420]"},
		{"[[0 4][6 0][0 0]]", "[[6 0] [0 4]]", "[2 12]"},
		{"[[0 0 6 0][10 0 0 0][0 0 0 0]]", "[[10 0 0 0] [0 0 6 0]]", "[2 30 0]"},
		{"[[6][10][15]]", "[[1]]", "[1]"},
		{"[[0 -6 10]]", "[[0 6 -10]]", "[2]"},
		{"[[0 0][0 0]]", "[]", "[0 0]"},
		{"[]", "[]", "[]"},
	} {
		if h, d := forms(t, parse(c.a)); h.String() != c.hermite || fmt.Sprint(d) != c.smith {
			t.Errorf("%s: got %v and %v, want %s and %s", c.a, h, d, c.hermite, c.smith)
		}
	}
	for a, want := range map[string]string{
		"[[6][10][15]]":           "[[5 0 -2][0 3 -2]]",
		"[[2][1][1]]":             "[[1 0 -2][0 1 -1]]",
		"[[1 2 3][4 5 6][7 8 9]]": "[[1 -2 1]]",
	} {
		if k := must(normalform.Kernel(background, parse(a), nil)); !naiveHermite(k).Equal(parse(want)) {
			t.Errorf("kernel of %s: got %v, want the lattice of %s", a, k, want)
		}
	}
}

func TestSmallMatricesAgreeWithTheNaiveMethod(t *testing.T) {
	matrices := 4
	if testing.Short() {
		matrices = 1
	}
	rapid.Check(t, func(t *rapid.T) {
		s := seeded(rapid.Int64().Draw(t, "seed"))
		for range matrices {
			rows, cols, inner := s.Intn(7), s.Intn(7), s.Intn(8)
			factors := diagonal(inner, inner, func(int) *big.Int {
				return new(big.Int).Lsh(big.NewInt(1+s.Int63n(12)), uint(s.Intn(2)*s.Intn(70)))
			})
			a := mul(mul(s.dense(rows, inner, s.Intn(3)), factors), s.dense(inner, cols, s.Intn(3)))
			h, d := forms(t, a)
			if !h.Equal(naiveHermite(a)) || fmt.Sprint(d) != fmt.Sprint(naiveInvariants(a)) {
				t.Fatalf("%v: got %v and %v", a, h, d)
			}
		}
	})
}

func TestEveryShapeIsProvedByItsTransforms(t *testing.T) {
	sizes := []int{13, 22, 45}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for _, shape := range shapes {
		t.Run(shape.name, func(t *testing.T) {
			for _, n := range sizes {
				forms(t, shape.draw(seeded(int64(n)), n))
			}
		})
	}
}

func TestPARIAgrees(t *testing.T) {
	if testing.Short() {
		t.Skip("runs PARI")
	}
	toPARI := strings.NewReplacer("] [", ";", " ", ",", "[[", "Mat([", "]]", "])")
	// PARI's form is by columns and ends with its first pivot.
	script := "flip(M) = matrix(#M, #M~, i, j, M[#M~+1-j, #M+1-i]);\n"
	for _, shape := range shapes {
		a := shape.draw(seeded(7), 22)
		h, s := must(normalform.Hermite(background, a, nil)), must(normalform.Smith(background, a, nil))
		script += fmt.Sprintf("A = %s; H = %s; d = %s;\n", toPARI.Replace(a.String()), toPARI.Replace(h.Basis.String()), toPARI.Replace(fmt.Sprint(s.Invariants[:s.Rank])))
		script += fmt.Sprintf("print(%q, [flip(mathnf(flip(A), 1)[1]) == H, Vecrev(select(x->x, matsnf(A))) == d]);\n", shape.name)
	}
	gp := exec.Command(testenv.Program(t, "gp"), "-q", "-f", "-s", "200M")
	gp.Stdin = strings.NewReader(script)
	if out, err := gp.CombinedOutput(); err != nil || strings.Count(string(out), "[1, 1]\n") != len(shapes) {
		t.Errorf("PARI says (%v):\n%s", err, out)
	}
}

// The modular methods start with the largest primes below 2^23.
func TestUnluckyPrimesChangeNothing(t *testing.T) {
	s, product := seeded(3), big.NewInt(1)
	for p, count := uint64(1<<23), 0; count < 10; p-- {
		if !prime.Is(p) {
			continue
		}
		product.Mul(product, new(big.Int).SetUint64(p))
		if count++; count != 1 && count != 10 {
			continue
		}
		// A hidden pivot, a hidden rank, and a determinant that vanishes.
		forms(t, parse(fmt.Sprintf("[[%v 1 0][0 0 1]]", product)))
		forms(t, parse(fmt.Sprintf("[[1 1][1 %v][2 2]]", new(big.Int).Add(product, big.NewInt(1)))))
		forms(t, s.scrambled(12, 13, func(i int) *big.Int { return new(big.Int).Exp(product, big.NewInt(int64(i/10)), nil) }))
	}
}

func TestTransformsAreSmall(t *testing.T) {
	// The kernel's volume of about 2^640 is spread over 46 dimensions.
	a := seeded(1).dense(66, 20, 30)
	h, s := must(normalform.Hermite(background, a, withTransform)), must(normalform.Smith(background, a, withTransform))
	// With one relation and one long invariant, the determinant sets the size.
	b := seeded(1).dense(31, 30, 7)
	for _, c := range []struct {
		m    *intmat.Matrix
		bits int
	}{{h.Transform, 16}, {h.Kernel, 16}, {s.Left, 16}, {s.Right, 1}, {must(normalform.Hermite(background, b, withTransform)).Transform, 250}} {
		for i := range c.m.Rows() {
			for _, x := range c.m.Row(i) {
				if x.BitLen() > c.bits {
					t.Fatalf("entry %v has more than %d bits", x, c.bits)
				}
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	n := 60
	if testing.Short() {
		n = 12
	}
	for _, shape := range shapes[:5] {
		a, single := shape.draw(seeded(2), n), &normalform.Options{Transform: true, Threads: 1}
		one, all := must(normalform.Smith(background, a, single)), must(normalform.Smith(background, a, withTransform))
		if !one.Left.Equal(all.Left) || !one.Right.Equal(all.Right) || !must(normalform.Kernel(background, a, single)).Equal(must(normalform.Kernel(background, a, nil))) {
			t.Errorf("%s depends on the threads", shape.name)
		}
	}
}

func TestCancellationAndLimits(t *testing.T) {
	a := seeded(1).dense(150, 100, 1000)
	ctx, cancel := context.WithTimeout(background, 20*time.Millisecond)
	defer cancel()
	if s, err := normalform.Smith(ctx, a, withTransform); s != nil || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the deadline's error", err)
	}
	a.At(0, 0).Lsh(big.NewInt(1), 1<<26)
	if _, err := normalform.Hermite(background, a, nil); !errors.Is(err, normalform.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
	if k := must(normalform.Kernel(background, nil, nil)); k.Rows() != 0 {
		t.Errorf("the kernel of nil is %v", k)
	}
}
