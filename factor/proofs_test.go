package factor

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// skewed draws a polynomial with nonzero ends and coefficients of unlike sizes.
func skewed(t *rapid.T) zx.Poly {
	f := zx.New(rapid.IntRange(2, 9).Draw(t, "terms"))
	for i, c := range f {
		if c.SetInt64(rapid.Int64Range(-9, 9).Draw(t, "digit")); c.Sign() == 0 && (i == 0 || i == f.Degree()) {
			c.SetInt64(1)
		}
		c.Lsh(c, rapid.UintRange(0, 90).Draw(t, "shift"))
	}
	return f
}

func TestColumnBoundsHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, h := skewed(t), skewed(t)
		column := zx.Mul(nil, h, g.Derivative())
		for k, b := range columnBounds(zx.Mul(nil, g, h)) {
			if column.At(k).BitLen() > b {
				t.Fatalf("(%v)·(%v): column %d is %v, beyond 2^%d", g, h, k, column.At(k), b)
			}
		}
	})
}

// The polynomial of the q-th powers of the roots of g must never have a witness.
func TestPowersHaveNoWitness(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, q := skewed(t), rapid.SampledFrom([]int{2, 3}).Draw(t, "q")
		powers := zx.Mul(nil, g, g.Reflect())
		if q == 3 {
			// The product of a + ω·b + ω²·c over the cube roots of unity ω.
			parts := [3]zx.Poly{zx.Zeros(len(g)), zx.Zeros(len(g)), zx.Zeros(len(g))}
			for i, c := range g {
				parts[i%3][i] = c
			}
			powers = zx.Scale(nil, zx.Trim(zx.Product(nil, parts[:])), big.NewInt(-3))
			for _, part := range parts {
				powers = zx.Add(powers, zx.Pow(nil, zx.Trim(part), 3))
			}
		}
		_, powers = zx.Primitive(nil, powers.Deflate(q))
		if zx.GCD(nil, powers, powers.Derivative()).Degree() > 0 {
			t.Skip("not squarefree")
		}
		j := &job{}
		if p := max(j.nonPowerWitness(powers, q), j.scanRoots(powers, q, 1, 32)); p != 0 {
			t.Fatalf("the roots of %v are powers with exponent %d, yet %d is a witness", powers, q, p)
		}
	})
}

func TestScanFindsAWitness(t *testing.T) {
	// The root 5 + 2·√6 has norm 1 but is no square in its field. At 23 it is 4 and 6,
	// both squares; at 19 it is 14 and 15, neither.
	if p := (&job{}).scanRoots(zx.FromInt64(1, -10, 1), 2, 5, 16); p != 19 {
		t.Errorf("witness %d, want 19", p)
	}
}

func TestSubsetSums(t *testing.T) {
	want := []int{0, 3, 64, 67, 70, 73, 134, 137}
	if got := subsetSums([]int{3, 64, 70}, 137).list(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOrdersOfDegree(t *testing.T) {
	for _, c := range [][2]int{{1, 0}, {1, 1}, {1, 50}, {48, 48}, {14, 14}} {
		var got, want []int
		for _, o := range ordersOfDegree(c[0], c[1]) {
			got = append(got, o.m)
		}
		for m := 1; m < 1000; m++ {
			phi := m
			for _, p := range prime.Divisors(m) {
				phi = phi / p * (p - 1)
			}
			if c[0] <= phi && phi <= c[1] {
				want = append(want, m)
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("degrees %v: got %v, want %v", c, got, want)
		}
	}
}
