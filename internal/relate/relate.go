// Package relate builds the lattices whose short vectors are integer relations,
// and extracts those vectors with a proof that none is missed.
package relate

import (
	"context"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// Approximate returns the rows (e_i, columns[0][i], columns[1][i], …). If each
// column is within 1 of a multiple of some real numbers, a relation m among
// those numbers is the start of a lattice vector whose squared length is at
// most |m|²·(1 + len(m)·len(columns)), by Cauchy's inequality.
func Approximate(columns ...[]*big.Int) *intmat.Matrix {
	n := len(columns[0])
	b := intmat.New(n, n+len(columns))
	for i := range n {
		b.At(i, i).SetInt64(1)
		for j, column := range columns {
			b.At(i, n+j).Set(column[i])
		}
	}
	return b
}

// Multiples returns a basis of the polynomials of degree at most m that the
// monic h divides modulo the given modulus. It needs m ≥ deg h. For h = x - a
// they are the relations among the powers of the p-adic number a.
func Multiples(t *par.Team, h zx.Poly, modulus *big.Int, m int) *intmat.Matrix {
	l := h.Degree()
	b := intmat.New(m+1, m+1)
	for i := range l {
		b.At(i, i).Set(modulus)
	}
	// Row i ≥ l is x^i - (x^i mod h), which keeps all entries below the modulus.
	divisor := bigint.NewDivisor(t, modulus)
	var carry, term big.Int
	for i := l; i <= m; i++ {
		b.At(i, i).SetInt64(1)
		carry.Neg(b.At(i-1, l-1))
		if i == l {
			carry.SetInt64(1)
		}
		for j := range l {
			t.Check()
			bigint.Mul(t, &term, &carry, h[j])
			if i > l && j > 0 {
				term.Add(&term, b.At(i-1, j-1))
			}
			divisor.Mod(t, b.At(i, j), &term)
		}
	}
	return b
}

// Span is the part of a reduced basis that short vectors lie in.
type Span struct {
	// Basis is a reduced basis of the whole lattice.
	Basis *intmat.Matrix
	// Rows counts its first rows, which are proved to generate every lattice
	// vector within the bound.
	Rows int
	// Log2Norms are proved lower bounds on the Gram–Schmidt lengths of Basis.
	Log2Norms []float64
}

// Short reduces the rows of b and finds those that the vectors of length at
// most 2^log2Bound need.
//
// A vector whose last nonzero coordinate is the i-th is at least as long as the
// i-th Gram–Schmidt vector. So rows can go, from the end, while that is longer
// than the bound.
func Short(ctx context.Context, b *intmat.Matrix, log2Bound float64, threads int) (*Span, error) {
	reduced, err := lattice.Reduce(ctx, b, &lattice.Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	profile, err := lattice.ProfileOf(ctx, reduced.Basis, nil)
	if err != nil {
		return nil, err
	}
	s := &Span{Basis: reduced.Basis, Rows: reduced.Rank}
	for _, x := range profile.Log2Norms {
		s.Log2Norms = append(s.Log2Norms, math.Nextafter(x-profile.Log2Error, math.Inf(-1)))
	}
	for s.Rows > 0 && s.Log2Norms[s.Rows-1] > log2Bound {
		s.Rows--
	}
	return s, nil
}

// Polynomials returns the first terms entries of each of the first rows of b,
// as coefficients from the constant term up.
func Polynomials(b *intmat.Matrix, rows, terms int) []zx.Poly {
	polys := make([]zx.Poly, rows)
	for i := range polys {
		polys[i] = zx.Trim(b.Row(i)[:terms])
	}
	return polys
}
