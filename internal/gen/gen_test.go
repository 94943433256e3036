package gen

import (
	"fmt"
	"math/big"
	"os/exec"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
)

// determinant is Bareiss's, for a matrix whose leading minors are not zero.
func determinant(m *intmat.Matrix) *big.Int {
	m, previous := m.Clone(), big.NewInt(1)
	for k := range m.Rows() {
		for i := k + 1; i < m.Rows(); i++ {
			for j := k + 1; j < m.Rows(); j++ {
				x := m.At(i, j)
				x.Mul(x, m.At(k, k)).Sub(x, new(big.Int).Mul(m.At(i, k), m.At(k, j))).Quo(x, previous)
			}
		}
		previous = m.At(k, k)
	}
	return previous
}

var classical = []struct {
	name                  string
	gram                  *intmat.Matrix
	det, minimum, kissing int64
}{
	{"A1", A(1), 2, 2, 2}, {"A5", A(5), 6, 2, 30},
	{"D2", D(2), 4, 2, 4}, {"D3", D(3), 4, 2, 12}, {"D7", D(7), 4, 2, 84},
	{"E6", E(6), 3, 2, 72}, {"E7", E(7), 2, 2, 126}, {"E8", E(8), 1, 2, 240},
	{"BW16", BarnesWall16(), 256, 4, 4320}, {"Leech", Leech(), 1, 4, 196560},
}

func TestClassicalDeterminants(t *testing.T) {
	for _, c := range classical {
		if det := determinant(c.gram); det.Cmp(big.NewInt(c.det)) != 0 || !c.gram.Equal(c.gram.Transpose()) {
			t.Errorf("%s: determinant %v, want a symmetric matrix with %d", c.name, det, c.det)
		}
	}
}

func TestClassicalKissingNumbers(t *testing.T) {
	gp := testenv.Program(t, "gp")
	for _, c := range classical {
		rows := strings.NewReplacer(" ", ",").Replace(c.gram.String())
		cmd := exec.Command(gp, "-q", "-f")
		cmd.Stdin = strings.NewReader("print(qfminim(Mat(" + rows + "~),,0)[1..2])\n")
		if got, err := cmd.CombinedOutput(); err != nil || string(got) != fmt.Sprintf("[%d, %d]\n", c.kissing, c.minimum) {
			t.Errorf("%s: gp printed %q (%v), want %d vectors of norm %d", c.name, got, err, c.kissing, c.minimum)
		}
	}
}

// shape shows a matrix with each entry of more than 20 bits as its length in
// tens of bits, rounded up.
func shape(m *intmat.Matrix) string {
	var text strings.Builder
	for i := range m.Rows() {
		for _, x := range m.Row(i) {
			if x.BitLen() > 20 {
				fmt.Fprintf(&text, "b%d ", (x.BitLen()+9)/10*10)
			} else {
				fmt.Fprint(&text, x, " ")
			}
		}
		text.WriteString("| ")
	}
	return text.String()
}

func TestShapesMatchLatticegen(t *testing.T) {
	latticegen, s := testenv.Program(t, "latticegen"), New(1)
	for args, got := range map[string]*intmat.Matrix{
		"r 3 50":     s.Knapsack(3, 50),
		"u 3 50":     s.Uniform(3, 50),
		"q 5 2 50 b": s.QAry(5, 2, s.Modulus(50)),
		"q 4 1 50 p": s.QAry(4, 1, s.Prime(50)),
		"n 3 50 b":   s.NTRU(3, s.Modulus(50)),
		"s 3 60 5":   s.Simultaneous(3, 60, 5),
	} {
		out, err := exec.Command(latticegen, strings.Fields("-randseed 1 "+args)...).Output()
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(strings.TrimSpace(strings.NewReplacer("[", "", "]", "").Replace(string(out))), "\n")
		want := intmat.New(len(lines), len(strings.Fields(lines[0])))
		for i, line := range lines {
			for j, word := range strings.Fields(line) {
				want.At(i, j).SetString(word, 10)
			}
		}
		if shape(got) != shape(want) {
			t.Errorf("%s: got %s, want %s", args, shape(got), shape(want))
		}
	}
}

func TestIntegers(t *testing.T) {
	s, counts := New(1), map[int64]int{}
	for range 5000 {
		counts[s.Below(big.NewInt(5)).Int64()]++
	}
	for x, n := range counts {
		if x < 0 || x > 4 || n < 900 || n > 1100 {
			t.Errorf("Below(5) gave %d in %d of 5000 draws", x, n)
		}
	}
	for bits := 2; bits < 70; bits++ {
		if q, p := s.Modulus(bits), s.Prime(bits); q.BitLen() != bits || p.BitLen() != bits || !p.ProbablyPrime(5) {
			t.Errorf("%d bits: modulus %v, prime %v", bits, q, p)
		}
	}
	if a, b, c := New(7).Bits(99), New(7).Bits(99), New(8).Bits(99); a.Cmp(b) != 0 || a.Cmp(c) == 0 {
		t.Errorf("seeds 7, 7 and 8 gave %v, %v and %v", a, b, c)
	}
}

func dot(u, v []*big.Int) *big.Int {
	sum := new(big.Int)
	for k := range u {
		sum.Add(sum, new(big.Int).Mul(u[k], v[k]))
	}
	return sum
}

func TestDualQAry(t *testing.T) {
	q := big.NewInt(631)
	primal, dual := New(3).QAry(5, 2, q), New(3).DualQAry(5, 2, q)
	for i := range 5 {
		for j := range 5 {
			if x := dot(primal.Row(i), dual.Row(j)); x.Int64()%631 != 0 {
				t.Errorf("rows %d and %d have the product %v", i, j, x)
			}
		}
	}
	if det := determinant(dual); det.Int64() != 631*631*631 {
		t.Errorf("volume %v, want q^3", det)
	}
}

func TestNTRUIsCirculant(t *testing.T) {
	const n = 5
	m, sum := New(1).NTRU(n, big.NewInt(1009)), int64(0)
	for j := range n {
		sum += m.At(0, n+j).Int64()
		for i := 1; i < n; i++ {
			if m.At(i, n+(j+1)%n).Cmp(m.At(i-1, n+j)) != 0 {
				t.Fatalf("row %d is no rotation in %v", i, m)
			}
		}
	}
	if sum == 0 || sum%1009 != 0 {
		t.Errorf("the first row sums to %d", sum)
	}
}

func TestCoppersmith(t *testing.T) {
	s := New(4)
	n, a := s.Modulus(10).Int64(), s.Modulus(5).Int64()
	want, err := intmat.FromInt64([][]int64{
		{n * n, 0, 0, 0},
		{n * a, n << 3, 0, 0},
		{a * a, 2 * a << 3, 1 << 6, 0},
		{0, a * a << 3, 2 * a << 6, 1 << 9},
	})
	if got := New(4).Coppersmith(10, 3, 2); err != nil || !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHiddenNumberHasItsShortVector(t *testing.T) {
	const n, q = 30, 1000003
	m, secret := New(1).HiddenNumber(n, 6, big.NewInt(q))
	for j := range n {
		modulus := m.At(j, j).Int64()
		x := ((secret.Int64()*m.At(n, j).Int64()-m.At(n+1, j).Int64())%modulus + modulus) % modulus
		if modulus != q<<7 || min(x, modulus-x) > q {
			t.Errorf("coordinate %d is %d modulo %d", j, x, modulus)
		}
	}
}
