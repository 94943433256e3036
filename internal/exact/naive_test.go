package exact

import (
	"math/big"

	"pgregory.net/rapid"
)

func matrixOf(rows [][]int64) Matrix {
	m := make(Matrix, len(rows))
	for i, row := range rows {
		for _, x := range row {
			m[i] = append(m[i], big.NewInt(x))
		}
	}
	return m
}

// timesTranspose returns a·bᵗ.
func timesTranspose(a, b Matrix) Matrix {
	c := make(Matrix, len(a))
	for i := range a {
		for j := range b {
			z := new(big.Int)
			for k := range a[i] {
				z.Add(z, new(big.Int).Mul(a[i][k], b[j][k]))
			}
			c[i] = append(c[i], z)
		}
	}
	return c
}

func gramOf(b Matrix) Matrix { return timesTranspose(b, b) }

// congruent returns u·g·uᵗ for a symmetric g.
func congruent(u, g Matrix) Matrix { return timesTranspose(timesTranspose(u, g), u) }

func orthogonalise(g Matrix) *GramSchmidt {
	return NewGramSchmidt(nil, len(g), func(i, j int) *big.Int { return g[i][j] })
}

// naive is Gram–Schmidt by the definition, in rationals.
func naive(g Matrix) (mu [][]*big.Rat, norms []*big.Rat) {
	mu = make([][]*big.Rat, len(g))
	for i := range g {
		for j := range i + 1 {
			z := new(big.Rat).SetInt(g[i][j])
			for h := range j {
				term := new(big.Rat).Mul(mu[i][h], mu[j][h])
				z.Sub(z, term.Mul(term, norms[h]))
			}
			switch {
			case j == i:
				norms = append(norms, z)
			case norms[j].Sign() == 0:
				mu[i] = append(mu[i], new(big.Rat))
			default:
				mu[i] = append(mu[i], z.Quo(z, norms[j]))
			}
		}
	}
	return mu, norms
}

func naiveLovasz(mu, first, second, delta *big.Rat) bool {
	bound := new(big.Rat).Mul(mu, mu)
	return second.Cmp(bound.Mul(bound.Sub(delta, bound), first)) >= 0
}

// minor returns the determinant of the given rows and columns of g, by Laplace.
func minor(g Matrix, rows, cols []int) *big.Int {
	if len(rows) == 0 {
		return big.NewInt(1)
	}
	z := new(big.Int)
	for k, c := range cols {
		term := minor(g, rows[1:], append(cols[:k:k], cols[k+1:]...))
		term.Mul(term, g[rows[0]][c])
		if k%2 == 1 {
			term.Neg(term)
		}
		z.Add(z, term)
	}
	return z
}

// drawInt favours the small values that make ties and dependencies.
func drawInt(t *rapid.T, maxShift int) *big.Int {
	z := big.NewInt(rapid.Int64Range(-9, 9).Draw(t, "high"))
	z.Lsh(z, uint(rapid.IntRange(0, maxShift).Draw(t, "shift")))
	return z.Add(z, big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "low")))
}

// drawGenerators returns rows of any shape and rank, of mixed entry sizes.
func drawGenerators(t *rapid.T) Matrix {
	shift := rapid.SampledFrom([]int{0, 5, 90}).Draw(t, "size")
	inner := rapid.IntRange(0, 7).Draw(t, "inner")
	draw := func(rows, shift int) Matrix {
		m := make(Matrix, rows)
		for i := range m {
			for range inner {
				m[i] = append(m[i], drawInt(t, shift))
			}
		}
		return m
	}
	return timesTranspose(draw(rapid.IntRange(0, 9).Draw(t, "rows"), shift), draw(rapid.IntRange(0, 7).Draw(t, "cols"), 0))
}

// drawSymmetric returns a small symmetric matrix, often with zero pivots.
func drawSymmetric(t *rapid.T) Matrix {
	g := make(Matrix, rapid.IntRange(0, 5).Draw(t, "n"))
	for i := range g {
		g[i] = make([]*big.Int, len(g))
		for j := range i + 1 {
			g[i][j] = big.NewInt(rapid.SampledFrom([]int64{0, 0, 1, 1, 2, -1, 5}).Draw(t, "entry"))
			g[j][i] = g[i][j]
		}
	}
	return g
}
