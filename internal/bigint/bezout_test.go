package bigint

import (
	"math/big"
	"math/rand"
	"testing"
)

func TestBezoutGivesSmallCofactors(t *testing.T) {
	source := rand.New(rand.NewSource(1))
	draw := func(bits uint) *big.Int {
		x := new(big.Int).Rand(source, new(big.Int).Lsh(big.NewInt(1), bits))
		return x.Add(x, big.NewInt(1))
	}
	for _, bits := range [][3]uint{{9, 70, 3}, {60_000, 60_000, 0}, {55_000, 90_000, 100}, {0, 0, 60_000}, {0, 30_000, 60_000}} {
		common := draw(bits[2])
		x, y := Mul(nil, new(big.Int), draw(bits[0]), common), Mul(nil, new(big.Int), draw(bits[1]), common)
		g, u, v := Bezout(nil, x, y)
		sum := new(big.Int).Add(new(big.Int).Mul(u, x), new(big.Int).Mul(v, y))
		if g.Cmp(new(big.Int).GCD(nil, nil, x, y)) != 0 || sum.Cmp(g) != 0 || u.Mul(u, g).CmpAbs(y) > 0 || v.Mul(v, g).CmpAbs(x) > 0 {
			t.Errorf("wrong for the lengths %v", bits)
		}
	}
}

func TestFractionRecoversShortPairs(t *testing.T) {
	source := rand.New(rand.NewSource(1))
	for _, bits := range [][2]uint{{1, 1}, {20, 20}, {3, 500}, {500, 3}, {9000, 9000}} {
		// With a modulus 3^k well above a² + b², nothing else is as short.
		m := new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(2*max(bits[0], bits[1])+4)), nil)
		a := new(big.Int).Rand(source, new(big.Int).Lsh(big.NewInt(1), bits[0]))
		a.SetBit(a, 0, 1).Neg(a)
		b := new(big.Int).Lsh(big.NewInt(1), bits[1])
		x := new(big.Int).ModInverse(b, m)
		if gotA, gotB := Fraction(nil, x.Mod(x.Mul(x, a), m), m); gotA.Cmp(a) != 0 || gotB.Cmp(b) != 0 {
			t.Errorf("wrong for the lengths %v", bits)
		}
	}
}
