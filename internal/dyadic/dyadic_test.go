package dyadic

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// randomInt favours the patterns that make digits and carries extreme.
func randomInt(rng *rand.Rand, bits int) *big.Int {
	words := make([]big.Word, bits/32+1)
	for k := range words {
		words[k] = big.Word(rng.Uint64())
	}
	limit := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	x := new(big.Int).SetBits(words)
	switch rng.IntN(8) {
	case 0:
		x.SetInt64(0)
	case 1:
		x.SetInt64(-1)
	case 2:
		x.Lsh(x, uint(rng.IntN(bits+1)))
	case 3:
		x.Mod(x, limit).Rsh(x, uint(rng.IntN(bits+1)))
	}
	if x.Mod(x, limit); rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func tabulate(rows, cols int, f func(i, j int) *big.Int) Matrix {
	entries := make([]*big.Int, rows*cols)
	for k := range entries {
		entries[k] = f(k/cols, k%cols)
	}
	return FromInts(rows, cols, func(i, j int) *big.Int { return entries[i*cols+j] })
}

func random(rng *rand.Rand, rows, cols, bits int) Matrix {
	longRow, longCol := rng.IntN(4*rows+1), rng.IntN(4*cols+1)
	return tabulate(rows, cols, func(i, j int) *big.Int {
		if i == longRow || j == longCol {
			return randomInt(rng, 6*bits)
		}
		return randomInt(rng, bits)
	})
}

func naiveMul(a, b Matrix) Matrix {
	return tabulate(a.rows, b.cols, func(i, j int) *big.Int {
		sum := new(big.Int)
		for l := range a.cols {
			sum.Add(sum, new(big.Int).Mul(a.Int(i, l), b.Int(l, j)))
		}
		return sum
	})
}

func assertEqual(t *testing.T, name string, got, want Matrix) {
	t.Helper()
	if got.rows != want.rows || got.cols != want.cols {
		t.Fatalf("%s: %d×%d, want %d×%d", name, got.rows, got.cols, want.rows, want.cols)
	}
	for i := range want.rows {
		for j := range want.cols {
			if got.Int(i, j).Cmp(want.Int(i, j)) != 0 || got.Top(i, j) != want.Top(i, j) {
				t.Fatalf("%s: entry (%d, %d) of %d×%d = %x, want %x", name, i, j, want.rows, want.cols, got.Int(i, j), want.Int(i, j))
			}
		}
	}
}

func TestEveryProductIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	trials := 500
	if testing.Short() {
		trials = 60
	}
	for range trials {
		m, k, n := rng.IntN(14), rng.IntN(14), rng.IntN(20)
		a, b := random(rng, m, k, 1+rng.IntN(1<<rng.IntN(12))), random(rng, k, n, 1+rng.IntN(1<<rng.IntN(12)))
		want := naiveMul(a, b)
		assertEqual(t, "Mul", Mul(nil, a, b), want)
		assertEqual(t, "Gram", Gram(nil, a), naiveMul(a, a.Transpose()))
		grades := make([]int, k)
		for l := range grades {
			grades[l] = rng.IntN(600) - 300
		}
		a, b = a.Scale(Exponents{Col: grades, Negate: true}), b.Scale(Exponents{Row: grades})
		assertEqual(t, "MulGraded", MulGraded(nil, a, b, grades), want)
		if p := newProduct(nil, a, b, grades); p.rowWidth > 0 && p.colWidth > 0 {
			assertEqual(t, "digits", p.byDigits(p.planDigits()), want)
			assertEqual(t, "transform", p.byTransform(p.planTransform()), want)
			assertEqual(t, "transposed", p.byTransposes(p.transposed().planTransform()), want)
		}
	}
}

func TestProductsOfIntegersInFloats(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	trials := 400
	if testing.Short() {
		trials = 53 // each length once
	}
	err := par.Run(t.Context(), 0, func(team *par.Team) error {
		for trial := range trials {
			m, k, n, bits := 1+rng.IntN(40), 1+rng.IntN(40), rng.IntN(20), 1+trial%53
			a := tabulate(m, k, func(i, j int) *big.Int {
				if trial%3 == 0 && j >= i { // zeros at the rows' ends, and a zero row
					return new(big.Int)
				}
				return randomInt(rng, bits)
			})
			b, f, grades := random(rng, k, n, 1+rng.IntN(1<<rng.IntN(9))), fmat.New(m, k), make([]int, k)
			grades[0] = trial % 5 / 4 * 100
			a.ToFloats(nil, f, Exponents{})
			product := MulIntegers(team, f, b.Scale(Exponents{All: -70}), grades)
			assertEqual(t, "MulIntegers", product.Scale(Exponents{All: 70}), naiveMul(a, b))
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

// Every digit is as large as it can be and all terms have one sign, which is
// the worst case for both error bounds.
func TestProductsOfExtremeDigits(t *testing.T) {
	lengths := []int{20, 45, 300, 5000, 20000}
	if testing.Short() {
		lengths = lengths[:4]
	}
	for _, bits := range lengths {
		for size := 12; size <= 26; size++ {
			x := new(big.Int)
			for k := size - 1; k < bits; k += size {
				x.SetBit(x, k, 1)
			}
			x.Abs(x.Sub(x, new(big.Int).Rsh(x, uint(size-1)))).SetBit(x, 0, 1)
			a := tabulate(1, 32, func(int, int) *big.Int { return x })
			want := tabulate(1, 1, func(int, int) *big.Int { return new(big.Int).Lsh(new(big.Int).Mul(x, x), 5) })
			p := newProduct(nil, a, a.Transpose(), nil)
			assertEqual(t, "digits", p.byDigits(p.planDigits()), want)
			assertEqual(t, "transform", p.byTransform(p.planTransform()), want)
			if f := fmat.New(1, 32); bits < 53 {
				a.ToFloats(nil, f, Exponents{})
				assertEqual(t, "floats", MulIntegers(nil, f, a.Transpose(), nil), want)
			}
		}
	}
}

func TestSumsAndRounding(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		a, b, cut := random(rng, 3, 4, 1+rng.IntN(200)), random(rng, 3, 4, 1+rng.IntN(200)), rng.IntN(150)
		each := func(f func(x, y *big.Int) *big.Int) Matrix {
			return tabulate(3, 4, func(i, j int) *big.Int { return f(a.Int(i, j), b.Int(i, j)) })
		}
		unit := new(big.Int).Lsh(big.NewInt(1), uint(cut))
		assertEqual(t, "Add", Add(nil, a, b), each(func(x, y *big.Int) *big.Int { return x.Add(x, y) }))
		assertEqual(t, "Sub", Sub(nil, a, b), each(func(x, y *big.Int) *big.Int { return x.Sub(x, y) }))
		assertEqual(t, "Truncate", a.Truncate(Exponents{All: cut}), each(func(x, y *big.Int) *big.Int { return x.Sub(x, y.Rem(x, unit)) }))
		assertEqual(t, "Round", a.Scale(Exponents{All: -cut}).Round(), each(func(x, y *big.Int) *big.Int {
			return x.Quo(x.Add(x, y.Mul(y.Rsh(unit, 1), big.NewInt(int64(x.Sign())))), unit)
		}))
		assertEqual(t, "Stack", Stack(a, b).Block(3, 6, 0, 4), b)
		assertEqual(t, "Beside", Beside(a, b).PickCols([]int{4, 5, 6, 7}), b)
	}
}

func TestFloats(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	m, f, again := random(rng, 20, 20, 90), fmat.New(20, 20), fmat.New(20, 20)
	m.ToFloats(nil, f, Exponents{All: -7})
	FromFloats(nil, f, Exponents{All: 1000}).ToFloats(nil, again, Exponents{All: -1000})
	for i := range 20 {
		for j := range 20 {
			want, _ := m.Int(i, j).Float64()
			if got := f.At(i, j); math.Abs(got*128-want) > 0x1p-52*math.Abs(want) || again.At(i, j) != got {
				t.Fatalf("%v/128 became %g, then %g", m.Int(i, j), got, again.At(i, j))
			}
		}
	}
}

func BenchmarkMul(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range [][3]int{{8, 10, 30}, {40, 20, 120}, {128, 20, 120}, {40, 200, 400}, {40, 600, 1200}, {40, 2000, 4000}, {40, 10000, 30000}, {200, 100, 100}} {
		dense := func(bits int) Matrix {
			return tabulate(c[0], c[0], func(int, int) *big.Int { return randomInt(rng, bits) })
		}
		x, y := dense(c[1]), dense(c[2])
		b.Run(fmt.Sprint("digits", c), func(b *testing.B) {
			for b.Loop() {
				p := newProduct(nil, x, y, nil)
				p.byDigits(p.planDigits())
			}
			b.ReportMetric(newProduct(nil, x, y, nil).planDigits().cost, "planned-ns")
		})
		b.Run(fmt.Sprint("transform", c), func(b *testing.B) {
			for b.Loop() {
				p := newProduct(nil, x, y, nil)
				p.byTransform(p.planTransform())
			}
			b.ReportMetric(newProduct(nil, x, y, nil).planTransform().cost, "planned-ns")
		})
	}
}

// Packed operands are large, so the reference is the product of their listed forms.
func TestPackedMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const rows, cols = 280, 240
	for _, size := range []struct{ a, b, lastRows int }{{3, 30, 3}, {9, 40, 30}, {40, 63, 40}, {300, 20, 300}} {
		a := tabulate(rows, rows, func(i, _ int) *big.Int {
			if i > rows-5 {
				return randomInt(rng, size.lastRows)
			}
			return randomInt(rng, size.a)
		})
		b := tabulate(rows, cols, func(_, j int) *big.Int {
			x := randomInt(rng, size.b-j%5)
			return x.Lsh(x, uint(j%5))
		})
		if !b.isPacked() || a.isPacked() != (size.a < 64) {
			t.Fatalf("%+v: packed are %v and %v", size, a.isPacked(), b.isPacked())
		}
		c := MulGraded(nil, a, b, nil)
		if c.isPacked() != (size.a < 300) {
			t.Errorf("%+v: the product is packed: %v", size, c.isPacked())
		}
		assertEqual(t, "last rows", c.RowRange(rows-1, rows), naiveMul(a.RowRange(rows-1, rows), b))
		if testing.Short() {
			continue
		}
		listed := b.listed()
		assertEqual(t, "Mul", c, Mul(nil, a.listed(), listed))
		assertEqual(t, "MulGraded", MulGraded(nil, a, b, rng.Perm(rows)), c)
		assertEqual(t, "PickRows", b.PickRows([]int{7, 2}), listed.PickRows([]int{7, 2}))
		assertEqual(t, "Transpose", b.Transpose(), listed.Transpose())
		square := b.RowRange(0, cols)
		assertEqual(t, "Symmetric", square.Symmetric(), square.listed().Symmetric())
		ints := make([]big.Int, rows*cols)
		b.ToInts(nil, func(i, j int) *big.Int { return &ints[i*cols+j] })
		assertEqual(t, "ToInts", tabulate(rows, cols, func(i, j int) *big.Int { return &ints[i*cols+j] }), listed)
		assertEqual(t, "Truncate", b.Truncate(Exponents{All: 9}), listed.Truncate(Exponents{All: 9}))
		assertEqual(t, "Stack", Stack(b, b.Neg()), Stack(listed, listed.Neg()))
		f := fmat.New(rows, cols)
		b.ToFloats(nil, f, Exponents{All: -5})
		for j, got := range f.Row(9) {
			if want := listed.Float(9, j, -5); math.Abs(got-want) > 0x1p-52*math.Abs(want) {
				t.Fatalf("%+v: float %d is %g, want %g", size, j, got, want)
			}
		}
		if b.MaxTop() != listed.MaxTop() || b.RowTop(3) != listed.RowTop(3) {
			t.Errorf("%+v: the tops differ", size)
		}
	}
}

func TestWhitenSeesThroughCancellation(t *testing.T) {
	// Row 1 is 2^40+1 times row 0, and one more in its last entry.
	b := FromInts(2, 2, func(i, j int) *big.Int {
		return big.NewInt([2][2]int64{{3, 1<<22 - 1}, {3 * (1<<40 + 1), (1<<22-1)*(1<<40+1) + 1}}[i][j])
	})
	x, c := fmat.New(2, 2), fmat.New(2, 2)
	x.Row(0)[0], x.Row(1)[0], x.Row(1)[1] = 1.1, -(1<<40 + 1), 8
	Whiten(nil, c, x, -2, b, []int{0, 3})
	if x.At(0, 0) != 1 || c.At(0, 0) != 3 || c.At(1, 0) != 0 || c.At(1, 1) != 1 {
		t.Errorf("x = %v, c = %v", x, c)
	}
}
