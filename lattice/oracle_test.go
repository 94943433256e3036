package lattice_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// The oracles here use plain big.Int arithmetic, and none of the fast code.

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

var (
	background   = context.Background()
	defaultDelta = big.NewRat(99, 100)
	defaultEta   = big.NewRat(51, 100)
	half         = big.NewRat(1, 2)
)

func matrix(rows ...[]int64) *intmat.Matrix {
	m, err := intmat.FromInt64(rows)
	if err != nil {
		panic(err)
	}
	return m
}

func row(entries ...int64) []int64 { return entries }

func pow2(bits int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bits)) }

func mul(a, b *intmat.Matrix) *intmat.Matrix {
	c, term := intmat.New(a.Rows(), b.Cols()), new(big.Int)
	for i := range a.Rows() {
		for j := range b.Cols() {
			for l := range a.Cols() {
				c.At(i, j).Add(c.At(i, j), term.Mul(a.At(i, l), b.At(l, j)))
			}
		}
	}
	return c
}

func gramOf(b *intmat.Matrix) *intmat.Matrix { return mul(b, b.Transpose()) }

func stack(a, b *intmat.Matrix) *intmat.Matrix {
	s := intmat.New(a.Rows()+b.Rows(), a.Cols())
	for i := range s.Rows() {
		for j := range s.Cols() {
			if i < a.Rows() {
				s.At(i, j).Set(a.At(i, j))
			} else {
				s.At(i, j).Set(b.At(i-a.Rows(), j))
			}
		}
	}
	return s
}

// violationOf applies the definition to a Gram matrix.
func violationOf(g *intmat.Matrix, delta, eta *big.Rat) *lattice.Violation {
	gs := exact.NewGramSchmidt(nil, g.Rows(), g.At)
	for i := range g.Rows() {
		for j := range i {
			if !gs.SizeReduced(i, j, eta) {
				return &lattice.Violation{Kind: lattice.Size, Row: i, Other: j}
			}
		}
		if gs.Sign(i) <= 0 {
			return &lattice.Violation{Kind: lattice.Dependent, Row: i, Other: i}
		}
		if i > 0 && !gs.Lovasz(i, delta) {
			return &lattice.Violation{Kind: lattice.Lovasz, Row: i, Other: i - 1}
		}
	}
	return nil
}

// isUnimodular eliminates without fractions.
func isUnimodular(u *intmat.Matrix) bool {
	if u.Rows() != u.Cols() {
		return false
	}
	u = u.Clone()
	rows, last := make([][]*big.Int, u.Rows()), big.NewInt(1)
	for i := range rows {
		rows[i] = u.Row(i)
	}
	for k := range rows {
		p := k
		for p < len(rows) && rows[p][k].Sign() == 0 {
			p++
		}
		if p == len(rows) {
			return false
		}
		rows[k], rows[p] = rows[p], rows[k]
		for _, r := range rows[k+1:] {
			for j := k + 1; j < len(r); j++ {
				r[j].Mul(r[j], rows[k][k]).Sub(r[j], new(big.Int).Mul(r[k], rows[k][j])).Quo(r[j], last)
			}
		}
		last = rows[k][k]
	}
	return last.CmpAbs(big.NewInt(1)) == 0
}

// reduceAndVerify reduces b with a transform, and checks all that Reduce promises.
func reduceAndVerify(t rapid.TB, b *intmat.Matrix, opts lattice.Options) *lattice.Result {
	t.Helper()
	before := b.Clone()
	opts.Transform = true
	r, err := lattice.Reduce(background, b, &opts)
	if err != nil {
		t.Fatalf("Reduce(%v): %v", b, err)
	}
	if !b.Equal(before) {
		t.Fatalf("Reduce changed its argument")
	}
	image, g := mul(r.Transform, b), r.Basis
	if opts.Gram {
		image = mul(image, r.Transform.Transpose())
	} else {
		g = gramOf(r.Basis)
	}
	if !image.Equal(r.Basis) || r.Rank != r.Basis.Rows() {
		t.Fatalf("the transform of %v gives %v, not %v of rank %d", b, image, r.Basis, r.Rank)
	}
	if !mul(r.Kernel, b).Equal(intmat.New(r.Kernel.Rows(), b.Cols())) || !isUnimodular(stack(r.Transform, r.Kernel)) {
		t.Fatalf("%v: transform %v with kernel %v", b, r.Transform, r.Kernel)
	}
	if opts.RHF != 0 {
		return r
	}
	delta, eta := opts.Delta, opts.Eta
	if delta == nil {
		delta = defaultDelta
	}
	if eta == nil {
		eta = defaultEta
	}
	if v := violationOf(g, delta, eta); v != nil || !r.Certified {
		t.Fatalf("Reduce(%v) = %v, certified %v: %v", b, r.Basis, r.Certified, v)
	}
	if v := violationOf(gramOf(r.Kernel), delta, eta); v != nil {
		t.Fatalf("the kernel %v of %v is not reduced: %v", r.Kernel, b, v)
	}
	return r
}

func randomInt(rng *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for range bits/64 + 1 {
		x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(rng.Uint64()))
	}
	return x.Mod(x, pow2(bits+1)).Sub(x, pow2(bits))
}

// generatorSets draws matrices of odd shapes: with rows and columns of mixed
// sizes, sparse, triangular, with repeated and combined rows.
func generatorSets(maxRows, maxBits int) *rapid.Generator[*intmat.Matrix] {
	return rapid.Custom(func(t *rapid.T) *intmat.Matrix {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		b := intmat.New(rng.IntN(maxRows+1), rng.IntN(maxRows+1))
		if rng.IntN(2) == 0 {
			b = intmat.New(b.Rows(), b.Rows()+rng.IntN(2))
		}
		sizes := func(n int) []int {
			list, limit, few := make([]int, n), 1+maxBits>>rng.IntN(12), rng.IntN(3) == 0
			for i := range list {
				if !few || rng.IntN(4) == 0 {
					list[i] = rng.IntN(limit)
				}
			}
			return list
		}
		rowBits, colBits, style := sizes(b.Rows()), sizes(b.Cols()), rng.IntN(6)
		for i := range b.Rows() {
			for j := range b.Cols() {
				switch {
				case style == 0 && j > i, style == 1 && rng.IntN(3) > 0:
				case style == 2:
					b.At(i, j).Lsh(randomInt(rng, 1), uint(rowBits[i]+colBits[j]))
				default:
					b.At(i, j).Set(randomInt(rng, rowBits[i]+colBits[j]))
				}
			}
		}
		for range b.Rows() * rng.IntN(3) * rng.IntN(2) {
			to, from, q := rng.IntN(b.Rows()), rng.IntN(b.Rows()), randomInt(rng, maxBits>>(3+rng.IntN(8)))
			keep := big.NewInt(int64(min(1, rng.IntN(8))))
			for j := range b.Cols() {
				multiple := new(big.Int).Mul(q, b.At(from, j))
				b.At(to, j).Mul(b.At(to, j), keep).Add(b.At(to, j), multiple)
			}
		}
		return b
	})
}

type goal struct{ delta, eta *big.Rat }

var goals = rapid.SampledFrom([]goal{
	{defaultDelta, defaultEta}, {defaultDelta, half}, {big.NewRat(3, 4), half}, {big.NewRat(26, 100), half},
	{big.NewRat(9, 10), big.NewRat(9, 10)}, {big.NewRat(1e15-1, 1e15), half},
})
