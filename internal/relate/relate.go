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
func Short(ctx context.Context, b *intmat.Matrix, log2Bound float64, threads int) (*Span, error) {
	reduced, err := lattice.Reduce(ctx, b, &lattice.Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	profile, err := lattice.ProfileOf(ctx, reduced.Basis, nil)
	if err != nil {
		return nil, err
	}
	norms := lowered(profile.Log2Norms, profile.Log2Error)
	return &Span{reduced.Basis, needed(norms, log2Bound), norms}, nil
}

// lowered subtracts their error from the numbers, in place.
func lowered(xs []float64, err float64) []float64 {
	for i, x := range xs {
		xs[i] = math.Nextafter(x-err, math.Inf(-1))
	}
	return xs
}

// needed counts the first rows that generate every vector within the bound.
//
// A vector whose last nonzero coordinate is the i-th is at least as long as the
// i-th Gram–Schmidt vector. So rows can go, from the end, while that is longer
// than the bound.
func needed(log2Norms []float64, log2Bound float64) int {
	rows := len(log2Norms)
	for rows > 0 && log2Norms[rows-1] > log2Bound {
		rows--
	}
	return rows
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
