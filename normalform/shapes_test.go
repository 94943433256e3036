package normalform_test

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/normalform"
)

type source struct{ *rand.Rand }

func seeded(seed int64) source { return source{rand.New(rand.NewSource(seed))} }

func (s source) signed(bits int) *big.Int {
	half := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	x := new(big.Int).Rand(s.Rand, new(big.Int).Lsh(half, 1))
	return x.Sub(x, half)
}

func (s source) dense(rows, cols, bits int) *intmat.Matrix {
	return build(rows, cols, func(int, int) *big.Int { return s.signed(bits) })
}

func (s source) unimodular(n, bits int) *intmat.Matrix {
	lower := func() *intmat.Matrix {
		m := intmat.Identity(n)
		for i := range n {
			for j := range i {
				m.At(i, j).Set(s.signed(bits))
			}
		}
		return m
	}
	return mul(lower(), lower().Transpose())
}

// scrambled returns a dense matrix that is equivalent to a diagonal one.
func (s source) scrambled(rows, cols int, d func(i int) *big.Int) *intmat.Matrix {
	return mul(mul(s.unimodular(rows, 1), diagonal(rows, cols, d)), s.unimodular(cols, 1))
}

func (s source) qary(n, bits int) *intmat.Matrix {
	g := gen.New(s.Uint64())
	return g.QAry(n, n/2, g.Modulus(bits))
}

// repeating returns a dense matrix whose last few invariants are one long number.
func (s source) repeating(n, times, bits int) *intmat.Matrix {
	long := s.signed(bits)
	return s.scrambled(n, n, func(i int) *big.Int {
		if i < times {
			return long
		}
		return big.NewInt(1)
	})
}

// shapes are families that take different paths, each at a size n.
var shapes = []struct {
	name string
	draw func(s source, n int) *intmat.Matrix
}{
	{"square", func(s source, n int) *intmat.Matrix { return s.dense(n, n, 7) }},
	{"one-more", func(s source, n int) *intmat.Matrix { return s.dense(n+1, n, 7) }},
	{"tall", func(s source, n int) *intmat.Matrix { return s.dense(3*n/2, n/2, 7) }},
	{"wide", func(s source, n int) *intmat.Matrix { return s.dense(n/3, 3*n/2, 7) }},
	{"deficient", func(s source, n int) *intmat.Matrix { return mul(s.dense(n, n/2, 4), s.dense(n/2, n, 4)) }},
	{"unimodular", func(s source, n int) *intmat.Matrix { return s.unimodular(n, 8) }},
	{"multiple", func(s source, n int) *intmat.Matrix {
		return mul(diagonal(n, n, func(int) *big.Int { return big.NewInt(6) }), s.dense(n, n, 7))
	}},
	{"qary", func(s source, n int) *intmat.Matrix { return s.qary(n, n) }},
	{"qary-mixed", func(s source, n int) *intmat.Matrix { return mul(s.unimodular(n, 1), s.qary(n, 20)) }},
	{"qary-generators", func(s source, n int) *intmat.Matrix {
		return stack(s.dense(n/4, n/2, 20), diagonal(n/2, n/2, func(int) *big.Int { return big.NewInt(3 << 19) }))
	}},
	{"counting", func(s source, n int) *intmat.Matrix {
		return s.scrambled(n, n, func(i int) *big.Int { return big.NewInt(int64(i + 1)) })
	}},
	{"diagonal", func(s source, n int) *intmat.Matrix {
		return diagonal(n, n, func(int) *big.Int { return s.signed(10) })
	}},
	{"few-long", func(s source, n int) *intmat.Matrix { return s.repeating(n, n/7, 100) }},
	{"many-long", func(s source, n int) *intmat.Matrix { return s.repeating(n, n/2, 100) }},
	{"laplacian", func(s source, n int) *intmat.Matrix {
		m, one := intmat.New(n, n), big.NewInt(1)
		for range 2 * n {
			i, j := s.Intn(n), s.Intn(n)
			m.At(i, i).Add(m.At(i, i), one)
			m.At(j, j).Add(m.At(j, j), one)
			m.At(i, j).Sub(m.At(i, j), one)
			m.At(j, i).Sub(m.At(j, i), one)
		}
		return m
	}},
	{"long", func(s source, n int) *intmat.Matrix { return s.dense(n/5, n/5, 5*n) }},
	{"huge", func(s source, n int) *intmat.Matrix { return s.dense(4, 3, 5*n*n) }},
}

func benchmark(b *testing.B, f func(a *intmat.Matrix, opts *normalform.Options) error, opts *normalform.Options) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			a := shape.draw(seeded(1), 200)
			for b.Loop() {
				if err := f(a, opts); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func hermite(a *intmat.Matrix, opts *normalform.Options) error {
	_, err := normalform.Hermite(background, a, opts)
	return err
}

func smith(a *intmat.Matrix, opts *normalform.Options) error {
	_, err := normalform.Smith(background, a, opts)
	return err
}

func kernel(a *intmat.Matrix, opts *normalform.Options) error {
	_, err := normalform.Kernel(background, a, opts)
	return err
}

func BenchmarkHermite(b *testing.B)          { benchmark(b, hermite, nil) }
func BenchmarkSmith(b *testing.B)            { benchmark(b, smith, nil) }
func BenchmarkKernel(b *testing.B)           { benchmark(b, kernel, nil) }
func BenchmarkTransformHermite(b *testing.B) { benchmark(b, hermite, withTransform) }
func BenchmarkTransformSmith(b *testing.B)   { benchmark(b, smith, withTransform) }
