package ntt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/isa"
)

// values returns n integers of magnitude at most bound, many of them extreme.
func values(rng *rand.Rand, n int, bound float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Trunc(bound * (2*rng.Float64() - 1))
		if rng.IntN(2) == 0 {
			x[i] = math.Copysign(math.Trunc(bound)-float64(rng.IntN(1000)), x[i])
		}
	}
	return x
}

func words(rng *rand.Rand, n int, mask uint64) []uint64 {
	x := make([]uint64, n)
	for i := range x {
		if x[i] = mask; rng.IntN(4) > 0 {
			x[i] &= rng.Uint64()
		}
	}
	return x
}

func TestKernelsMatchPortable(t *testing.T) {
	const n = 256 // buffers are longer, to catch stray stores
	rng := rand.New(rand.NewPCG(1, 2))
	primes := firstPrimes(maxPrimes)
	for _, level := range isa.Available() {
		fast := kernelsFor(level)
		twin := portableKernels(fast.width)
		for _, p := range primes {
			m := &p.modulus
			x, y, w := values(rng, 2*n, 2*m.q), values(rng, 2*n, 2*m.q), values(rng, 40*maxWidth, m.q/2)
			u := words(rng, 2*n, math.MaxUint64)
			small := newModulus(2 + rng.Uint64N(1<<20))
			for name, run := range map[string]func(k *kernels, z []float64){
				"forward2":    func(k *kernels, z []float64) { k.forward2(z[:n/2], z[n/2:], w[0], m) },
				"inverse2":    func(k *kernels, z []float64) { k.inverse2(z[:n/2], z[n/2:], w[0], m) },
				"forward4":    func(k *kernels, z []float64) { k.forward4(z[:n], 16, w, w[n:], m) },
				"inverse4":    func(k *kernels, z []float64) { k.inverse4(z[:n], 16, w, w[n:], m) },
				"forwardLeaf": func(k *kernels, z []float64) { k.forwardLeaf(z[:n], w, w[n:], m) },
				"inverseLeaf": func(k *kernels, z []float64) { k.inverseLeaf(z[:n], w, w[n:], m) },
				"mul":         func(k *kernels, z []float64) { k.mul(z[:n], x, y, m) },
				"mulAdd":      func(k *kernels, z []float64) { k.mulAdd(z[:n], x, y, m) },
				"add":         func(k *kernels, z []float64) { k.add(z[:n], x, y, -1, m) },
				"combine":     func(k *kernels, z []float64) { k.combine(z[:n], x, y, w[0], w[1], m) },
				"loadWords":   func(k *kernels, z []float64) { k.loadWords(z[:n], u, m) },
				"dot":         func(k *kernels, z []float64) { k.dot(z, w, w[n:n+37], m) },
				"empty":       func(k *kernels, z []float64) { k.add(z[:0], x, y, 1, m) },
			} {
				got := values(rng, 2*n, 2*m.q)
				want := slices.Clone(got)
				run(fast, got)
				run(&twin, want)
				if !slices.Equal(got, want) {
					t.Fatalf("%v: %s differs from its twin", level, name)
				}
				if slices.Max(got) > 2*m.q || slices.Min(got) < -2*m.q {
					t.Fatalf("%v: %s leaves a value that is not loose", level, name)
				}
			}
			scales := []scaled{{*m, w[0]}, {*m, w[1]}, {*m, w[2]}}
			planes := words(rng, 7*maxWidth, 1<<25-1)
			word := NewTarget([]uint64{1<<62 + rng.Uint64N(1<<62)})
			top := words(rng, n, 1<<30-1)
			for name, run := range map[string]func(k *kernels, z []uint64){
				"reduceWords": func(k *kernels, z []uint64) { k.reduceWords(z[:n], top, word.m[0], word.inv) },
				"storeWords":  func(k *kernels, z []uint64) { k.storeWords(z[:n], x, w[0], &small, m) },
				"split":       func(k *kernels, z []uint64) { k.split(z, x, 40, scales) },
				"gather":      func(k *kernels, z []uint64) { k.gather(z, planes, u, 7, 3) },
			} {
				got, want := slices.Clone(u), slices.Clone(u)
				run(fast, got)
				run(&twin, want)
				if !slices.Equal(got, want) {
					t.Fatalf("%v: %s differs from its twin", level, name)
				}
			}
		}
	}
}

func TestPrimes(t *testing.T) {
	share := 1.0
	for i, p := range firstPrimes(maxPrimes) {
		if !big.NewInt(int64(p.q)).ProbablyPrime(0) || p.unity[1] != -1 {
			t.Errorf("%.0f is not a prime with a root of order 2^%d", p.q, maxOrder)
		}
		if share *= p.q / (1 << primeBits); share < 0.6 || i == 0 && share < 0.999 {
			t.Fatalf("the first %d primes make up only %g of their length", i+1, share)
		}
	}
}

func BenchmarkTransform(b *testing.B) {
	p := firstPrimes(1)[0]
	for _, n := range []int{64, 256, 1024, 2048, 4096, 8192, 1 << 16, 1 << 20} {
		tr, x := transform{p, p.rootsFor(n), nil}, make([]float64, n)
		for name, run := range map[string]func([]float64, int){"expand": tr.expand, "contract": tr.contract} {
			b.Run(name+"/"+big.NewInt(int64(n)).String(), func(b *testing.B) {
				for b.Loop() {
					run(x, 0)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(n)/math.Log2(float64(n))*2, "ns/butterfly")
			})
		}
	}
}
