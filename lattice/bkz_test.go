package lattice_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// verifyBlocks checks r against the input, and that no block holds a vector shorter
// than its first by the factor given.
func verifyBlocks(t rapid.TB, b *intmat.Matrix, gram bool, r *lattice.Result, size int, factor, eta *big.Rat) {
	g, image := r.Basis, mul(r.Transform, b)
	if gram {
		image = mul(image, r.Transform.Transpose())
	} else {
		g = gramOf(g)
	}
	if r.Rank > 0 && !image.Equal(r.Basis) || !isUnimodular(stack(r.Transform, r.Kernel)) || !r.Certified {
		t.Fatalf("the transform %v does not give %v", r.Transform, r.Basis)
	}
	if v := violationOf(g, defaultDelta, eta); v != nil {
		t.Fatal(v)
	}
	previous := big.NewInt(1)
	for n := r.Rank; n > 1 && size > 1; n-- {
		block, next := intmat.New(min(n, size), min(n, size)), intmat.New(n-1, n-1)
		for i := range n {
			for j := range n {
				if max(i, j) < size {
					block.At(i, j).Set(g.At(i, j))
				}
				if min(i, j) > 0 {
					z := next.At(i-1, j-1).Mul(g.At(0, 0), g.At(i, j))
					z.Quo(z.Sub(z, new(big.Int).Mul(g.At(i, 0), g.At(0, j))), previous)
				}
			}
		}
		v, err := lattice.ShortestVector(background, block, asGram)
		if err != nil || new(big.Rat).SetFrac(v.Norm, g.At(0, 0)).Cmp(factor) < 0 {
			t.Fatalf("block %d has a shorter vector: %v, %v", r.Rank-n, v, err)
		}
		g, previous = next, g.At(0, 0)
	}
}

func reduceInBlocks(t rapid.TB, b *intmat.Matrix, gram bool, size int) {
	opts := &lattice.BlockOptions{Gram: gram, Transform: true, Tours: 1000}
	r, err := lattice.BKZ(background, b, size, opts)
	if err != nil {
		t.Fatal(err)
	}
	verifyBlocks(t, b, gram, r, size, big.NewRat(9899, 10000), defaultEta)
	if r, err = lattice.HKZ(background, b, opts); err != nil {
		t.Fatal(err)
	}
	verifyBlocks(t, b, gram, r, r.Rank, big.NewRat(1, 1), big.NewRat(1, 2))
}

func TestBKZAndHKZMeetTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, gram := searchLattices().Draw(t, "b"), rapid.Bool().Draw(t, "gram")
		if gram {
			b = gramOf(b)
		}
		reduceInBlocks(t, b, gram, rapid.IntRange(2, 7).Draw(t, "size"))
	})
	if testing.Short() {
		return
	}
	reduceInBlocks(t, randomLattice(30), false, 12)
	reduceInBlocks(t, gen.BarnesWall16(), true, 8)
	// Two random lattices of very different scales, mixed.
	skewed, part := intmat.New(28, 28), randomLattice(14)
	for i := range 14 {
		for j, x := range part.Row(i) {
			skewed.At(i, j).Set(x)
			skewed.At(14+i, 14+j).Lsh(x, 1100)
			skewed.At(14+i, j).SetInt64(int64(i*j + 1))
		}
	}
	reduceInBlocks(t, skewed, false, 10)
}

func rootHermiteFactor(t *testing.T, b *intmat.Matrix) float64 {
	p, err := lattice.ProfileOf(background, b, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p.RootHermiteFactor()
}

// LLL reaches about 1.02 here, and BKZ about 1.013.
func TestInterruptedBKZReturnsItsProgress(t *testing.T) {
	if testing.Short() {
		t.Skip("reduces in rank 70")
	}
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	b := randomLattice(70)
	r, err := lattice.BKZ(ctx, b, 70, &lattice.BlockOptions{Transform: true, Progress: func(p lattice.Progress) {
		if strings.Contains(p.Stage, "size 40") && p.Fraction > 0.5 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || r == nil {
		t.Fatal(r, err)
	}
	if v, err := lattice.Check(background, r.Basis, nil); v != nil || err != nil || !mul(r.Transform, b).Equal(r.Basis) {
		t.Fatal(v, err)
	}
	if same, err := lattice.Same(background, b, r.Basis, 0); !same || err != nil {
		t.Fatal("the lattice changed", err)
	}
	if got := rootHermiteFactor(t, r.Basis); got > 1.015 {
		t.Errorf("the root Hermite factor is %g", got)
	}
}
