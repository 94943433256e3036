package fmat

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

func random(rng *rand.Rand, rows, cols int) Matrix {
	m := New(rows, cols)
	for i := range m.Data {
		m.Data[i] = rng.NormFloat64()
	}
	return m
}

func lower(m Matrix) Matrix {
	for i := range min(m.Rows, m.Cols) {
		clear(m.Row(i)[i+1:])
	}
	return m
}

func clone(m Matrix) Matrix {
	m.Data = slices.Clone(m.Data)
	return m
}

func gram(m Matrix) Matrix {
	g := New(m.Rows, m.Rows)
	for i := range m.Rows {
		for j := range m.Rows {
			g.Row(i)[j] = dotPortable(m.Row(i), m.Row(j))
		}
	}
	return g
}

func assertClose(t *testing.T, got, want Matrix, tolerance float64) {
	t.Helper()
	for i := range want.Rows {
		for j, w := range want.Row(i) {
			if !(math.Abs(got.At(i, j)-w) <= tolerance) {
				t.Fatalf("%d×%d: entry (%d, %d) = %g, want %g", want.Rows, want.Cols, i, j, got.At(i, j), w)
			}
		}
	}
}

// The product lands in the middle of a larger matrix, so stray stores show.
func TestMulKernelsMatchTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 600 {
		limit := 40
		if trial%100 == 0 {
			limit = 300
		}
		m, k, n := 1+rng.IntN(limit), 1+rng.IntN(limit), 1+rng.IntN(limit)
		a, b, frame := random(rng, m, k), random(rng, k, n), random(rng, m+2, n+16)
		mode := []Mode{Set, Add, Sub}[trial%3]
		want := clone(frame)
		if rng.IntN(3) == 0 {
			lower(a.ColRange(max(0, k-m), k))
			mode |= LowerA
		}
		if rng.IntN(3) == 0 {
			b, mode = lower(b), mode|LowerB
		}
		for i := range m {
			for j := range n {
				c := &want.Row(i + 1)[j+7]
				*c *= []float64{0, 1, 1}[trial%3]
				for l := range k {
					*c += []float64{1, 1, -1}[trial%3] * a.At(i, l) * b.At(l, j)
				}
			}
		}
		for _, level := range isa.Available() {
			got := clone(frame)
			c := got.View(1, m+1, 7, n+7)
			mulRows(level, nil, &c, &a, &b, mode, 0, m)
			if level == isa.Portable {
				assertClose(t, got, want, 1e-11)
				want = got
			}
			assertClose(t, got, want, 0)
		}
	}
}

func TestVectorKernelsMatchTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, level := range isa.Available() {
		for n := range 90 {
			m := random(rng, 2, n+16)
			x, f := m.Row(1)[3:3+n], rng.NormFloat64()
			if got, want := dot(level, x, m.Row(0)), dotPortable(x, m.Row(0)); math.Abs(got-want) > 1e-12 {
				t.Errorf("%v: dot of %d = %g, want %g", level, n, got, want)
			}
			if got, want := bound(level, x), bound(isa.Portable, x); got != want || n > 0 && got < slices.Max(x) {
				t.Errorf("%v: bound of %d = %g, want %g", level, n, got, want)
			}
			got, want := clone(m), clone(m)
			addScaled(level, got.Row(0)[5:5+n], x, f)
			addScaledPortable(want.Row(0)[5:5+n], x, f)
			scale(level, got.Row(1)[5:5+n], x, f)
			scalePortable(want.Row(1)[5:5+n], x, f)
			assertClose(t, got, want, 0)
			times(level, got.Row(0)[2:2+n], x, m.Row(0))
			timesPortable(want.Row(0)[2:2+n], x, m.Row(0))
			assertClose(t, got, want, 0)
			split(level, got.Row(0)[4:4+n], got.Row(1)[1:1+n], x, 100*f)
			splitPortable(want.Row(0)[4:4+n], want.Row(1)[1:1+n], x, 100*f)
			assertClose(t, got, want, 0)
			if n > 0 {
				x[rng.IntN(n)] = []float64{math.NaN(), math.Inf(-1)}[n%2]
				if got := bound(level, x); !math.IsNaN(got) {
					t.Errorf("%v: bound of %v = %g, want NaN", level, x, got)
				}
			}
		}
	}
}

func TestLQKeepsTheGramMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		k := 1 + rng.IntN(50)
		m, dense := random(rng, k, k+rng.IntN(20)), rng.IntN(2)*k
		lower(m.View(0, k, 0, dense))
		clear(m.Row(rng.IntN(k)))
		want := gram(m)
		LQ(nil, m, dense)
		assertClose(t, gram(m), want, 1e-11)
		assertClose(t, m, lower(clone(m)), 0)
		for i := range k {
			if m.At(i, i) < 0 {
				t.Fatalf("diagonal entry %d is %g", i, m.At(i, i))
			}
		}
	}
}

func TestReflectionsKeepTheGramMatrixOfLaterRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for k := 1; k < 70; k++ {
		var scratch Scratch
		var q Reflections
		for range 2 { // the second time, in the room of the first
			m := random(rng, k+1+rng.IntN(20), k)
			want, top := gram(m), m.RowRange(0, k)
			q.Factor(nil, &scratch, top)
			q.Apply(m.RowRange(k, m.Rows))
			assertClose(t, gram(m), want, 1e-11)
			assertClose(t, top, lower(clone(top)), 0)
		}
		scratch.Release()
	}
}

func TestCholeskyAndInverse(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for n := 1; n < 60; n++ {
		g := gram(random(rng, n, 2*n))
		l, x, product, identity := clone(g), random(rng, n, n), New(n, n), New(n, n)
		if !Cholesky(nil, l) {
			t.Fatalf("rank %d: refused", n)
		}
		assertClose(t, gram(l), g, 1e-11)
		InvertLower(nil, x, l)
		Mul(nil, product, x, l, Set)
		identity.SetIdentity()
		assertClose(t, product, identity, 1e-11)
		if g.Row(n - 1)[n-1] = 0; Cholesky(nil, g) {
			t.Fatalf("rank %d: accepted an indefinite matrix", n)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	a, b := random(rng, 150, 300), random(rng, 300, 170)
	run := func(team *par.Team) Matrix {
		c := New(150, 170)
		Mul(team, c, a, b, LowerB)
		LQ(team, c, 0)
		return c
	}
	if err := par.Run(context.Background(), 2, func(team *par.Team) error {
		assertClose(t, run(team), run(nil), 0)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
}

func BenchmarkMul(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{8, 32, 40, 128, 512} {
		x, y, z := random(rng, n, n), random(rng, n, n), New(n, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				Mul(nil, z, x, y, Set)
			}
			b.ReportMetric(2*float64(n*n*n*b.N)/float64(b.Elapsed()), "Gflop/s")
		})
	}
}

func BenchmarkLQ(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{8, 32, 128, 512} {
		x, y := random(rng, n, n), New(n, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				y.Set(x)
				LQ(nil, y, 0)
			}
		})
	}
}
