package linear

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/intmat"
)

func random(source *rand.Rand, rows, cols, bits int) *intmat.Matrix {
	half := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	return View(rows, cols, func(int, int) *big.Int {
		x := new(big.Int).Rand(source, new(big.Int).Lsh(half, 1))
		return x.Sub(x, half)
	})
}

func assertSolves(t *testing.T, s System, a, b *intmat.Matrix) {
	t.Helper()
	x, d := s.Solve(b)
	want := b.Clone()
	Each(nil, want, func(y *big.Int) { y.Mul(y, d) })
	if d.Sign() <= 0 || !Mul(nil, x, a).Equal(want) {
		t.Errorf("%T: wrong solution at rank %d with %d-bit entries", s, a.Rows(), MaxBits(a))
	}
}

func TestAllMethodsSolveAndAgreeOnTheVolume(t *testing.T) {
	source := rand.New(rand.NewSource(1))
	for _, bits := range []int{3, 21, 22, 23, 45, 46, 64, 300} {
		for _, n := range []int{2, 5, 13} {
			a := random(source, n, n, bits)
			triangle := a.Clone()
			for i := range n {
				for j := range i {
					triangle.At(n-1-i, j).SetInt64(0)
				}
				triangle.At(n-1-i, i).SetBit(triangle.At(n-1-i, i), 0, 1)
			}
			for _, m := range []*intmat.Matrix{a, triangle} {
				systems := []System{newBareiss(nil, m), newLifting(nil, m, MaxBits(m))}
				if m == triangle {
					systems = append(systems, newTriangular(nil, m))
				}
				want := systems[0].Volume(nil)
				for _, s := range systems {
					assertSolves(t, s, m, random(source, source.Intn(30), n, source.Intn(400)))
					assertSolves(t, s, m, Mul(nil, random(source, 3, n, 90), m))
					if s.Volume(big.NewInt(1)).Cmp(want) != 0 || s.Volume(want).Cmp(want) != 0 {
						t.Errorf("%T: wrong volume at rank %d with %d-bit entries", s, n, bits)
					}
				}
			}
		}
	}
}

// Sums of more than depth products must be reduced on the way.
func TestLiftingIsExactBeyondOneBlock(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds without vector kernels")
	}
	const n = 2*depth + 9
	source, extreme := rand.New(rand.NewSource(1)), big.NewInt(int64(firstField/2))
	a := random(source, n, n, 2)
	Each(nil, a, func(x *big.Int) { x.Sub(extreme, x.Abs(x)) })
	x := View(1, n, func(int, int) *big.Int { return extreme })
	if !SolveIntegral(nil, a, Mul(nil, x, a)).Equal(x) {
		t.Error("wrong solution")
	}
}

func TestProfilesEndWithTheTruth(t *testing.T) {
	if !prime.Is(uint64(firstField)) || prime.Next(uint64(firstField)) < 1<<primeBits {
		t.Fatal("firstField is not the largest prime")
	}
	a, err := intmat.FromInt64([][]int64{{0, int64(firstField), 1, 0}, {0, 0, 0, 0}, {0, 0, 0, 5}})
	if err != nil {
		t.Fatal(err)
	}
	guesses := slices.Collect(Profiles(nil, a))
	if got := fmt.Sprint(guesses[0], guesses[1], guesses[len(guesses)-1]); got != "{[0 2] [2 3]} {[0 2] [1 3]} {[0 2] [1 3]}" {
		t.Errorf("got %s", got)
	}
}

func BenchmarkSystem(b *testing.B) {
	source := rand.New(rand.NewSource(1))
	for _, size := range [][2]int{{5, 10}, {9, 10}, {5, 1000}, {9, 3000}, {9, 30000}, {14, 300}, {20, 3000}} {
		a, right := random(source, size[0], size[0], size[1]), random(source, 1, size[0], 20)
		for name, prepare := range map[string]func() System{
			"lifting": func() System { return newLifting(nil, a, MaxBits(a)) },
			"bareiss": func() System { return newBareiss(nil, a) },
		} {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], name), func(b *testing.B) {
				for b.Loop() {
					s := prepare()
					_, d := s.Solve(right)
					s.Volume(d)
				}
			})
		}
	}
}
