package gen

import (
	"math/big"

	"github.com/rooster-math/rooster/intmat"
)

// Knapsack returns the n×(n+1) basis [a | I] with a uniform in [0, 2^bits),
// as latticegen r n bits does.
func (s *Source) Knapsack(n, bits int) *intmat.Matrix {
	m := intmat.New(n, n+1)
	for i := range n {
		m.At(i, 0).Set(s.Bits(bits))
		m.At(i, i+1).SetInt64(1)
	}
	return m
}

// Uniform returns an n×n matrix with entries uniform in [0, 2^bits), as
// latticegen u n bits does.
func (s *Source) Uniform(n, bits int) *intmat.Matrix {
	m := intmat.New(n, n)
	for i := range n {
		for j := range n {
			m.At(i, j).Set(s.Bits(bits))
		}
	}
	return m
}

// QAry returns the n×n basis [I H; 0 qI] of volume q^k, with H uniform modulo
// q, for 0 ≤ k ≤ n and q ≥ 1. It follows latticegen q n k q q. For that
// program's modes b and p, take q from [Source.Modulus] or [Source.Prime].
func (s *Source) QAry(n, k int, q *big.Int) *intmat.Matrix {
	m := qAryDiagonal(n, k, q)
	for i := range n - k {
		for j := n - k; j < n; j++ {
			m.At(i, j).Set(s.Below(q))
		}
	}
	return m
}

// DualQAry returns [qI 0; −Hᵗ I] with H reduced modulo q. It spans q times the
// dual of the lattice that [Source.QAry] would have returned in its place.
func (s *Source) DualQAry(n, k int, q *big.Int) *intmat.Matrix {
	primal := s.QAry(n, k, q)
	m := intmat.Identity(n)
	for i := range n - k {
		m.At(i, i).Set(q)
		for j := n - k; j < n; j++ {
			x := m.At(j, i)
			x.Mod(x.Neg(primal.At(i, j)), q)
		}
	}
	return m
}

// NTRU returns the 2n×2n basis [I H; 0 qI], where H is circulant and its first
// row is uniform among those that sum to 0 modulo q, for n, q ≥ 1. It follows
// latticegen n n q q.
func (s *Source) NTRU(n int, q *big.Int) *intmat.Matrix {
	m := qAryDiagonal(2*n, n, q)
	h := m.Row(0)[n:]
	for _, x := range h[1:] {
		h[0].Sub(h[0], x.Set(s.Below(q)))
	}
	h[0].Mod(h[0], q)
	for i := 1; i < n; i++ {
		for j, x := range h {
			m.At(i, n+(i+j)%n).Set(x)
		}
	}
	return m
}

// qAryDiagonal returns the identity with q in its last k diagonal places.
func qAryDiagonal(n, k int, q *big.Int) *intmat.Matrix {
	m := intmat.Identity(n)
	for i := n - k; i < n; i++ {
		m.At(i, i).Set(q)
	}
	return m
}

// Simultaneous returns the simultaneous-approximation basis
// [2^weightBits a; 0 2^bits·I] of rank n+1, with the n entries of a uniform in
// [0, 2^bits), as latticegen s n bits weightBits does.
func (s *Source) Simultaneous(n, bits, weightBits int) *intmat.Matrix {
	m := intmat.New(n+1, n+1)
	m.At(0, 0).SetBit(m.At(0, 0), weightBits, 1)
	for j := 1; j <= n; j++ {
		m.At(0, j).Set(s.Bits(bits))
		m.At(j, j).SetBit(m.At(j, j), bits, 1)
	}
	return m
}

// Coppersmith returns the 2m×2m basis whose rows are the coefficients, constant
// first, of N^(m−i)·f^i and x^j·f^m for 0 ≤ i, j < m, with x scaled by
// 2^rootBits. Here N has the given length, bits ≥ 2, and f = x + a with a of
// half that length.
func (s *Source) Coppersmith(bits, rootBits, m int) *intmat.Matrix {
	modulus, a := s.Modulus(bits), s.Modulus(bits/2)
	basis := intmat.New(2*m, 2*m)
	power := []*big.Int{big.NewInt(1)} // f^min(i, m)
	for i := range 2 * m {
		scale := new(big.Int).Exp(modulus, big.NewInt(int64(max(m-i, 0))), nil)
		shift := max(i-m, 0)
		for j, c := range power {
			x := basis.At(i, shift+j)
			x.Lsh(x.Mul(c, scale), uint((shift+j)*rootBits))
		}
		if i < m {
			power = timesLinear(power, a)
		}
	}
	return basis
}

// timesLinear returns f·(x + a).
func timesLinear(f []*big.Int, a *big.Int) []*big.Int {
	g := make([]*big.Int, len(f)+1)
	g[0] = new(big.Int)
	for j, c := range f {
		g[j].Add(g[j], new(big.Int).Mul(c, a))
		g[j+1] = new(big.Int).Set(c)
	}
	return g
}

// HiddenNumber returns the embedding lattice, of rank n+2, of a hidden number
// problem, and its secret α. For uniform t_i modulo q ≥ 1, the leak u_i lies
// within q/w of α·t_i modulo q, where w = 2^(knownBits+1). The rows are w·q·e_i,
// (w·t, 1, 0) and (w·u, 0, q), so the lattice has a vector that ends in α, −q
// and has no entry above q in magnitude.
func (s *Source) HiddenNumber(n, knownBits int, q *big.Int) (basis *intmat.Matrix, secret *big.Int) {
	basis, secret = intmat.New(n+2, n+2), s.Below(q)
	shift := uint(knownBits + 1)
	radius := new(big.Int).Rsh(q, shift)
	width := new(big.Int).Lsh(radius, 1)
	width.SetBit(width, 0, 1)
	for i := range n {
		t, u := s.Below(q), s.Below(width)
		u.Sub(u, radius).Add(u, new(big.Int).Mul(secret, t)).Mod(u, q)
		basis.At(i, i).Lsh(q, shift)
		basis.At(n, i).Lsh(t, shift)
		basis.At(n+1, i).Lsh(u, shift)
	}
	basis.At(n, n).SetInt64(1)
	basis.At(n+1, n+1).Set(q)
	return basis, secret
}
