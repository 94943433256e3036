package enum

import (
	"errors"
	"math"
)

// ErrTooWide reports a ball whose coordinates float64 cannot tell apart.
var ErrTooWide = errors.New("the search is too wide to enumerate")

// maxCoordinate bounds the coordinates of a tree that has a margin.
const maxCoordinate = 1 << 50

// margin bounds the rounding errors of a walker.
//
// Let u = 2^−53 and γ = (n + 8)·2^−50. The tree's Mu, B, Target and Radius have
// relative errors of at most 4u, or absolute ones below 2^−1000, and its B lie in
// [2^−400, 2]. Exactly, let M be the unit lower triangular matrix of the μ, τ the
// target, y = x·M − τ, and Q = Σ B_i·y_i² over the levels from some k up.
//
// Coordinates. Put S = 4·Radius + min B, and suppose that Q ≤ S. Continue x below
// k by reals that make y_i = 0. Then z = x·M has |z_i| ≤ √(S/B_i) + |τ_i|. Let V
// be the inverse of M as substitution computes it, so that M·V = I + F with
// |F| ≤ γ·|M|·|V|. We check that no column of that bound sums to more than 1/4.
// From z·V = x + x·F, every |x_j| is then at most X = 2·max_j Σ_i |z_i|·|V_ij|,
// where the 2 also covers the rounding of this bound. We check that X < 2^50, so
// coordinates are exact.
//
// Centres. While the coordinates above level i are at most X, its centre is a sum
// of at most n terms, and errs by less than η_i = γ·(|τ_i| + X·Σ_j |μ_ji|) + 2^−200.
//
// Distances. By the triangle inequality the errors of the centres move √Q by at
// most E = √Σ B_i·η_i². What remains is a sum of nonnegative terms, each rounded
// at most n + 8 times. So the computed distance D has
//
//	√D ≤ (√Q + E)·(1 + γ)   and   √Q ≤ √D·(1 + γ) + E.
//
// Nothing is lost. A point with Q ≤ r ≤ Radius at level 0 has that at every level,
// so all its D are at most widen(r) = ((√r + E)·(1 + 2γ))². The walker tries the
// coordinates in the order of their distance from the computed centre, and
// rounding is monotonic, so it stops at no sibling before that point's.
//
// Every leaf is accurate. We check that E ≤ √S/8. If a node's coordinates above
// its level are at most X, and D ≤ widen(Radius), then √Q ≤ (√Radius + 2E)·(1 + 4γ)
// ≤ √S, so its own coordinate is at most X too. By induction both inequalities
// hold at every leaf, and |D − Q| = |√D − √Q|·(√D + √Q) ≤ 2·√S·(E + 2γ·√S).
type margin struct {
	gamma, shift float64 // γ and E
	leaf         float64 // bounds |D − Q|
}

func (m margin) widen(radius float64) float64 {
	root := (math.Sqrt(radius) + m.shift) * (1 + 2*m.gamma)
	return root * root
}

// marginOf makes the checks of the proof. NaN fails them.
func marginOf(tr *Tree) (margin, error) {
	n := len(tr.B)
	gamma, least := float64(n+8)*0x1p-50, math.Inf(1)
	tau, columns := make([]float64, n), make([]float64, n) // |τ_i| and Σ_j |μ_ji|
	for j, b := range tr.B {
		least = min(least, b)
		if tr.Target != nil {
			tau[j] = math.Abs(tr.Target[j])
		}
		for i, mu := range tr.Mu[j][:j] {
			columns[i] += math.Abs(mu)
		}
	}
	outer := 4*tr.Radius + least
	largest, residue := 0.0, 0.0
	v := make([]float64, n) // column j of V
	for j := range n {
		reach, sum := 0.0, 0.0
		for i := j; i < n; i++ {
			if v[i] = 0; i == j {
				v[i] = 1
			}
			for k := j; k < i; k++ {
				v[i] -= tr.Mu[i][k] * v[k]
			}
			reach += (math.Sqrt(outer/tr.B[i]) + tau[i]) * math.Abs(v[i])
			sum += (1 + columns[i]) * math.Abs(v[i])
		}
		largest, residue = max(largest, 2*reach), max(residue, gamma*sum)
	}
	squares := 0.0
	for i, b := range tr.B {
		eta := gamma*(tau[i]+largest*columns[i]) + 0x1p-200
		squares += b * eta * eta
	}
	shift, root := math.Sqrt(squares), math.Sqrt(outer)
	if least >= 0x1p-400 && residue <= 0.25 && largest < maxCoordinate && shift <= root/8 {
		return margin{gamma, shift, 2 * root * (shift + 2*gamma*root)}, nil
	}
	return margin{}, ErrTooWide
}
