package segment

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

func TestExchangeMatchesTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 2; n < 40; n++ {
		width := (n + 7) &^ 7
		rows, start := fmat.New(n+1, 2*width+8), rng.Perm(n) // the spare row and columns catch stray stores
		for i, at := range start {
			row := rows.Row(at)
			for j := range width + i {
				row[j] = rng.NormFloat64()
			}
			row[width+i], start[i] = 1, at*rows.Stride
		}
		for k := 1; k < n; k++ {
			s := swap{math.Round(3 * rng.NormFloat64()), rng.Float64() - 0.5, rng.NormFloat64(), rng.Float64()}
			want, wantStart := slices.Clone(rows.Data), slices.Clone(start)
			exchangePortable(want, wantStart, k, width, s)
			for _, level := range isa.Available() {
				got, gotStart := slices.Clone(rows.Data), slices.Clone(start)
				if exchange(level, got, gotStart, k, width, s); !slices.Equal(got, want) || !slices.Equal(gotStart, wantStart) {
					t.Fatalf("%v differs from the twin at n=%d, k=%d", level, n, k)
				}
			}
		}
	}
}

// steep returns a size-reduced basis whose profile falls evenly by that many bits.
func steep(rng *rand.Rand, n int, drop float64) fmat.Matrix {
	l := fmat.New(n, n)
	for j := range n {
		d := math.Exp2(-drop * float64(j) / float64(n))
		for i := j; i < n; i++ {
			l.Row(i)[j] = d * (rng.Float64() - 0.5)
		}
		l.Row(j)[j] = d
	}
	return l
}

func TestReduceKeepsTheBasisAndItsTransformInStep(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 2, 7, 33, 100, 170} {
		if n > 100 && testing.Short() {
			continue
		}
		original, l, u, image := steep(rng, n, 16), fmat.New(n, n), fmat.New(n, n), fmat.New(n, n)
		l.Set(original)
		u.SetIdentity()
		if !Tidy(nil, l, u) || Reduce(nil, l, u, 0.99).End != Finished || !Tidy(nil, l, u) {
			t.Fatalf("rank %d: unfinished", n)
		}
		fmat.Mul(nil, image, u, original, fmat.Set)
		fmat.LQ(nil, image, 0)
		for i := range n {
			if got, want := l.At(i, i), image.At(i, i); math.Abs(got/want-1) > 0.01 {
				t.Fatalf("rank %d: length %d is %g, but the transform gives %g", n, i, got, want)
			}
		}
		if anyFails(image, 0.95) {
			t.Errorf("rank %d: the transformed basis is not reduced", n)
		}
	}
}

func TestApproachLeavesLittleWork(t *testing.T) {
	for _, n := range []int{lagFrom - 8, lagFrom + 8} {
		original, l, u, image := steep(rand.New(rand.NewPCG(9, 10)), n, 28), fmat.New(n, n), fmat.New(n, n), fmat.New(n, n)
		l.Set(original)
		u.SetIdentity()
		if out := Approach(nil, l, u, 0.99, exactLimit); out != (Outcome{true, Nearly}) {
			t.Fatalf("rank %d: %+v", n, out)
		}
		fmat.Mul(nil, image, u, original, fmat.Set)
		fmat.LQ(nil, image, 0)
		if work := excess(image, Slope(0.99)); work > 1.01*leftWork*float64(n*n) {
			t.Errorf("rank %d: the transform leaves %g bits of work", n, work)
		}
	}
}

// A lagging transform learns of its limits a round late, and must take l back.
func TestStoppedRoundsKeepTheBasisAndItsTransformInStep(t *testing.T) {
	const n = lagFrom + 8
	original := steep(rand.New(rand.NewPCG(7, 8)), n, 24)
	for _, c := range []struct {
		start, limit float64
		want         End
	}{{1, 0x1p5, Paused}, {1, 0x1p11, Paused}, {0x1p42, exactLimit, Overflowed}, {0x1p49, exactLimit, Overflowed}} {
		l, u, image := fmat.New(n, n), fmat.New(n, n), fmat.New(n, n)
		l.Set(original)
		for i := range n {
			u.Row(i)[i] = c.start
		}
		var out Outcome
		if err := par.Run(t.Context(), 0, func(team *par.Team) error {
			out = ReduceWithin(team, l, u, 0.99, c.limit)
			return nil
		}); err != nil || out.End != c.want || !Fits(u) {
			t.Fatalf("%+v: %+v, %v", c, out, err)
		}
		fmat.Mul(nil, image, u, original, fmat.Set)
		fmat.LQ(nil, image, 0)
		for i := range n {
			if got, want := c.start*l.At(i, i), image.At(i, i); math.Abs(got/want-1) > 0.01 {
				t.Fatalf("%+v: length %d is %g, but the transform gives %g", c, i, got, want)
			}
		}
	}
}

// Which thread tidies a block, and when the transform catches up, must not show.
func TestLaggingRoundsAreTheSameOnAnyTeam(t *testing.T) {
	const n = lagFrom + 40
	original := steep(rand.New(rand.NewPCG(11, 12)), n, 22)
	var results [2]fmat.Matrix
	for k := range results {
		results[k] = fmat.New(n, 2*n)
		l, u := results[k].ColRange(0, n), results[k].ColRange(n, 2*n)
		l.Set(original)
		u.SetIdentity()
		var out Outcome
		if err := par.Run(t.Context(), 1+k, func(team *par.Team) error {
			out = Reduce(team, l, u, 0.99)
			return nil
		}); err != nil || out != (Outcome{true, Finished}) {
			t.Fatalf("%+v, %v", out, err)
		}
	}
	if !slices.Equal(results[0].Data, results[1].Data) {
		t.Error("two threads give another result than one")
	}
}

func TestReduceRefusesToOverflow(t *testing.T) {
	l, u := steep(rand.New(rand.NewPCG(5, 6)), 10, 300), fmat.New(10, 10)
	u.SetIdentity()
	if out := Reduce(nil, l, u, 0.99); out.End != Overflowed || !Fits(u) {
		t.Errorf("outcome %+v with entries up to %g", out, u.Bound())
	}
}

func TestSizeReduce(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for n := 1; n < 30; n++ {
		original, l, z, image := steep(rng, n, -3), fmat.New(n, n), fmat.New(n, n), fmat.New(n, n)
		for i := range n {
			fmat.Scale(original.Row(i)[:i], original.Row(i), 3)
		}
		l.Set(original)
		SizeReduce(nil, l, z)
		fmat.Mul(nil, image, z, original, fmat.Set)
		for i := range n {
			for j := range i {
				if x := image.At(i, j); math.Abs(x) > 0.5001*l.At(j, j) || math.Abs(x-l.At(i, j)) > 1e-6 {
					t.Fatalf("rank %d: entry (%d, %d) is %g, given as %g, under a pivot %g", n, i, j, x, l.At(i, j), l.At(j, j))
				}
			}
		}
	}
}

// Consecutive Fibonacci numbers make terms of up to 100 bits cancel to ±1.
func TestMulExactSeesThroughCancellation(t *testing.T) {
	a, b, c := fmat.New(1, 2), fmat.New(2, 1), fmat.New(1, 1)
	for x, y, sign := 1.0, 2.0, 1.0; x+y < 0x1p47; x, y, sign = y, x+y, -sign {
		copy(a.Row(0), []float64{y, -x})
		b.Row(0)[0], b.Row(1)[0] = y, x+y
		if !MulExact(nil, c, a, b, fmat.Set) || c.At(0, 0) != sign {
			t.Fatalf("%g² − %g·%g = %g, want %g", y, x, x+y, c.At(0, 0), sign)
		}
		a.Row(0)[1] = x
		want := new(big.Int).Mul(big.NewInt(int64(y)), big.NewInt(int64(y)))
		want.Add(want, new(big.Int).Mul(big.NewInt(int64(x)), big.NewInt(int64(x+y))))
		if ok := MulExact(nil, c, a, b, fmat.Set); ok != (want.BitLen() <= 52) || ok && int64(c.At(0, 0)) != want.Int64() {
			t.Fatalf("got %g, %v for %v", c.At(0, 0), ok, want)
		}
	}
}

func TestEveryPairSharesASegmentInOneOfTwoRounds(t *testing.T) {
	for n := leafRank + 1; n < 1100; n++ {
		cuts := map[int]bool{}
		for round := range 2 {
			segments := segmentsOf(n, round)
			for _, s := range segments {
				if s.Lo > 0 && cuts[s.Lo] || s.Hi <= s.Lo || s.Hi-s.Lo == n {
					t.Fatalf("rank %d, round %d: %v", n, round, segments)
				}
				cuts[s.Lo] = true
			}
		}
	}
}
