package ntt

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// forKernels runs body with each set of kernels in the place of the best one.
// The last is portable but has the shape of AVX-512, so that the code around
// those kernels is tested on any processor.
func forKernels(t *testing.T, body func(*testing.T, *rand.Rand)) {
	wide := portableKernels(maxWidth)
	wide.lanes, wide.narrow = 8, &portable
	sets := map[string]*kernels{"wide": &wide}
	for _, level := range isa.Available() {
		sets[level.String()] = kernelsFor(level)
	}
	defer func(saved *kernels) { best = saved }(best)
	for name, k := range sets {
		best = k
		t.Run(name, func(t *testing.T) { body(t, rand.New(rand.NewPCG(5, 6))) })
	}
}

func integer(limbs []uint64) *big.Int {
	x := new(big.Int)
	for i := len(limbs) - 1; i >= 0; i-- {
		x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(limbs[i]))
	}
	return x
}

// vector returns n numbers of the given size, and their values.
func vector(rng *rand.Rand, n, size int, signed bool) (Vector, []*big.Int) {
	w := ceilDiv(size, 64)
	v, values := Vector{Limbs: words(rng, n*w, math.MaxUint64), Width: w}, make([]*big.Int, n)
	for i := range values {
		v.Limbs[i*w+w-1] >>= 64*w - size
		values[i] = integer(v.Limbs[i*w:][:w])
		if signed {
			if v.Negative = append(v.Negative, rng.IntN(2) == 0); v.Negative[i] {
				values[i].Neg(values[i])
			}
		}
	}
	return v, values
}

var sizes = []int{2, 19, 48, 49, 63, 64, 65, 300, 1900, 5000}

func TestProduct(t *testing.T) {
	forKernels(t, func(t *testing.T, rng *rand.Rand) {
		for _, size := range sizes {
			for _, signed := range []bool{false, true} {
				na, nb := 1+rng.IntN(1+3000/(size+3)), 1+rng.IntN(9)
				a, x := vector(rng, na, size, signed)
				b, y := vector(rng, nb, size, signed)
				n := na + nb - 1
				l := NewLayout(size, size, min(na, nb), n)
				points := l.Linear(n)
				s := [][]*Spectrum{{l.Forward(nil, a, points)}, {l.Forward(nil, b, points)}}
				result := l.Dot(nil, points, s[0], s[1]).Inverse(nil)

				m, modulus := vector(rng, 1, size, false)
				m.Limbs[m.Width-1] |= 2
				w, lo := m.Width, rng.IntN(n)
				if modulus[0] = integer(m.Limbs); signed || !l.Whole() {
					w = l.Width()
					modulus[0].Lsh(big.NewInt(1), uint(64*w))
				}
				z := make([]uint64, (n-lo)*w)
				if signed || !l.Whole() {
					result.Exact(nil, z, lo)
				} else {
					result.Reduce(nil, z, lo, NewTarget(m.Limbs))
				}
				for k := lo; k < n; k++ {
					want := new(big.Int)
					for j := max(0, k-na+1); j <= min(k, nb-1); j++ {
						want.Add(want, new(big.Int).Mul(x[k-j], y[j]))
					}
					if integer(z[(k-lo)*w:][:w]).Cmp(want.Mod(want, modulus[0])) != 0 {
						t.Fatalf("%d×%d numbers of %d bits: coefficient %d is wrong", na, nb, size, k)
					}
				}
			}
		}
	})
}

// TestEveryTruncation checks that the inverse undoes the forward transform.
func TestEveryTruncation(t *testing.T) {
	forKernels(t, func(t *testing.T, rng *rand.Rand) {
		const total = 1024
		p := firstPrimes(1)[0]
		tr := transform{p, p.rootsFor(total), nil}
		for out := minPoints; out <= total; out += minPoints {
			in := minPoints * (1 + rng.IntN(out/minPoints))
			x := values(rng, total, 2*p.q)
			want := append(x[:in:in], make([]float64, total)...)
			tr.evaluate(x, 0, in, out)
			tr.interpolate(x, 0, out, true)
			for i := range out {
				if p.reduce(x[i]-p.mul(want[i], total)) != 0 {
					t.Fatalf("%d coefficients at %d points: number %d is wrong", in, out, i)
				}
			}
		}
	})
}

func TestMatrix(t *testing.T) {
	forKernels(t, func(t *testing.T, rng *rand.Rand) {
		for _, size := range sizes[:len(sizes)-1] {
			const rows, cols, factors = 20, 35, 33
			m, _ := vector(rng, 1, size, false)
			m.Limbs[m.Width-1] |= 1 << ((size - 1) % 64)
			w, modulus := m.Width, integer(m.Limbs)
			a := NewMatrix(NewTarget(m.Limbs), size, rows, cols)
			entries, x := vector(rng, rows*cols, size, false)
			for i := range rows {
				a.SetRow(i, entries.Limbs[i*cols*w:][:cols*w])
			}
			c, y := vector(rng, factors, size, false)
			z := [][]uint64{make([]uint64, cols*w), make([]uint64, cols*w)}
			a.Combine(nil, z, c.Limbs)
			for k := range len(z) * cols {
				i, j, want := k/cols, k%cols, new(big.Int)
				for row := range min(rows, factors-i*rows) {
					want.Add(want, new(big.Int).Mul(x[row*cols+j], y[i*rows+row]))
				}
				if integer(z[i][j*w:][:w]).Cmp(want.Mod(want, modulus)) != 0 {
					t.Fatalf("%d bits: entry (%d, %d) is wrong", size, i, j)
				}
			}
		}
	})
}

func BenchmarkProduct(b *testing.B) {
	for _, size := range []int{8, 60, 256, 1024, 8192} {
		for _, n := range []int{16, 256, 4096} {
			a, _ := vector(rand.New(rand.NewPCG(1, 2)), n, size, false)
			l := NewLayout(size, size, n, 2*n-1)
			points, z := l.Linear(2*n-1), make([]uint64, (2*n-1)*l.Width())
			b.Run(fmt.Sprintf("bits=%d/n=%d", size, n), func(b *testing.B) {
				_ = par.Run(context.Background(), 0, func(t *par.Team) error {
					for b.Loop() {
						x, y := l.Forward(t, a, points), l.Forward(t, a, points)
						l.Dot(t, points, []*Spectrum{x}, []*Spectrum{y}).Inverse(t).Exact(t, z, 0)
						x.Free()
						y.Free()
					}
					return nil
				})
				b.ReportMetric(l.Cost(2*n-1), "model-cycles")
			})
		}
	}
}
