package exact

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"testing"

	"pgregory.net/rapid"
)

func TestGramSchmidtKnownValues(t *testing.T) {
	g := orthogonalise(gramOf(matrixOf([][]int64{{1, 1, 1}, {-1, 0, 2}, {3, 5, 6}})))
	got := fmt.Sprint(g.Norm(0), g.Norm(1), g.Norm(2), g.Mu(1, 0), g.Mu(2, 0), g.Mu(2, 1))
	if want := "3/1 14/3 9/14 1/3 14/3 13/14"; got != want {
		t.Errorf("B and μ = %s, want %s", got, want)
	}
	if orthogonalise(gramOf(matrixOf([][]int64{{0, 1, 0}, {1, -1, 1}, {-1, 0, 2}}))).SizeReduced(1, 0, big.NewRat(1, 2)) {
		t.Error("μ = −1 passes as size-reduced")
	}
}

func TestMinorsAndProjections(t *testing.T) {
	gram := gramOf(matrixOf([][]int64{{1, 1, 1}, {-1, 0, 2}, {3, 5, 6}}))
	if got, want := fmt.Sprint(orthogonalise(gram).Minors()), "[[3] [1 14] [14 13 9]]"; got != want {
		t.Errorf("the minors are %s, want %s", got, want)
	}
	half := [][]*big.Int{gram[0][:1], gram[1][:2], gram[2][:3]}
	if half = Project(nil, half, one); fmt.Sprint(half) != "[[14] [13 14]]" {
		t.Errorf("the first projection is %v", half)
	}
	if half = Project(nil, half, big.NewInt(3)); fmt.Sprint(half) != "[[9]]" {
		t.Errorf("the second projection is %v", half)
	}
}

func TestTiesCountAsReduced(t *testing.T) {
	g := orthogonalise(matrixOf([][]int64{{4, -2}, {-2, 3}}))
	hair, _ := new(big.Rat).SetString("1e-40")
	eta, delta := big.NewRat(1, 2), big.NewRat(3, 4)
	if !g.SizeReduced(1, 0, eta) || !g.Lovasz(1, delta) {
		t.Error("an exact tie fails")
	}
	if g.SizeReduced(1, 0, eta.Sub(eta, hair)) || g.Lovasz(1, delta.Add(delta, hair)) {
		t.Error("a miss by 1e-40 passes")
	}
}

func TestGramSchmidtMatchesDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var m Matrix
		if rapid.Bool().Draw(t, "semidefinite") {
			m = gramOf(drawGenerators(t))
		} else {
			m = drawSymmetric(t)
		}
		mu, norms := naive(m)
		g, bound := orthogonalise(m), big.NewRat(rapid.Int64Range(2, 4).Draw(t, "bound"), 4)
		for range len(m) * len(m) { // in any order, since answers are cached
			i := rapid.IntRange(0, len(m)-1).Draw(t, "i")
			j := rapid.IntRange(0, i).Draw(t, "j")
			if j < i {
				if g.SizeReduced(i, j, bound) != (new(big.Rat).Abs(mu[i][j]).Cmp(bound) <= 0) || g.Mu(i, j).Cmp(mu[i][j]) != 0 {
					t.Fatalf("wrong about μ(%d, %d) = %v", i, j, mu[i][j])
				}
				continue
			}
			if i > 0 && g.Lovasz(i, bound) != naiveLovasz(mu[i][i-1], norms[i-1], norms[i], bound) {
				t.Fatalf("wrong about the Lovász condition at %d", i)
			}
			if g.Norm(i).Cmp(norms[i]) != 0 || g.Sign(i) != norms[i].Sign() {
				t.Fatalf("wrong about B(%d) = %v", i, norms[i])
			}
		}
	})
}

func TestGramSchmidtReadsOnlyWhatItNeeds(t *testing.T) {
	var asked [][2]int
	g := NewGramSchmidt(nil, 100, func(i, j int) *big.Int {
		asked = append(asked, [2]int{i, j})
		return big.NewInt(int64(min(i, j) + 1))
	})
	g.Mu(70, 1)
	g.Mu(70, 0)
	g.Norm(1)
	if got, want := fmt.Sprint(asked), "[[0 0] [1 0] [1 1] [70 0] [70 1]]"; got != want {
		t.Errorf("asked for %s, want %s", got, want)
	}
}

// A symmetric matrix is semidefinite exactly when no principal minor is negative.
func TestSemidefiniteMatchesMinors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawSymmetric(t)
		want := -1
		for set := uint(1); set < 1<<len(m) && want < 0; set++ {
			var indices []int
			for i := range m {
				if set>>i&1 == 1 {
					indices = append(indices, i)
				}
			}
			if minor(m, indices, indices).Sign() < 0 {
				want = bits.Len(set) - 1
			}
		}
		got := -1
		if e, ok := errors.AsType[*IndefiniteError](orthogonalise(m).Semidefinite()); ok {
			got = e.Row
		}
		if got != want {
			t.Fatalf("%v: indefinite from row %d, want %d", m, got, want)
		}
	})
}
