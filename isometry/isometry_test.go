package isometry

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func TestGeneratingSets(t *testing.T) {
	for text, order := range map[string]int64{
		"[]":                                     1,
		"[[0 0][0 0]]":                           1,
		"[[6][10][15]]":                          2,
		"[[6 10][15 4][10 -6][21 14]]":           4,
		"[[0 0 0][1 -1 0][0 1 -1][-1 0 1]]":      12,
		"[[1 1 0][1 0 1][0 1 1][2 0 0][1 -1 0]]": 48,
	} {
		b := parse(t, text)
		before := b.Clone()
		group, err := Automorphisms(background, b, nil)
		if err != nil || group.Order.Int64() != order || closure(b.Rows(), group.Generators) != order {
			t.Fatalf("%s: %v, %v", text, group, err)
		}
		for _, g := range group.Generators {
			if !gramOf(product(g, b)).Equal(gramOf(b)) {
				t.Errorf("%s: %v changes scalar products", text, g)
			}
		}
		// The same lattice from twice the rows, in a larger space.
		other := fill(2*b.Rows(), b.Cols()+1, func(e *big.Int, r, c int) {
			if c > 0 {
				e.Mul(b.At(r/2, b.Cols()-c), big.NewInt(int64(2+r%2)))
			}
		})
		u, found, err := Find(background, b, other, nil)
		if err != nil || !found || !gramOf(product(u, b)).Equal(gramOf(other)) {
			t.Fatalf("%s: %v, %v, %v", text, u, found, err)
		}
		if same, err := lattice.Same(background, product(u, b), b, 0); err != nil || !same {
			t.Errorf("%s: the image is another lattice (%v)", text, err)
		}
		if !b.Equal(before) {
			t.Errorf("%s was changed", text)
		}
	}
}

func TestSkewedGramMatrices(t *testing.T) {
	a3 := parse(t, "[[474 16841 -510966][16841 598954 -18122507][-510966 -18122507 552505478]]")
	if order := groupOf(t, a3, effort{}).Order; order.Int64() != 48 || !isometric(t, a3, gen.A(3)) || !isometric(t, gen.D(3), a3) {
		t.Errorf("A3 is not recognised; the order is %v", order)
	}
	e8 := gen.E(8)
	for seed := range uint64(4) {
		e8 = inBasis(unimodular(seed, 8, 60), e8)
	}
	if order := groupOf(t, e8, effort{}).Order; order.Cmp(orderE8) != 0 || !isometric(t, e8, gen.E(8)) {
		t.Errorf("E8 with entries of %d bits is not recognised; the order is %v", e8.At(0, 0).BitLen(), order)
	}
}

func TestBadInput(t *testing.T) {
	for text, want := range map[string]error{
		"[[2 5][5 3]]":               lattice.ErrIndefinite,
		"[[-2 1 0][1 -2 1][0 1 -2]]": lattice.ErrIndefinite,
		"[[2 1][0 2]]":               lattice.ErrNotSymmetric,
		"[[2 1]]":                    lattice.ErrNotSquare,
		"[[4 6][6 9]]":               lattice.ErrDependent,
	} {
		bad := parse(t, text)
		if _, err := Automorphisms(background, bad, asGram); !errors.Is(err, want) {
			t.Errorf("%s: %v", text, err)
		}
		for i, pair := range [][2]*intmat.Matrix{{bad, gen.A(5)}, {gen.A(5), bad}} {
			_, _, err := Find(background, pair[0], pair[1], asGram)
			if e, ok := errors.AsType[*InputError](err); !ok || e.Input != i || !errors.Is(err, want) {
				t.Errorf("%s as input %d: %v", text, i, err)
			}
		}
	}
	if _, err := Automorphisms(background, nil, &Options{MaxVectors: -1}); !errors.Is(err, lattice.ErrParameter) {
		t.Errorf("a negative limit: %v", err)
	}
}

func TestLimits(t *testing.T) {
	for limit, want := range map[int]error{119: ErrTooManyVectors, 120: nil} {
		opts := &Options{Gram: true, MaxVectors: limit}
		if _, err := Automorphisms(background, gen.E(8), opts); !errors.Is(err, want) {
			t.Errorf("the group with %d pairs: %v", limit, err)
		}
		if _, found, err := Find(background, skewed(1, gen.E(8)), gen.E(8), opts); !errors.Is(err, want) || found != (want == nil) {
			t.Errorf("an isometry with %d pairs: %v, %v", limit, found, err)
		}
	}
	// A long vector above a deep hole of Z^40 has 2^40 shortest lifts.
	hole := times(2, intmat.Identity(41))
	for _, x := range hole.Row(40) {
		x.SetInt64(1)
	}
	hole.At(40, 40).SetInt64(1000)
	if _, err := Automorphisms(background, hole, &Options{MaxVectors: 5000}); !errors.Is(err, ErrTooManyVectors) {
		t.Errorf("too many lifts: %v", err)
	}
	if _, err := Automorphisms(background, intmat.New(maxRank+1, 1), nil); !errors.Is(err, ErrLimit) {
		t.Errorf("too many rows: %v", err)
	}
}

func TestThreadsDoNotShow(t *testing.T) {
	b := skewed(1, gen.BarnesWall16())
	var results [2][]*intmat.Matrix
	for i := range results {
		opts := &Options{Gram: true, Threads: 1 + 3*i}
		group, err := Automorphisms(background, b, opts)
		u, _, errFind := Find(background, b, gen.BarnesWall16(), opts)
		if err != nil || errFind != nil {
			t.Fatal(err, errFind)
		}
		results[i] = append(group.Generators, u)
	}
	if !slices.EqualFunc(results[0], results[1], (*intmat.Matrix).Equal) {
		t.Error("the results differ")
	}
}

func TestForecastOfAHopelessSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("reduces a large lattice")
	}
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	var seconds float64
	opts := &Options{Forecast: func(f lattice.Forecast) { seconds = f.Seconds; cancel() }}
	if _, err := Automorphisms(ctx, gen.New(1).Knapsack(80, 800), opts); !errors.Is(err, context.Canceled) || seconds < 3600 {
		t.Errorf("%v after a forecast of %g s", err, seconds)
	}
}

func TestCancellation(t *testing.T) {
	for _, stage := range []string{"listing vectors", "searching"} {
		ctx, cancel := context.WithCancel(background)
		opts := &Options{Gram: true, Progress: func(p lattice.Progress) {
			if p.Stage == stage && ctx.Err() == nil {
				cancel()
				time.Sleep(20 * time.Millisecond) // for the news to spread
			}
		}}
		if group, err := Automorphisms(ctx, gen.BarnesWall16(), opts); group != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v, %v", stage, group, err)
		}
		cancel()
	}
}
